"""The cutter, the feeds and the cash drawers."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Integer
from fiscalemu.emulator.firmware.epson.firmware import Epson, command
from fiscalemu.emulator.firmware.epson.memory import IDLE, NO_SALE
from fiscalemu.emulator.firmware.epson.paper import outline
from fiscalemu.render.lines import Cut, Only

_Lines = Annotated[int, Integer(0, 99), Es("Cantidad de líneas a avanzar")]


@command(0x4B, "CutPaper", states=IDLE, manual="p. 98", prints=True, example="4B")
def cut_paper(printer: Epson) -> None:
    """Cuts the roll."""
    printer.require_empty_slip_station()
    printer.move_paper(Cut())


@command(0x50, "FeedReceipt", states=NO_SALE, manual="p. 98", prints=True, example="50|2")
def feed_receipt(printer: Epson, lines: _Lines) -> None:
    """Feeds the customer's paper. On the first model the audit tape moves with it."""
    printer.move_paper(*[Only("paper") if printer.profile.feeds_tapes_apart else ""] * lines)


@command(0x51, "FeedAuditTape", states=NO_SALE, manual="p. 100", prints=True, example="51|2")
def feed_audit_tape(printer: Epson, lines: _Lines) -> None:
    """Feeds the audit tape."""
    printer.move_paper(*[Only("audit")] * lines)


@command(0x52, "FeedBoth", states=NO_SALE, manual="p. 100", prints=True, example="52|2")
def feed_both(printer: Epson, lines: _Lines) -> None:
    """Feeds the customer's paper and the audit tape."""
    printer.move_paper(*[""] * lines)


@command(0x53, "FeedSheet", states=NO_SALE, manual="p. 101", prints=True, example="53|2")
def feed_sheet(printer: Epson, lines: _Lines) -> None:
    """Feeds the sheet or the continuous form."""
    printer.require_sheet()
    if printer.memory.document:
        outline.flow(printer, *[""] * lines)
    else:
        printer.move_paper(*[""] * lines)


@command(0x7B, "OpenDrawer1", manual="p. 107", example="7B")
def open_drawer_1(printer: Epson) -> None:
    """Sends the pulse that opens the first cash drawer."""
    printer.pulse_drawer(1)


@command(0x7C, "OpenDrawer2", manual="p. 107", example="7C")
def open_drawer_2(printer: Epson) -> None:
    """Sends the pulse that opens the second cash drawer."""
    printer.pulse_drawer(2)
