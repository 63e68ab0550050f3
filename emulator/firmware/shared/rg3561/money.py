"""Each line's amount and VAT are rounded, and the document adds those."""

from collections.abc import Iterable
from decimal import Decimal

from msgspec import structs

from fiscalemu.emulator.firmware.shared.rg3561.tables import ITEM_TAX, OTHER_TAXES
from fiscalemu.emulator.fiscal.money import ZERO, Amounts, rounded
from fiscalemu.emulator.fiscal.period import Tally
from fiscalemu.emulator.fiscal.sale import Item, Sale

_SHARES = "_shares"  # in the details of a general discount or surcharge


def as_printed(amounts: Amounts, *, keeps_net: bool) -> Amounts:
    """In cents. Unless it `keeps_net`, the total is what is rounded, and the net is what the taxes leave."""
    cents = amounts.in_cents()
    if keeps_net:
        return cents
    return structs.replace(cents, net=cents.net + rounded(amounts.total) - cents.total)


def spread(sale: Sale, amount: Decimal, *, net: bool) -> dict[str, Amounts]:
    """A general surcharge, or discount, as a line for each rate. `sale.adjustable` must not be zero."""
    base = sale.adjustable(net=net)
    parts = {
        rate: rounded(amount * (held.net if net else held.total - held.fixed_tax) / base)
        for rate, held in sale.by_rate.items()
    }
    parts[max(parts, key=lambda rate: abs(parts[rate]))] += amount - sum(parts.values(), ZERO)
    return {rate: _share(sale.by_rate[rate], rate, part, net) for rate, part in parts.items() if part}


def _share(held: Amounts, rate: str, part: Decimal, net: bool) -> Amounts:
    if -part == (held.net if net else held.total - held.fixed_tax):  # nothing may be left over
        return structs.replace(-held, fixed_tax=ZERO)
    vat_rate = Decimal(rate) / 100 if held.vat else ZERO
    tax_rate = held.percent_tax / held.net if held.percent_tax and held.net else ZERO
    make = Amounts.from_net if net else Amounts.from_gross
    return as_printed(make(part, vat_rate, tax_rate), keeps_net=net)


def shares_as_details(shares: dict[str, Amounts]) -> dict[str, str]:
    parts = (f"{rate} {each.net} {each.vat} {each.percent_tax}" for rate, each in shares.items())
    return {_SHARES: ";".join(parts)}


def lines_of(items: Iterable[Item]) -> Iterable[tuple[Item, dict[str, Amounts]]]:
    """Each item with its amounts by rate."""
    sale = Sale()
    for item in items:
        if item.rate:
            shares = {item.rate: item.amounts}
        elif _SHARES in item.details:
            parts = (part.split() for part in item.details[_SHARES].split(";") if part)
            shares = {rate: Amounts(*map(Decimal, figures)) for rate, *figures in parts}
        else:  # format 1 did not keep them
            base = sale.adjustable(net=False)
            shares = spread(sale, rounded(item.amounts.total), net=False) if base else {}
        for rate, amounts in shares.items():
            sale.add(rate, amounts)
        yield item, shares


def taxes_by_code(tally: Tally | Sale) -> dict[int, Decimal]:
    """The internal taxes of items are one tax with what the host sent under that code."""
    sums = dict.fromkeys(OTHER_TAXES.values(), ZERO)
    sums[OTHER_TAXES[ITEM_TAX]] = rounded(tally.amounts.internal_tax)
    for tax in tally.perceptions:
        sums[tax.description] += tax.amount
    return {code: sums[name] for code, name in OTHER_TAXES.items() if sums[name]}


def other_taxes(tally: Tally | Sale) -> Decimal:
    return tally.perceived + tally.amounts.internal_tax


def unit_price_shown(item: Item, shown: Decimal) -> Decimal:
    """The host's own, unless the line shows it with taxes added or taken out."""
    if not item.quantity or rounded(abs(item.quantity) * item.unit_price) == abs(rounded(shown)):
        return item.unit_price
    return abs(shown / item.quantity)
