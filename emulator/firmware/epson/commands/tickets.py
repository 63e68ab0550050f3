"""The commands of a tique."""

from decimal import Decimal
from typing import Annotated

from fiscalemu.emulator.core.fields import Es, OnlyOn
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.epson import paying, pricing, selling
from fiscalemu.emulator.firmware.epson.examples import TICKET
from fiscalemu.emulator.firmware.epson.fields import (
    AdjustmentRate,
    Ignored,
    OrZero,
    Packages,
    Price,
    PrintFlag,
    Qualifier,
    Quantity,
    Rate,
    Settling,
    Storage,
)
from fiscalemu.emulator.firmware.epson.firmware import Epson, command
from fiscalemu.emulator.firmware.epson.memory import IDLE, IN_TICKET, Draft, Stage
from fiscalemu.emulator.firmware.epson.paper import ticket_lines
from fiscalemu.emulator.firmware.epson.replies import Numbered, Subtotal, TicketBalance
from fiscalemu.emulator.firmware.epson.text import ExtraText, ItemText, PaymentText
from fiscalemu.emulator.fiscal.money import ZERO

_MOST_TEXTS = 4
_HAS_FIXED_TAX = OnlyOn(lambda profile: profile.has_fixed_tax)


@command(0x40, "OpenTicket", states=IDLE, manual="p. 65", prints=True, example="40|C")
def open_ticket(printer: Epson, storage: Storage = "C") -> None:
    """Opens a tique. G keeps it for a pharmacy's DNFH."""
    selling.open_sale(printer, "ticket", Draft(Stage.TICKET, for_pharmacy=storage == "G"))
    ticket_lines.print_heading(printer)


@command(
    0x41,
    "PrintFiscalText",
    states={Stage.TICKET},
    manual="p. 67",
    prints=True,
    example=("40", "41|Oferta de la semana"),
)
def print_fiscal_text(printer: Epson, text: Annotated[ExtraText, Es("Texto fiscal a imprimir")]) -> None:
    """Prints a line of description among a tique's items."""
    if printer.draft.text_count >= _MOST_TEXTS:
        raise wrong_state(f"{_MOST_TEXTS} fiscal texts may follow one another, and then an item (0x42) must")
    printer.draft.text_count += 1
    ticket_lines.print_date_once(printer)
    printer.print(text)


@command(0x42, "TicketItem", states={Stage.TICKET}, manual="p. 68", prints=True, example=TICKET)
def ticket_item(
    printer: Epson,
    description: Annotated[ItemText, Es("Descripción")],
    quantity: Quantity,
    price: Price,
    vat_rate: Rate,
    qualifier: Qualifier,
    packages: Packages,
    adjustment_rate: AdjustmentRate,
    fixed_tax: Annotated[Decimal, OrZero(9, 8), _HAS_FIXED_TAX, Es("Monto impuestos internos fijos")] = ZERO,
) -> None:
    """Sells an item (M) or returns it (m); gives a bonus (R) or undoes it (r). The price includes taxes."""
    entry = pricing.Entry(description, quantity, price, vat_rate, qualifier, adjustment_rate, fixed_tax)
    selling.sell(printer, entry, int(packages))


@command(0x43, "TicketSubtotal", states=IN_TICKET, manual="p. 73", example=(*TICKET, "43|P|Subtotal"))
def ticket_subtotal(
    printer: Epson,
    print_: Annotated[PrintFlag, Es("Impresión de subtotal", "print it")] = "",
    description: Annotated[PaymentText, Es("Descripción")] = "",
) -> Subtotal:
    """Gives the tique's item count and totals so far, and may print the subtotal."""
    return selling.subtotal(printer, print_ == "P", description)


@command(
    0x44,
    "TicketPayment",
    states=IN_TICKET,
    manual="p. 75",
    prints=True,
    example=(*TICKET, "44|Efectivo|20000|T"),
)
def ticket_payment(
    printer: Epson,
    description: Annotated[PaymentText, Es("Descripción")],
    amount: Annotated[Decimal, OrZero(7, 2), Es("Monto de pago")],
    qualifier: Settling,
) -> TicketBalance | None:
    """Pays (T), undoes a payment (t), discounts (D), surcharges (R) or cancels (C). Gives what is owed."""
    due = paying.settle(printer, description, amount, qualifier)
    return None if due is None else TicketBalance(due)


@command(0x45, "CloseTicket", states=IN_TICKET, manual="p. 79", prints=True, example=(*TICKET, "45|T"))
def close_ticket(printer: Epson, cut: Annotated[Ignored, Es("Tipo de corte")] = "") -> Numbered:
    """Prints the total and the payments, closes the tique and gives its number."""
    pricing.check_not_zero(printer)
    paying.check_paid(printer)
    ticket_lines.print_ending(printer)
    return selling.close_sale(printer)
