"""Epson's numbers and codes."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated

from fiscalemu.emulator.core.fields import DEL, Context, Date, Raw
from fiscalemu.emulator.firmware.shared.implied import Implied
from fiscalemu.emulator.fiscal.money import ZERO
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus

ISSUERS: Mapping[str, TaxStatus] = {
    "I": TaxStatus.REGISTERED,
    "R": TaxStatus.NOT_REGISTERED,
    "N": TaxStatus.NOT_LIABLE,
    "E": TaxStatus.EXEMPT,
    "M": TaxStatus.MONOTRIBUTO,
}
BUYERS = {**ISSUERS, "F": TaxStatus.FINAL_CONSUMER}
DATE = Date(pivot=96)


class OrZero(Implied):
    """Its separator must be there, but it may be empty or DEL."""

    may_be_empty = True

    def parse(self, text: str, printer: Context) -> Decimal:
        return ZERO if text in ("", DEL) else super().parse(text, printer)


Day = Annotated[date, DATE]
Ignored = Annotated[str, Raw("ignored")]
PrintFlag = Annotated[str, Raw("'P' to print it")]
Quantity = Annotated[Decimal, Implied(5, 3)]
Price = Annotated[Decimal, Implied(7, 2)]
Rate = Annotated[Decimal, Implied(2, 2)]
Packages = Annotated[Decimal, OrZero(5, 0)]
AdjustmentRate = Annotated[Decimal, OrZero(0, 8)]
