"""What is accumulated between two closes: the fiscal day (Z) or the cashier's shift (X)."""

from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal

from msgspec import Struct, field

from fiscalemu.emulator.fiscal.money import ZERO, Amounts
from fiscalemu.emulator.fiscal.sale import Perception, Sale, merged


class Tally(Struct, omit_defaults=True):
    """`total` adds what each document charged, in cents. Its parts stay unrounded."""

    total: Decimal = ZERO
    by_rate: dict[str, Amounts] = {}
    perceptions: list[Perception] = []  # one per description and rate

    @property
    def amounts(self) -> Amounts:
        return sum(self.by_rate.values(), Amounts())

    @property
    def perceived(self) -> Decimal:
        return sum((perception.amount for perception in self.perceptions), ZERO)

    def add(self, more: "Sale | Tally") -> None:
        self.total += more.total
        for rate, amounts in more.by_rate.items():
            self.by_rate[rate] = self.by_rate.get(rate, Amounts()) + amounts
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
