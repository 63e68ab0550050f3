"""Numbers with implied decimals, as Epson and SAM4S write them."""

import re
from decimal import Decimal
from typing import Any

from fiscalemu.emulator.core.fields import Context, Field, is_digits, number_hint
from fiscalemu.emulator.core.formats import Format
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.shared.sale_rules import note_fractional_rate
from fiscalemu.emulator.fiscal.money import rounded

_WITH_POINT = re.compile(r"[0-9]+\.[0-9]*|\.[0-9]+")


class Implied(Field):
    """Digits, of which the last `decimals` are the fraction. `point`: it may be written with one instead."""

    def __init__(self, digits: int, decimals: int, *, point: bool = False, code: int | None = None) -> None:
        self.digits, self.decimals, self.point, self.code = digits, decimals, point, code

    def parse(self, text: str, printer: Context) -> Decimal:
        if is_digits(text):
            value = Decimal(text).scaleb(-self.decimals)
        elif self.point and _WITH_POINT.fullmatch(text):
            value = Decimal(text)
        else:
            how = "or a number with a point" if self.point else "with no point or sign"
            raise bad_field(f"must be digits with {self.decimals} implied decimals, {how}{self._hint(text)}")
        if value >= 10**self.digits:
            raise bad_field(f"has more than {self.digits} whole digits")
        return value

    def _hint(self, text: str) -> str:
        if text[0] == "-":
            return "; what subtracts is sent positive, with its qualifier"
        if _WITH_POINT.fullmatch(meant := text.strip().replace(",", ".")):
            return f"; {meant} is written {Decimal(meant).scaleb(self.decimals):.0f}"
        return number_hint(text)

    def describe(self, profile: Any) -> str:
        return f"{'n' * self.digits}({'.' if self.point else ''}{'n' * self.decimals})"


class Units(Implied):
    def parse(self, text: str, printer: Context) -> Decimal:
        value = super().parse(text, printer)
        if value and len(text) == 1:
            meant = text + "0" * self.decimals
            printer.note(
                f"is {value}: it has {self.decimals} implied decimals, and {text} is written {meant}"
            )
        return value


class Percent(Implied):
    def parse(self, text: str, printer: Context) -> Decimal:
        value = super().parse(text, printer)
        note_fractional_rate(printer, value, "2100")
        return value


def note_empty_line(printer: Context, quantity: Decimal, price: Decimal) -> None:
    if quantity and price and not rounded(quantity * price):
        printer.note(
            f"{quantity} x {price} comes to 0.00: a quantity and a price have implied decimals, "
            "so 2 at 60.50 is written 2000 and 6050"
        )


class Scaled(Format):
    """A reply's number: zero-padded to `width`, and without a point before its `decimals`."""

    def __init__(self, width: int, decimals: int = 2) -> None:
        self.width, self.decimals = width, decimals

    def write(self, value: Decimal, profile: Any) -> str:
        return f"{int(rounded(value, self.decimals).scaleb(self.decimals)):0{self.width}}"

    def describe(self, profile: Any) -> str:
        return f"{f'{self.width} digits' if self.width else 'digits'}, with {self.decimals} implied decimals"

    def understood(self, text: str, profile: Any) -> str:
        return f"{Decimal(text).scaleb(-self.decimals):f}" if is_digits(text.removeprefix("-")) else text
