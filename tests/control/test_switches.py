"""Changing a printer over HTTP, as seen from the wire."""

import pytest

from fiscalemu.emulator.core.conditions import Conditions
from fiscalemu.emulator.link.faults import Fault
from support.control import item, sell
from support.wire import ACK, NAK, reply_in


def test_conditions_change_one_at_a_time(api, wire):
    api.patch("/conditions", json={"paper_out": True})
    answer = api.patch("/conditions", json={"cover_open": True}).json()
    assert list(answer) == list(Conditions.__struct_fields__)
    assert [name for name, value in answer.items() if value] == ["paper_out", "cover_open", "slip_inserted"]
    assert api.get("/conditions").json() == api.patch("/conditions", json={}).json() == answer
    assert int(wire.send("2A")[:4], 16) & 0x120 == 0x120


def test_a_fault_strikes_its_command_and_is_gone(api, wire):
    fault = api.post("/faults", json={"kind": "drop_reply", "opcode": "45", "times": 1}).json()
    wire.ok("40|T|T", item())
    assert api.get("/faults").json() == [fault]
    assert wire.write(wire.frame("45")) == ACK
    assert api.get("/faults").json() == []
    assert api.get("/documents/latest").json()["status"] == "closed"


def test_faults_take_seconds_and_when(api, wire):
    api.post("/faults", json={"kind": "delay", "seconds": 5})
    assert wire.write(wire.frame("40|T|T")) + wire.wait(4.9) == ACK
    assert reply_in(wire.wait(0.2)).startswith("C080|3600")
    wire.write(ACK)
    api.post("/faults", json={"kind": "power_cut", "when": "before"})
    wire.write(wire.frame(item()))
    assert wire.exchange.opcode == "40"


def test_faults_are_listed_and_removed_however_they_were_armed(api, wire):
    wire.controller.faults.add(Fault("delay", 0x0A))
    endless = api.post("/faults", json={"kind": "nak", "times": None}).json()
    first, second = api.get("/faults").json()
    assert (first["kind"], first["opcode"], second) == ("delay", "0A", endless)
    assert [wire.write(wire.frame("2A")) for _ in range(3)] == [NAK] * 3
    assert api.delete(f"/faults/{endless['id']}").json() == [first]
    assert api.delete(f"/faults/{endless['id']}").status_code == 404
    wire.ok("2A")
    assert api.delete("/faults").json() == wire.controller.faults.armed == []


def test_armed_faults_are_bounded(api, wire):
    for _ in range(100):
        wire.controller.faults.add(Fault("nak"))
    assert api.post("/faults", json={"kind": "nak"}).status_code == 409


def test_the_clock(api, wire):
    assert api.post("/clock", json={"advance_seconds": 90000}).json() == {"now": "2024-03-02T11:00:00"}
    assert wire.ok("59") == "240302|110000"
    api.post("/clock", json={"set": "2025-12-31T23:59:00.000Z"})
    assert api.get("/clock").json() == {"now": "2025-12-31T23:59:00"}


def test_a_power_cycle_cancels_the_open_ticket(api, wire):
    wire.ok("40|T|T", item())
    api.post("/power-cycle").raise_for_status()
    assert api.get("/documents/1").json()["status"] == "cancelled"


def test_a_block_lasts_until_a_reset(api, wire):
    sell(wire)
    assert api.post("/block").json()["blocked"] == "working memory failed its check"
    wire.refused("40|T|T", "blocked")
    api.post("/faults", json={"kind": "nak"})
    api.patch("/conditions", json={"paper_out": True})
    fresh = api.post("/reset", json={}).json()
    assert (fresh["blocked"], fresh["faults"], fresh["conditions"]["paper_out"]) == (None, [], False)
    assert api.get("/documents").json() == api.get("/exchanges").json() == []
    sell(wire)
    assert api.get("/documents/latest").json()["number"] == 1


def test_json_is_read_whatever_it_is_labelled(api):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    assert api.patch("/conditions", content='{"offline": true}', headers=form).json()["offline"] is True


@pytest.mark.parametrize(
    ("request_line", "body", "said"),
    [
        ("PATCH /conditions", '{"offline": true, "paper": true}', "no key 'paper'. The keys are paper_out, "),
        ("PATCH /conditions", '{"offline": "no"}', "offline: should be a valid boolean, not 'no'."),
        ("PATCH /conditions", '{"offline": null}', "offline: should be a valid boolean"),
        ("PATCH /conditions", "[]", "must be a JSON object"),
        ("PATCH /conditions", "", "must be a JSON object"),
        ("PATCH /conditions", "{offline}", "not JSON"),
        ("PATCH /conditions", '{"\\ud800": true}', ""),
        ("POST /faults", "{}", "kind is missing."),
        ("POST /faults", '{"kind": "fire"}', "'drop_reply'"),
        ("POST /faults", '{"kind": "nak", "opcode": 45}', "two hex digits"),
        ("POST /faults", '{"kind": "nak", "opcode": "4G"}', "two hex digits"),
        ("POST /faults", '{"kind": "nak", "times": 0}', "times: should be greater than or equal to 1"),
        ("POST /faults", '{"kind": "delay", "seconds": -1}', "seconds: "),
        ("POST /clock", "{}", "either advance_seconds or set"),
        ("POST /clock", '{"advance_seconds": 1, "set": "2024-01-01"}', "either advance_seconds or set"),
        ("POST /clock", '{"advance_seconds": NaN}', "finite"),
        ("POST /clock", '{"advance_seconds": 1e300}', "cannot be moved"),
        ("POST /clock", '{"set": "tomorrow"}', "such as"),
        ("POST /clock", '{"set": "1980-01-01"}', "1996 to 2095"),
        ("POST /block", '{"code": 3}', "has no blocking codes"),
        ("POST /reset", '{"setup": "training"}', "no key 'setup'"),
        ("GET /documents?kind=tique", "", "'ticket'"),
        ("GET /documents?offset=1", "", "no key 'offset'. The keys are after, before, limit"),
        ("GET /documents?limit=0", "", "limit: "),
        ("GET /documents?after=99999999999999999999", "", "after: "),
        ("GET /documents/1.png?page=0", "", "page: "),
        ("GET /exchanges?wait=nan", "", "wait: "),
    ],
)
def test_a_bad_request_says_what_is_wrong_and_changes_nothing(api, request_line, body, said):
    before = api.get("/changes").json()
    response = api.request(*request_line.split(), content=body)
    assert response.status_code == 422
    assert said in response.json()["detail"]
    assert api.get("/changes").json() == before


def test_an_unknown_printer_or_route(api, url):
    printer = api.post(f"{url}/api/printers/lane-9/reset")
    assert printer.status_code == 404
    assert printer.json() == {"detail": "There is no printer 'lane-9'. The printers are default, lane 2."}
    route = api.get("/tickets")
    assert route.status_code == 404 and "/docs" in route.json()["detail"]


def test_a_wrong_method_gets_a_sentence(api):
    response = api.post("/conditions", json={"paper_out": True})
    assert response.status_code == 405
    assert "/conditions takes no POST" in response.json()["detail"]
