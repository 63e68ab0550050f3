"""The kinds of field of SAM4S commands (1.04)."""

import re
from collections.abc import Mapping
from datetime import date, time
from decimal import Decimal
from typing import Annotated, Any

from fiscalemu.emulator.core.fields import (
    DEL,
    Context,
    Date,
    Es,
    Field,
    Integer,
    PerModel,
    Raw,
    Time,
    encoding_hint,
    for_model,
    is_digits,
    one_of,
)
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.shared.implied import Implied
from fiscalemu.emulator.firmware.shared.markup import BARCODE_CHARACTERS, barcode_in, without_styles
from fiscalemu.emulator.firmware.shared.rg3561.tables import EXEMPT, UNTAXED
from fiscalemu.emulator.firmware.shared.sale_rules import note_fractional_rate
from fiscalemu.emulator.fiscal.money import money, rounded
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
from fiscalemu.emulator.link.frames import CODE_PAGE
from fiscalemu.models.sam4s import Sam4sProfile

_NO_SYMBOLOGY = b"\xed".decode(CODE_PAGE)
_CONTROL = re.compile(r"[\x00-\x1f]")
_BARCODE = re.compile(f"[{BARCODE_CHARACTERS[1:]}].*{BARCODE_CHARACTERS[0]}")
_STYLED_WORD = re.compile(r"(?<![A-Za-z])[^\x00-\x7f]")


class Text(Field):
    """TXT. DEL stands for no text. Without a `length` it takes any, and paper wraps it."""

    may_be_empty = True

    def __init__(self, length: PerModel[int] = 0) -> None:
        self.length = length

    def parse(self, text: str, printer: Context) -> str:
        if not text.isascii() and _BARCODE.search(text):
            raise bad_field("holds a barcode, which only 0x49 and 0x5D print", Error.BARCODE_NOT_ALLOWED)
        return self._checked(text, text, encoding_hint(text), printer)

    def _checked(self, text: str, printed: str, hint: str, printer: Context) -> str:
        if found := _CONTROL.search(text):
            raise bad_field(f"has the byte 0x{ord(found[0]):02X}, and text is 0x20 to 0xFF", Error.TEXT)
        if 0 < (length := for_model(self.length, printer.profile)) < len(printed):
            raise bad_field(f"has {len(printed)} characters, and the most is {length}{hint}", Error.TOO_LONG)
        if hint:
            printer.note(f"is printed as it stands{hint}")
        return text.replace(DEL, "")

    def describe(self, profile: Sam4sProfile) -> str:
        length = for_model(self.length, profile)
        return f"text, up to {length}" if length else "text"


class RichText(Text):
    """TXT++: a line with styles, or a barcode. A lone DEL is kept, for the handler to print nothing."""

    def __init__(self) -> None:
        super().__init__(lambda profile: profile.columns)

    def parse(self, text: str, printer: Context) -> str:
        if text == DEL:
            return text
        if text.startswith(_NO_SYMBOLOGY) and text.endswith(BARCODE_CHARACTERS[0]):
            raise bad_field(
                "starts with 0xED, which is no kind of barcode: they are 0xE1 to 0xEC", Error.BARCODE
            )
        try:
            barcode = barcode_in(text)
        except ValueError as error:
            raise bad_field(f"{error}{encoding_hint(text)}", Error.BARCODE) from None
        if barcode:
            return self._checked(text, barcode.data, "", printer)
        if _BARCODE.search(text):
            raise bad_field("has text beside a barcode, which must fill the line alone", Error.BARCODE)
        # A style byte reads as an accent in Windows-1252, so only one inside a word is suspect.
        hint = encoding_hint(text)
        suspect = "UTF-8" in hint or encoding_hint(_STYLED_WORD.sub("", text))
        return self._checked(text, without_styles(text), hint if suspect else "", printer)

    def describe(self, profile: Sam4sProfile) -> str:
        return f"{super().describe(profile)}, with styles; or a barcode"


class Coded(Field):
    """One of a list. Numbers may have leading zeros. The handler gets the code's value."""

    def __init__(self, options: Mapping[str, object], code: int = Error.PARAMETER) -> None:
        self.options, self.code = options, code

    def codes(self, profile: Sam4sProfile) -> Mapping[str, str]:
        ordered = sorted(self.options, key=lambda code: (0, int(code)) if is_digits(code) else (1, 0))
        return {code: self._meaning(self.options[code]) for code in ordered}

    def _meaning(self, value: object) -> str:
        return value.spelt if isinstance(value, TaxStatus) else str(value)

    def parse(self, text: str, printer: Context) -> object:
        key = str(int(text)) if is_digits(text) else text
        if key not in self.options:
            raise bad_field(f"must be {one_of(self.codes(printer.profile), str)}")
        return self.options[key]

    def describe(self, profile: Sam4sProfile) -> str:
        return "a code"


class Numbered(Coded):
    """One of a list of numbers, each with its meaning."""

    def __init__(self, meanings: Mapping[int, str], code: int = Error.PARAMETER) -> None:
        super().__init__({str(number): number for number in meanings}, code)
        self._meanings: Mapping[Any, str] = meanings

    def _meaning(self, value: object) -> str:
        return self._meanings[value] or "none"


class Money(Implied):
    """An amount that is not multiplied, so it is rounded to cents."""

    def __init__(self) -> None:
        super().__init__(10, 2, point=True, code=Error.AMOUNT)

    def parse(self, text: str, printer: Context) -> Decimal:
        return rounded(super().parse(text, printer))


class Percent(Implied):
    def __init__(self) -> None:
        super().__init__(2, 2, point=True, code=Error.VAT_RATE)

    def parse(self, text: str, printer: Context) -> Decimal:
        rate = super().parse(text, printer)
        if rate != rounded(rate):
            raise bad_field("has more than 2 decimals")
        note_fractional_rate(printer, rate, "2100 or 21.00")
        return rate


class VatRate(Field):
    """Gives the rate with two decimals, or its letter."""

    code = Error.VAT_RATE
    _percent = Percent()

    def parse(self, text: str, printer: Context) -> str:
        return text if text in (EXEMPT, UNTAXED) else money(self._percent.parse(text, printer))

    def describe(self, profile: Sam4sProfile) -> str:
        return f"{self._percent.describe(profile)}, 'E' exempt or 'N' untaxed"


class Gtin(Field):
    def parse(self, text: str, printer: Context) -> str:
        if not text.strip(f"0 {DEL}"):
            return ""
        if not is_digits(text) or len(text) not in (8, 12, 13):
            code = Error.TOO_LONG if len(text) > 13 else Error.BARCODE
            raise bad_field(f"must be {self.describe(printer.profile)}", code)
        from stdnum.ean import calc_check_digit

        if (digit := calc_check_digit(text[:-1])) != text[-1]:
            printer.note(f"has a wrong check digit: it should end in {digit}")
        return text

    def describe(self, profile: Sam4sProfile) -> str:
        return "a GTIN of 8, 12 or 13 digits"


class FullDate(Date):
    def __init__(self) -> None:
        super().__init__(code=Error.DATE)

    def parse(self, text: str, printer: Context) -> date:
        return super().parse(_six_digits(text, "YYMMDD"), printer)


class FullTime(Time):
    def __init__(self) -> None:
        super().__init__(Error.TIME)

    def parse(self, text: str, printer: Context) -> time:
        return super().parse(_six_digits(text, "HHMMSS"), printer)


def _six_digits(text: str, form: str) -> str:
    """Unlike the other brands, this one lets no leading zero go."""
    if len(text) != len(form):
        raise bad_field(f"must be six digits, as {form}")
    return text


Plain = Annotated[str, Text()]
Rich = Annotated[str, RichText()]
Reserved = Annotated[str, Raw("ignored"), Es("Reservado")]
Amount = Annotated[Decimal, Money()]
OptionalAmount = Annotated[Decimal | None, Money()]
Matrix = Annotated[str, Gtin(), Es("Código matrix")]
Day = Annotated[date, FullDate()]
OptionalDay = Annotated[date | None, FullDate()]
ZNumber = Annotated[int, Integer(1, 99999, Error.Z_NUMBER), Es("Número de Z", "Z number")]
