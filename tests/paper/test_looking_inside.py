import csv
import json
import sqlite3
import subprocess
from contextlib import closing
from io import StringIO

import pytest
from typer.testing import CliRunner

from fiscalemu.emulator.cli import app, reading
from fiscalemu.emulator.core.config import Config
from fiscalemu.emulator.core.journal import Journal, Search
from fiscalemu.emulator.fiscal.taxpayer import Owner
from support.served import PROGRAM

MODEL = "hasar-715f"
TICKET = ["40|T|T", "42|Caf\x82 molido|1.0|121.00|21.00|M|0.0|0|T", "45"]


@pytest.fixture
def state(tmp_path):
    return tmp_path / "state"


@pytest.fixture
def look(state):
    def run(*words, code=0):
        result = CliRunner().invoke(app, [*map(str, words), "--state", str(state)], catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    return run


@pytest.fixture
def shop(connect, state):
    """Still running. 1 ticket, 2 invoice A, 3 Z; and on the next day, 4 a cancelled ticket."""
    wire = connect(MODEL, state=state)
    wire.ok(*TICKET, "62|Comprador SA|20111111112|I|C|Calle 1", "40|A|T")
    wire.ok("42|Yerba|2.0|100.00|10.50|M|0.0|0|B", "45", "39|Z")
    wire.controller.advance_clock(24 * 3600)
    wire.ok(*TICKET[:2], "44|Cancelar|0.0|C|0")
    return wire


def tamper(state, *statements):
    with closing(sqlite3.connect(state / "printer.sqlite3")) as database:
        database.executescript(";".join(["DROP TRIGGER fiscal_memory_refuses_update", *statements]))


def test_the_list(shop, look):
    assert [line.split() for line in look("documents").stdout.splitlines()] == [
        ["ID", "ISSUED", "KIND", "NUMBER", "STATUS", "TOTAL"],
        ["1", "2024-03-01", "10:00:00", "ticket", "00000001", "closed", "121.00"],
        ["2", "2024-03-01", "10:00:00", "invoice", "A", "00000001", "closed", "221.00"],
        ["3", "2024-03-01", "10:00:00", "z-report", "00000001", "closed"],
        ["4", "2024-03-02", "10:00:00", "ticket", "00000002", "cancelled", "121.00"],
    ]
    nothing = look("documents", "--kind", "audit")
    assert (nothing.stdout, nothing.stderr) == ("", "No documents.\n")


def test_filters(shop, look):
    shop.ok("40|T|T")
    for options, ids in [
        ([], [1, 2, 3, 4]),
        (["--kind", "ticket"], [1, 4]),
        (["--letter", "a"], [2]),
        (["--number", 2], [4]),
        (["--status", "cancelled"], [4]),
        (["--status", "open"], [5]),
        (["--day", 1], [1, 2, 3]),
        (["--since", "2024-03-02"], [4]),
        (["--until", "2024-03-01"], [1, 2, 3]),
        (["--search", "CAFE MOLIDO"], [1, 4]),
        (["--search", "total 221.00", "--kind", "invoice"], [2]),
        (["--search", "%"], [2, 3]),
        (["--last", 2], [3, 4]),
        (["--last", 1, "--search", "yerba"], [2]),
        (["--last", 1, "--search", "queso"], []),
    ]:
        assert [each["id"] for each in json.loads(look("documents", "--json", *options).stdout)] == ids, (
            options
        )


def test_a_search_pages_both_ways_over_many_batches(connect):
    wire = connect(MODEL)
    for number in range(1, 121):
        wire.ok("48", f"49|{'par' if number % 2 == 0 else 'non'}#|0", "4A")

    def ids(**page):
        search = Search(text="par#")
        return [
            each.id for each in wire.controller.journal.candidates(search, **page) if search.matches(each)
        ]

    assert ids() == ids(newest=True)[::-1] == list(range(2, 121, 2))
    assert ids(after=48, before=55) == [50, 52, 54]
    assert ids(after=20, before=100, newest=True) == list(range(98, 20, -2))


def test_show(shop, look, tmp_path):
    shop.ok("40|T|T", "42|Queso|1.0|5.00|21.00|M|0.0|0|T")
    assert look("show", 1).stdout == shop.documents[0].text
    assert look("show").stdout == look("show", "latest").stdout == shop.documents[3].text
    assert "Queso" in look("show", "open").stdout
    assert json.loads(look("show", 2, "--json").stdout)["vat"] == "21.00"
    assert look("show", 2, "--png", tmp_path / "a.png").stdout == f"{tmp_path / 'a.png'}\n"
    assert (tmp_path / "a.png").read_bytes() == shop.documents[1].png()


def test_the_audit_tape(shop, look):
    shop.ok("40|T|T", "42|Queso|1.0|5.00|21.00|M|0.0|0|T")
    pieces = [look("show", which, "--audit").stdout for which in (1, 2, 3, 4, "open")]
    assert "Café molido" in pieces[0]
    assert look("show", "tape").stdout == "".join(pieces)
    assert look("show", "tape", "--day", 2).stdout == "".join(pieces[3:])


def test_long_work_writes_every_page_and_shows_progress(connect, state, look, tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "PATIENCE", 0)
    wire = connect(MODEL, state=state)
    wire.ok("48", *["49|linea|0"] * 400, "4A")
    result = look("show", "--png", tmp_path / "a.png")
    assert result.stdout.split() == [str(tmp_path / "a.png"), str(tmp_path / "a-page002.png")]
    assert result.stderr == "Drawing pages: 1 of 2\nDrawing pages: 2 of 2\n"
    look("show", "--png", tmp_path / "b.png", "--page", 2)
    assert (tmp_path / "b.png").read_bytes() == (tmp_path / "a-page002.png").read_bytes()
    assert look("documents", "--json").stderr == "Reading documents: 1 of 1\n"


def test_mistakes_get_one_line(shop, look, state, tmp_path):
    for words, message in [
        (["show", 9], "There is no document 9"),
        (["show", "9" * 30], "names no document"),
        (["show", "open"], "No document is open"),
        (["show", "--page", 1], "give --png"),
        (["show", "--day", 1], "show tape --day"),
        (["show", "tape", "--json"], "Choose one"),
        (["show", "--png", tmp_path / "a.png", "--page", 2], "no page 2"),
        (["show", "--png", tmp_path / "missing" / "a.png"], "No such file"),
        (["show", "--png", state / "printer.sqlite3"], "part of the printer's store"),
        (["documents", "--kind", "tique"], "expected one of ticket, invoice"),
        (["memory", "export", "--format", "xls"], "expected one of json, csv"),
        (["memory", "export", "-o", state / "printer.sqlite3-wal"], "part of the printer's store"),
    ]:
        (line,) = look(*words, code=2).stderr.splitlines()
        assert message in line


def test_a_folder_without_a_printer_is_not_made(look, state):
    assert "holds no printer" in look("documents", code=2).stderr
    assert not state.exists()


def test_memory_lists_its_records(shop, look):
    *_, first, z, summary = look("memory").stdout.splitlines()
    assert "fiscalisation" in first and "CUIT 30000000007" in first
    assert z.split()[2:] == ["z", "1", "342.00", "42.00", "0.00"]
    assert summary.startswith("hasar-715f-4.03: 1 of ")
    assert look("memory", "list", "--json").stdout == look("memory", "export").stdout


def test_export_as_json(shop, look):
    (z,) = json.loads(look("memory", "export", "--kind", "z").stdout)
    assert (z["number"], z["at"], z["owner"]) == (1, "2024-03-01T10:00:00", None)
    sales = z["period"]["sales"]
    assert (sales["total"], sales["net"], sales["vat"]) == ("342.00", "300.00", "42.00")
    assert sales["by_rate"]["10.50"]["net"] == "200.00"


def test_export_as_csv(shop, look, tmp_path):
    text = look("memory", "export", "--format", "csv").stdout
    first, z = csv.DictReader(StringIO(text))
    assert (first["owner_cuit"], first["sales_total"]) == ("30000000007", "")
    assert (z["kind"], z["sales_total"], z["sales_10.50_vat"]) == ("z", "342.00", "21.00")
    look("memory", "export", "--output", tmp_path / "z.CSV")
    assert (tmp_path / "z.CSV").read_text("utf-8") == f"\ufeff{text}"


def rename(wire, name):
    with wire.controller.transaction("Renamed.") as printer:
        printer.change_owner(name=name)
        printer.open_document("notice")
        printer.print(name)
        printer.finish_document()


def test_no_cell_is_taken_for_a_formula(connect, state, look):
    wire = connect(MODEL, state=state, config=Config(owner=Owner(name="Uno, Dos")))
    for name in ["=1+1", "+1+1", "-1+1", "@SUM(A1)", " =1", "\t=1", "a;=1"]:
        rename(wire, name)
    rows = csv.DictReader(StringIO(look("memory", "export", "--format", "csv").stdout))
    expected = ["Uno, Dos", "'=1+1", "'+1+1", "'-1+1", "'@SUM(A1)", "' =1", "\\t=1", "a;'=1"]
    assert [row["owner_name"] for row in rows] == expected


def test_stored_text_cannot_steer_the_terminal(connect, state, look):
    rename(connect(MODEL, state=state), "[red]a\x1b[2J\x9b\x7f")
    assert look("show").stdout == "[red]a\\x1b[2J\\x9b\\x7f\n"
    assert "[red]a\\x1b[2J\\x9b\\x7f" in look("memory").stdout
    assert json.loads(look("show", "--json").stdout)["lines"] == ["[red]a\x1b[2J\x9b\x7f"]


def test_verify_passes_a_sound_store(shop, look):
    shop.ok(*TICKET[:2])
    assert (
        look("memory", "verify").stdout == "Fiscal memory is intact: 2 records.\nWorking memory is intact.\n"
    )


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("UPDATE fiscal_memory SET number = 7 WHERE kind = 'z'", "BROKEN: fiscal record 2"),
        ("UPDATE working_memory SET checksum = 1", "DAMAGED: its checksum is wrong"),
        ("DELETE FROM working_memory", "DAMAGED"),
        ("UPDATE open_document SET body = x'00'", "DAMAGED: The open document"),
    ],
)
def test_verify_fails_on_damage(shop, look, state, statement, message):
    shop.ok(*TICKET[:2])
    shop.close()
    tamper(state, statement)
    assert message in look("memory", "verify", code=1).stdout


def test_an_export_warns_of_a_broken_chain(shop, look, state):
    tamper(state, "UPDATE fiscal_memory SET number = 7 WHERE kind = 'z'")
    result = look("memory", "export")
    assert "warning: fiscal record 2" in result.stderr
    assert len(json.loads(result.stdout)) == 2


def test_reading_leaves_no_trace(shop, look, state):
    shop.close()
    before = {path.name: path.read_bytes() for path in state.iterdir()}
    for words in (["documents"], ["show"], ["show", "tape"], ["memory", "verify"], ["memory", "export"]):
        look(*words)
    assert {path.name: path.read_bytes() for path in state.iterdir()} == before


@pytest.mark.parametrize("stops_again", [False, True])
def test_a_reader_follows_a_printer_that_starts_after_it(shop, state, stops_again):
    shop.close()
    with closing(Journal.of_folder(state)) as journal:
        assert journal.last_document().id == 4
        shop.restart()
        shop.ok(*TICKET)
        if stops_again:
            shop.close()
        assert journal.last_document().id == 5


def test_a_reader_that_has_seen_enough_is_no_error(connect, state):
    connect(MODEL, state=state, setup="memory-full")
    command = [PROGRAM, "memory", "--state", state, "export"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"[\n"
        process.stdout.close()
        assert b"fiscalemu" not in process.stderr.read()
    assert process.returncode == 0
