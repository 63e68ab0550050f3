"""`/ifcmd.json`, which mirrors the XML service."""

import json

import httpx
import pytest

from fiscalemu.emulator import VirtualPrinter
from fiscalemu.emulator.core.web_service import MAX_BODY, BodyError
from fiscalemu.emulator.firmware.sam4s.packets import parse_json_packets
from support.sam4s import MODEL


def body(*packets):
    return json.dumps({"ifprote": {"packet": packets}})


def test_a_sale_with_numbers_for_fields():
    sale = body(
        {"cmd": "40"}, {"cmd": "42", "field": ["Caña", 2000, 60.5, 2100, "M"]}, {"cmd": "45", "field": []}
    )
    with VirtualPrinter(MODEL, ethernet=0) as printer, httpx.Client(trust_env=False, verify=False) as client:
        answer = client.post(f"{printer.ethernet}/ifcmd.json", content=sale).json()["ifprote"]["packet"]
        assert client.post(f"{printer.ethernet}/ifcmd.json", content="{").status_code == 400
    assert [(each["cmd"], each["field"][1]) for each in answer] == [
        ("40", "3600"),
        ("42", "3600"),
        ("45", "0600"),
    ]
    assert (printer.documents[0].total, printer.says("Caña")) == (121, True)
    assert [each.kind for each in printer.problems] == ["bad_request"]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (body(), 'no "packet"'),
        (body({"cmd": "0x2A"}), "without a prefix"),
        (body({"cmd": "2A", "fields": []}), "no other key"),
        (body({"cmd": "42", "field": [[1]]}), "a string or a number"),
        (body({"cmd": "42", "field": ["a\x1cb"]}), r"U\+001C"),
        ('{"ifprote": {"packet": {"cmd": "2A", "cmd": "45"}}}', "comes twice"),
        (body({"cmd": "2A"}) + " " * MAX_BODY, "more than"),
    ],
    ids=lambda value: value[:30],
)
def test_a_body_that_is_refused(text, reason):
    with pytest.raises(BodyError, match=reason):
        parse_json_packets(text.encode())
