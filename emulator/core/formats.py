"""How a reply's values are written. Families add their own."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from datetime import date, time
from decimal import Decimal
from typing import Any

from fiscalemu.emulator.core.fields import PerModel, for_model
from fiscalemu.emulator.fiscal.money import money


class Format(ABC):
    @abstractmethod
    def write(self, value: Any, profile: Any) -> str: ...

    @abstractmethod
    def describe(self, profile: Any) -> str:
        """For the command reference."""

    def codes(self, profile: Any) -> Mapping[str, str]:
        """What each code means, if the field is one."""
        return {}

    def understood(self, text: str, profile: Any) -> str:
        """What was written, as a person would read it."""
        return self.codes(profile).get(text, text)


class Chars(Format):
    """Text as it is, padded with spaces to `width`."""

    def __init__(self, what: str = "text", width: PerModel[int] = 0) -> None:
        self.what, self.width = what, width

    def write(self, value: str, profile: Any) -> str:
        return value.ljust(for_model(self.width, profile))

    def describe(self, profile: Any) -> str:
        width = for_model(self.width, profile)
        return f"{self.what}, padded to {width} characters" if width else self.what


class Whole(Format):
    """A whole number, padded with zeros to `digits`."""

    def __init__(self, digits: PerModel[int] = 0) -> None:
        self.digits = digits

    def write(self, value: int, profile: Any) -> str:
        return str(value).zfill(for_model(self.digits, profile))

    def describe(self, profile: Any) -> str:
        digits = for_model(self.digits, profile)
        return f"{digits} digits" if digits else "a whole number"


class Pointed(Format):
    """A number with a decimal point, rounded half up."""

    def __init__(self, decimals: PerModel[int] = 2) -> None:
        self.decimals = decimals

    def write(self, value: Decimal, profile: Any) -> str:
        return money(value, for_model(self.decimals, profile))

    def describe(self, profile: Any) -> str:
        decimals = for_model(self.decimals, profile)
        return f"a number with {decimals} decimals" if decimals else "a whole number"


class Code(Format):
    """One of a few codes."""

    def __init__(self, meanings: PerModel[Mapping[str, str]]) -> None:
        self.meanings = meanings

    def write(self, value: str, profile: Any) -> str:
        return value

    def describe(self, profile: Any) -> str:
        return "a code"

    def codes(self, profile: Any) -> Mapping[str, str]:
        return for_model(self.meanings, profile)


class Stamp(Format):
    """A date or a time of day. `Stamp.NEVER`, a moment that has not come, is written as zeros."""

    NEVER: Any = False

    def __init__(self, pattern: str, spelt: str) -> None:
        self.pattern, self.spelt = pattern, spelt

    def write(self, value: date | time, profile: Any) -> str:
        return value.strftime(self.pattern) if value else "0" * len(self.spelt)

    def describe(self, profile: Any) -> str:
        return self.spelt


YYMMDD, HHMMSS = Stamp("%y%m%d", "YYMMDD"), Stamp("%H%M%S", "HHMMSS")
