"""One document's money. Its size does not grow with the items, which are in the document's log."""

from collections.abc import Mapping
from decimal import Decimal
from operator import attrgetter
from typing import Literal

from msgspec import Struct, structs

from fiscalemu.emulator.fiscal.money import ZERO, Amounts, rounded
from fiscalemu.emulator.fiscal.precision import with_own_decimals

ItemKind = Literal["sale", "return", "discount", "surcharge"]
_AMOUNT = attrgetter("amount")


class Item(Struct, frozen=True, omit_defaults=True):
    """A line of a sale. What subtracts has negative `amounts`, and a return a negative `quantity` too."""

    description: str
    quantity: Decimal
    unit_price: Decimal  # as the host sent it
    rate: str  # "21.00"; "E" exempt, "N" untaxed; empty if it is spread over every rate
    amounts: Amounts
    kind: ItemKind = "sale"
    key: str = ""  # what a return must share with the sale that it undoes
    details: dict[str, str] = {}

    @property
    @with_own_decimals
    def total(self) -> Decimal:
        return rounded(self.amounts.total)


class Payment(Struct, frozen=True, omit_defaults=True):
    description: str
    amount: Decimal
    details: dict[str, str] = {}


class Perception(Struct, frozen=True, omit_defaults=True):
    """A tax collected on top of the sale."""

    description: str
    amount: Decimal
    rate: str = ""  # the VAT rate that it goes with; empty for a general one
    details: dict[str, str] = {}


def merged(*perceptions: Perception) -> list[Perception]:
    """One for each description and rate, in the order in which they first came."""
    sums: dict[tuple[str, str], Decimal] = {}
    for perception in perceptions:
        key = perception.description, perception.rate
        sums[key] = sums.get(key, ZERO) + perception.amount
    return [Perception(description, amount, rate) for (description, rate), amount in sums.items()]


def details_of(given: Mapping[str, str]) -> dict[str, str]:
    """`details` hold only what has a value."""
    return {name: value for name, value in given.items() if value}


class Sale(Struct, omit_defaults=True):
    credit: bool = False  # it adds to the day's credits, not to its sales
    amounts: Amounts = Amounts()
    by_rate: dict[str, Amounts] = {}
    quantity: Decimal = ZERO
    perceptions: list[Perception] = []
    payments: list[Payment] = []

    @property
    def perceived(self) -> Decimal:
        return sum(map(_AMOUNT, self.perceptions), ZERO)

    @property
    def total(self) -> Decimal:
        """What the customer pays, in cents."""
        return rounded(self.amounts.total + self.perceived if self.perceptions else self.amounts.total)

    @property
    def paid(self) -> Decimal:
        return sum(map(_AMOUNT, self.payments), ZERO)

    @property
    def balance(self) -> Decimal:
        """What is still owed; the change if negative."""
        return self.total - self.paid

    def add(self, rate: str, amounts: Amounts) -> None:
        held = self.by_rate.get(rate)
        self.by_rate[rate] = held + amounts if held else amounts
        self.amounts += amounts

    def adjustable(self, *, net: bool) -> Decimal:
        """What a general discount is a share of."""
        return self.amounts.net if net else self.amounts.total - self.amounts.fixed_tax

    def adjust(self, amount: Decimal, *, net: bool) -> Amounts:
        """Spread a surcharge, or a discount if negative, over every rate. `adjustable` must not be zero."""
        factor = amount / self.adjustable(net=net)
        shares = {rate: held.share(factor) for rate, held in self.by_rate.items()}
        spread = sum(shares.values(), Amounts())
        # The last decimal's rounding goes to the largest rate, so that the whole is exact.
        largest = max(shares, key=lambda rate: abs(shares[rate].net))
        missing = amount - (spread.net if net else spread.total)
        shares[largest] = structs.replace(shares[largest], net=shares[largest].net + missing)
        for rate, share in shares.items():
            self.add(rate, share)
        return spread + Amounts(missing)
