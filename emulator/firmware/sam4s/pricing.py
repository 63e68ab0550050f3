"""A price's taxes, and the limits that a sale must keep."""

from decimal import Decimal
from typing import NamedTuple

from fiscalemu.emulator.core.rejection import bad_field, overflow, wrong_state
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.printer import Sam4sPrinter
from fiscalemu.emulator.firmware.shared.implied import note_empty_line
from fiscalemu.emulator.firmware.shared.rg3561.money import as_printed
from fiscalemu.emulator.firmware.shared.rg3561.series import FISCAL, TICKET
from fiscalemu.emulator.firmware.shared.rg3561.tables import EXEMPT, UNTAXED
from fiscalemu.emulator.fiscal.internal_tax import (
    can_be_vat_share,
    most_vat_share,
    rate_from_net_share,
    rate_from_vat_share,
)
from fiscalemu.emulator.fiscal.money import ZERO, Amounts, money, rounded

# The last two are what the replies' 12 and 14 digits hold.
_ITEM = Decimal("999999999.99")
MOST_IN_DOCUMENT = Decimal("9999999999.99")
_DAY = Decimal("999999999999.99")
_ALWAYS_THERE = {EXEMPT, UNTAXED, "0.00"}
_LEAST_COEFFICIENT = Decimal("0.001")


class Price(NamedTuple):
    quantity: Decimal
    unit_price: Decimal
    rate: str
    coefficient: Decimal
    fixed_tax: Decimal  # per unit
    basis: str


def _line_amount(price: Price) -> Decimal:
    amount = price.quantity * price.unit_price
    if max(amount, price.quantity * price.fixed_tax) > _ITEM:
        raise overflow(f"the item comes to more than {_ITEM}, the most for one", Error.ITEM_LIMIT)
    return amount


def split(printer: Sam4sPrinter, price: Price) -> Amounts:
    amount, fixed = _line_amount(price), price.fixed_tax * price.quantity if price.fixed_tax else ZERO
    is_total = not printer.prints_net if price.basis == "D" else price.basis == "T"
    rate = ZERO if price.rate in (EXEMPT, UNTAXED) else Decimal(price.rate) / 100
    tax_rate = _tax_rate(printer, price.coefficient, rate if is_total else ZERO)
    if is_total and fixed > amount:
        reason = f"the fixed internal tax, {money(fixed)}, is more than the {money(amount)} that includes it"
        raise bad_field(reason, Error.INTERNAL_TAX)
    if tax_rate and fixed:
        printer.warn(
            "an item takes an adjustment rate or a fixed internal tax, not both", code=Error.ITEM_TAXES
        )
    note_empty_line(printer, price.quantity, price.unit_price)
    make = Amounts.from_gross if is_total else Amounts.from_net
    amounts = make(amount, rate if printer.draft.has_vat else ZERO, tax_rate, fixed)
    return as_printed(amounts, keeps_net=printer.prints_net and not is_total)


def _tax_rate(printer: Sam4sPrinter, coefficient: Decimal, included_vat: Decimal) -> Decimal:
    """The coefficient is Epson's: VAT / price if the price has VAT in it, and else net / (net + tax)."""
    if not coefficient:
        return ZERO
    if not _LEAST_COEFFICIENT <= coefficient <= 1:
        reason = (
            f"field 7 (adjustment rate) is {coefficient:f}, and must be 0 or from {_LEAST_COEFFICIENT} to 1"
        )
        raise bad_field(reason, Error.INTERNAL_TAX_RATE)
    if included_vat:
        if can_be_vat_share(coefficient, included_vat):
            return rate_from_vat_share(coefficient, included_vat)
        most = most_vat_share(included_vat)
        printer.note(
            f"the adjustment rate of a price with VAT is VAT / price, at most {money(most, 8)}; "
            f"{coefficient:f} is read as net / (net + internal tax)"
        )
    return rate_from_net_share(coefficient)


def add(printer: Sam4sPrinter, rate: str, amounts: Amounts) -> None:
    sale, day, most = printer.sale, printer.memory.day, printer.profile.max_rates
    if rate not in sale.by_rate:
        used = {rate, *sale.by_rate}
        if printer.draft.code in FISCAL:
            used |= {*day.sales.by_rate, *day.credits.by_rate}
        if len(used - _ALWAYS_THERE) > most:
            reason = f"{rate} % would be one more than the {most} VAT rates of a day; a Z (0x39) frees them"
            raise wrong_state(reason, Error.TOO_MANY_RATES)
    sale.add(rate, amounts)
    if amounts.total >= 0:
        check_limits(printer)
    elif (total := rounded(sale.amounts.total)) < 0:
        raise wrong_state(f"the total would be {total}, and cannot be negative", Error.NEGATIVE_OPERATION)
    elif sale.by_rate[rate].has_negative_part:
        reason = f"it takes off more, or more tax, than this document has at the rate {rate}"
        raise wrong_state(reason, Error.NEGATIVE_TAX)


def check_limits(printer: Sam4sPrinter) -> None:
    """On the sale as it now stands."""
    memory, sale, draft = printer.memory, printer.sale, printer.draft
    total = sale.total
    if total > MOST_IN_DOCUMENT:
        raise overflow(
            f"the total would pass {MOST_IN_DOCUMENT}, the most that a document holds", Error.OVERFLOW
        )
    if draft.code not in FISCAL:
        return
    if memory.day.tally_for(sale).total + total > _DAY:
        raise overflow(f"the day's total would pass {_DAY}; send a Z (0x39)", Error.DAY_LIMIT)
    limit, field, setting = (
        (memory.ticket_limit, 7, "final_consumer")
        if draft.code == TICKET
        else (memory.invoice_limit, 8, "invoice")
    )
    if 0 < limit < total:
        raise overflow(
            f"the total would be {total}, over the limit of {money(limit)} for a {FISCAL[draft.code]}; "
            f"raise it with field {field} of 0x69, limits.{setting} in --config, or --no-limits",
            Error.DOCUMENT_LIMIT,
        )


def require_items(printer: Sam4sPrinter) -> None:
    if not printer.log.items:
        raise wrong_state("the document has no item yet; send one, or cancel it (0x44 C)", Error.NO_ITEMS)
