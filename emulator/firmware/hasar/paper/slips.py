"""The DNFH that one command prints whole, and the end of a recibo X (3.6.4, 3.6.6 to 3.6.10)."""

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.firmware.hasar.memory import DNFH, HasarPrinter
from fiscalemu.emulator.firmware.hasar.paper import headings, outline, sale_lines
from fiscalemu.emulator.firmware.hasar.paper.copies import keep_from_copies, name_exemplar
from fiscalemu.emulator.firmware.shared.paper import print_blanks
from fiscalemu.emulator.fiscal.money import money
from fiscalemu.render.layout import spread, spread_wide

OFFLINE = "OFF LINE"
_IMPRINT_LINES = 8


def _start(printer: HasarPrinter, title: str, ordinal: int, first_header: int) -> None:
    """Each exemplar is a document, but only some models count the copies."""
    counted = ordinal == 1 or printer.profile.counts_slip_copies
    outline.start(printer, "dnfh" if ordinal == 1 else "copy", DNFH if counted else "").details["title"] = (
        title
    )
    if printer.profile.slip_headers:
        printer.print(*outline.header_lines(printer, first_header, 10))
    printer.print(f"P.V. {printer.owner.point_of_sale:04}")
    headings.print_time(printer)
    headings.print_dnfh_heading(printer, title)
    if printer.memory.settings.names_dnfh_copies:
        name_exemplar(printer, ordinal)


def _end(printer: HasarPrinter) -> None:
    printer.print(*outline.header_lines(printer, 11, 13))
    outline.print_foot(printer, logo=False)
    outline.finish(printer)


def _print_goods(printer: HasarPrinter, sale: Document, *, priced: bool) -> None:
    printer.print(f"Comprobante: {printer.owner.point_of_sale:04}-{sale.number:08}")
    for item in sale.items:
        goods = item.kind in ("sale", "return")
        text = f"{sale_lines.quantity_text(item.quantity, printer.profile)} " * goods + item.description
        if priced or goods:
            printer.print(spread(text, str(item.total) if priced else "", printer.profile.columns))


def print_pharmacy_slip(printer: HasarPrinter, sale: Document, ordinal: int) -> None:
    _start(printer, "USO EXCLUSIVO FARMACIAS", ordinal, 4)
    _print_goods(printer, sale, priced=True)
    sale_lines.print_amount(printer, "Importe", sale.total)
    print_blanks(printer, ("Firma", "Aclaración", "Documento", "Domicilio", "Teléfono"))
    _end(printer)


def print_delivery_slip(printer: HasarPrinter, sale: Document, ordinal: int) -> None:
    _start(printer, "REPARTO", ordinal, 4)
    _print_goods(printer, sale, priced=False)
    _end(printer)


def print_voucher(printer: HasarPrinter, data: dict[str, str], ordinal: int) -> None:
    profile = printer.profile
    _start(printer, "VOUCHER TARJETA", ordinal, 9)
    for label, value in data.items():
        if len(label) + len(value) + 2 > profile.columns:
            printer.print(f"{label}:", value)
        elif value:
            printer.print(f"{label}: {value}")
    if ordinal == 1 or not profile.slip_headers:
        start = len(printer.log.lines)
        if profile.card_imprint and data["Modo"] == OFFLINE:
            printer.print(*[""] * _IMPRINT_LINES)
        print_blanks(printer, ("Firma", "Aclaración"))
        keep_from_copies(printer, start)
    _end(printer)


def print_receipt_amount(printer: HasarPrinter) -> None:
    printer.print("", spread_wide("IMPORTE", money(printer.sale.total), printer.document.columns))
    print_blanks(printer, ("Firma", "Aclaración"))
