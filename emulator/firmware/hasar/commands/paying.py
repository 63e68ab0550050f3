"""Subtotal, payments and cancellation (3.4.9, 3.4.10, 3.7.1)."""

from decimal import Decimal
from typing import Annotated

from fiscalemu.emulator.core.fields import Choice, Es, OnlyOn, Yes
from fiscalemu.emulator.core.rejection import Blame, bad_field, overflow, wrong_state
from fiscalemu.emulator.firmware.hasar import display, opening, pricing
from fiscalemu.emulator.firmware.hasar.examples import (
    SELLING,
)
from fiscalemu.emulator.firmware.hasar.fields import DisplayMode, Number, Text
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import IN_SALE, OPEN, UNPAID, Stage
from fiscalemu.emulator.firmware.hasar.paper import sale_lines
from fiscalemu.emulator.firmware.hasar.replies import Balance, Subtotal
from fiscalemu.emulator.firmware.shared.sale_rules import check_payment
from fiscalemu.emulator.fiscal.money import ZERO, money
from fiscalemu.emulator.fiscal.sale import Payment

_OPERATIONS = {"T": "payment", "C": "cancel the document", "R": "refund of a payment"}


@command(0x43, "Subtotal", states=IN_SALE, manual="3.4.9", prints=True, example=(*SELLING, "43|P|Subtotal|0"))
def subtotal(
    printer: Hasar,
    prints: Annotated[Yes, Es("Imprimir texto y monto", "print it")],
    reserved: Annotated[str, Text(25), Es("Reservado")],
    display_mode: DisplayMode,
) -> Subtotal:
    """Gives the open sale's figures, and prints the subtotal of an unpaid ticket."""
    sale = printer.sale
    if printer.document.kind == "receipt":
        printer.warn("the manual allows it only in a fiscal document or a credit note", Blame.WRONG_STATE)
    if prints and printer.document.kind == "ticket" and printer.state in UNPAID:
        sale_lines.print_amount(printer, "Subtot", sale.total)
    display.show(printer, display_mode, "Subtotal", sale.total)
    amounts = sale.amounts
    return Subtotal(
        sale.quantity, sale.total, amounts.vat, sale.paid, amounts.vat_surcharge, amounts.internal_tax
    )


@command(
    0x44,
    "TotalTender",
    states=IN_SALE | {Stage.TEXT},
    manual="3.4.10",
    prints=True,
    example=(*SELLING, "44|Efectivo|200.00|T|0"),
)
def total_tender(
    printer: Hasar,
    description: Annotated[str, Text(30), Es("Texto")],
    amount: Annotated[Decimal, Number(9), Es("Monto pagado")],
    operation: Annotated[
        str,
        Choice(lambda profile: "TCR" if profile.defers_payments else "TC", meanings=_OPERATIONS),
        Es("Operación"),
    ],
    display_mode: DisplayMode,
    card: Annotated[
        str,
        Text(20),
        OnlyOn(lambda profile: profile.defers_payments),
        Es("Texto adicional identificación de tarjeta"),
    ] = "",
) -> Balance:
    """Pays (T), cancels the document (C) or refunds a payment (R). Gives what is owed; change is negative."""
    profile, sale, kind = printer.profile, printer.sale, printer.document.kind
    if kind == "receipt" or (sale.credit and not profile.defers_payments):
        reason = f"the {profile.id} does not take it in a {kind}; Cancel is 0x98"
        if kind == "receipt" or operation == "C":
            raise wrong_state(reason)
        printer.warn(reason, Blame.WRONG_STATE)  # Hasar's own sample pays a credit note there
    if printer.state is Stage.TEXT and not (operation == "C" and 0x98 not in profile.commands):
        raise printer.out_of_state()
    if operation == "C":
        cancel(printer)
        return Balance(ZERO)
    payment = Payment(description, amount, {"card": card} if card else {})
    draft = printer.draft
    if draft.stage in UNPAID:
        draft.unpaid_stage = draft.stage
    if operation == "R":
        _refund(printer, payment)
    else:
        _pay(printer, payment)
    if sale.paid < 0:
        raise bad_field("it would take back more than was paid")
    balance = sale.balance
    draft.stage = draft.unpaid_stage if not sale.payments else Stage.PAYING if balance > 0 else Stage.PAID
    display.show(printer, display_mode, description, amount)
    return Balance(balance)


def _pay(printer: Hasar, payment: Payment) -> None:
    profile, sale = printer.profile, printer.sale
    most = profile.ticket_payments if printer.document.kind == "ticket" else profile.invoice_payments
    pricing.check_payable(printer)
    pricing.check_limits(printer)
    if printer.state is Stage.PAID and not profile.defers_payments:
        raise printer.out_of_state()
    check_payment(sale, payment.amount, most)
    sale.payments.append(payment)
    if sale.paid > pricing.ACCUMULATOR:
        raise overflow(f"the payments would pass {pricing.ACCUMULATOR}")
    if profile.defers_payments:
        return
    if len(sale.payments) == 1:
        sale_lines.print_total(printer)
    sale_lines.print_payment(printer, payment)
    if sale.balance <= 0:
        sale_lines.print_change(printer)


def _refund(printer: Hasar, refund: Payment) -> None:
    payments = printer.sale.payments
    for position, payment in enumerate(payments):
        if (payment.description, payment.amount) == (refund.description, refund.amount):
            del payments[position]
            return
    raise wrong_state(f"there is no payment {refund.description!r} of {money(refund.amount)} to refund")


@command(0x98, "Cancel", states=OPEN, manual="3.7.1", prints=True, example=(*SELLING, "98"))
def cancel(printer: Hasar) -> None:
    """Cancels the open document, whatever it is. It keeps its number."""
    if printer.state in (Stage.PAYING, Stage.PAID) and not printer.profile.defers_payments:
        raise wrong_state(f"the {printer.profile.id} cannot cancel a document after a payment")
    opening.cancel(printer)
