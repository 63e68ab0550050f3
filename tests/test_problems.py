"""Mistakes below the command: each is shown with its bytes and its likely cause."""

import socket
import sys

import pytest
import serial

from fiscalemu.emulator import VirtualPrinter
from support.hasar import SALE, TICKET, item
from support.program import eventually, invoke
from support.served import PtyHost
from support.tills import ONE_PER_FAMILY
from support.wire import ACK, frame

BODY = b"\x02\x20\x2a\x03"  # its bytes add up to 79, or 0x4F

FRAMING = [
    (BODY[1:] + b"004F", "no STX"),
    (BODY[:-1] + b"004F", "no ETX"),
    (BODY, "no checksum follows ETX; it should be 004F"),
    (BODY + b"0079", "is in decimal; it should be 004F"),
    (BODY + b"\x00\x4f", "is in binary"),
    (BODY + b"4F", "not padded"),
    (BODY + b"004D", "leaves out STX"),
    (BODY + b"004C", "leaves out ETX"),
    (BODY + b"000B", "XOR"),
    (frame("2A", 0x05), "sequence number is 0x05"),
    (b"\x02\x202A\x030098", "sent as the text '2A'"),
    (b"\x1b@Hola\n\x1dV\x00", "ESC/POS"),
    (b"@\x1cT\x1cT", "--spooler"),
    (b"40|T|T\n", "needs a frame"),
    (b"POST /fiscal.json HTTP/1.1\r\n\r\n", "--ethernet"),
    (frame("2A") + b"\r\n", "no line ending"),
]


def problems(wire):
    wire.wait(5)
    return wire.controller.problems.all


@pytest.mark.parametrize("model", ONE_PER_FAMILY)
@pytest.mark.parametrize(("sent", "cause"), FRAMING, ids=[row[1] for row in FRAMING])
def test_a_framing_mistake(connect, model, sent, cause):
    wire = connect(model)
    wire.write(sent)
    first = problems(wire)[0]
    assert cause in first.message
    assert first.data and first.data in sent


def test_another_brand_s_protocol(connect):
    wire = connect("epson-tm-2000af+")
    wire.write(b"\x02\x81\x00\x01\x1c\x00\x00\x0300A3")
    assert "extended protocol" in problems(wire)[0].message


def test_a_new_command_under_the_last_sequence_number(connect):
    wire = connect("hasar-715f")
    opened = wire.send(TICKET)
    wire.last = frame(item(), wire.sequence)
    assert wire.write(wire.last + ACK).count(opened[-8:].encode()) == 1
    assert [each.kind for each in problems(wire)] == ["reused_sequence"]
    assert wire.controller.journal.open_document().items == []


def test_clearing_the_line_and_retransmitting_are_no_mistakes(connect):
    wire = connect("hasar-715f")
    for command in ("44| |0.0|C|0", "45", "4A"):
        wire.refused(command)
    wire.ok(*SALE)
    wire.resend()
    assert problems(wire) == []
    assert sum("retransmission" in each.meaning for each in wire.controller.wire.events()) == 1


def test_the_wire_has_both_directions_and_is_bounded(fiscal_printer):
    with PtyHost(fiscal_printer.port) as host:
        host.send("2A")
        assert [(each.direction, each.text[:7]) for each in fiscal_printer.wire] == [
            ("in", '<STX>"*'),
            ("out", "<ACK>"),
            ("out", '<STX>"*'),
            ("in", "<ACK>"),
        ]
        host.send(*["2A"] * 600)
    assert len(fiscal_printer.wire) == 2000


def test_a_report_shows_bytes_that_made_no_command():
    with VirtualPrinter(tcp=0) as printer, socket.create_connection(printer.tcp.split(":")) as host:
        host.sendall(b"@\x1cT\x1cT")
        eventually(lambda: printer.problems)
    assert "@<FS>T<FS>T" in printer.report() and "No command arrived" not in printer.report()


def test_a_frame_that_got_nak_fails_a_run_only_on_problem():
    script = "import os; p = os.open(os.environ['FISCALEMU_PORT'], 2)"
    script += "; os.write(p, b'\\2 *\\x030079'); os.read(p, 1)"
    assert invoke("run", "--fail-on-rejection", "--", sys.executable, "-c", script).exit_code == 0
    result = invoke("run", "--fail-on-problem", "--", sys.executable, "-c", script)
    assert (result.exit_code, "is in decimal" in result.stderr) == (1, True)


@pytest.mark.filterwarnings("ignore::DeprecationWarning:serial")
@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize(
    ("way", "settings", "named"),
    [
        ("pty", {"baudrate": 19200}, "19200"),
        ("rfc2217", {"parity": "E"}, "even parity"),
        ("rfc2217", {"bytesize": 7}, "7 bits"),
    ],
)
def test_wrong_line_settings(way, settings, named, strict):
    with VirtualPrinter(rfc2217=0, strict=strict) as printer:
        port = printer.port if way == "pty" else f"rfc2217://{printer.rfc2217}"
        with serial.serial_for_url(port, timeout=30, **settings) as line:
            line.write(frame("2A"))
            (problem,) = eventually(lambda: printer.problems)
            assert (problem.kind, named in problem.message) == ("line_settings", True)
            assert len(printer.exchanges) == (not strict)
            line.apply_settings({"baudrate": 9600, "parity": "N", "bytesize": 8})
            line.write(frame("2A", 0x22))
            assert line.read(1) == ACK
