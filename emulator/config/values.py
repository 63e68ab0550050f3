"""Settings as people write them. A reader returns the clean value, or raises ValueError."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from fiscalemu.emulator.core.config import ConfigError
from fiscalemu.emulator.link.frames import CODE_PAGE

Reader = Callable[[Any], Any]

_AMOUNT = re.compile(r"(\d+|\d{1,3}(?:\.\d{3})+(?=,)|\d{1,3}(?:,\d{3})+(?=\.))(?:[.,](\d\d?))?", re.ASCII)


def expected(what: str, value: object) -> ValueError:
    shown = repr(value) if isinstance(value, str) else "a table" if isinstance(value, Mapping) else str(value)
    return ValueError(f"expected {what}, not {shown[:80]}.")


def entries(table: object) -> dict[str, Any]:
    """A table whose keys are in lower case, with `_` for `-`."""
    if not isinstance(table, Mapping):
        raise expected("a table", table)
    found: dict[str, Any] = {}
    for key, value in table.items():
        name = re.sub("[- ]", "_", str(key).strip().lower())
        if name in found:
            raise ConfigError(f"{key}: this key is given twice.")
        found[name] = value
    return found


def read_table(table: object, readers: Mapping[str, Reader] | Reader) -> dict[str, Any]:
    """With one reader, any key is allowed. An error starts with the whole path of its key."""
    values = {}
    for key, value in entries(table).items():
        if not callable(readers) and key not in readers:
            raise ConfigError(f"{key}: there is no such key. {_hint(key, readers)}")
        try:
            if value is not None:
                values[key] = (readers if callable(readers) else readers[key])(value)
        except ValueError as error:
            raise ConfigError(f"{key}{'.' if isinstance(error, ConfigError) else ': '}{error}") from None
    return values


def _hint(key: str, known: Collection[str]) -> str:
    from difflib import get_close_matches

    guess = "".join(f"Did you mean {name}? " for name in get_close_matches(key, known, 1))
    return f"{guess}Expected one of {', '.join(known)}."


def string(value: object) -> str:
    if not isinstance(value, str):
        raise expected("a text in quotes", value)
    return value


def printable(value: object) -> str:
    text = unicodedata.normalize("NFC", string(value))
    for character in text:
        if character < " " or not character.encode(CODE_PAGE, "ignore"):
            raise ValueError(f"expected text in code page 437, which cannot print {character!r}.")
    return text


def switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise expected("true or false", value)
    return value


def choice(*names: str) -> Callable[[object], str]:
    def read(value: object) -> str:
        name = re.sub("[_ ]", "-", str(getattr(value, "value", value)).strip().lower())
        if name not in names:
            raise expected(f"one of {', '.join(names)}", value)
        return name

    return read


def whole(least: int, most: int) -> Callable[[object], int]:
    def read(value: object) -> int:
        text = str(value).strip()
        if not (re.fullmatch("[0-9]{1,20}", text) and least <= int(text) <= most):
            raise expected(f"a whole number from {least} to {most}", value)
        return int(text)

    return read


def amount(most: str) -> Callable[[object], Decimal]:
    """Three digits after the only separator are refused: 1.000 is one, or a thousand."""

    def read(value: object) -> Decimal:
        if found := _AMOUNT.fullmatch(str(value).strip()):
            number = Decimal(f"{re.sub('[.,]', '', found[1])}.{(found[2] or '').ljust(2, '0')}")
            if number <= Decimal(most):
                return number
        raise expected(f"a number from 0 to {most}, with at most 2 decimals and no thousands mark", value)

    return read


def day(value: object) -> date:
    """A date with the year last is taken only if it can be read in one way."""
    text = str(value.date() if isinstance(value, datetime) else value).strip()
    readings = set()
    for layout in ("%Y-%m-%d", "%d-%m-%Y", "%m-%d-%Y"):
        with suppress(ValueError):
            readings.add(datetime.strptime(re.sub("[/.]", "-", text), layout).date())
    if len(readings) > 1:
        raise ValueError(
            f"{text!r} can be read in two ways. Write {' or '.join(sorted(map(str, readings)))}."
        )
    if not readings or not 1900 <= min(readings).year <= 2095:
        raise expected("a date from 1900 to 2095, such as 2024-03-01", value)
    return readings.pop()
