"""The paper of a tique-factura (appendices C and F), and the words that a factura shares with it."""

from fiscalemu.emulator.firmware.epson import fixed_lines, pricing
from fiscalemu.emulator.firmware.epson.memory import Buyer, Invoice
from fiscalemu.emulator.firmware.epson.paper import headings, outline, ticket_lines
from fiscalemu.emulator.firmware.epson.paper.outline import row
from fiscalemu.emulator.firmware.epson.pricing import Entry
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter
from fiscalemu.emulator.fiscal.money import Amounts, with_comma
from fiscalemu.emulator.fiscal.taxpayer import dashed_cuit

CAPITAL_GOODS = "VTA. BIENES DE USO"
_NAMES = {"T": "TIQUE FACTURA", "F": "Factura", "R": "Recibo-Factura"}
_NOTES = {"credit-note": "Nota de Crédito", "debit-note": "Nota de Débito"}
_ROLL_NOTES = {"credit-note": "TIQUE NOTA DE CREDITO", "debit-note": "TIQUE NOTA DE DEBITO"}
_PERCEPTION_TEXT = 15


def opened(printer: EpsonPrinter) -> Invoice:
    invoice = printer.draft.invoice
    assert invoice is not None, "the open document is no invoice"
    return invoice


def title(printer: EpsonPrinter, number: int | None) -> str:
    document, on_roll = printer.document, printer.profile.has_roll
    name = (_ROLL_NOTES if on_roll else _NOTES).get(document.kind) or _NAMES[opened(printer).code]
    letter = f' "{document.letter}"' if on_roll else ""
    numbered = f"{printer.owner.point_of_sale:04}-{number:08}"
    return f"{name}{letter} {'' if document.kind in _NOTES else 'Nro. '}{numbered}"


def buyer_document(buyer: Buyer) -> str:
    if buyer.document_type in ("CUIT", "CUIL"):
        return f"{'.'.join(buyer.document_type)}. Nro: {dashed_cuit(buyer.document)}"
    return f"{buyer.document_type} {buyer.document}".strip()


def print_heading(printer: EpsonPrinter) -> None:
    invoice, now, rule = opened(printer), printer.now, headings.rule(printer)
    buyer, text = invoice.buyer, printer.profile.item_text
    printer.print(*fixed_lines.lines(printer, 1, 5), printer.owner.name, *headings.cuit_line(printer))
    for first, last in ((57, 61), (50, 55), (62, 62)):
        printer.print(*fixed_lines.lines(printer, first, last))
    printer.print(invoice.issuer.legend, *fixed_lines.lines(printer, 63, 65), rule)
    printer.print(
        title(printer, printer.document.number), f"FECHA: {now:%d/%m/%y}", f"HORA: {now:%H:%M}", rule
    )
    legends = [buyer_document(buyer), buyer.status.legend, CAPITAL_GOODS if buyer.capital_goods else ""]
    printer.print(*filter(None, (*buyer.names, *legends, *buyer.addresses, *buyer.delivery_notes)))
    printer.print(rule, f"{'CANT./PRECIO UNIT.':<{text}}(%IVA)", f"{'DESCRIPCION':<{text}}[%BI]", rule)


def print_item(printer: EpsonPrinter, entry: Entry, amounts: Amounts) -> None:
    printer.print(*entry.extras)
    units = (
        ""
        if entry.is_bonus
        else f"{with_comma(entry.quantity, 3)} X {with_comma(entry.price, entry.price_decimals)}"
    )
    rate = pricing.rate_mark(printer, entry.rate)
    if units or rate:
        printer.print(f"{units:<{printer.profile.item_text - 1}} {rate}".rstrip())
    coefficient = pricing.coefficient(printer, amounts, entry.adjustment)
    amount = with_comma(-entry.amount if entry.subtracts else entry.amount)
    room = ticket_lines.room_for(printer, entry)
    printer.print(ticket_lines.item_line(printer, ticket_lines.described(entry), coefficient, amount, room))


def print_ending(printer: EpsonPrinter) -> None:
    sale, columns = printer.sale, printer.document.columns
    if printer.document.letter == "A":
        printer.print("")
        row(printer, "NETO SIN IVA", with_comma(sale.amounts.net))
        for rate, amounts in sale.by_rate.items():
            row(printer, f"IVA {rate} %", with_comma(amounts.vat))
        if sale.amounts.vat_surcharge:
            row(printer, "IVA NO INSCRIPTO", with_comma(sale.amounts.vat_surcharge))
        if sale.amounts.internal_tax:
            row(printer, "IMPUESTOS INTERNOS", with_comma(sale.amounts.internal_tax))
        for perception in sale.perceptions:
            row(
                printer,
                f"PERCEPCION {perception.description[:_PERCEPTION_TEXT]}",
                with_comma(perception.amount),
            )
    printer.print("", ticket_lines.total_line(with_comma(sale.total), columns), headings.rule(printer))
    printer.print(*ticket_lines.payment_lines(printer, columns, with_comma, "SUMA DE SUS PAGOS", "SU VUELTO"))
    outline.print_foot(printer, logo=True)
