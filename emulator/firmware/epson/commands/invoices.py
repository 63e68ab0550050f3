"""The commands of a tique-factura, a factura and a recibo-factura."""

from decimal import Decimal
from typing import Annotated

from fiscalemu.emulator.core.commands import Undeclared
from fiscalemu.emulator.core.fields import Choice, Integer, Raw, parse_later
from fiscalemu.emulator.core.rejection import bad_field, overflow, wrong_state
from fiscalemu.emulator.firmware.epson import buyers, paying, pricing, selling
from fiscalemu.emulator.firmware.epson.fields import (
    BUYERS,
    ISSUERS,
    AdjustmentRate,
    OrZero,
    Packages,
    Price,
    PrintFlag,
    Quantity,
    Rate,
)
from fiscalemu.emulator.firmware.epson.firmware import Epson, command
from fiscalemu.emulator.firmware.epson.memory import IDLE, IN_INVOICE, Buyer, Draft, Invoice, Stage
from fiscalemu.emulator.firmware.epson.paper import invoice_lines, sheet_zones
from fiscalemu.emulator.firmware.epson.paper.grid import Shown, join, plain
from fiscalemu.emulator.firmware.epson.text import ExtraText, ItemText, PaymentText, Text
from fiscalemu.emulator.firmware.shared.implied import Implied
from fiscalemu.emulator.fiscal.money import ZERO, with_comma
from fiscalemu.emulator.fiscal.sale import Perception
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, party_details

_Type = Annotated[str, Choice(lambda profile: profile.invoice_types)]
_Letter = Annotated[str, Choice("ABC")]
_BuyerText = Annotated[Shown, Text(lambda profile: profile.buyer_text, may_say_total=True)]
_Note = Annotated[Shown, Text(lambda profile: profile.buyer_text)]


@command(0x60, "OpenInvoice", states=IDLE, manual="p. 110", prints=True)
def open_invoice(
    printer: Epson,
    document_type: _Type,
    output: Annotated[str, Raw("on a factura, 'C' continuous form or 'S' loose sheet")],
    letter: _Letter,
    copies: Annotated[str, Raw("on a factura, 1 to 5")],
    form: Annotated[str, Raw("on a factura, 'P' draws the lines, 'F' has them, 'A' has the heading")],
    pitch: Annotated[str, Raw("on a factura, 10, 12 or 17 characters per inch")],
    issuer: Annotated[str, Raw("in training mode, one of 'I', 'R', 'N', 'E', 'M'")],
    buyer_status: Annotated[TaxStatus, Choice(BUYERS)],
    name_1: _BuyerText,
    name_2: _BuyerText,
    buyer_document_type: Annotated[Shown, Text(6)],
    document_number: Annotated[str, buyers.DocumentNumber()],
    capital_goods: Annotated[str, Raw("'B' sells capital goods to a Responsable No Inscripto on a B")],
    address_1: _BuyerText,
    address_2: _BuyerText,
    address_3: _BuyerText,
    delivery_note_1: _Note,
    delivery_note_2: _Note,
    storage: Annotated[str, Choice("CG")] = "C",
) -> None:
    """Opens a tique-factura (T), a factura (F) or a recibo-factura (R)."""
    profile, memory = printer.profile, printer.memory
    seller = printer.owner.tax_status
    if printer.training:
        seller = parse_later(Choice(ISSUERS), issuer, printer, 7, "issuer")
    buyer = Buyer(
        buyer_status,
        (name_1, name_2),
        plain(buyer_document_type).strip().upper(),
        document_number,
        (address_1, address_2, address_3),
        (delivery_note_1, delivery_note_2),
        (buyer_status, letter, capital_goods) == (TaxStatus.NOT_REGISTERED, "B", "B"),
    )
    draft = Draft(Stage.INVOICE, for_pharmacy=storage == "G")
    if profile.has_roll:
        draft.invoice, columns = Invoice(document_type, seller, buyer), None
    else:
        draft.loose_sheet = parse_later(Choice("CS"), output, printer, 2, "output") == "S"
        count = parse_later(Integer(1, 5), copies, printer, 4, "copies")
        form = parse_later(Choice("FPA"), form, printer, 5, "form")
        draft.invoice = Invoice(document_type, seller, buyer, form, count)
        memory.pitch = pitch.lstrip("0") if pitch.lstrip("0") in profile.sheet_columns else memory.pitch
        columns = profile.sheet_columns[memory.pitch]
    buyers.check_opening(printer, draft.invoice, letter)
    if draft.loose_sheet:
        printer.require_sheet()
    selling.open_sale(printer, "receipt" if document_type == "R" else "invoice", draft, letter, columns)
    name = " ".join(map(plain, buyer.names))
    printer.document.details |= party_details("buyer", name, buyer.document, buyer.status)
    (invoice_lines if profile.has_roll else sheet_zones).print_heading(printer)


@command(0x62, "InvoiceItem", states={Stage.INVOICE}, manual="p. 120", prints=True)
def invoice_item(
    printer: Epson,
    description: ItemText,
    quantity: Quantity,
    price: Price,
    vat_rate: Rate,
    qualifier: Annotated[str, Choice("MmRr")],
    unused: Packages,
    adjustment_rate: AdjustmentRate,
    extra_1: ExtraText = "",
    extra_2: ExtraText = "",
    extra_3: ExtraText = "",
    increase: Annotated[Decimal, OrZero(2, 2)] = ZERO,
    fixed_tax: Annotated[Decimal, OrZero(10, 8)] = ZERO,
) -> None:
    """Sells an item (M) or returns it (m); gives a bonus (R) or undoes it (r). The price is net on an A."""
    extras = tuple(filter(None, (extra_1, extra_2, extra_3)))
    entry = pricing.Entry(
        description, quantity, price, vat_rate, qualifier, adjustment_rate, fixed_tax, increase, extras
    )
    selling.sell(printer, entry)


@command(0x63, "InvoiceSubtotal", states=IN_INVOICE, manual="p. 130")
def invoice_subtotal(printer: Epson, print_: PrintFlag = "", description: PaymentText = "") -> Undeclared:
    """Gives the invoice's item count and totals so far, and may print the subtotal of a B or C."""
    return selling.subtotal(printer, print_ == "P", description)


@command(0x64, "InvoicePayment", states=IN_INVOICE, manual="p. 132", prints=True)
def invoice_payment(
    printer: Epson,
    description: PaymentText,
    amount: Annotated[Decimal, OrZero(9, 2)],
    qualifier: Annotated[str, Choice(paying.QUALIFIERS)],
) -> Undeclared:
    """Pays (T), undoes a payment (t), discounts (D) or surcharges (R), both net on an A, or cancels (C)."""
    return paying.settle(printer, description, amount, qualifier, digits=11)


@command(0x66, "Perception", states=IN_INVOICE - {Stage.INVOICE_PAYING}, manual="p. 137", prints=True)
def perception(
    printer: Epson,
    description: PaymentText,
    kind: Annotated[str, Choice("O")],
    amount: Annotated[Decimal, Implied(8, 2)],
) -> None:
    """Adds a perception to an A."""
    sale, letter, most = printer.sale, printer.document.letter, printer.profile.max_items
    if letter != "A":
        raise wrong_state(f"only an A takes perceptions, and this is a {letter}")
    pricing.check_not_zero(printer)
    if len(sale.perceptions) >= most:
        raise overflow(f"a document takes {most} perceptions")
    if not printer.profile.has_roll:
        selling.print_row(printer, join("PERCEPCION ", description), with_comma(amount))
    sale.perceptions.append(Perception(plain(description), amount))
    pricing.check_growth(printer)
    pricing.check_invoice_limit(printer)
    printer.draft.stage = Stage.INVOICE_PERCEIVED


@command(0x65, "CloseInvoice", states=IN_INVOICE, manual="p. 138", prints=True)
def close_invoice(
    printer: Epson, document_type: _Type, letter: _Letter, description: PaymentText = ""
) -> Undeclared:
    """Prints the totals and the payments, closes the invoice and gives the number of its last sheet."""
    invoice = invoice_lines.opened(printer)
    if (document_type, letter) != (invoice.code, printer.document.letter):
        raise bad_field(
            f"the document type and letter, {document_type} and {letter}, must be those with which it was "
            f"opened: {invoice.code} and {printer.document.letter}"
        )
    pricing.check_not_zero(printer)
    pricing.check_invoice_limit(printer)
    buyers.check_closing(printer, invoice)
    if printer.profile.has_roll:
        invoice_lines.print_ending(printer)
    else:
        sheet_zones.print_ending(printer, description)
    return selling.close_sale(printer)
