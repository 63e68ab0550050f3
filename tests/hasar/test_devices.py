"""Stations, drawer, display, and running out of paper."""

import pytest

from support.hasar import SALE, SELLING, TICKET, item
from support.wire import ACK, DC4, reply_in


@pytest.mark.parametrize(
    ("model", "opcode", "paper", "tape"),
    [
        ("951f", "50", 3, 0),
        ("951f", "51", 0, 3),
        ("951f", "52", 3, 3),
        ("715f", "50", 3, 3),
        ("715f", "51", 3, 3),
    ],
)
def test_feeds(connect, model, opcode, paper, tape):
    wire = connect(f"hasar-{model}")
    wire.ok(f"{opcode}|03", "48", "4A")
    document = wire.documents[-1]
    assert (document.lines.count(""), document.audit_lines.count("")) == (paper, tape)


def test_a_slip_leaves_only_a_legend_on_the_audit_tape(connect):
    wire = connect("hasar-pr4f")
    wire.controller.set_conditions(slip_inserted=False)
    assert wire.write(wire.frame("47")) == ACK + DC4
    wire.controller.set_conditions(slip_inserted=True)
    assert reply_in(wire.wait(0)) == "C080|2600"
    wire.ok("49|Cheque|0", "4A")
    assert " ".join(wire.documents[-1].audit_lines) == "Comprobante no fiscal emitido en tercera estación"


def test_the_drawer_gets_its_pulse(p715):
    p715.ok("7B", *SELLING, "7B")
    assert p715.controller.journal.memory().drawer_pulses == {1: 2}


def test_the_line_speed_is_kept(p441):
    p441.ok("A0|115200")
    assert p441.controller.baud == 115200


def test_the_display(p615, p715):
    p615.ok(TICKET, item().replace("|0|T", "|1|T"), item().replace("|0|T", "|2|T"), "B2|fN")
    assert p615.controller.printer.display == ["Yerba               ", "     2        121.00"]
    p615.ok("B2|fL", "B2|fKGracias")
    assert p615.controller.printer.display == [" " * 20, "             Gracias"]
    assert p715.controller.printer.display is None


def test_a_stored_barcode_shows_in_the_status_and_a_close_drops_it(p715):
    assert p715.ok("5A|4|1234|N|x", "2A").split("|")[1] == "4002"
    p715.ok("39|X", *SALE)
    assert "ITF" not in p715.documents[-1].text
    for wrong in ("5A|4|123|N|x", "5A|2|12345678|N|x"):
        assert p715.refused(wrong) == "8610"


def test_a_command_waits_for_paper_with_dc4(p715):
    p715.controller.set_conditions(paper_out=True)
    assert p715.send("2A").startswith("C0A0|0600")
    assert p715.write(p715.frame(TICKET)) + p715.wait(4.1) == ACK + DC4 * 11
    p715.controller.set_conditions(paper_out=False)
    assert reply_in(p715.wait(0)) == "C080|3600|00000001"


def test_stat_prn_fetches_the_reply_that_waited(p441):
    p441.controller.set_conditions(paper_out=True)
    heard = p441.write(p441.frame(f"ESC {TICKET}")) + p441.wait(2.5)
    assert heard.startswith(ACK + DC4 * 5 + p441.last[:3] + b"\xa1")
    assert reply_in(heard) == "C0B0|0600"
    p441.write(ACK)
    assert reply_in(p441.write(p441.frame("ESC A1") + ACK)) == "C0B0|0600"
    p441.controller.set_conditions(paper_out=False)
    assert p441.wait(5) == b""
    heard = p441.write(p441.frame("ESC A1") + ACK)
    assert heard.startswith(ACK + p441.last[:3] + b"\x40")
    assert reply_in(heard) == "C080|3600|00000001"
    assert p441.send("ESC A1") == "C080|3600"


def test_stat_prn_with_nothing_waiting_gives_the_status(p441):
    assert p441.send("ESC A1") == "C080|0600"


def test_other_models_take_esc_for_an_opcode(p715):
    assert p715.write(p715.frame("ESC 2A"))[3:-5] == b"\x1b\x1cC080\x1c8608"


def test_what_would_print_nothing_does_not_wait_for_paper(p715):
    p715.ok(*SELLING)
    p715.controller.set_conditions(paper_out=True)
    assert p715.send("43|N|x|0").startswith("C0A0|3600|1.000")
    assert p715.send("4A") == "C0A0|B620"
