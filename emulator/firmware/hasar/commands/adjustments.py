"""Discounts, surcharges and perceptions (3.4.4 to 3.4.8)."""

from decimal import Decimal
from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Flag
from fiscalemu.emulator.core.rejection import Blame, bad_field, wrong_state
from fiscalemu.emulator.firmware.hasar import display, pricing
from fiscalemu.emulator.firmware.hasar.examples import (
    ITEM,
    SELLING,
    buyer,
)
from fiscalemu.emulator.firmware.hasar.fields import (
    Adjustment,
    Basis,
    DisplayMode,
    Number,
    Rate,
    Sign,
    Tax,
    Text,
    internal_tax_in,
)
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import UNPAID, InternalTax, Stage
from fiscalemu.emulator.firmware.hasar.paper import sale_lines
from fiscalemu.emulator.fiscal.money import ONE, Amounts, rounded
from fiscalemu.emulator.fiscal.sale import Item, Perception, merged
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus

_BEFORE_GENERAL = {Stage.SELLING, Stage.ADJUSTED}


def _log(
    printer: Hasar, description: str, amount: Decimal, rate: str, amounts: Amounts, display_mode: int
) -> Item:
    item = Item(description, ONE, amount, rate, amounts, "discount" if amount < 0 else "surcharge")
    printer.log.items.append(item)
    display.show(printer, display_mode, description, item.total)
    return item


def _word(amount: Decimal) -> str:
    return "Descuento" if amount < 0 else "Recargo"


@command(
    0x55,
    "LastItemDiscount",
    states={Stage.SELLING},
    manual="3.4.4",
    prints=True,
    example=(*SELLING, "55|Oferta|5.00|m|0|T"),
)
def last_item_discount(
    printer: Hasar,
    description: Annotated[str, Text(lambda profile: profile.last_discount_text), Es("Descripción")],
    amount: Adjustment,
    sign: Sign,
    display_mode: DisplayMode,
    includes_tax: Basis,
) -> None:
    """A discount (m) or surcharge (M) on the last item sold."""
    draft = printer.draft
    if not draft.last_rate:
        raise wrong_state("it must follow the sale of an item (0x42)")
    amount *= sign
    tax = InternalTax() if draft.last_tax.fixed else draft.last_tax
    amounts = pricing.split(printer, amount, draft.last_rate, tax, is_total=includes_tax, units=ONE)
    pricing.add(printer, draft.last_rate, amounts)
    item = _log(printer, description, amount, draft.last_rate, amounts, display_mode)
    sale_lines.print_last_discount(printer, item, f"{_word(amount)} sobre última venta", draft.last_amounts)


@command(
    0x54,
    "GeneralDiscount",
    states=_BEFORE_GENERAL,
    manual="3.4.5",
    prints=True,
    example=(*SELLING, "54|Pago en efectivo|5.00|m|0|T"),
)
def general_discount(
    printer: Hasar,
    description: Annotated[str, Text(lambda profile: profile.general_discount_text), Es("Descripción")],
    amount: Adjustment,
    sign: Sign,
    display_mode: DisplayMode,
    includes_tax: Basis,
) -> None:
    """A discount (m) or surcharge (M) spread over all that was sold. No item can follow."""
    adjust_whole(printer, description, amount * sign, includes_tax, display_mode)


def adjust_whole(
    printer: Hasar, description: str, amount: Decimal, includes_tax: bool, display_mode: int, legend: str = ""
) -> None:
    if rounded(printer.sale.adjustable(net=not includes_tax)) <= 0:
        raise wrong_state("nothing is sold that a general discount or surcharge could be spread over")
    change = pricing.whole_change(printer, amount, is_total=includes_tax)
    amounts = printer.sale.adjust(change, net=not includes_tax)
    pricing.check_limits(printer)
    item = _log(printer, description, amount, "", amounts, display_mode)
    sale_lines.print_general(printer, item, legend or f"{_word(amount)} general")
    printer.draft.stage = Stage.DISCOUNTED


@command(
    0x6D,
    "ReturnRecharge",
    states=_BEFORE_GENERAL,
    manual="3.4.6",
    prints=True,
    example=(*SELLING, "6D|Envase|5.00|21.00|m|0.0|0|T|E"),
)
def return_recharge(
    printer: Hasar,
    description: Annotated[str, Text(lambda profile: profile.item_text), Es("Descripción")],
    amount: Adjustment,
    vat_rate: Rate,
    sign: Sign,
    internal_tax: Tax,
    display_mode: DisplayMode,
    includes_tax: Annotated[
        bool, Flag("T", "price with taxes", "net price"), Es("Calificador de monto", "price basis")
    ],
    is_bonus: Annotated[
        bool, Flag("B", "bonus or surcharge", "container return"), Es("Calificador de operación", "operation")
    ],
) -> None:
    """A bonus or surcharge (B), or a container return, on one VAT rate. No item can follow."""
    sale = printer.sale
    amount *= sign
    if not is_bonus and amount >= 0:
        raise bad_field("a container return must subtract: send a positive amount with 'm'")
    if not vat_rate and not printer.profile.spreads_bonus:
        raise bad_field(f"field 3 (vat rate) must be a number on the {printer.profile.id}")
    if sale.total == 0:
        raise wrong_state("the subtotal is zero")
    legend = "Devolución de envases" if not is_bonus else "Bonificación" if amount < 0 else "Recargo"
    if vat_rate:
        units = ONE.copy_sign(amount)
        tax = internal_tax_in(internal_tax, printer, 5)
        amounts = pricing.split(printer, amount, vat_rate, tax, is_total=includes_tax, units=units)
        pricing.add(printer, vat_rate, amounts)
        item = _log(printer, description, amount, vat_rate, amounts, display_mode)
        sale_lines.print_bonus(printer, item, legend)
    else:
        adjust_whole(printer, description, amount, includes_tax, display_mode, legend)
    for rate in [vat_rate] if vat_rate else sale.by_rate:
        if sale.by_rate[rate].has_negative_part:
            raise wrong_state(f"it is more than was sold at {rate} %, in amount or in internal taxes")
    printer.draft.stage = Stage.ADJUSTED


@command(
    0x61,
    "ChargeNonRegisteredTax",
    states=UNPAID,
    manual="3.4.7",
    example=lambda profile: (buyer(profile, "N"), "40|A|T", ITEM, "61|10.50"),
)
def charge_non_registered_tax(
    printer: Hasar, amount: Annotated[Decimal, Number(6, signed=False), Es("Monto")]
) -> None:
    """Sets the extra VAT of a Responsable No Inscripto, in place of the configured percentage."""
    sale, draft = printer.sale, printer.draft
    if printer.document.letter != "A" or pricing.buyer_of(printer).status is not TaxStatus.NOT_REGISTERED:
        raise wrong_state("it is only for an invoice A to a Responsable No Inscripto")
    if draft.vat_surcharge_set:
        raise wrong_state("it can be sent only once in a document")
    if sale.amounts.net <= 0:
        raise wrong_state("nothing is sold yet")
    whole, left = sale.amounts, amount
    for position, (rate, held) in enumerate(list(sale.by_rate.items()), 1):
        weight = held.vat / whole.vat if whole.vat else held.net / whole.net
        share = left if position == len(sale.by_rate) else Amounts(amount).share(weight).net
        sale.add(rate, Amounts(vat_surcharge=share - held.vat_surcharge))
        left -= share
    pricing.check_limits(printer)
    draft.vat_surcharge_set, draft.stage = True, Stage.PERCEIVED


@command(
    0x60,
    "Perceptions",
    states=UNPAID,
    manual="3.4.8",
    example=lambda profile: (buyer(profile), "40|A|T", ITEM, "60|21.00|Percepcion IVA|3.00"),
)
def perceptions(
    printer: Hasar,
    vat_rate: Rate,
    description: Annotated[str, Text(20), Es("Descripción")],
    amount: Annotated[Decimal, Number(lambda profile: profile.adjustment_digits, signed=False), Es("Monto")],
) -> None:
    """Adds a perception on one VAT rate, or a general one (`**.**`), which must be the last."""
    sale, day = printer.sale, printer.memory.day
    if printer.profile.perceives_only_on_a and printer.document.letter != "A":
        raise wrong_state(f"the {printer.profile.id} takes perceptions only in an invoice A")
    if not sale.by_rate or (vat_rate and vat_rate not in sale.by_rate):
        raise wrong_state(f"nothing is sold{f' at {vat_rate} %' if vat_rate else ''} in this document")
    if any(held.has_negative_part for held in sale.by_rate.values()):
        raise wrong_state("the document's VAT or internal taxes are negative")
    if sale.perceptions and not sale.perceptions[-1].rate:
        reason = "a general perception (**.**) was sent, and it must be the last"
        if vat_rate:
            raise wrong_state(reason)
        printer.warn(reason, Blame.WRONG_STATE)
    sale.perceptions = merged(*sale.perceptions, Perception(description, amount, vat_rate))
    most, most_a_day = (2, 5) if printer.training else (5, 10)
    names = {
        held.description for held in (*sale.perceptions, *day.sales.perceptions, *day.credits.perceptions)
    }
    if len(sale.by_rate) > most or len(printer.memory.vat_rates) > most_a_day:
        raise wrong_state(f"perceptions allow {most} VAT rates in a document, and {most_a_day} in a day")
    if len(sale.perceptions) > most or len(names) > most_a_day:
        raise wrong_state(f"a document takes {most} different perceptions, and a day {most_a_day}")
    pricing.check_limits(printer)
    printer.draft.stage = Stage.PERCEIVED
