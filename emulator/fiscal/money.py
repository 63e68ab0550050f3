"""Amounts are kept unrounded, and rounded half up only to be printed or sent."""

from decimal import ROUND_HALF_UP, Decimal

from msgspec import Struct

from fiscalemu.emulator.fiscal.precision import CONTEXT

ZERO = Decimal(0)
ONE = Decimal(1)
_PLAIN_PLACES = 6  # up to here `str` writes no exponent, and it is much quicker than a format
_STEPS = [ONE.scaleb(-places, CONTEXT) for places in range(15)]


def rounded(amount: Decimal, places: int = 2) -> Decimal:
    """Half up, and never minus zero."""
    result = amount.quantize(_STEPS[places], ROUND_HALF_UP, CONTEXT)
    return result if result else result.copy_abs()


def money(amount: Decimal, places: int = 2) -> str:
    value = rounded(amount, places)
    return str(value) if places <= _PLAIN_PLACES else f"{value:f}"


def with_comma(amount: Decimal, places: int = 2) -> str:
    return money(amount, places).replace(".", ",")


def _exact(amount: Decimal) -> Decimal:
    """Few enough decimals that sums lose no digit."""
    return amount.quantize(_STEPS[12])


class Amounts(Struct, frozen=True, omit_defaults=True):
    """An amount in its parts."""

    net: Decimal = ZERO
    vat: Decimal = ZERO
    percent_tax: Decimal = ZERO  # internal tax that follows discounts
    fixed_tax: Decimal = ZERO  # internal tax that does not
    vat_surcharge: Decimal = ZERO  # the extra VAT of a Responsable No Inscripto

    @staticmethod
    def from_net(
        net: Decimal, rate: Decimal, tax_rate: Decimal = ZERO, fixed_tax: Decimal = ZERO
    ) -> "Amounts":
        """`rate` (VAT) and `tax_rate` (internal tax) are fractions of the net amount."""
        return Amounts(
            _exact(net), _exact(net * rate), _exact(net * tax_rate) if tax_rate else ZERO, fixed_tax
        )

    @staticmethod
    def from_gross(
        gross: Decimal, rate: Decimal, tax_rate: Decimal = ZERO, fixed_tax: Decimal = ZERO
    ) -> "Amounts":
        """The parts add up to `gross` exactly."""
        net = (gross - fixed_tax) / (1 + rate + tax_rate)
        vat, tax = _exact(net * rate), _exact(net * tax_rate) if tax_rate else ZERO
        return Amounts(gross - fixed_tax - vat - tax, vat, tax, fixed_tax)

    @property
    def total(self) -> Decimal:
        return self.net + self.vat + self.percent_tax + self.fixed_tax + self.vat_surcharge

    @property
    def whole_vat(self) -> Decimal:
        return self.vat + self.vat_surcharge

    @property
    def internal_tax(self) -> Decimal:
        return self.percent_tax + self.fixed_tax

    @property
    def has_negative_part(self) -> bool:
        return rounded(min(self.net, self.vat, self.percent_tax, self.fixed_tax)) < 0

    def in_cents(self) -> "Amounts":
        """Each figure as it is printed. The two internal taxes are printed as one."""
        fixed = rounded(self.fixed_tax) if self.fixed_tax else ZERO
        return Amounts(
            rounded(self.net),
            rounded(self.vat),
            rounded(self.internal_tax) - fixed if self.percent_tax else ZERO,
            fixed,
            rounded(self.vat_surcharge) if self.vat_surcharge else ZERO,
        )

    def __add__(self, other: "Amounts") -> "Amounts":
        # A part that stays ZERO itself is left out when it is stored.
        return Amounts(
            self.net + other.net,
            self.vat + other.vat,
            self.percent_tax + other.percent_tax if other.percent_tax else self.percent_tax,
            self.fixed_tax + other.fixed_tax if other.fixed_tax else self.fixed_tax,
            self.vat_surcharge + other.vat_surcharge if other.vat_surcharge else self.vat_surcharge,
        )

    def __neg__(self) -> "Amounts":
        return Amounts(-self.net, -self.vat, -self.percent_tax, -self.fixed_tax, -self.vat_surcharge)

    def share(self, factor: Decimal) -> "Amounts":
        """That share of every part but the fixed tax."""
        net, vat, tax, surcharge = (
            _exact(part * factor) for part in (self.net, self.vat, self.percent_tax, self.vat_surcharge)
        )
        return Amounts(net, vat, tax, ZERO, surcharge)
