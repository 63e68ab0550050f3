"""What is accumulated between two closes: the fiscal day (Z) or the cashier's shift (X)."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal

from msgspec import Struct, field, structs

from fiscalemu.emulator.fiscal.money import ZERO, Amounts, rounded
from fiscalemu.emulator.fiscal.sale import Perception, Sale, merged


class Tally(Struct, omit_defaults=True):
    """Each figure is the sum of that figure as its documents, or its Zs, printed it.

    So the rates' VAT can miss the whole VAT by cents, as it can on one document.
    """

    total: Decimal = ZERO
    by_rate: dict[str, Amounts] = {}
    perceptions: list[Perception] = []  # one per description and rate
    whole: Amounts | None = None  # format 1 has none, and its rates are unrounded

    @property
    def amounts(self) -> Amounts:
        """In cents. The net is what the taxes leave of the total."""
        whole = self._whole
        return structs.replace(whole, net=whole.net + self.total - rounded(self.perceived) - whole.total)

    @property
    def _whole(self) -> Amounts:
        return self.whole or sum(self.by_rate.values(), Amounts()).in_cents()

    @property
    def perceived(self) -> Decimal:
        return sum((perception.amount for perception in self.perceptions), ZERO)

    @staticmethod
    def as_printed(source: "Sale | Tally") -> "Tally":
        return Tally(
            source.total,
            {rate: amounts.in_cents() for rate, amounts in source.by_rate.items()},
            [structs.replace(each, amount=rounded(each.amount)) for each in source.perceptions],
            source.amounts.in_cents() if source.by_rate else None,
        )

    def add(self, more: "Sale | Tally") -> None:
        self.add_printed(Tally.as_printed(more))

    def add_printed(self, more: "Tally") -> None:
        if more.whole:
            self.whole = self._whole + more.whole
        self.total += more.total
        for rate, amounts in more.by_rate.items():
            held = self.by_rate.get(rate)
            self.by_rate[rate] = held + amounts if held else amounts
        if more.perceptions:
            self.perceptions = merged(*self.perceptions, *more.perceptions)


class Period(Struct, omit_defaults=True):
    opened_at: datetime | None = None  # when its first sale was opened
    sales: Tally = field(default_factory=Tally)
    credits: Tally = field(default_factory=Tally)
    issued: dict[str, int] = {}  # documents closed, by series
    cancelled: dict[str, int] = {}

    def tally_for(self, sale: Sale) -> Tally:
        return self.credits if sale.credit else self.sales

    def count_issued(self, *series: str) -> int:
        return sum(self.issued.get(name, 0) for name in series)

    def count_cancelled(self, *series: str) -> int:
        return sum(self.cancelled.get(name, 0) for name in series)

    @staticmethod
    def sum(periods: Iterable["Period"]) -> "Period":
        whole = Period()
        for period in periods:
            whole.sales.add(period.sales)
            whole.credits.add(period.credits)
            for counts, more in ((whole.issued, period.issued), (whole.cancelled, period.cancelled)):
                for series, count in more.items():
                    counts[series] = counts.get(series, 0) + count
        return whole
