"""Every condition and every fault, through the wire, on each brand.

Status words are worked out from the bit tables: Hasar's appendices 2 and 3, Epson's H, and SAM4S's 2.01.
"""

from decimal import Decimal

import pytest

from fiscalemu.emulator.core.conditions import Conditions
from fiscalemu.emulator.link.faults import FAULT_KINDS, Fault
from support.program import eventually
from support.tills import ONE_PER_BRAND, till_for
from support.wire import ACK, DC4, NAK, reply_in

HASAR, EPSON, SAM4S = ONE_PER_BRAND
IDLE = {HASAR: "C080", EPSON: "0080", SAM4S: "0000"}
ITEM, CLOSE = 0x42, 0x45
RUNS, WAITS, REFUSED = "runs", "waits", "refused"

# The printer's word under a condition, then what becomes of opening a ticket, and of an item in an open one.
# No manual says what an open cover or being offline does to a command, so those outcomes are assumed.
CONDITIONS = [
    (HASAR, "paper_out", "C0A0", WAITS, WAITS),
    (HASAR, "paper_low", "C080", RUNS, RUNS),
    (HASAR, "journal_out", "C090", WAITS, WAITS),
    (HASAR, "cover_open", "C180", RUNS, RUNS),
    (HASAR, "offline", "C088", RUNS, RUNS),
    (HASAR, "drawer_open", "0080", RUNS, RUNS),
    (HASAR, "battery_low", "C080", RUNS, RUNS),
    (HASAR, "slip_inserted", "C080", RUNS, RUNS),
    (HASAR, "printer_error", "C084", RUNS, RUNS),
    (EPSON, "paper_out", "C080", REFUSED, REFUSED),
    (EPSON, "paper_low", "80A0", REFUSED, RUNS),
    (EPSON, "journal_out", "8090", REFUSED, RUNS),
    (EPSON, "cover_open", "8088", REFUSED, REFUSED),
    (EPSON, "offline", "8088", REFUSED, REFUSED),
    (EPSON, "drawer_open", "1080", RUNS, RUNS),
    (EPSON, "battery_low", "0080", RUNS, RUNS),
    (EPSON, "slip_inserted", "0080", RUNS, RUNS),
    (EPSON, "printer_error", "8084", REFUSED, REFUSED),
    (SAM4S, "paper_out", "C000", REFUSED, REFUSED),
    (SAM4S, "paper_low", "0020", RUNS, RUNS),
    (SAM4S, "journal_out", "0000", RUNS, RUNS),
    (SAM4S, "cover_open", "800C", REFUSED, REFUSED),
    (SAM4S, "offline", "8008", REFUSED, REFUSED),
    (SAM4S, "drawer_open", "1000", RUNS, RUNS),
    (SAM4S, "battery_low", "0000", RUNS, RUNS),
    (SAM4S, "slip_inserted", "0000", RUNS, RUNS),
    (SAM4S, "printer_error", "8004", REFUSED, REFUSED),
]


class ServedPrinter:
    """A printer and its till."""

    def __init__(self, wire):
        self.wire, self.model, self.till = wire, wire.model, till_for(wire.model)
        self.item = self.till.item("Yerba", "121.00")
        self.ack = ACK if wire.model == HASAR else b""

    def arm(self, *arguments, **options):
        self.wire.controller.faults.add(Fault(*arguments, **options))

    def upset(self, condition, wrong=True):
        """The one condition that is on in a printer in order is turned off."""
        self.wire.controller.set_conditions(**{condition: wrong != (condition == "slip_inserted")})

    def write(self, command):
        return self.wire.write(self.wire.frame(command))

    def receive(self, data):
        """The status words of a reply, which is acknowledged."""
        self.wire.write(self.ack)
        return reply_in(data)[:9]

    @property
    def sold(self):
        return len(self.wire.controller.journal.open_document().items)

    @property
    def tickets(self):
        return [(each.number, each.status) for each in self.wire.documents if each.kind == "ticket"]

    def days_total(self):
        return self.till.close_figures(self.wire.ok(self.till.z))[1]


@pytest.fixture(params=ONE_PER_BRAND)
def lane(request, connect):
    """With a ticket open."""
    lane = ServedPrinter(connect(request.param))
    lane.wire.ok(lane.till.open)
    return lane


def test_nothing_is_left_out():
    wanted = {(model, name) for model in ONE_PER_BRAND for name in Conditions.__struct_fields__}
    assert {row[:2] for row in CONDITIONS} == wanted
    assert all(any(name.startswith(f"test_{kind}_") for name in globals()) for kind in FAULT_KINDS)


# Conditions


@pytest.mark.parametrize(("model", "condition", "word", "opening", "selling"), CONDITIONS)
def test_a_condition(connect, model, condition, word, opening, selling):
    lane = ServedPrinter(connect(model))
    wire = lane.wire
    steps = ((lane.till.open, opening, "8600"), (lane.item, selling, "B600"))
    for command, outcome, refusal in steps:
        lane.upset(condition)
        assert wire.send(lane.till.status)[:4] == word
        if outcome == RUNS:
            assert wire.send(command)[:4] == word and wire.exchange.accepted
        elif outcome == REFUSED:
            assert wire.send(command)[:9] == f"{word}|{refusal}"
            assert condition in wire.exchange.reason
        else:
            assert lane.write(command) + wire.wait(1) == ACK + DC4 * 3  # one every 400 ms
        lane.upset(condition, False)
        if outcome == REFUSED:
            wire.ok(command)
        elif outcome == WAITS:
            assert lane.receive(wire.wait(0)) == "C080|3600"
        assert wire.send(lane.till.status)[:9] == f"{IDLE[model]}|3600"
    assert lane.sold == 1


def test_a_low_battery_sets_fiscal_bit_2(lane):
    lane.upset("battery_low")
    word = lane.wire.send(lane.item)[5:9]
    # Hasar's and Epson's bit 15 sums up bits 0 to 8. The SAM4S's means that the command failed.
    assert word == ("3604" if lane.model == SAM4S else "B604")
    assert lane.sold == 1


def test_an_epson_stops_after_30_days_of_low_battery(connect):
    lane = ServedPrinter(connect(EPSON))
    lane.upset("battery_low")
    lane.wire.controller.advance_clock(29 * 86400)
    lane.wire.ok(lane.till.x)
    lane.wire.controller.advance_clock(2 * 86400)
    lane.wire.refused(lane.till.x, "battery")


def test_an_epson_goes_offline_after_5_seconds_without_paper(connect):
    lane = ServedPrinter(connect(EPSON))
    lane.upset("paper_out")
    lane.wire.controller.advance_clock(6)
    assert lane.wire.send(lane.till.status)[:4] == "C088"


def test_a_441f_without_paper_answers_stat_prn_after_2_seconds(connect):
    wire = connect("hasar-441f")
    wire.controller.set_conditions(paper_out=True)
    assert set(wire.write(wire.frame("ESC 40|T|T")) + wire.wait(1.9)) == set(ACK + DC4)
    interim = wire.wait(0.6).lstrip(DC4)
    assert (interim[2:4], reply_in(interim)) == (b"\x1b\xa1", "C0B0|0600")
    wire.write(ACK)
    wire.controller.set_conditions(paper_out=False)
    wire.wait(0)
    late = wire.write(wire.frame("ESC A1"))
    assert late[:5] == ACK + wire.last[:3] + b"\x40"  # the query's sequence, and the command's opcode
    assert reply_in(late).startswith("C080|3600")


def test_a_hasar_waits_for_its_slip(connect):
    wire = connect("hasar-950f")
    wire.controller.set_conditions(slip_inserted=False)
    assert set(wire.write(wire.frame("47")) + wire.wait(1)) == set(ACK + DC4)
    wire.controller.set_conditions(slip_inserted=True)
    assert reply_in(wire.wait(0)) == "C080|2600"


def test_an_epson_shows_its_slip_and_refuses_to_print_without_one(connect):
    wire = connect("epson-tm-u950f")
    wire.controller.set_conditions(slip_inserted=False)
    wire.ok("5A|P|D|S|O", "5C|D|P|P|U|O")
    assert wire.send("2A|N")[:4] == "0180"
    assert wire.send("48|U|O") == "8180|8600"
    wire.controller.set_conditions(slip_inserted=True)
    assert wire.send("2A|N")[:4] == "0380"
    assert wire.send("48|U|O") == "0380|6600"


# Faults


def test_drop_request_gets_silence_and_the_frame_again_runs(lane):
    lane.arm("drop_request")
    assert lane.write(lane.item) + lane.wire.wait(5) == b""
    assert lane.sold == 0
    assert lane.wire.resend() == f"{IDLE[lane.model]}|3600"
    assert lane.sold == 1


def test_nak_strikes_the_chosen_command_so_many_times(lane):
    wire = lane.wire
    lane.arm("nak", ITEM, times=2)
    wire.ok(lane.till.status)
    assert [lane.write(lane.item), wire.write(wire.last)] == [NAK, NAK]
    assert lane.sold == 0
    assert wire.resend() == f"{IDLE[lane.model]}|3600"
    assert lane.sold == 1


def test_drop_reply_to_the_close_does_not_charge_twice(lane):
    lane.wire.ok(lane.item, lane.till.pay("121.00"))
    lane.arm("drop_reply", CLOSE)
    assert lane.write(lane.till.close) + lane.wire.wait(0.8) == lane.ack
    _, fiscal, number = lane.wire.resend().split("|", 2)
    assert (fiscal, lane.till.number(number)) == ("0600", 1)
    assert lane.tickets == [(1, "closed")]
    assert lane.days_total() == Decimal("121.00")


def test_drop_reply_is_mended_unasked_only_by_a_hasar(lane):
    lane.arm("drop_reply")
    lane.write(lane.item)
    heard = lane.wire.wait(1.5)
    assert (heard and reply_in(heard)) == ("C080|3600" if lane.model == HASAR else b"")


def test_corrupt_reply_has_a_wrong_checksum_and_nak_fetches_the_right_one(lane):
    lane.arm("corrupt_reply")
    bad = lane.write(lane.item).removeprefix(lane.ack)
    good = lane.wire.write(NAK)
    assert bad[:-4] == good[:-4] and bad[-4:] != good[-4:]
    assert lane.receive(good) == f"{IDLE[lane.model]}|3600"
    assert lane.sold == 1


def test_split_reply_comes_in_two_parts(lane):
    lane.arm("split_reply", seconds=0.5)
    first = lane.write(lane.item) + lane.wire.wait(0.4)
    assert b"\x02" in first and b"\x03" not in first
    assert lane.receive(first + lane.wire.wait(0.2)) == f"{IDLE[lane.model]}|3600"


def test_delay_holds_back_the_reply_of_a_command_that_ran(lane):
    lane.arm("delay", seconds=3)
    assert lane.write(lane.item) + lane.wire.wait(2.9) == lane.ack
    assert lane.sold == 1
    assert lane.receive(lane.wire.wait(0.2)) == f"{IDLE[lane.model]}|3600"


def test_paper_out_after_shows_no_paper_and_no_fiscal_error(lane):
    lane.arm("paper_out_after", ITEM)
    word = {HASAR: "C0A0", EPSON: "C080", SAM4S: "C000"}[lane.model]
    assert lane.wire.send(lane.item) == f"{word}|3600"
    if lane.model == HASAR:
        assert lane.write(lane.item) == ACK + DC4
    else:
        assert lane.wire.send(lane.item)[:9] == f"{word}|B600"
    assert lane.sold == 1


def test_power_cut_after_the_close_keeps_the_sale_and_its_reply(lane):
    lane.wire.ok(lane.item, lane.till.pay("121.00"))
    lane.arm("power_cut", CLOSE, when="after")
    assert lane.write(lane.till.close) + lane.wire.wait(5) == lane.ack
    assert lane.till.number(lane.wire.resend().split("|", 2)[2]) == 1
    assert lane.tickets == [(1, "closed")]
    assert lane.days_total() == Decimal("121.00")


def test_power_cut_before_the_close_cancels_the_ticket(lane):
    wire = lane.wire
    wire.ok(lane.item, lane.till.pay("121.00"))
    lane.arm("power_cut", CLOSE, when="before")
    assert lane.write(lane.till.close) + wire.wait(5) == lane.ack
    assert lane.tickets == [(1, "cancelled")]
    if lane.model == HASAR:  # it prints the ticket again under the next number, which the close then finds
        assert wire.resend() == "C080|0600|00000002"
        assert lane.days_total() == Decimal("121.00")
    else:
        assert "CORTE DE CORRIENTE" in wire.documents[0].text
        assert wire.resend()[5:9] == "8620"
        assert lane.days_total() == 0


@pytest.mark.parametrize("when", ["before", "after"])
def test_power_cut_on_an_item_never_sells_it_twice(lane, when):
    lane.arm("power_cut", ITEM, when=when)
    assert lane.write(lane.item) == lane.ack
    if lane.model == HASAR:
        assert lane.wire.resend() == "C080|3600"
        assert lane.sold == 1
    else:
        assert lane.wire.resend()[5:9] == "8620"
    assert lane.tickets == [(1, "cancelled")]


@pytest.mark.parametrize(("when", "sold"), [("before", 0), ("after", 1)])
def test_cable_pulled_silences_the_line_for_its_seconds(lane, when, sold):
    lane.arm("cable_pulled", ITEM, seconds=3, when=when)
    assert lane.write(lane.item) + lane.wire.wait(2) + lane.wire.write(lane.wire.last) == b""
    assert lane.sold == sold
    lane.wire.wait(1.5)
    assert lane.wire.resend()[5:9] == "3600"
    assert lane.sold == 1
    assert lane.wire.controller.problems.all == []


@pytest.mark.parametrize("model", ONE_PER_BRAND)
def test_paper_is_loaded_only_after_it_has_ended(connect, model):
    wire, loads = connect(model), []

    def hear(event):
        if "struck" in getattr(event, "message", ""):
            loads.append("struck")
        elif "paper_out is" in getattr(event, "message", ""):
            loads.append(event.message)

    wire.controller.listeners.append(hear)
    for _ in range(20):
        loads.clear()
        wire.controller.faults.add(Fault("paper_out_after", seconds=0, reload=True))
        wire.send("2A")
        assert eventually(lambda: len(loads) == 3)
        assert loads == ["struck", "Conditions: paper_out is on.", "Conditions: paper_out is off."]
