"""The commands of a tique-factura, a factura and a recibo-factura."""

from decimal import Decimal
from typing import Annotated

from fiscalemu.emulator.core.fields import Choice, Deferred, Es, Integer, OnlyOn, Raw, parse_later
from fiscalemu.emulator.core.memory import Kind
from fiscalemu.emulator.core.rejection import bad_field, overflow, wrong_state
from fiscalemu.emulator.firmware.epson import buyers, examples, paying, pricing, selling
from fiscalemu.emulator.firmware.epson.fields import (
    BUYERS,
    ISSUERS,
    STATUS_MEANINGS,
    AdjustmentRate,
    Ignored,
    OrZero,
    Price,
    PrintFlag,
    Qualifier,
    Quantity,
    Rate,
    Settling,
    Storage,
)
from fiscalemu.emulator.firmware.epson.firmware import Epson, command
from fiscalemu.emulator.firmware.epson.memory import IDLE, IN_INVOICE, Buyer, Draft, Invoice, Stage
from fiscalemu.emulator.firmware.epson.paper import invoice_lines, sheet_zones
from fiscalemu.emulator.firmware.epson.paper.grid import Shown, join, plain
from fiscalemu.emulator.firmware.epson.replies import InvoiceBalance, Numbered, Subtotal
from fiscalemu.emulator.firmware.epson.text import ExtraText, ItemText, PaymentText, Text
from fiscalemu.emulator.firmware.shared.implied import Implied, Percent
from fiscalemu.emulator.fiscal.money import ZERO, with_comma
from fiscalemu.emulator.fiscal.sale import Perception
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, party_details

_TYPES = {
    "T": "tique-factura",
    "F": "factura",
    "R": "recibo-factura",
    "M": "credit note",
    "N": "credit note",
    "C": "credit note",
    "D": "debit note",
}
_KINDS: dict[str, Kind] = {
    "R": "receipt",
    "D": "debit-note",
    "M": "credit-note",
    "N": "credit-note",
    "C": "credit-note",
}
_Type = Annotated[
    str,
    Choice(
        lambda profile: profile.invoice_types + profile.credit_types + profile.debit_types, meanings=_TYPES
    ),
    Es("Tipo de documento fiscal"),
]
_Letter = Annotated[
    str,
    Choice("ABC", meanings={"A": "VAT apart", "B": "VAT included", "C": "the issuer charges no VAT"}),
    Es("Letra del documento fiscal"),
]
_PERCEPTIONS = {"O": "other, global", "I": "VAT, global", "T": "VAT, at a rate"}
_AMOUNT, _RATE = Implied(8, 2), Percent(2, 2)
_BuyerText = Annotated[Shown, Text(lambda profile: profile.buyer_text, may_say_total=True)]
_Note = Annotated[Shown, Text(lambda profile: profile.buyer_text)]


@command(0x60, "OpenInvoice", states=IDLE, manual="p. 110", prints=True, example=examples.opening)
def open_invoice(
    printer: Epson,
    document_type: _Type,
    output: Annotated[
        str, Raw("on a factura, 'C' continuous form or 'S' loose sheet"), Es("Tipo de salida impresa")
    ],
    letter: _Letter,
    copies: Annotated[str, Raw("on a factura, 1 to 5"), Es("Cantidad de copias")],
    form: Annotated[
        str,
        Raw("on a factura, 'P' draws the lines, 'F' has them, 'A' has the heading"),
        Es("Tipo de formulario"),
    ],
    pitch: Annotated[
        str, Raw("on a factura, 10, 12 or 17 characters per inch"), Es("Tamaño de los caracteres")
    ],
    issuer: Annotated[
        str,
        Raw("in training mode, one of 'I', 'R', 'N', 'E', 'M'"),
        Es("Responsabilidad frente al IVA del emisor"),
    ],
    buyer_status: Annotated[
        TaxStatus, Choice(BUYERS, meanings=STATUS_MEANINGS), Es("Responsabilidad frente al IVA del comprador")
    ],
    name_1: Annotated[_BuyerText, Es("Nombre del comprador, línea 1")],
    name_2: Annotated[_BuyerText, Es("Nombre del comprador, línea 2")],
    buyer_document_type: Annotated[Shown, Text(6), Es("Tipo de documento del comprador")],
    document_number: Annotated[str, buyers.DocumentNumber(), Es("CUIT o documento del comprador")],
    capital_goods: Annotated[
        str, Raw("'B' sells capital goods to a Responsable No Inscripto on a B"), Es("Bien de uso")
    ],
    address_1: Annotated[_BuyerText, Es("Domicilio, línea 1")],
    address_2: Annotated[_BuyerText, Es("Domicilio, línea 2")],
    address_3: Annotated[_BuyerText, Es("Domicilio, línea 3")],
    delivery_note_1: Annotated[_Note, Es("Remitos, línea 1")],
    delivery_note_2: Annotated[_Note, Es("Remitos, línea 2")],
    storage: Storage = "C",
) -> None:
    """Opens a tique-factura (T), a factura (F), a recibo-factura (R) or, on the later models, a note."""
    profile, memory = printer.profile, printer.memory
    seller = printer.owner.tax_status
    if printer.training:
        seller = parse_later(Choice(ISSUERS, meanings=STATUS_MEANINGS), issuer, printer, 7, "issuer")
    notes = delivery_note_1, delivery_note_2
    if profile.dash_is_none:
        notes = ("" if notes[0] == buyers.NONE else notes[0], "" if notes[1] == buyers.NONE else notes[1])
    buyer = Buyer(
        buyer_status,
        (name_1, name_2),
        plain(buyer_document_type).strip().upper().removeprefix(buyers.NONE),
        document_number,
        (address_1, address_2, address_3),
        notes,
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
    selling.open_sale(printer, _KINDS.get(document_type, "invoice"), draft, letter, columns)
    name = " ".join(map(plain, buyer.names))
    printer.document.details |= party_details("buyer", name, buyer.document, buyer.status)
    (invoice_lines if profile.has_roll else sheet_zones).print_heading(printer)


@command(0x62, "InvoiceItem", states={Stage.INVOICE}, manual="p. 120", prints=True, example=examples.invoice)
def invoice_item(
    printer: Epson,
    description: Annotated[ItemText, Es("Descripción del producto")],
    quantity: Quantity,
    price: Price,
    vat_rate: Rate,
    qualifier: Qualifier,
    unused: Annotated[Ignored, Es("Bultos")],
    adjustment_rate: AdjustmentRate,
    extra_1: Annotated[ExtraText, Es("Línea extra 1")] = "",
    extra_2: Annotated[ExtraText, Es("Línea extra 2")] = "",
    extra_3: Annotated[ExtraText, Es("Línea extra 3")] = "",
    increase: Annotated[Decimal, OrZero(2, 2), Es("Acrecentamiento")] = ZERO,
    fixed_tax: Annotated[Decimal, OrZero(10, 8), Es("Monto impuestos internos fijos")] = ZERO,
) -> None:
    """Sells an item (M) or returns it (m); gives a bonus (R) or undoes it (r). The price is net on an A."""
    extras = tuple(filter(None, (extra_1, extra_2, extra_3)))
    entry = pricing.Entry(
        description, quantity, price, vat_rate, qualifier, adjustment_rate, fixed_tax, increase, extras
    )
    selling.sell(printer, entry)


@command(
    0x63,
    "InvoiceSubtotal",
    states=IN_INVOICE,
    manual="p. 130",
    example=lambda profile: (*examples.invoice(profile), "63|N|Subtotal"),
)
def invoice_subtotal(
    printer: Epson,
    print_: Annotated[PrintFlag, Es("Impresión de subtotal", "print it")] = "",
    description: Annotated[PaymentText, Es("Descripción")] = "",
) -> Subtotal:
    """Gives the invoice's item count and totals so far, and may print the subtotal of a B or C."""
    return selling.subtotal(printer, print_ == "P", description)


@command(
    0x64,
    "InvoicePayment",
    states=IN_INVOICE,
    manual="p. 132",
    prints=True,
    example=lambda profile: (*examples.invoice(profile), "64|Efectivo|20000|T"),
)
def invoice_payment(
    printer: Epson,
    description: Annotated[PaymentText, Es("Descripción")],
    amount: Annotated[Decimal, OrZero(9, 2), Es("Monto de pago, descuento o recargo")],
    qualifier: Settling,
) -> InvoiceBalance | None:
    """Pays (T), undoes a payment (t), discounts (D) or surcharges (R), both net on an A, or cancels (C)."""
    due = paying.settle(printer, description, amount, qualifier)
    return None if due is None else InvoiceBalance(due)


@command(
    0x66,
    "Perception",
    states=IN_INVOICE - {Stage.INVOICE_PAYING},
    manual="p. 137",
    prints=True,
    example=lambda profile: (*examples.invoice(profile), "66|Ingresos Brutos|O|300"),
)
def perception(
    printer: Epson,
    description: Annotated[PaymentText, Es("Descripción")],
    kind: Annotated[
        str,
        Choice(lambda profile: "OIT" if profile.vat_perceptions else "O", meanings=_PERCEPTIONS),
        Es("Tipo de percepción"),
    ],
    first: Annotated[str, Deferred(_AMOUNT), Es("Monto de la percepción", "amount")],
    second: Annotated[
        Decimal | None,
        _AMOUNT,
        OnlyOn(lambda profile: profile.vat_perceptions),
        Es("Monto de la percepción a una tasa", "amount at a rate"),
    ] = None,
) -> None:
    """Adds a perception to an A. After T come the VAT rate and then the amount."""
    if kind != "T":
        rate, amount = "", parse_later(_AMOUNT, first, printer, 3, "amount")
        if second:
            printer.warn("field 4 (amount at a rate) is only for the kind 'T'")
    elif second is None:
        raise bad_field("field 4 (amount at a rate) is missing: after 'T' come the VAT rate and the amount")
    else:
        rate, amount = f"{parse_later(_RATE, first, printer, 3, 'VAT rate'):.2f}", second
    sale, letter, most = printer.sale, printer.document.letter, printer.profile.max_items
    if letter != "A":
        raise wrong_state(f"only an A takes perceptions, and this is a {letter}")
    pricing.check_not_zero(printer)
    if rate and rate not in sale.by_rate:
        raise wrong_state(f"nothing is sold at {rate} % in this document")
    if len(sale.perceptions) >= most:
        raise overflow(f"a document takes {most} perceptions")
    if not printer.profile.has_roll:
        selling.print_row(printer, join("PERCEPCION ", description), with_comma(amount))
    sale.perceptions.append(Perception(plain(description), amount, rate))
    pricing.check_growth(printer)
    pricing.check_invoice_limit(printer)
    printer.draft.stage = Stage.INVOICE_PERCEIVED


@command(
    0x65,
    "CloseInvoice",
    states=IN_INVOICE,
    manual="p. 138",
    prints=True,
    example=lambda profile: (*examples.invoice(profile), f"65|{profile.invoice_types[0]}|A|Final"),
)
def close_invoice(
    printer: Epson,
    document_type: _Type,
    letter: _Letter,
    description: Annotated[PaymentText, Es("Descripción del total")] = "",
) -> Numbered:
    """Prints the totals and the payments, closes the invoice and gives the number of its last sheet."""
    invoice = invoice_lines.opened(printer)
    if (_TYPES[document_type], letter) != (_TYPES[invoice.code], printer.document.letter):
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
