"""Reading what was printed."""

import io

import pytest
from PIL import Image

from support.control import client, item, sell, serving


def ids(api, path="/documents", **query):
    return [row["id"] for row in api.get(path, params=query).raise_for_status().json()]


def test_a_new_printer_has_no_documents(api):
    assert api.get("/documents").json() == []
    latest = api.get("/documents/latest")
    assert (latest.status_code, latest.json()) == (404, {"detail": "No document has been finished yet."})


def test_a_ticket_as_json(api, wire):
    sell(wire, "Yerba", "121.00")
    (ticket,) = api.get("/documents").json()
    expected = {
        "id": 1,
        "kind": "ticket",
        "letter": None,
        "number": 1,
        "status": "closed",
        "issued_at": "2024-03-01T10:00:00",
        "total": "121.00",
        "vat": "21.00",
        "payments": [{"description": "Efectivo", "amount": "121.00"}],
    }
    assert {key: ticket[key] for key in expected} == expected
    assert [sold["description"] for sold in ticket["items"]] == ["Yerba"]
    for name in ("1", "1.json", "latest"):
        assert api.get(f"/documents/{name}").json() == ticket


def test_a_ticket_as_text_and_as_an_image(api, wire):
    sell(wire, "Caf\x82")
    text, image = api.get("/documents/latest.txt"), api.get("/documents/1.png")
    assert text.headers["content-type"] == "text/plain; charset=utf-8"
    assert "Café" in text.text
    assert text.text.splitlines() == wire.paper
    assert (image.headers["content-type"], image.headers["x-pages"]) == ("image/png", "1")
    assert Image.open(io.BytesIO(image.content)).format == "PNG"


def test_a_long_document_has_pages(api, wire):
    wire.ok("48", *(f"49|Line {number}|0" for number in range(600)), "4A")
    first = api.get("/documents/1.png")
    pages = int(first.headers["x-pages"])
    assert pages > 1
    last = api.get("/documents/1.png", params={"page": pages})
    assert last.status_code == 200 and last.content != first.content
    assert api.get("/documents/1.png", params={"page": pages + 1}).status_code == 404


def test_latest_is_the_last_finished_while_another_is_open(api, wire):
    sell(wire)
    assert api.get("/documents/open").status_code == 404
    wire.ok("40|T|T", item("Pan", "50.00"))
    unfinished = api.get("/documents/open").json()
    assert (unfinished["id"], unfinished["status"], unfinished["total"]) == (2, "open", "50.00")
    assert "Pan" in api.get("/documents/open.txt").text
    assert api.get("/documents/latest").json()["id"] == 1
    assert ids(api) == [1]


@pytest.mark.parametrize("name", ["7", "0", "-1", "first", "1.pdf", "9" * 30, "١", "7.png", "7.txt"])
def test_what_names_no_document_is_not_found(api, wire, name):
    sell(wire)
    assert api.get(f"/documents/{name}").status_code == 404


def test_paging(api, wire):
    for _ in range(120):
        sell(wire)
    assert ids(api) == list(range(1, 121))
    assert ids(api, limit=2) == [1, 2]
    assert ids(api, after=2, limit=2) == [3, 4]
    assert ids(api, limit=70, newest=True) == list(range(51, 121))
    assert ids(api, before=10, limit=2, newest=True) == [8, 9]
    assert ids(api, after=120) == ids(api, after=120, limit=1, newest=True) == []
    assert ids(api, "/exchanges", limit=70, newest=True) == list(range(411, 481))
    assert ids(api, "/exchanges", after=20, before=90) == list(range(21, 90))


def test_search_and_filters(api, wire):
    sell(wire, "Caf\x82 molido")
    wire.ok("39|Z")
    wire.controller.advance_clock(86400)
    sell(wire, "Pan")
    wire.ok("40|T|T", item("Cafe en grano"), "44|Cancelar|0.0|C|0")
    assert ids(api, search="CAFE") == [1, 4]
    assert ids(api, search="cafe", limit=1, newest=True) == [4]
    assert ids(api, search="cafe", status="closed") == [1]
    assert ids(api, kind="z-report") == [2]
    assert ids(api, kind="ticket", number=2) == [3]
    assert ids(api, day=1) == ids(api, until="2024-03-01") == [1, 2]
    assert ids(api, since="2024-03-02") == [3, 4]
    assert ids(api, letter="A") == []


def test_the_audit_tape_is_paged_by_document(api, wire):
    sell(wire, "Yerba")
    sell(wire, "Harina")
    whole, second = api.get("/audit-tape").text, api.get("/audit-tape", params={"after": 1}).text
    assert whole.index("Yerba") < whole.index("Harina")
    assert "Harina" in second and "Yerba" not in second


def test_paper_has_the_styles_and_bars_of_the_open_document(api, wire):
    sell(wire)
    wire.ok("48", "49|\xf4GRANDE|0", "5A|2|9638507|N|P")
    ticket, note = api.get("/paper").json()
    assert (ticket["status"], note["status"], note["columns"]) == ("closed", "open", 40)
    assert {"spans": [{"text": "GRANDE", "styles": ["double_width"]}]} in note["rows"]
    (bars,) = [row["barcode"] for row in note["rows"] if "barcode" in row]
    assert (bars["symbology"], bars["data"], len(bars["modules"])) == ("EAN8", "96385074", 67)
    assert ids(api, "/paper", after=1) == [2]


def test_paper_gives_only_the_end_of_a_long_document(api, wire):
    wire.ok("48", *(f"49|Line {number}|0" for number in range(451)))
    (note,) = api.get("/paper").json()
    assert (len(note["rows"]), note["skipped"]) == (400, len(wire.paper) - 400)
    assert note["rows"][-1]["spans"][0]["text"] == "Line 450"


def test_a_stored_printer_shows_earlier_runs_and_refuses_a_reset(connect, tmp_path):
    wire = connect("hasar-715f", state=tmp_path)
    sell(wire)
    wire.restart()
    with serving({"default": wire}) as url, client(url) as api:
        refused = api.post("/reset")
        assert refused.status_code == 409
        assert "would erase its fiscal memory" in refused.json()["detail"]
        assert ids(api, kind="ticket") == [1]
        assert api.get(f"{url}/api/printers/default").json()["resettable"] is False
