"""The parts of a card voucher and of a pharmacy's copy of a sale."""

from decimal import Decimal

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.firmware.epson.paper import headings
from fiscalemu.emulator.firmware.epson.paper.grid import Shown, fit, join
from fiscalemu.emulator.firmware.epson.paper.outline import flow, row
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter
from fiscalemu.emulator.fiscal.money import ZERO, money, with_comma
from fiscalemu.emulator.fiscal.sale import Item
from fiscalemu.render.layout import centre, spread_wide

_LABEL = 16  # columns


def print_data(printer: EpsonPrinter, *data: tuple[str, Shown]) -> None:
    flow(printer, *(join(fit(label, _LABEL), value) for label, value in data if value), "")


def print_blanks(printer: EpsonPrinter, *blanks: tuple[str, str]) -> None:
    """Lines for the customer to write on."""
    for legend, flag in blanks:
        if flag == "P":
            flow(printer, "", headings.rule(printer), centre(legend, printer.document.columns), "")


def print_sale(printer: EpsonPrinter, sale: Document) -> None:
    columns = printer.document.columns
    invoice = "Tique-Factura" if printer.profile.has_roll else "Factura"
    flow(printer, f"Referencia {f'{invoice} {sale.letter}' if sale.letter else 'Tique'} {sale.number:08}", "")

    def printed(item: Item) -> Decimal:
        return item.amounts.net if sale.letter == "A" else item.amounts.total

    items = [item for item in sale.items if item.rate]
    for item in items:
        is_bonus = item.kind in ("discount", "surcharge")
        if abs(item.quantity) != 1 and not is_bonus:
            flow(printer, f"{abs(item.quantity)} X {with_comma(item.unit_price)}")
        text = f"BONIF. {item.description}" if is_bonus else item.description
        row(printer, text, f"({item.rate}) {money(printed(item)):>9}")
    flow(printer, "")
    row(printer, "IMPORTE SIN DESCUENTO", money(sum(map(printed, items), ZERO)))
    for item in sale.items[len(items) :]:
        row(printer, item.description, money(printed(item)))
    flow(printer, spread_wide("IMPORTE", money(sale.total), columns))
    for payment in sale.payments:
        row(printer, payment.description, money(payment.amount))
    row(printer, "CANTIDAD UNIDADES", money(sale.sale.quantity if sale.sale else ZERO, 3))
    flow(printer, "")
