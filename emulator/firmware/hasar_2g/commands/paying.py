"""The subtotal and payments."""

from typing import Annotated

from fiscalemu.emulator.core.rejection import Blame, Rejection, wrong_state
from fiscalemu.emulator.firmware.hasar_2g import pricing, replies, values
from fiscalemu.emulator.firmware.hasar_2g.errors import Error, not_found
from fiscalemu.emulator.firmware.hasar_2g.examples import SELLING
from fiscalemu.emulator.firmware.hasar_2g.fields import (
    Amount,
    Count,
    Description,
    Display,
    Plain,
    Value,
    named,
)
from fiscalemu.emulator.firmware.hasar_2g.firmware import GUIDE, Hasar2g, command
from fiscalemu.emulator.firmware.hasar_2g.memory import PAYABLE, Stage
from fiscalemu.emulator.firmware.shared.rg3561 import series, tables, writing
from fiscalemu.emulator.fiscal.money import ZERO, rounded
from fiscalemu.emulator.fiscal.sale import Payment, Sale, details_of


@command(
    0x43,
    "ConsultarSubtotal",
    states=PAYABLE | {Stage.TEXT},
    manual=GUIDE,
    example=(*SELLING, "ConsultarSubtotal|Impresion=NoImprimeSubtotal"),
)
def subtotal(
    printer: Hasar2g,
    printing: Annotated[str, Value(values.SUBTOTAL_PRINTING), named("Impresion")] = "",
    display: Display = "",
) -> replies.Subtotal:
    """Gives the open document's figures, and on a tique may print its subtotal."""
    sale = printer.document.sale or Sale()
    if printing == "ImprimeSubtotal" and printer.draft.code in (series.TICKET, series.TICKET_CREDIT):
        writing.row(printer, "SUBTOT.", sale.total)
    amounts = sale.amounts
    return replies.Subtotal(
        sale.quantity,
        sale.total,
        amounts.vat,
        sale.paid,
        sale.perceived,
        amounts.internal_tax,
        amounts.net,
        ZERO,
    )


@command(
    0x44,
    "ImprimirPago",
    states=PAYABLE,
    manual=GUIDE,
    prints=True,
    example=(
        *SELLING,
        "ImprimirPago|Descripcion=Efectivo|Monto=200.00|Operacion=Pagar|CodigoFormaPago=Efectivo",
    ),
)
def pay(
    printer: Hasar2g,
    description: Description,
    amount: Annotated[Amount, named("Monto")],
    operation: Annotated[str, Value(values.PAYMENT_OPERATIONS), named("Operacion")] = "Pagar",
    display: Display = "",
    text: Annotated[Plain, named("DescripcionAdicional")] = "",
    means: Annotated[str, Value(values.MEANS), named("CodigoFormaPago")] = "Efectivo",
    instalments: Annotated[int, Count(0, 999), named("Cuotas")] = 0,
    coupons: Annotated[Plain, named("Cupones")] = "",
    reference: Annotated[Plain, named("Referencia")] = "",
) -> replies.Balance:
    """Takes a payment or voids one, and gives what is owed; change is negative. It is printed on closing."""
    pricing.require_sale(printer)
    pricing.require_items(printer)
    sale, code = printer.sale, values.MEANS.numbers[means] or tables.OTHER
    given = {
        "means": f"{code:02}",
        "text": " ".join(filter(None, (text.strip(), reference.strip()))),
        "instalments": str(instalments or ""),
        "coupons": coupons.strip(),
    }
    payment = Payment(description.strip() or tables.PAYMENT_MEANS[code], rounded(amount), details_of(given))
    (_add if operation == "Pagar" else _void)(printer, payment)
    printer.draft.stage = Stage.PAYING
    return replies.Balance(sale.balance)


def _add(printer: Hasar2g, payment: Payment) -> None:
    sale, most = printer.sale, printer.profile.max_payments
    if not payment.amount and sale.total:
        raise Rejection(Blame.OVERFLOW, "Monto is zero", Error.ARITHMETIC_ZERO_AMOUNT, "Monto")
    if len(sale.payments) >= most:
        raise wrong_state(f"a document takes {most} payments")
    sale.payments.append(payment)


def _void(printer: Hasar2g, void: Payment) -> None:
    """The last of that amount, and of that description if there is one."""
    payments = printer.sale.payments
    fitting = [place for place, paid in enumerate(payments) if paid.amount == void.amount]
    if not fitting:
        raise not_found(f"there is no payment of {void.amount} to void")
    del payments[max(fitting, key=lambda place: (payments[place].description == void.description, place))]
