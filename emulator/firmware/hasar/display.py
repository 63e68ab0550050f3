"""The 615F's customer display (3.11)."""

from decimal import Decimal

from fiscalemu.emulator.firmware.hasar.fields import WIDE
from fiscalemu.emulator.firmware.hasar.memory import Display, HasarPrinter
from fiscalemu.emulator.fiscal.money import money

FIELD_WIDTH = 16
_ROW_WIDTH = 20


def show(printer: HasarPrinter, mode: int, text: str, amount: Decimal | None = None) -> None:
    """What a command's display parameter asks for."""
    if not printer.profile.has_display:
        return
    if mode == 1:
        number = "" if amount is None else money(amount)
        printer.memory.display = Display(text.removeprefix(WIDE)[:FIELD_WIDTH], number[-FIELD_WIDTH:])
    elif mode == 2:
        count_repetition(printer.memory.display)


def count_repetition(display: Display) -> None:
    display.repetitions = display.repetitions % 99 + 1


def rows(display: Display) -> list[str]:
    number = display.number.rjust(FIELD_WIDTH)
    if display.repetitions:
        number = f"{display.repetitions:>2}{number[2:]}"
    return [display.text.ljust(_ROW_WIDTH), number.rjust(_ROW_WIDTH)]
