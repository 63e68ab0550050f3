"""Framing, handshake and retransmission."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fiscalemu.emulator.core.frame_codec import FrameResponder
from fiscalemu.emulator.link.faults import FAULT_KINDS, Fault
from fiscalemu.emulator.link.frames import MAX_FRAME
from fiscalemu.emulator.link.link import Link
from fiscalemu.emulator.link.reader import Damage, FrameReader, Signal
from support.hasar import SUBTOTAL, TICKET, item
from support.tills import ONE_PER_FAMILY
from support.wire import ACK, DC2, NAK, frame, reply_in

XON, XOFF = b"\x11", b"\x13"
STATUS = frame("59")
TIME = "C080|0600|240301|100000"


@pytest.fixture
def wire(connect):
    return connect("hasar-715f")


@pytest.mark.parametrize(
    ("data", "events"),
    [
        (STATUS + b"\r\n" + ACK, [STATUS, Signal.ACK]),
        (b"noise\x03" + STATUS[:3] + STATUS, [STATUS]),
        (STATUS[:-2] + STATUS, [STATUS]),
        (STATUS[:-4] + STATUS[-4:].lower(), [STATUS[:-4] + b"007e"]),
        (STATUS[:2] + XOFF + STATUS[2:], [Signal.XOFF, STATUS]),
        (STATUS[:-4] + b"FFFF", [Damage.CHECKSUM]),
        (b"\x02\x030005" + frame("59", 0x80), [Damage.MALFORMED] * 2),
        (frame("49|" + "x" * MAX_FRAME) + STATUS, [Damage.TOO_LONG, STATUS]),
        (b"\x02" + b"x" * 20 * MAX_FRAME, [Damage.TOO_LONG]),
    ],
    ids=lambda _: "",
)
def test_the_reader_gives_the_same_whole_and_byte_by_byte(data, events):
    reader = FrameReader()
    assert FrameReader().feed(data) == events
    assert [event for byte in data for event in reader.feed(bytes([byte]))] == events


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.binary(max_size=8) | st.sampled_from([b"\x02", b"\x03", STATUS[:-1]])))
def test_the_frame_after_any_noise_is_read(noise):
    assert FrameReader().feed(b"".join(noise) + STATUS)[-1] == STATUS


def test_a_damaged_frame_gets_nak_and_does_not_run(wire):
    assert wire.write(frame(TICKET)[:-4] + b"0000") == NAK
    assert wire.ok(TICKET) == "00000001"


def test_a_reply_is_repeated_on_nak_and_until_it_is_acknowledged(wire):
    reply = wire.write(STATUS)[1:]
    assert wire.write(NAK) == reply
    assert wire.wait(3.5) == reply * 3
    wire.write(ACK)
    assert wire.link.deadline is None


def test_a_new_frame_counts_as_the_ack_with_a_warning(wire):
    wire.write(STATUS)
    assert reply_in(wire.write(frame("59", 0x22))) == TIME
    assert "without acknowledging" in wire.exchange.warnings[0]


def test_strictly_a_new_frame_waits_for_the_ack(connect):
    wire = connect("hasar-715f", strict=True)
    wire.write(STATUS)
    assert wire.write(frame(TICKET, 0x22)) == b""
    assert reply_in(wire.write(ACK)) == "C080|3600|00000001"


@pytest.mark.parametrize("strict", [False, True])
def test_the_same_sequence_with_other_content_gets_the_old_reply(connect, strict):
    wire = connect("hasar-715f", strict=strict)
    wire.write(STATUS + ACK)
    assert reply_in(wire.write(frame(TICKET))) == TIME
    assert [problem.kind for problem in wire.controller.problems.all] == ["reused_sequence"]


def test_any_sequence_will_do(wire):
    for sequence in (0x7F, 0x21, 0x20):
        assert wire.write(frame("59", sequence) + ACK)[2] == sequence
        assert wire.exchange.warnings == ()


def test_xoff_holds_output_until_xon(wire):
    assert wire.write(XOFF + STATUS) + wire.wait(5) == b""
    assert reply_in(wire.write(XON)) == TIME


def test_text_must_follow_a_separator(wire):
    body = b"\x02\x20\x59x\x03"
    assert reply_in(wire.write(body + b"%04X" % sum(body))) == "C080|8610"


def test_a_lost_reply_comes_again_and_the_item_is_sold_once(wire):
    wire.ok(TICKET)
    wire.controller.faults.add(Fault("drop_reply", 0x42))
    assert wire.write(wire.frame(item())) + wire.wait(0.9) == ACK
    assert reply_in(wire.wait(0.2)) == wire.resend() == "C080|3600"
    assert wire.ok(SUBTOTAL).startswith("1.000|")


def test_real_timing_paces_bytes_and_sends_dc2_while_printing(connect):
    wire = connect("hasar-715f", paced=True)
    # 8 bytes in and 33 out, at 960 a second.
    assert len(wire.write(STATUS) + wire.wait(0.02)) < 20
    assert wire.wait(0.03)[-5:-4] == b"\x03"
    wire.write(ACK + wire.frame(TICKET))
    assert wire.wait(1.0) == ACK + DC2 * 2
    assert reply_in(wire.wait(2.0)) == "C080|3600|00000001"


def test_a_bug_in_a_handler_is_undone_and_answered(wire, monkeypatch, caplog):
    wire.ok(TICKET)
    with monkeypatch.context() as patch:
        patch.setattr("fiscalemu.emulator.firmware.hasar.paper.sale_lines.print_item", lambda *_: 1 / 0)
        assert reply_in(wire.write(wire.frame(item()) + ACK)) == "C080|B602"
    assert wire.exchange.emulator_fault
    assert "ZeroDivisionError" in caplog.text
    assert wire.ok(SUBTOTAL).startswith("0.000|0.00")


def test_a_command_that_computes_for_long_can_be_heard_meanwhile(wire, monkeypatch):
    monkeypatch.setattr("fiscalemu.emulator.core.printer._FEW_LINES", 0)
    heard = []
    wire.link = Link(FrameResponder(wire.controller), lambda: heard.append(wire.link.keep_alive(0.0)))
    assert reply_in(wire.write(frame(TICKET))) == "C080|3600|00000001"
    assert heard[:2] == [ACK + DC2, DC2]


def test_a_reply_that_xoff_holds_back_is_explained(wire):
    told = []
    wire.controller.listeners.append(told.append)
    assert wire.write(XOFF + STATUS) == b""
    assert told[0].message == "The reply to 59 is held back: the host sent XOFF, and no XON since."


@pytest.mark.parametrize("model", ONE_PER_FAMILY)
@pytest.mark.parametrize("strict", [False, True])
def test_a_routine_command_is_served_as_any_other_would_be(connect, monkeypatch, model, strict):
    def converse():
        wire, chance, heard, last = connect(model, strict=strict), random.Random(model), [], b""
        controller = wire.controller
        for command in list(controller.family.sample_sale(controller.profile)) * 100:
            last = last if chance.random() < 0.05 else wire.frame(command)
            before = chance.choices([ACK, b"", NAK, XON + ACK, b"?"], [20, 2, 1, 4, 1])[0]
            heard.append(wire.write(before + last + chance.choices([b"", ACK, XOFF], [30, 2, 1])[0]))
            heard += [wire.link.deadline, wire.wait(chance.choices([0.01, 3], [9, 1])[0])]
            controller.set_conditions(paper_out=chance.random() < 0.04)
            if chance.random() < 0.04:
                controller.faults.add(Fault(chance.choice(FAULT_KINDS), seconds=0.02))
        trace = [
            (each.direction, each.data, each.meaning, each.exchange) for each in controller.wire.events()
        ]
        return heard, trace, controller.journal.exchanges()

    as_it_is = converse()
    monkeypatch.setattr(Link, "_is_routine", lambda *_: False)
    assert converse() == as_it_is
