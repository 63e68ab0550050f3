"""The 65 fixed lines that head and end documents (appendices B to F)."""

from collections.abc import Mapping
from typing import Any

from fiscalemu.emulator.core.config import ConfigError
from fiscalemu.emulator.core.fields import DEL, Context, Field
from fiscalemu.emulator.core.firmware import configured_text
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.epson.paper.grid import Shown
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter
from fiscalemu.emulator.firmware.epson.text import (
    barcode_of,
    check_characters,
    check_encoding,
    printable_barcode,
    without_total,
)
from fiscalemu.emulator.firmware.shared.markup import styled_line
from fiscalemu.emulator.fiscal.taxpayer import Owner
from fiscalemu.render.lines import Barcode

LAST_LINE = 65
_TRAILER = range(11, 21)
_GROSS_INCOME, _ACTIVITY_START = 57, 62


class FixedText(Field):
    """Kept as it came, style bytes and all, so that 0x5E can give it back."""

    def parse(self, text: str, printer: Context) -> str:
        kept = _kept(text, printer.profile)
        if not barcode_of(kept):
            check_encoding(text, printer)
        return kept

    def describe(self, profile: Any) -> str:
        barcode = "; a barcode in lines 11 to 20" if profile.barcodes else ""
        return f"text, cut at {profile.fixed_text} bytes; DEL (0x7F) erases the line{barcode}"


def _kept(text: str, profile: Any) -> str:
    if printable_barcode(text, profile):
        return text
    check_characters(text)
    return without_total(text)[: profile.fixed_text]


def store(lines: dict[int, str], number: int, text: str) -> None:
    if number not in _TRAILER and barcode_of(text):
        raise bad_field(f"is a barcode, which goes only in the trailer's lines, 11 to 20, not in {number}")
    if text in ("", DEL):
        lines.pop(number, None)
    else:
        lines[number] = text


def configured(printer: EpsonPrinter, owner: Owner, headers: Mapping[int, str]) -> dict[int, str]:
    """Two of the owner's data are no part of an Epson's fiscal memory, and start as fixed lines."""
    lines: dict[int, str] = {}
    from_owner = {
        _GROSS_INCOME: f"Ing. Brutos: {owner.gross_income}",
        _ACTIVITY_START: f"FECHA INICIO ACTIV.: {owner.activity_start:%d/%m/%y}",
    }
    for number, text in {**from_owner, **headers}.items():
        name = f"headers.{number}" if number in headers else "owner.gross_income"
        if not 1 <= number <= LAST_LINE:
            raise ConfigError(f"{name}: expected a line number from 1 to {LAST_LINE}.")
        with configured_text(name):
            kept = _kept(text, printer.profile)
            if number in headers and len(kept) < len(text):
                raise bad_field(f"has {len(text)} characters, and the most is {printer.profile.fixed_text}")
            store(lines, number, kept)
    return lines


def line(printer: EpsonPrinter, number: int) -> Shown:
    """A line that is no trailer's, or nothing."""
    return styled_line(printer.memory.headers.get(number, "").replace(DEL, ""))


def lines(printer: EpsonPrinter, first: int, last: int) -> list[Shown | Barcode]:
    """Those that are set."""
    stored = printer.memory.headers
    numbers = (number for number in range(first, last + 1) if number in stored)
    return [barcode_of(stored[number]) or line(printer, number) for number in numbers]
