"""A price's taxes, and the limits that a sale must keep (3.1.3, appendix 6)."""

from decimal import Decimal
from functools import lru_cache

from msgspec import structs

from fiscalemu.emulator.core.rejection import Blame, Rejection, bad_field, overflow, wrong_state
from fiscalemu.emulator.firmware.hasar.memory import Buyer, HasarPrinter, InternalTax
from fiscalemu.emulator.fiscal.money import ZERO, Amounts, money, rounded
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus

RATES_A_DAY = 10
CENT = Decimal("0.01")
ACCUMULATOR = Decimal("999999999.99")


@lru_cache(64)
def _fraction(rate: str) -> Decimal:
    return Decimal(rate) / 100


def split(
    printer: HasarPrinter, amount: Decimal, rate: str, tax: InternalTax, *, is_total: bool, units: Decimal
) -> Amounts:
    """`units` has the sign of `amount`, and multiplies a tax given per unit."""
    fixed = tax.per_unit * units if tax.per_unit else ZERO
    if abs(amount if is_total else amount * (1 + tax.rate) + fixed) > ACCUMULATOR:
        raise overflow(f"the amount passes {ACCUMULATOR}, the most that an accumulator holds")
    if is_total and abs(fixed) > abs(amount):
        raise bad_field(
            f"the fixed internal tax, {money(abs(fixed))}, is more than the amount that includes it"
        )
    amounts = (Amounts.from_gross if is_total else Amounts.from_net)(amount, _fraction(rate), tax.rate, fixed)
    if tax.fixed and tax.rate:
        amounts = Amounts(amounts.net, amounts.vat, ZERO, amounts.percent_tax)
    if printer.owner.tax_status is not TaxStatus.REGISTERED:
        return structs.replace(amounts, net=amounts.net + amounts.vat, vat=ZERO)
    if printer.document.letter == "A" and buyer_of(printer).status is TaxStatus.NOT_REGISTERED:
        share = Amounts(amounts.vat).share(printer.memory.settings.surcharge_percent / 100)
        return structs.replace(amounts, vat_surcharge=share.net)
    return amounts


def whole_change(printer: HasarPrinter, amount: Decimal, *, is_total: bool) -> Decimal:
    """A general discount's amount in the sale's own terms, so that it means what it does in `split`."""
    sale = printer.sale
    if is_total and sale.amounts.vat_surcharge:
        whole = sale.adjustable(net=False)
        rest = whole - sale.amounts.vat_surcharge
        return rounded(amount * whole / rest, 12) if rest >= CENT else amount
    if not is_total and printer.owner.tax_status is not TaxStatus.REGISTERED:
        net = sum((held.net / (1 + Decimal(rate) / 100) for rate, held in sale.by_rate.items()), ZERO)
        return rounded(amount * sale.amounts.net / net, 12) if net >= CENT else amount
    return amount


def buyer_of(printer: HasarPrinter) -> Buyer:
    return printer.memory.buyer or Buyer()


def add(printer: HasarPrinter, rate: str, amounts: Amounts) -> None:
    rates = printer.memory.vat_rates
    if rate not in rates and printer.document.kind != "receipt":
        if len(rates) >= RATES_A_DAY:
            reason = (
                f"{rate} % would be one more than the {RATES_A_DAY} VAT rates of a day; a Z close frees them"
            )
            raise Rejection(Blame.BAD_FIELD | Blame.WRONG_STATE, reason)
        rates.append(rate)
    printer.sale.add(rate, amounts)
    check_limits(printer)


def check_limits(printer: HasarPrinter, *, final: bool = False) -> None:
    """On the sale as it now stands. Parameter `@` of 0x64 puts the amount limits off until it is `final`."""
    memory, sale, kind = printer.memory, printer.sale, printer.document.kind
    total, settings = sale.total, memory.settings
    day = memory.day.tally_for(sale)
    if abs(total) > ACCUMULATOR or (kind != "receipt" and day.total + total > ACCUMULATOR):
        raise overflow(f"a total would pass {ACCUMULATOR}, the most that its accumulator holds")
    if kind == "receipt" or not (final or settings.checks_limits_early):
        return
    if 0 < settings.final_consumer_limit < total and (kind == "ticket" or _is_nameless(buyer_of(printer))):
        raise overflow(
            f"the total would be {total}, over the limit of {money(settings.final_consumer_limit)} for an "
            "unidentified buyer; raise it with "
            "field 1 of 0x65, limits.final_consumer in --config, or --no-limits"
        )
    if kind != "ticket" and 0 < settings.invoice_limit < total:
        raise overflow(
            f"the total would be {total}, over the invoice limit of {money(settings.invoice_limit)}; "
            "raise it with field 2 of 0x65, limits.invoice in --config, or --no-limits"
        )


def _is_nameless(buyer: Buyer) -> bool:
    return buyer.status is TaxStatus.FINAL_CONSUMER and not (buyer.name.strip() and buyer.document.strip())


def check_payable(printer: HasarPrinter) -> None:
    sale = printer.sale
    total = sale.total
    if total == 0:
        raise wrong_state("the total is zero; sell something, or cancel the document")
    if total < 0 or sale.amounts.has_negative_part:
        raise wrong_state("the total, its VAT or its internal taxes are negative; cancel the document")
    for rate, held in sale.by_rate.items():
        if held.has_negative_part:
            raise wrong_state(
                f"the amount, VAT or internal taxes at {rate} % are negative; cancel the document"
            )
