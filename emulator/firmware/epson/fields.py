"""Epson's numbers and codes."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from fiscalemu.emulator.core.fields import DEL, Choice, Context, Date, Es, Raw
from fiscalemu.emulator.firmware.shared.codes import PAYMENT_QUALIFIERS, QUALIFIERS
from fiscalemu.emulator.firmware.shared.implied import Implied, Percent, Units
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


class UnitPrice(Implied):
    def parse(self, text: str, printer: Context) -> Decimal:
        pointed = printer.profile.pointed_prices
        if pointed == "no" or not _POINTED.fullmatch(text):
            return super().parse(text, printer)
        if pointed == "tolerated":
            printer.warn("has a point, and this model is known to take only implied decimals")
        return Decimal(text)

    def describe(self, profile: Any) -> str:
        return super().describe(profile) + (", or nnnnnnn.nnnn" if profile.pointed_prices == "yes" else "")


_POINTED = re.compile(r"[0-9]{1,7}\.[0-9]{1,4}")
STATUS_MEANINGS = {code: status.spelt for code, status in BUYERS.items()}
Day = Annotated[date, DATE, Es("Fecha")]
Ignored = Annotated[str, Raw("ignored")]
PrintFlag = Annotated[str, Raw("'P' to print it")]
Quantity = Annotated[Decimal, Units(5, 3), Es("Cantidad")]
Price = Annotated[Decimal, UnitPrice(7, 2), Es("Monto del ítem")]
Rate = Annotated[Decimal, Percent(2, 2), Es("Tasa impositiva", "VAT rate")]
Qualifier = Annotated[str, Choice("MmRr", meanings=QUALIFIERS), Es("Calificador de línea de ítem")]
Settling = Annotated[str, Choice("TtDRC", meanings=PAYMENT_QUALIFIERS), Es("Calificador de pago")]
Storage = Annotated[
    str,
    Choice("CG", meanings={"C": "usual", "G": "keep it for a pharmacy's DNFH"}),
    Es("Formato para almacenar los datos"),
]
Packages = Annotated[Decimal, OrZero(5, 0), Es("Unidades o bultos vendidos")]
AdjustmentRate = Annotated[Decimal, OrZero(0, 8), Es("Tasa de ajuste variable")]
