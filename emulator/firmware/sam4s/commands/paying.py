"""Payments, general discounts and cancelling (0x44, 0x64). Payments are printed on closing."""

from decimal import Decimal
from typing import Annotated

from msgspec import structs

from fiscalemu.emulator.core.commands import Signature
from fiscalemu.emulator.core.fields import Choice, Es, Integer, Raw
from fiscalemu.emulator.core.rejection import bad_field, overflow, wrong_state
from fiscalemu.emulator.firmware.sam4s import pricing
from fiscalemu.emulator.firmware.sam4s.commands import totals
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.examples import INVOICE, SELLING
from fiscalemu.emulator.firmware.sam4s.fields import Amount, Numbered, Plain, Reserved
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command, variant
from fiscalemu.emulator.firmware.sam4s.memory import IN_SALE, Stage
from fiscalemu.emulator.firmware.sam4s.paper import outline
from fiscalemu.emulator.firmware.sam4s.replies import InvoiceBalance, TicketBalance
from fiscalemu.emulator.firmware.shared.codes import PAYMENT_QUALIFIERS
from fiscalemu.emulator.firmware.shared.rg3561.tables import CASH, OTHER, PAYMENT_MEANS
from fiscalemu.emulator.fiscal.money import ZERO
from fiscalemu.emulator.fiscal.sale import Payment, details_of

_MEANS = {f"{code:02}": name for code, name in PAYMENT_MEANS.items()}
_CANCELLABLE = IN_SALE | {Stage.LISTING}
_Text = Annotated[str, Raw("text")]
_RawAmount = Annotated[str, Raw("nnnnnnnnnn(.nn); unused to cancel"), Es("Monto")]
_Operation = Annotated[str, Choice("TtDRC", meanings=PAYMENT_QUALIFIERS), Es("Tipo de operación")]
_RawMeans = Annotated[str, Raw("for a payment, a code", meanings=_MEANS), Es("Medio de pago")]
_Means = Annotated[int | None, Numbered(PAYMENT_MEANS)]
_Instalments = Annotated[int, Integer(0, 999, Error.NUMBER)]


@command(
    0x44,
    "TicketPayment",
    states=_CANCELLABLE,
    manual="2.02",
    prints=True,
    example=(*SELLING, "44|Efectivo|20000|T|08"),
)
def ticket_payment(
    printer: Sam4s,
    description: Annotated[_Text, Es("Texto libre o descripción")],
    amount: _RawAmount,
    operation: _Operation,
    means: _RawMeans = "",
    text_or_gtin: Annotated[
        str, Raw("a payment's line above, or a discount's GTIN"), Es("Texto libre o código matrix")
    ] = "",
    instalments: Annotated[str, Raw("0 to 999"), Es("Cantidad de cuotas")] = "",
    coupons: Annotated[_Text, Es("Detalle de cupones")] = "",
) -> TicketBalance | None:
    """Pays (T), voids a payment (t), gives a general discount (D) or surcharge (R), or cancels (C)."""
    fields = (description, amount, operation, means, text_or_gtin, instalments, coupons)
    due = _operate(printer, operation, fields, _pay_ticket)
    return None if due is None else TicketBalance(due)


@command(
    0x64,
    "InvoicePayment",
    states=_CANCELLABLE,
    manual="2.03",
    prints=True,
    example=(*INVOICE, "64|Efectivo|20000|T|08"),
)
def invoice_payment(
    printer: Sam4s,
    description: Annotated[_Text, Es("Texto libre o descripción")],
    amount: _RawAmount,
    operation: _Operation,
    means: _RawMeans = "",
    instalments_or_gtin: Annotated[
        str, Raw("a payment's 0 to 999, or a discount's GTIN"), Es("Cantidad de cuotas o código matrix")
    ] = "",
    coupons: Annotated[_Text, Es("Detalle de cupones")] = "",
    other_means: Annotated[_Text, Es("Descripción del medio de pago 99")] = "",
) -> InvoiceBalance | None:
    """Pays, voids, discounts, surcharges or cancels as 0x44 does. A payment's last fields differ."""
    fields = (description, amount, operation, means, instalments_or_gtin, coupons, other_means)
    due = _operate(printer, operation, fields, _pay_invoice)
    return None if due is None else InvoiceBalance(due)


def _operate(printer: Sam4s, operation: str, fields: tuple[str, ...], pay: Signature) -> Decimal | None:
    if operation == "C":
        outline.cancel(printer)
        return None
    if printer.state not in IN_SALE:
        raise wrong_state(f"only C, to cancel, is allowed while {printer.state.meaning}")
    (pay if operation in "Tt" else totals.adjust)(printer, *fields)
    return max(printer.sale.balance, ZERO)


@variant
def _pay_ticket(
    printer: Sam4s,
    description: Plain,
    amount: Amount,
    operation: Reserved,
    means: _Means = None,
    text: Plain = "",
    instalments: _Instalments = 0,
    coupons: Plain = "",
) -> None:
    if means == OTHER and operation == "T" and not description.strip():
        raise bad_field(f"field 1 (description) is empty, and the means {OTHER} needs one", Error.MISSING)
    _pay(printer, operation, amount, means, description, text, instalments, coupons)


@variant
def _pay_invoice(
    printer: Sam4s,
    text: Plain,
    amount: Amount,
    operation: Reserved,
    means: _Means = None,
    instalments: _Instalments = 0,
    coupons: Plain = "",
    other_means: Plain = "",
) -> None:
    description, above = (other_means, text) if means == OTHER and other_means else (text, "")
    _pay(printer, operation, amount, means, description, above, instalments, coupons)


def _pay(
    printer: Sam4s,
    operation: str,
    amount: Decimal,
    means: int | None,
    description: str,
    text: str,
    instalments: int,
    coupons: str,
) -> None:
    pricing.require_items(printer)
    if not amount and printer.sale.total:
        raise bad_field("field 2 (amount) is zero", Error.AMOUNT)
    if means is None:
        is_cash = description.strip().lower() in ("", PAYMENT_MEANS[CASH].lower())
        means = CASH if is_cash else OTHER
        printer.warn(f"field 4 (means) is missing, and is taken as {means:02}", code=Error.MISSING)
    given = {"means": f"{means:02}", "text": text, "instalments": str(instalments or ""), "coupons": coupons}
    details = details_of(given)
    payment = Payment(description.strip() or PAYMENT_MEANS[means], amount, details)
    (_add if operation == "T" else _void)(printer, payment)


def _add(printer: Sam4s, payment: Payment) -> None:
    sale, most = printer.sale, printer.profile.max_payments
    if sale.payments and sale.balance <= 0:
        raise wrong_state("the total is paid already; close the document", Error.TOO_MANY_PAYMENTS)
    if len(sale.payments) >= most:
        raise wrong_state(f"a document takes {most} payments", Error.TOO_MANY_PAYMENTS)
    if sale.paid + payment.amount > pricing.MOST_IN_DOCUMENT:
        raise overflow(f"the payments would pass {pricing.MOST_IN_DOCUMENT} in all", Error.OVERFLOW)
    sale.payments.append(payment)
    printer.draft.stage = Stage.PAYING


def _void(printer: Sam4s, void: Payment) -> None:
    """Takes the amount off the last payment by that means: one of just that amount, or else a larger one."""
    payments, draft, means = printer.sale.payments, printer.draft, void.details["means"]
    fitting = [
        place
        for place, paid in enumerate(payments)
        if paid.details["means"] == means and paid.amount >= void.amount
    ]
    if not fitting:
        raise bad_field(f"there is no payment of {void.amount} or more by the means {means}", Error.AMOUNT)
    place = max(fitting, key=lambda place: (payments[place].amount == void.amount, place))
    left = payments[place].amount - void.amount
    payments[place : place + 1] = [structs.replace(payments[place], amount=left)] if left else []
    if not payments:
        draft.stage = Stage.ADJUSTED if draft.adjustments else Stage.SELLING
