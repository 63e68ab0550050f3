"""The coefficients by which a host tells a printer of a percent internal tax. Rates are fractions."""

from decimal import Decimal

_ROUNDING = Decimal("0.0001")  # what a host may gain in working a coefficient out


def rate_from_net_share(coefficient: Decimal) -> Decimal:
    """The tax's rate on the net price, where the coefficient is net / (net + tax)."""
    return 1 / coefficient - 1


def rate_from_vat_share(coefficient: Decimal, vat_rate: Decimal) -> Decimal:
    """The same, where it is VAT / price. One past `most_vat_share` means no tax."""
    return max(vat_rate / coefficient - 1 - vat_rate, Decimal(0))


def most_vat_share(vat_rate: Decimal) -> Decimal:
    """VAT / price without an internal tax."""
    return vat_rate / (1 + vat_rate)


def can_be_vat_share(coefficient: Decimal, vat_rate: Decimal) -> bool:
    return coefficient <= most_vat_share(vat_rate) + _ROUNDING
