"""The OpenAPI description, and the files of the two pages."""

import re
from pathlib import Path
from typing import get_args

import pytest
from pydantic import TypeAdapter

from fiscalemu.emulator.control import app, paper, responses, totals
from fiscalemu.emulator.core.conditions import Conditions
from fiscalemu.emulator.core.memory import Kind
from fiscalemu.emulator.link.faults import FAULT_KINDS
from support.control import sell

STATIC = Path(app.__file__).with_name("static")
MANUAL = Path(__file__).parents[2] / "docs" / "http-api.md"


@pytest.mark.parametrize("page", ["/", "/docs"])
def test_a_page_loads_only_what_this_server_has(api, url, page):
    links = re.findall(r'(?:src|href)="([^"]+)"', api.get(url + page).text)
    assert links and all(link.startswith("/") for link in links)
    assert {api.get(url + link).status_code for link in links} == {200}


def test_the_inspector_may_load_nothing_from_elsewhere(api, url):
    assert "default-src 'self'" in api.get(url).headers["content-security-policy"]
    assert api.get(f"{url}/static/main.js").headers["content-type"].startswith("text/javascript")
    assert api.get(f"{url}/static/app.py").status_code == 404


@pytest.mark.parametrize(
    ("path", "shape"),
    [
        ("/documents", responses.Document),
        ("/exchanges?explain=true", responses.Exchange),
        ("/fiscal-memory", totals.Record),
        ("/paper", paper.Piece),
    ],
)
def test_streamed_lists_have_the_shape_that_is_declared(api, wire, path, shape):
    sell(wire)
    wire.ok("39|Z")
    response, rows = api.get(path), TypeAdapter(list[shape])
    assert response.json()
    assert (
        rows.dump_python(rows.validate_json(response.content), mode="json", exclude_unset=True)
        == response.json()
    )


def test_every_route_is_described_and_is_in_the_manual(api, url):
    manual = MANUAL.read_text("utf-8")
    for path, methods in api.get(f"{url}/openapi.json").json()["paths"].items():
        for method, operation in methods.items():
            assert operation["description"]
            assert f"`{method.upper()} {path.removeprefix('/api/printers/{name}') or path}`" in manual


@pytest.mark.parametrize(
    ("table", "names"),
    [("KINDS", get_args(Kind)), ("CONDITIONS", Conditions.__struct_fields__), ("FAULTS", FAULT_KINDS)],
)
def test_the_inspector_has_a_word_for_everything(table, names):
    words = re.search(rf"const {table} = {{(.*?)}}", (STATIC / "words.js").read_text("utf-8"), re.DOTALL)[1]
    assert set(re.findall(r'^  "?([\w-]+)"?:', words, re.MULTILINE)) == set(names)
