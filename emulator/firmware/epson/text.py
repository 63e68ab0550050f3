"""Fiscal text: its characters, styles and barcodes (appendix I), and the word that it may not spell."""

import re
from typing import Annotated, Any

from msgspec import structs

from fiscalemu.emulator.core.fields import DEL, Context, Field, PerModel, encoding_hint, for_model, is_digits
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.epson.paper.grid import Shown, cut, plain
from fiscalemu.emulator.firmware.shared.markup import (
    BARCODE_CHARACTERS,
    barcode_in,
    styled_line,
    without_styles,
)
from fiscalemu.emulator.link.frames import CODE_PAGE
from fiscalemu.render.lines import Barcode

_ITF, _ITF_UNCAPTIONED = BARCODE_CHARACTERS[3], BARCODE_CHARACTERS[4]
_CODE_39 = BARCODE_CHARACTERS[1:3]
_FORBIDDEN = re.compile(f"[\x00-\x1f{bytes(range(0xE0, 0xF0)).decode(CODE_PAGE)}]")
# In Windows-1252, the bytes of three styles are ñ, ó and ú.
_STYLE_IN_WORD = re.compile(f"[A-Za-z][{bytes([0xF1, 0xF3, 0xFA]).decode(CODE_PAGE)}][a-z]")
_O, _A = "O0@óòôö", "A@áàâäå"
_GAP = f"[^A-Z0-9{_O}{_A}]*"  # it shares no character with the letters, or matching takes seconds
_TOTAL = re.compile(f"(T{_GAP}[{_O}]{_GAP}T{_GAP}n?)[{_A}]({_GAP})L", re.IGNORECASE)


def without_total(text: str) -> str:
    """Only the printer may print TOTAL, however it is spelled: its last two letters become points."""
    return _TOTAL.sub(r"\1.\2.", text)


def check_characters(text: str) -> None:
    if found := _FORBIDDEN.search(text):
        byte = found[0].encode(CODE_PAGE)[0]
        rule = (
            "control characters are no fiscal text"
            if byte < 0x20
            else "0xE1 to 0xEC start a barcode, which stands alone in a trailer line or a non-fiscal text"
        )
        raise bad_field(f"has the byte 0x{byte:02X}: {rule}{encoding_hint(text)}")


def check_encoding(text: str, printer: Context) -> None:
    if not text.isascii() and (
        hint := encoding_hint(text if _STYLE_IN_WORD.search(text) else without_styles(text))
    ):
        printer.note(f"will not print as meant{hint}")


def barcode_of(text: str) -> Barcode | None:
    """The barcode that the whole of `text` is. Raises `ValueError` if it only starts like one."""
    start, data, end = text[:1], text[1:-1], text[-1:]
    if start in (_ITF, _ITF_UNCAPTIONED) and is_digits(data):
        from stdnum.ean import calc_check_digit

        data += calc_check_digit(data)
        text = start + data + "0" * (len(data) % 2) + end
    elif len(data) > 2 and start in _CODE_39 and data[0] == data[-1] == "*":
        text = start + data[1:-1] + end
    barcode = barcode_in(text)
    return structs.replace(barcode, caption=False) if barcode and start == _ITF_UNCAPTIONED else barcode


def printable_barcode(text: str, profile: Any) -> Barcode | None:
    try:
        barcode = barcode_of(text)
    except ValueError as error:
        raise bad_field(
            f"{error}{encoding_hint(text[:2]) if text[-1] != BARCODE_CHARACTERS[0] else ''}"
        ) from None
    if barcode and not profile.barcodes:
        raise bad_field(f"is a barcode, and the {profile.id} prints none")
    if barcode and len(text) > profile.fixed_text:
        raise bad_field(f"is a barcode of more than {profile.fixed_text} bytes")
    return barcode


class Text(Field):
    """Cut at `columns`. Empty or DEL, it is empty. `may_say_total`: it is a buyer's datum."""

    may_be_empty = True

    def __init__(self, columns: PerModel[int], *, may_say_total: bool = False) -> None:
        self.columns, self.may_say_total = columns, may_say_total

    def parse(self, text: str, printer: Context) -> Shown:
        check_characters(text)
        check_encoding(text, printer)
        text = text.replace(DEL, "")
        styled = styled_line(text if self.may_say_total else without_total(text))
        shown = cut(styled, for_model(self.columns, printer.profile))
        return shown if plain(shown) else ""

    def describe(self, profile: Any) -> str:
        return f"text, cut at {for_model(self.columns, profile)}"


class TextOrBarcode(Field):
    may_be_empty = True
    _text = Text(lambda profile: max(profile.columns, profile.slip_columns, *profile.sheet_columns.values()))

    def parse(self, text: str, printer: Context) -> Shown | Barcode:
        return printable_barcode(text, printer.profile) or self._text.parse(text, printer)

    def describe(self, profile: Any) -> str:
        return "text, cut at the margin" + (", or a barcode" if profile.barcodes else "")


ItemText = Annotated[Shown, Text(lambda profile: profile.item_text)]
ExtraText = Annotated[Shown, Text(lambda profile: profile.extra_text)]
PaymentText = Annotated[Shown, Text(lambda profile: profile.payment_text)]
