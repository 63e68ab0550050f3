"""Numbers with implied decimals, as Epson and SAM4S write them."""

import re
from decimal import Decimal
from typing import Any

from fiscalemu.emulator.core.fields import Context, Field, is_digits
from fiscalemu.emulator.core.formats import Format
from fiscalemu.emulator.core.rejection import bad_field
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
            raise bad_field(f"must be digits with {self.decimals} implied decimals, {how}")
        if value >= 10**self.digits:
            raise bad_field(f"has more than {self.digits} whole digits")
        return value

    def describe(self, profile: Any) -> str:
        return f"{'n' * self.digits}({'.' if self.point else ''}{'n' * self.decimals})"


def cents(amount: Decimal, width: int) -> str:
    """Zero-padded and without a point, for a reply."""
    return f"{int(rounded(amount) * 100):0{width}}"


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
