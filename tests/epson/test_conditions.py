"""Paper, sheets, the drawer and the battery."""

import pytest

from fiscalemu.emulator.link.faults import Fault
from support.epson import FIRST, ON_SLIP, SALE, SHEET, SLIP, TM, item


@pytest.mark.parametrize(
    ("condition", "word"), [("paper_out", "C080"), ("offline", "8088"), ("cover_open", "8088")]
)
def test_a_stopped_printer_runs_nothing_that_prints(wire, condition, word):
    wire.ok("40")
    wire.controller.set_conditions(**{condition: True})
    assert wire.send(item()) == f"{word}|B600"
    assert condition in wire.exchange.reason
    assert wire.send("43|N|")[:17] == f"{word}|3600|S|00000"
    wire.controller.set_conditions(**{condition: False})
    assert wire.send(item()) == "0080|3600"


def test_paper_that_ends_after_the_command_leaves_fiscal_bit_15_clear(wire):
    wire.ok("40")
    wire.controller.faults.add(Fault("paper_out_after"))
    assert wire.send(item()) == "C080|3600"
    assert wire.ok("43").startswith("S|00001|")
    wire.controller.advance_clock(6)
    assert wire.send("59")[:9] == "C088|3600"


@pytest.mark.parametrize(("condition", "word"), [("paper_low", "80A0"), ("journal_out", "8090")])
def test_low_paper_lets_a_document_end_but_none_start(wire, condition, word):
    wire.ok("40")
    wire.controller.set_conditions(**{condition: True})
    wire.ok(item())
    assert wire.send("44|||C") == f"{word}|0600"
    for command in ("40", "48", "39|Z"):
        assert wire.send(command) == f"{word}|8600"
    assert len(wire.documents) == 2


@pytest.mark.parametrize(
    ("model", "word"), [(TM, "1080"), (SLIP, "1080"), (FIRST, "0080"), ("epson-tm-300af+", "0080")]
)
def test_some_models_report_the_drawer(connect, model, word):
    wire = connect(model)
    wire.controller.set_conditions(drawer_open=True)
    assert wire.send("7B") == f"{word}|0600"


def test_a_low_battery_gives_30_days(wire):
    wire.controller.set_conditions(battery_low=True)
    wire.controller.advance_clock(30 * 86400)
    assert wire.ok(*SALE) == "00000001"
    assert wire.send("39|Z")[5:9] == "8604"
    wire.controller.advance_clock(1)
    assert wire.refused("40", "30 days") == "8624"


def test_a_non_fiscal_document_says_so_every_four_lines(wire):
    wire.ok("48", *(f"49|{n}" for n in range(6)))
    assert wire.squeezed[-7:] == ["0", "1", "2", "3", "NO FISCAL", "4", "5"]
    assert wire.send("4A") == "0080|0600"
    assert wire.squeezed[0] == wire.squeezed[-1] == "NO FISCAL"


def test_a_power_cut_cancels_a_non_fiscal_document(wire):
    wire.ok("48")
    wire.controller.power_cycle()
    assert [(d.kind, d.status) for d in wire.documents] == [("non-fiscal", "cancelled"), ("dnfh", "closed")]


def test_a_slip_needs_no_operator(connect):
    wire = connect(SLIP)
    wire.ok(*ON_SLIP)
    assert wire.refused("40", "holds a sheet") == "8620"
    assert wire.send("48|U|O") == "0380|6600"
    wire.ok("49|" + "x" * 90)
    assert wire.send("4A") == "0080|0600|00000001"
    slip = wire.documents[-1]
    assert (slip.station, "x" * 88 in slip.lines) == ("slip", True)
    assert slip.audit_lines == ["NO FISCAL No. 00000001 EN ESTACION SLIP"]
    assert wire.refused("48|U|O", "not prepared") == "8620"
    assert wire.send("48") == "0080|2600"


def test_an_operator_puts_the_slip_in_and_takes_it_out(connect):
    wire = connect(SLIP)
    wire.controller.set_conditions(slip_inserted=False)
    wire.ok(*ON_SLIP)
    assert wire.send("48|U|O") == "8180|8600"
    wire.controller.advance_clock(15)
    wire.controller.set_conditions(slip_inserted=True)
    wire.ok("48|U|O")
    assert wire.send("4A")[:4] == "0880"
    wire.controller.set_conditions(slip_inserted=False)
    assert wire.send(ON_SLIP[1])[:4] == "0180"
    wire.controller.advance_clock(16)
    assert wire.send("2A")[:4] == "0080"


@pytest.mark.parametrize(("model", "rows"), [(SLIP, 26), (SHEET, 30)])
def test_a_long_text_goes_on_sheets_of_the_preferred_size(connect, model, rows):
    wire = connect(model)
    wire.ok("5A|P|P|S|U|30|88", *ON_SLIP, "48|U|O", *["49|x"] * 20, "4A")
    assert wire.paper.index(" ".join("-" * 44)) in (rows - 1, rows)
    assert wire.paper.count("x") == 20


def test_a_model_with_only_a_roll_ignores_the_slip(wire):
    wire.ok(*ON_SLIP)
    assert wire.send("48|U|O") == "0080|2600"


def test_the_continuous_form_is_the_lx_300fs_usual_station(lx):
    lx.controller.set_conditions(slip_inserted=False, journal_out=True)
    assert lx.send("48") == "0080|6600"
