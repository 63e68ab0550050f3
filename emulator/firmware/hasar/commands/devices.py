"""Barcodes, paper feeds, the drawer and the display (3.7.3, 3.8, 3.10, 3.11)."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Flag, Integer, Yes
from fiscalemu.emulator.core.rejection import Blame, bad_field, wrong_state
from fiscalemu.emulator.firmware.hasar import display
from fiscalemu.emulator.firmware.hasar.fields import Digits, Text
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import BETWEEN_LINES, NO_TEXT_WAITING, Stage
from fiscalemu.emulator.firmware.shared.markup import checked_barcode
from fiscalemu.render.lines import Line, Only, Symbology

_BARCODES: dict[int, tuple[Symbology, int]] = {
    1: ("EAN13", 12),
    2: ("EAN8", 7),
    3: ("UPCA", 11),
    4: ("ITF", 0),
}
_MOST_WAITING = 20
_Lines = Annotated[int, Integer(0, 99), Es("Cantidad de líneas a avanzar")]


@command(
    0x5A,
    "BarCode",
    states={Stage.IDLE, Stage.PAID, Stage.NON_FISCAL},
    manual="3.7.3",
    prints=True,
    example="5A|1|779123456789|N|G",
)
def bar_code(
    printer: Hasar,
    symbology: Annotated[
        int, Integer(lambda profile: 0 if profile.clears_groups else 1, 4), Es("Tipo de código")
    ],
    digits: Annotated[str, Digits(16), Es("Datos del código")],
    prints_digits: Annotated[bool, Flag("N", "yes", "no"), Es("Impresión numérica")],
    prints_now: Annotated[Yes, Es("Cuando imprimir")],
) -> None:
    """EAN-13 (1), EAN-8 (2), UPC-A (3) or ITF (4), now or at the document's end. 0 clears the stored one."""
    if symbology == 0:
        printer.memory.barcode = None
        return
    name, length = _BARCODES[symbology]
    if length and len(digits) != length:
        raise bad_field(
            f"field 2 (digits) {digits!r} must be {length} digits for {name}, without the check digit"
        )
    try:
        barcode = checked_barcode(name, digits, caption=prints_digits)
    except ValueError as error:
        raise bad_field(f"field 2 (digits) {digits!r} {error}") from None
    if prints_now and printer.state is Stage.IDLE:
        printer.warn(
            "with no document open it cannot be printed at once, and is kept for the next",
            Blame.WRONG_STATE,
        )
    if not prints_now or printer.state is Stage.IDLE:
        printer.memory.barcode = barcode
    elif printer.state is Stage.PAID and printer.profile.defers_payments:
        if len(printer.draft.barcodes) >= _MOST_WAITING:
            raise wrong_state(f"{_MOST_WAITING} barcodes are waiting for the close already")
        printer.draft.barcodes.append(barcode)
    else:
        printer.print(barcode)


def _feed(printer: Hasar, line: Line, count: int) -> None:
    printer.move_paper(*[line if printer.profile.separate_audit_tape else ""] * count)


@command(0x50, "FeedReceipt", states=BETWEEN_LINES, manual="3.8.1", prints=True, example="50|2")
def feed_receipt(printer: Hasar, lines: _Lines) -> None:
    """Feeds the receipt paper, and the audit tape where that is its carbon copy."""
    _feed(printer, Only("paper"), lines)


@command(0x51, "FeedJournal", states=BETWEEN_LINES, manual="3.8.2", prints=True, example="51|2")
def feed_journal(printer: Hasar, lines: _Lines) -> None:
    """Feeds the audit tape, and the receipt paper where the two are one."""
    _feed(printer, Only("audit"), lines)


@command(0x52, "FeedReceiptJournal", states=BETWEEN_LINES, manual="3.8.3", prints=True, example="52|2")
def feed_receipt_journal(printer: Hasar, lines: _Lines) -> None:
    """Feeds both papers."""
    _feed(printer, "", lines)


@command(0x7B, "OpenDrawer", states=NO_TEXT_WAITING, manual="3.10.1", example="7B")
def open_drawer(printer: Hasar) -> None:
    """Sends the drawer its opening pulse."""
    printer.pulse_drawer()


@command(0xB2, "WriteDisplay", states=NO_TEXT_WAITING, manual="3.11.3", example="B2|fLBienvenidos")
def write_display(
    printer: Hasar, message: Annotated[str, Text(2 + display.FIELD_WIDTH), Es("Campo y mensaje a exhibir")]
) -> None:
    """`fL` and text, `fK` and a figure, or `fN` to count a repetition. Only the 615F has a display."""
    target, text, shown = message[:2], message[2:], printer.memory.display
    if target not in ("fK", "fL", "fN"):
        raise bad_field(f"field 1 (message) {message!r} must start with fK, fL or fN")
    if target == "fL":
        shown.text = text
    elif target == "fK":
        shown.number, shown.repetitions = text, 0
    else:
        display.count_repetition(shown)
