"""The kinds of field of Hasar commands (2.2)."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from fiscalemu.emulator.core.fields import (
    OFTEN_LEFT_OUT,
    Choice,
    Context,
    Date,
    Deferred,
    Es,
    Field,
    Flag,
    Integer,
    OnlyOn,
    PerModel,
    Shortcut,
    encoding_hint,
    for_model,
    is_digits,
    number_hint,
    parse_later,
)
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.hasar.memory import InternalTax
from fiscalemu.emulator.firmware.shared.sale_rules import note_fractional_rate
from fiscalemu.emulator.fiscal.internal_tax import rate_from_net_share
from fiscalemu.emulator.fiscal.money import money
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, is_dashed_cuit
from fiscalemu.emulator.link.frames import CODE_PAGE
from fiscalemu.models.hasar import HasarProfile

WIDE = b"\xf4".decode(CODE_PAGE)  # starts a double-width line
EVERY_RATE = "**.**"
TAX_STATUSES = {
    "I": TaxStatus.REGISTERED,
    "N": TaxStatus.NOT_REGISTERED,
    "E": TaxStatus.EXEMPT,
    "A": TaxStatus.NOT_LIABLE,
    "C": TaxStatus.FINAL_CONSUMER,
    "B": TaxStatus.CAPITAL_GOODS,
    "M": TaxStatus.MONOTRIBUTO,
    "S": TaxStatus.SOCIAL_MONOTRIBUTO,
    "V": TaxStatus.OCCASIONAL,
    "W": TaxStatus.SOCIAL_OCCASIONAL,
    "T": TaxStatus.UNCATEGORISED,
}

_FORBIDDEN = re.compile(f"[^{re.escape(bytes(range(0x20, 0xB0)).decode(CODE_PAGE))}]")
_TOTAL = re.compile(r"(t[\W_]*)[o0](?=[\W_]*t[\W_]*a[\W_]*l)", re.IGNORECASE)
_NUMBER = re.compile(r"([+-]?)([0-9]*)(?:(\.)([0-9]*))?")
_ASTERISKS = re.compile(r"\*{1,5}|\*{1,2}\.\*{1,2}")
_LEAST_COEFFICIENT = Decimal("0.001")
_NO_TAX = InternalTax()


class Text(Field):
    """`wide`: what a leading 0xF4 does to text past half the length. A `length` of 0 takes any, to be cut."""

    def __init__(
        self,
        length: PerModel[int],
        *,
        wide: Literal["no", "cuts", "halves"] = "no",
        allows_total: bool = False,
    ) -> None:
        self.length, self.wide, self.allows_total = length, wide, allows_total

    def parse(self, text: str, printer: Context) -> str:
        body = text.removeprefix(WIDE)
        if found := _FORBIDDEN.search(body):
            byte = found[0].encode(CODE_PAGE, "replace")[0]
            raise bad_field(f"has the byte 0x{byte:02X}, and text is 0x20 to 0xAF{encoding_hint(body)}")
        length = for_model(self.length, printer.profile)
        if 0 < length < len(body):
            hint = "; a CUIT goes without dashes" if is_dashed_cuit(body) else encoding_hint(body)
            raise bad_field(f"has {len(body)} characters, and the most is {length}{hint}")
        if not body.isascii() and (hint := encoding_hint(body)):
            printer.note(f"will not print as it was meant{hint}")
        mark = text[: len(text) - len(body)]
        if mark and self.wide == "no":
            printer.warn("asks for double width (0xF4), which only 0x41, 0x49, 0x5D and 0x5F print")
            mark = ""
        elif mark and self.wide == "halves" and len(body) > length // 2:
            printer.warn(f"has {len(body)} characters, and a double-width line takes {length // 2}")
        hides_total = not self.allows_total and _TOTAL.search(body)
        return mark + (_TOTAL.sub(r"\1#", body) if hides_total else body)

    def shortcut(self, profile: HasarProfile) -> Shortcut:
        return Shortcut(
            f"(?!.*(?ai:{_TOTAL.pattern}))[ -~]{{1,{for_model(self.length, profile) or ''}}}", str
        )

    def describe(self, profile: HasarProfile) -> str:
        length = for_model(self.length, profile)
        return f"text, up to {length}" if length else "text, cut to fit"


class Digits(Field):
    """A code, kept as it was sent."""

    def __init__(self, length: int) -> None:
        self.length = length

    def parse(self, text: str, printer: Context) -> str:
        if not is_digits(text) or len(text) > self.length:
            raise bad_field(f"must be {self.describe(printer.profile)}")
        return text

    def describe(self, profile: HasarProfile) -> str:
        return f"up to {self.length} digits"


class Number(Field):
    def __init__(
        self,
        digits: PerModel[int],
        decimals: PerModel[int] = 2,
        *,
        signed: bool = True,
        may_be_whole: PerModel[bool] = False,
    ) -> None:
        self.digits, self.decimals, self.signed, self.may_be_whole = digits, decimals, signed, may_be_whole

    def parse(self, text: str, printer: Context) -> Decimal:
        profile = printer.profile
        found = _NUMBER.fullmatch(text)
        if not found or not (found[2] or found[4]):
            raise bad_field(f"must be a number, as {self.describe(profile)}{number_hint(text)}")
        sign, whole, _, decimals = found.groups("")
        if len(whole.lstrip("0")) > (most := for_model(self.digits, profile)):
            raise bad_field(f"has more than {most} digits before the point")
        if len(decimals) > (most := for_model(self.decimals, profile)):
            raise bad_field(f"has {len(decimals)} decimals, and the {profile.id} takes {most}")
        if sign == "-" and not self.signed:
            raise bad_field("must not be negative")
        if not decimals and not profile.point_optional and not for_model(self.may_be_whole, profile):
            printer.warn("lacks the decimal point and digit that the manual requires")
        return Decimal(text)

    def shortcut(self, profile: HasarProfile) -> Shortcut:
        digits, decimals = for_model(self.digits, profile), for_model(self.decimals, profile)
        return Shortcut(rf"[0-9]{{1,{digits}}}\.[0-9]{{1,{decimals}}}", Decimal)

    def describe(self, profile: HasarProfile) -> str:
        digits, decimals = for_model(self.digits, profile), for_model(self.decimals, profile)
        return f"{'±' if self.signed else ''}{'n' * digits}.{'n' * decimals}"


class VatRate(Field):
    """Gives the rate with two decimals, or an empty string for every rate."""

    _number = Number(2, signed=False)

    def parse(self, text: str, printer: Context) -> str:
        if text[0] == "*" and _ASTERISKS.fullmatch(text):
            if text != EVERY_RATE and not printer.profile.any_asterisks:
                printer.warn(f"must be written {EVERY_RATE}")
            return ""
        percent = self._number.parse(text, printer)
        note_fractional_rate(printer, percent, "21.00")
        return money(percent)

    def describe(self, profile: HasarProfile) -> str:
        return f"nn.nn or {EVERY_RATE}"


class InternalTaxField(Field):
    """The coefficient k = 1 / (1 + tax), fixed if it has a `+`; or `$` per unit; or `%` of the net price."""

    _coefficient = Number(1, 8, signed=False)
    _direct = Number(6, 8, signed=False)

    def parse(self, text: str, printer: Context) -> InternalTax:
        if text[0] in "$%":
            if not printer.profile.direct_internal_tax:
                raise bad_field(f"must be a coefficient: the {printer.profile.id} knows neither $ nor %")
            value = self._direct.parse(text[1:], printer)
            return InternalTax(fixed=True, per_unit=value) if text[0] == "$" else InternalTax(value / 100)
        k = self._coefficient.parse(text, printer)
        if k > 1:
            raise bad_field(
                "must be a coefficient from 0 to 1: k = 1 / (1 + tax / net price), or 0.0 for none"
            )
        if k == 1 or k < _LEAST_COEFFICIENT:
            return _NO_TAX
        return InternalTax(rate_from_net_share(k), fixed=text[0] == "+")

    def describe(self, profile: HasarProfile) -> str:
        return "[+]0.nnnnnnnn" + (", $amount or %percent" if profile.direct_internal_tax else "")


class PriceBasis(Field):
    """True if the amount includes taxes."""

    _total, _net = Flag("T", "price with taxes", "net price"), Flag("B", "net price", "price with taxes")

    def _flag(self, profile: HasarProfile) -> Flag:
        return self._total if profile.net_by_default else self._net

    def parse(self, text: str, printer: Context) -> bool:
        flag = self._flag(printer.profile)
        return flag.parse(text, printer) == (flag is self._total)

    def codes(self, profile: HasarProfile) -> Mapping[str, str]:
        return self._flag(profile).codes(profile)

    def describe(self, profile: HasarProfile) -> str:
        return self._flag(profile).describe(profile)


class Mode(Integer):
    def codes(self, profile: HasarProfile) -> Mapping[str, str]:
        return {"0": "leave the display", "1": "write on it", "2": "count a repetition"}


def tax_status(codes: list[str]) -> dict[str, object]:
    return {code: TAX_STATUSES[code] for code in codes}


def internal_tax_in(text: str, printer: Context, position: int) -> InternalTax:
    """Read only once the rate is known, since a general discount ignores it."""
    if text == "0.0":
        return _NO_TAX
    tax: InternalTax = parse_later(_TAX, text, printer, position, "internal tax")
    return tax


_TAX = InternalTaxField()
STATUS_MEANINGS = {code: status.spelt for code, status in TAX_STATUSES.items()}
DATE = Date(pivot=96)
Day = Annotated[date, DATE, Es("Fecha")]
Rate = Annotated[str, VatRate(), Es("Porcentaje IVA")]
Sign = Annotated[int, Choice({"M": 1, "m": -1}, meanings={"M": "adds", "m": "subtracts"}), Es("Imputación")]
Tax = Annotated[str, Deferred(_TAX), Es("Impuestos internos")]
Basis = Annotated[bool, PriceBasis(), Es("Calificador de monto", "price basis")]
DisplayMode = Annotated[int, Mode(0, 2), Es("Parámetro display")]
LastDisplayMode = Annotated[DisplayMode, OFTEN_LEFT_OUT]
Adjustment = Annotated[Decimal, Number(lambda profile: profile.adjustment_digits), Es("Monto")]
Station = Choice(lambda profile: profile.stations, meanings={"T": "fixed value", "S": "taken as T"})
# Lazaro sends it with every close, and is in use on the 715F.
HAS_COPIES = OnlyOn(lambda profile: profile.has_copies, tolerated=lambda profile: profile.has_notes)
COPIES = Es("Cantidad de copias a imprimir automáticamente")
