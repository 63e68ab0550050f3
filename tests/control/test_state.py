"""Reading the conversation, the totals and how a printer stands."""

from support.control import client, item, sell


def test_the_list_of_printers(api, url):
    first, second = api.get(f"{url}/api/printers").json()
    assert (first["name"], first["model"], first["title"]) == ("default", "hasar-715f-4.03", "SMH/P-715F")
    assert (first["status"], first["fiscal_status"]) == (["C080", "0600"], ["certified", "fiscalised"])
    assert second["addresses"] == {"model": "hasar-615f", "port": "/dev/lane 2"}
    assert api.get(f"{url}/api/printers/lane 2").json() == second


def test_printers_are_apart(api, url, wires):
    sell(wires["lane 2"])
    api.patch("/conditions", json={"cover_open": True})
    with client(url, "lane 2") as other:
        assert len(other.get("/documents").json()) == 1
        assert other.get("/conditions").json()["cover_open"] is False
    assert api.get("/documents").json() == []


def test_a_rejected_exchange(api, wire):
    wire.send("45")
    (exchange,) = api.get("/exchanges").json()
    assert "no document is open" in exchange.pop("reason")
    assert exchange == {
        "id": 1,
        "at": "2024-03-01T10:00:00",
        "opcode": "45",
        "command": "CloseFiscalReceipt",
        "fields": [],
        "reply": ["C080", "8620"],
        "accepted": False,
        "warnings": [],
        "escape": False,
        "emulator_fault": False,
    }


def test_explain_names_fields_and_spells_bits(api, wire):
    wire.send(item())
    wire.send("01|what")
    known, unknown = api.get("/exchanges", params={"explain": True}).json()
    assert known["field_names"][:3] == ["description", "quantity", "price"]
    assert known["fiscal_status"] == ["wrong state", "certified", "fiscalised", "error"]
    assert "buffer empty" in known["printer_status"]
    assert (unknown["field_names"], unknown["fiscal_status"][0]) == ([], "unknown command")


def test_exchange_filters(api, wire):
    for command in ("45", "40|T|T", "42|Pan|1.0|10|21.00|M|0.0|0|T", "2A"):
        wire.send(command)

    def opcodes(**query):
        return [exchange["opcode"] for exchange in api.get("/exchanges", params=query).json()]

    assert opcodes(accepted=False) == ["45"]
    assert opcodes(warned=True) == ["42"]
    assert opcodes(problems=True) == ["45", "42"]
    assert opcodes(opcode="2a") == ["2A"]


def test_notices_have_their_place_among_the_exchanges(api, wire):
    wire.ok("2A", "2A")
    wire.write(wire.frame("2A")[:-4] + b"0000")
    reset, damage = api.get("/notices").json()
    assert (reset["id"], reset["after_exchange"], reset["message"]) == (1, 0, "The printer was reset.")
    assert damage["after_exchange"] == 2 and "NAK" in damage["message"]
    assert api.get("/notices", params={"after": 1}).json() == [damage]


def test_totals_move_to_fiscal_memory_with_the_z(api, wire):
    sell(wire, price="121.00")
    wire.ok("39|X")
    sell(wire, price="242.00")
    totals = api.get("/totals").json()
    sales = totals["day"]["sales"]
    assert (sales["total"], sales["net"], sales["by_rate"]["21.00"]["vat"]) == ("363.00", "300.00", "63.00")
    assert totals["shift"]["sales"]["total"] == "242.00"
    assert (totals["day"]["issued"], totals["numbers"]["bc"], totals["z_records"]) == ({"bc": 2}, 2, 0)

    wire.ok("39|Z", "39|Z")
    assert api.get("/totals").json()["day"]["sales"]["total"] == "0.00"
    records = api.get("/fiscal-memory").json()
    assert [(each["id"], each["kind"], each["number"]) for each in records] == [
        (1, "fiscalisation", 0),
        (2, "z", 1),
        (3, "z", 2),
    ]
    assert records[0]["owner"]["cuit"] == "30000000007"
    assert records[1]["period"]["sales"] == sales
    assert api.get("/fiscal-memory", params={"kind": "z", "limit": 1}).json() == [records[1]]
    assert api.get("/fiscal-memory", params={"newest": True, "limit": 2}).json() == records[1:]


def test_display_and_drawer(api, url, wires):
    assert api.get("/display").json() == {"rows": None}
    wires["lane 2"].ok("7B", "40|T|T", "42|Pan|1.0|10.00|21.00|M|0.0|1|T")
    with client(url, "lane 2") as other:
        assert [row.strip() for row in other.get("/display").json()["rows"]] == ["Pan", "10.00"]
        assert other.get("/drawer").json() == {"open": False, "pulses": {"1": 1}}


def test_the_commands_are_the_models_own(api, url):
    names = {command["opcode"]: command["name"] for command in api.get("/commands").json()}
    assert names["45"] == "CloseFiscalReceipt" and "80" in names
    assert "80" not in [
        command["opcode"] for command in api.get(f"{url}/api/printers/lane 2/commands").json()
    ]
