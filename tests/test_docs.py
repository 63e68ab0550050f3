"""The README and the docs are true: their links lead somewhere, and their commands run."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
import typer

from fiscalemu.emulator import VirtualPrinter
from fiscalemu.emulator.cli import app
from support.hasar import SALE
from support.program import ON_PATH, eventually
from support.served import PATIENCE, PtyHost
from support.wire import START

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
API = "http://127.0.0.1:8080"
PAGES = [*sorted(ROOT.glob("*.md")), ROOT / "examples" / "README.md", *sorted(DOCS.rglob("*.md"))]
ENVIRONMENT = os.environ | ON_PATH
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def shell(script, folder):
    options = {
        "cwd": folder,
        "env": ENVIRONMENT,
        "capture_output": True,
        "text": True,
        "timeout": 2 * PATIENCE,
    }
    return subprocess.run(["sh", "-ec", script], **options)


@contextmanager
def serving(line, folder):
    """A page's `serve`, moved to a free port of loopback and a link of its own. Gives its ready line."""
    line = re.sub(r"\S*8080", "0", line.partition("#")[0].strip()).replace("/tmp/", "")
    command = ["env", *shlex.split(line), "--json"]
    with subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, stdout=subprocess.PIPE) as server:
        try:
            yield json.loads(server.stdout.readline())
        finally:
            server.terminate()


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@each_page
def test_links_lead_somewhere(page):
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', page.read_text("utf-8")):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@each_page
def test_commands_and_make_targets_exist(page):
    text = page.read_text("utf-8")
    for target in re.findall(r"(?:`|^)make (\w+)", text, re.MULTILINE):
        assert f"\n{target}:" in (ROOT / "Makefile").read_text()
    for line in re.findall(
        r"(?:`|^|\$ )fiscalemu ([a-z][^`\n]*)", "\n".join(re.findall(r"`[^`]+`", text)), re.MULTILINE
    ):
        command, words = typer.main.get_command(app), shlex.split(line.split(" -- ")[0], comments=True)
        while words and hasattr(command, "commands"):
            command = command.commands[words.pop(0)]
        options = {name for parameter in command.params for name in parameter.opts}
        assert {word for word in words if word.startswith("--")} <= options, line


@pytest.mark.parametrize("name", ["README.md", "README.es.md"])
def test_the_readme_s_test_passes(tmp_path, name):
    (tmp_path / "test_readme.py").write_text(*blocks(ROOT / name, "python"), "utf-8")
    assert "1 passed" in shell(f"{shlex.quote(sys.executable)} -m pytest", tmp_path).stdout


def test_the_readme_s_sweep_and_the_spanish_snippets(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    sell, reject, sweep = (shell(script, tmp_path) for script in blocks(ROOT / "README.es.md", "sh"))
    assert (sell.returncode, reject.returncode, sweep.returncode) == (0, 1, 1)
    assert "CAMBIO79.00" in sell.stdout.replace(" ", "")
    assert blocks(ROOT / "README.es.md", "text")[0].strip() in reject.stderr
    assert blocks(ROOT / "README.es.md", "sh")[2] in blocks(ROOT / "README.md", "sh")[1]
    assert set(blocks(ROOT / "README.md", "text")[0].splitlines()) <= set(sweep.stdout.splitlines())


@pytest.mark.parametrize("recipe", blocks(DOCS / "recipes.md", "text"), ids=lambda text: text.split()[2])
def test_a_family_s_recipes(recipe):
    with VirtualPrinter(recipe.split()[2], strict=True) as printer:
        printer.send(*re.findall("^> (.*)", recipe, re.MULTILINE))
    assert not printer.problems and not printer.warnings
    assert [(each.kind, each.letter, each.total) for each in printer.documents if each.sale] == [
        ("ticket", None, 121),
        ("invoice", "A", 121),
        ("credit-note", "A", 121),
    ]
    assert (printer.closed_days[1].sales, printer.closed_days[1].credits) == (242, 121)


def test_the_log_s_snippet(tmp_path):
    done = shell(*blocks(DOCS / "explain.md", "sh"), tmp_path)
    assert (done.returncode, blocks(DOCS / "explain.md", "text")[0].strip() in done.stdout) == (1, True)


@pytest.mark.skipif(not shutil.which("curl"), reason="needs curl")
def test_the_second_generation_s_snippets(tmp_path):
    serve, calls = blocks(DOCS / "hasar-2g.md", "sh")
    with serving(serve, tmp_path) as ready:
        answers = shell(calls.replace(API, ready["ethernet"]), tmp_path).stdout
    assert "<NumeroComprobante>00000001<" in answers and "Error" not in answers


@pytest.mark.parametrize(
    "page", [DOCS / "fidelity.md", *sorted(DOCS.glob("fidelity/*.md"))], ids=lambda page: page.stem
)
def test_each_claim_has_one_grade(page):
    tables = re.findall(r"^\| Subject .*\n.*\n((?:\|.*\n)+)", page.read_text("utf-8"), re.MULTILINE)
    grades = {row.split(" | ")[-1] for table in tables for row in table.splitlines()}
    assert grades and grades <= {f"{each} |" for each in ("capture", "vendor", "client", "manual", "assumed")}


def test_getting_started(tmp_path):
    page = DOCS / "getting-started.md"
    serve, sell, reject, close = blocks(page, "sh")
    with subprocess.Popen(
        shlex.split(serve), cwd=tmp_path, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            eventually((tmp_path / "printer").exists)
            sold, rejected, closed = (shell(script, tmp_path) for script in (sell, reject, close))
        finally:
            server.terminate()
        shown = " ".join(server.stdout.read().split())
    assert (sold.returncode, rejected.returncode, closed.returncode) == (0, 1, 0)
    assert "CAMBIO79.00" in sold.stdout.replace(" ", "")
    assert "8610" in rejected.stdout
    assert blocks(page, "text")[0].strip() in shown
    assert "121.00" in closed.stdout
    assert (tmp_path / "paper" / "000002-z-report.png").exists()


def test_a_technician_s_work(tmp_path):
    done = shell(*blocks(DOCS / "state.md", "sh"), tmp_path)
    assert done.returncode == 0, done.stderr
    assert "MAC EN PROCESO" in done.stdout


@pytest.mark.skipif(not shutil.which("curl"), reason="needs curl")
def test_the_http_api_s_snippets(tmp_path):
    serve, calls, serve_with_token, call_with_token = blocks(DOCS / "http-api.md", "sh")
    with serving(serve, tmp_path) as ready:
        with PtyHost(ready["port"]) as host:
            host.send(*SALE)
        answers = shell(calls.replace(API, ready["http"]), tmp_path).stdout
    assert all(part in answers for part in ('"kind":"drop_reply"', "Yerba", "[]", '"last_document_id":0'))
    with serving(serve_with_token, tmp_path) as ready:
        assert '"name":"default"' in shell(call_with_token.replace(API, ready["http"]), tmp_path).stdout


def test_the_command_line_s_snippets(tmp_path):
    serve, run, send, record_and_replay = blocks(DOCS / "cli.md", "sh")
    record, replay = record_and_replay.splitlines()
    for command in (serve, record, *blocks(DOCS / "inspector.md", "sh")):
        with serving(command, tmp_path) as ready:
            assert shell(send.replace("/tmp/fiscal", ready["port"]), tmp_path).returncode == 0
    assert (tmp_path / "paper" / "000001-ticket.png").exists()
    assert shell(replay, tmp_path).stdout == "1 of 1 cases hold.\n"
    for command in (run, blocks(DOCS / "other-languages.md", "sh")[0]):
        done = shell(command.replace("npm test", "fiscalemu send"), tmp_path)
        assert (done.returncode, "StatusRequest" in done.stdout) == (0, True)


@pytest.mark.parametrize("page", ["paper.md", "looking-inside.md"])
def test_a_console_shows_what_the_page_does(tmp_path, page):
    with VirtualPrinter(state=tmp_path / "lane", clock=START) as printer:
        printer.send(*SALE, "39|Z")
    lines = blocks(DOCS / page, "console")[0].splitlines()
    done = shell("\n".join(line[2:] for line in lines if line.startswith("$ ")), tmp_path)
    assert done.stdout.split() == [word for line in lines if line[0] != "$" for word in line.split()]


def test_the_image_snippet(fiscal_printer):
    fiscal_printer.send(*SALE)
    exec(*blocks(DOCS / "paper.md", "python"), names := {"fiscal_printer": fiscal_printer})
    assert names["ticket"].pages == 1
