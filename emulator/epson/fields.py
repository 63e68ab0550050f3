"""Epson's numbers and codes, and commands whose first field decides what the others are."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from fiscalemu.emulator.core.commands import Command, CommandTable, Reply
from fiscalemu.emulator.core.fields import Context, Date, Field, Raw
from fiscalemu.emulator.core.rejection import Rejection, bad_field
from fiscalemu.emulator.fiscal.money import ZERO
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
from fiscalemu.emulator.implied import Implied

DEL = "\x7f"  # leaves a field out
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


class Loose(Raw):
    """Any value passes the parser, and `meaning` says which ones count."""

    def __init__(self, meaning: str) -> None:
        self.meaning = meaning

    def describe(self, profile: Any) -> str:
        return self.meaning


class Variants(Raw):
    """The fields after the first. Each value of the first has a command of its own in `table`."""

    def __init__(self) -> None:
        self.table = CommandTable(surplus="warn")

    def run(self, key: int, printer: Context, fields: Sequence[str]) -> Reply:
        variant = self.table[key]
        return variant.handler(printer, *variant.parse(fields, printer, self.table.surplus))

    def describe(self, profile: Any) -> str:
        def fields(variant: Command) -> str:
            found = [f"{each.name} ({each.field.describe(profile)})" for each in variant.parameters[1:]]
            return ", ".join(found) or "none"

        return "; ".join(f"for {variant.name}: {fields(variant)}" for variant in self.table.values())


def parse_later(field: Field, text: str, printer: Context, position: int, name: str) -> Any:
    """Parse a `Loose` field once the handler knows that it counts."""
    try:
        return field.parse(text, printer)
    except Rejection as rejection:
        raise bad_field(f"field {position} ({name}) {text!r} {rejection.reason}") from None


Day = Annotated[date, DATE]
Ignored = Annotated[str, Loose("ignored")]
PrintFlag = Annotated[str, Loose("'P' to print it")]
Quantity = Annotated[Decimal, Implied(5, 3)]
Price = Annotated[Decimal, Implied(7, 2)]
Rate = Annotated[Decimal, Implied(2, 2)]
Packages = Annotated[Decimal, OrZero(5, 0)]
AdjustmentRate = Annotated[Decimal, OrZero(0, 8)]
