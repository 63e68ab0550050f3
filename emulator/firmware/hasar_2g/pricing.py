"""A line's taxes, and the limits that a sale must keep."""

from decimal import Decimal
from typing import NamedTuple

from msgspec import structs

from fiscalemu.emulator.core.rejection import Blame, Rejection, overflow
from fiscalemu.emulator.firmware.hasar_2g.errors import Error, bad_value
from fiscalemu.emulator.firmware.hasar_2g.printer import Hasar2gPrinter
from fiscalemu.emulator.firmware.shared.rg3561.money import as_printed
from fiscalemu.emulator.firmware.shared.rg3561.series import FISCAL
from fiscalemu.emulator.firmware.shared.rg3561.tables import EXEMPT, UNTAXED
from fiscalemu.emulator.firmware.shared.sale_rules import note_fractional_rate
from fiscalemu.emulator.fiscal.internal_tax import rate_from_net_share
from fiscalemu.emulator.fiscal.money import ZERO, Amounts, money, rounded
from fiscalemu.emulator.fiscal.sale import Item

EXACT = "_exact"  # in an item's details: its net, VAT and internal tax before rounding
MOST_IN_DOCUMENT = Decimal("9999999999.99")
_MOST_IN_DAY = Decimal("999999999999.99")
_LEAST_COEFFICIENT = Decimal("0.001")
_CONDITIONS = {"Exento": EXEMPT, "NoGravado": UNTAXED}


class Tax(NamedTuple):
    """An internal tax."""

    rate: Decimal = ZERO  # of the net price
    per_unit: Decimal = ZERO
    fixed: bool = False


def vat_rate(printer: Hasar2gPrinter, condition: str, percent: Decimal | None) -> str:
    if condition in _CONDITIONS:
        return _CONDITIONS[condition]
    if percent is None:
        raise bad_value("AlicuotaIVA", "is missing, and a taxed line needs it", Error.CMD_PARAM_NOT_PRESENT)
    if percent >= 100:
        raise bad_value("AlicuotaIVA", f"is {percent}, and must be under 100", Error.CMD_PARAM_OUT_OF_RANGE)
    note_fractional_rate(printer, percent, "21.00")
    return money(percent)


def internal_tax(kind: str, magnitude: Decimal) -> Tax:
    if kind == "IIFijoMonto":
        return Tax(per_unit=magnitude)
    if kind == "IIVariablePorcentual":
        return Tax(magnitude / 100)
    if magnitude > 1:
        reason = f"is {magnitude}, and with {kind} it is a coefficient from 0 to 1: 1 / (1 + tax / net price)"
        raise bad_value("MagnitudImpuestoInterno", reason)
    if magnitude < _LEAST_COEFFICIENT:
        return Tax()
    return Tax(rate_from_net_share(magnitude), fixed=kind == "IIFijoKIVA")


def split(
    printer: Hasar2gPrinter, amount: Decimal, units: Decimal, rate: str, tax: Tax, basis: str
) -> tuple[Amounts, dict[str, str]]:
    """A positive line as it is printed, and the details that keep its exact figures."""
    is_total, fixed = basis == "ModoPrecioTotal", tax.per_unit * units if tax.per_unit else ZERO
    if max(amount if is_total else amount * (1 + tax.rate), fixed) > MOST_IN_DOCUMENT:
        raise overflow(f"the line comes to more than {MOST_IN_DOCUMENT}")
    if is_total and fixed > amount:
        reason = f"the fixed internal tax, {money(fixed)}, is more than the {money(amount)} that includes it"
        raise overflow(reason, Error.ARITHMETIC_TAX_AMOUNT_GREATER_THAN_PRICE)
    fraction = Decimal(rate) / 100 if printer.has_vat and rate not in (EXEMPT, UNTAXED) else ZERO
    exact = (Amounts.from_gross if is_total else Amounts.from_net)(amount, fraction, tax.rate, fixed)
    if tax.fixed:
        exact = structs.replace(exact, percent_tax=ZERO, fixed_tax=exact.percent_tax)
    details = {EXACT: f"{exact.net:f} {exact.vat:f} {exact.internal_tax:f}"}
    return as_printed(exact, keeps_net=printer.prints_net and not is_total), details


def add(printer: Hasar2gPrinter, item: Item) -> int:
    """Returns its IndiceAuditoria."""
    sale, day, most = printer.sale, printer.memory.day, printer.profile.max_rates
    if item.rate not in sale.by_rate:
        rates = {item.rate, *sale.by_rate, *day.sales.by_rate, *day.credits.by_rate} - {EXEMPT, UNTAXED}
        if len(rates) > most:
            reason = f"{item.rate} % would be one more than the {most} VAT rates of a day; a Z frees them"
            raise overflow(reason, Error.ARITHMETIC_VAT_TABLE_OVERFLOW)
    sale.add(item.rate, item.amounts)
    if item.amounts.total < 0:
        if (total := rounded(sale.amounts.total)) < 0:
            raise overflow(f"the total would be {total}", Error.ARITHMETIC_NEGATIVE_TOTAL)
        if sale.by_rate[item.rate].has_negative_part:
            reason = f"it takes off more, or more tax, than this document has at the rate {item.rate}"
            raise overflow(reason, Error.ARITHMETIC_NEGATIVE_VAT)
    check_limits(printer)
    return log(printer, item)


def log(printer: Hasar2gPrinter, item: Item) -> int:
    items, most = printer.log.items, printer.profile.max_items
    if len(items) >= most:
        reason = f"a document holds {most} lines; close it and open another"
        raise Rejection(Blame.OVERFLOW, reason, Error.ARITHMETIC_DOCUMENT_LIMIT_OVERFLOW)
    items.append(item)
    return len(items)


def check_limits(printer: Hasar2gPrinter, *, final: bool = False) -> None:
    """On the sale as it now stands. ChequeoDesborde can put the amount limits off until it is `final`."""
    memory, sale, document = printer.memory, printer.sale, printer.document
    total = sale.total
    if total > MOST_IN_DOCUMENT:
        raise overflow(f"the total would pass {MOST_IN_DOCUMENT}", Error.ARITHMETIC_DOCUMENT_LIMIT_OVERFLOW)
    if printer.draft.code not in FISCAL:
        return
    if memory.day.tally_for(sale).total + total > _MOST_IN_DAY:
        raise overflow(f"the day's total would pass {_MOST_IN_DAY}", Error.ARITHMETIC_DAILY_LIMIT_OVERFLOW)
    if not (final or printer.is_on("ChequeoDesborde")):
        return
    is_named = "buyer" in document.details and "buyer_document" in document.details
    if not is_named and 0 < (limit := Decimal(printer.variable("LimiteBC"))) < total:
        reason = (
            f"the total would be {total}, over the limit of {money(limit)} for an unidentified buyer; "
            "raise it with the variable LimiteBC, limits.final_consumer in --config, or --no-limits"
        )
        raise overflow(reason, Error.ARITHMETIC_END_CONSUMER_LIMIT_OVERFLOW)
    if document.letter and 0 < memory.invoice_limit < total:
        reason = f"the total would be {total}, over limits.invoice of the config, {memory.invoice_limit}"
        raise overflow(reason, Error.ARITHMETIC_DOCUMENT_LIMIT_OVERFLOW)


def require_sale(printer: Hasar2gPrinter) -> None:
    if printer.document.sale is None:
        raise Rejection(Blame.WRONG_STATE, "a remito has no amounts", Error.CMD_INVALID_OPERATION)


def require_items(printer: Hasar2gPrinter, error: Error = Error.ARITHMETIC_ZERO_SUBTOTAL) -> None:
    if not printer.log.items:
        raise overflow("the document has no item yet; send one, or Cancelar", error)
