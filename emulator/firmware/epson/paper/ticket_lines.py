"""The paper of a tique (appendix B, 0x42 and 0x45)."""

from collections.abc import Callable
from decimal import Decimal

from fiscalemu.emulator.firmware.epson import pricing
from fiscalemu.emulator.firmware.epson.paper import headings, outline
from fiscalemu.emulator.firmware.epson.paper.grid import Shown, between, fit, join, width
from fiscalemu.emulator.firmware.epson.pricing import Entry
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter
from fiscalemu.emulator.fiscal.money import Amounts, money
from fiscalemu.render.layout import spread, styled
from fiscalemu.render.lines import Style

_SECOND_MARK = 8  # characters that a description loses when it has both a rate and a coefficient


def print_heading(printer: EpsonPrinter) -> None:
    printer.print(*headings.ticket_heading(printer), f"No T. {printer.document.number:08}")


def print_date_once(printer: EpsonPrinter) -> None:
    if not printer.draft.dated:
        printer.draft.dated = True
        printer.print(headings.time_line(printer))


def described(entry: Entry) -> Shown:
    return join("BONIF. ", entry.description) if entry.is_bonus else entry.description


def item_line(printer: EpsonPrinter, text: Shown, marks: str, amount: str, room: int) -> Shown:
    """The marks start in the column after `room`, unless the amount needs theirs."""
    columns = printer.document.columns
    room = min(room, columns - len(marks) - len(amount) - 1)
    return between(join(fit(text, room), marks), amount, columns)


def room_for(printer: EpsonPrinter, entry: Entry) -> int:
    """The legend of a bonus comes on top of its description's columns."""
    return max(printer.profile.item_text, width(described(entry)))


def print_item(printer: EpsonPrinter, entry: Entry, amounts: Amounts) -> None:
    print_date_once(printer)
    if not entry.is_bonus:
        printer.print(f"{entry.quantity} @ {entry.price}")
    rate = pricing.rate_mark(printer, entry.rate)
    coefficient = pricing.coefficient(printer, amounts, entry.adjustment)
    room = room_for(printer, entry) - (_SECOND_MARK if rate and coefficient else 0)
    amount = money(-entry.amount if entry.subtracts else entry.amount)
    printer.print(item_line(printer, described(entry), rate + coefficient, amount, room))


def total_line(amount: str, columns: int) -> Shown:
    return styled(spread("TOTAL", amount, columns), Style.BOLD)


def payment_lines(
    printer: EpsonPrinter, columns: int, written: Callable[[Decimal], str], paid: str = "", change: str = ""
) -> list[Shown]:
    """`paid` and `change` are legends, which a factura lacks. There is no change while something is owed."""
    sale = printer.sale
    rows = [
        (text, each.amount) for text, each in zip(printer.draft.payment_texts, sale.payments, strict=True)
    ]
    if rows and paid:
        rows += [(paid, sale.paid), *([(change, -sale.balance)] if sale.balance <= 0 else [])]
    return [between(text, written(amount), columns) for text, amount in rows]


def print_ending(printer: EpsonPrinter) -> None:
    columns = printer.document.columns
    printer.print("", total_line(money(printer.sale.total), columns))
    printer.print(*payment_lines(printer, columns, money, "SUMA de sus Pagos", "Su vuelto"))
    outline.row(printer, "CANTIDAD DE PRODUCTOS", printer.draft.packages)
    outline.print_foot(printer, logo=True)
