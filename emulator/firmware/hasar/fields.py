"""The kinds of field of Hasar commands (2.2)."""

import re
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from fiscalemu.emulator.core.fields import (
    Choice,
    Context,
    Date,
    Field,
    Flag,
    Integer,
    OnlyOn,
    PerModel,
    encoding_hint,
    for_model,
    is_digits,
)
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.hasar.memory import InternalTax
from fiscalemu.emulator.fiscal.internal_tax import rate_from_net_share
from fiscalemu.emulator.fiscal.money import money
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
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
            raise bad_field(f"has {len(body)} characters, and the most is {length}")
        mark = text[: len(text) - len(body)]
        if mark and self.wide == "no":
            printer.warn("asks for double width (0xF4), which only 0x41, 0x49, 0x5D and 0x5F print")
            mark = ""
        elif mark and self.wide == "halves" and len(body) > length // 2:
            printer.warn(f"has {len(body)} characters, and a double-width line takes {length // 2}")
        return mark + (body if self.allows_total else _TOTAL.sub(r"\1#", body))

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
    def __init__(self, digits: PerModel[int], decimals: PerModel[int] = 2, *, signed: bool = True) -> None:
        self.digits, self.decimals, self.signed = digits, decimals, signed

    def parse(self, text: str, printer: Context) -> Decimal:
        profile = printer.profile
        found = _NUMBER.fullmatch(text)
        if not found or not (found[2] or found[4]):
            hint = "; the decimal separator is a point" if "," in text else ""
            raise bad_field(f"must be a number, as {self.describe(profile)}{hint}")
        sign, whole, _, decimals = found.groups("")
        if len(whole.lstrip("0")) > (most := for_model(self.digits, profile)):
            raise bad_field(f"has more than {most} digits before the point")
        if len(decimals) > (most := for_model(self.decimals, profile)):
            raise bad_field(f"has {len(decimals)} decimals, and the {profile.id} takes {most}")
        if sign == "-" and not self.signed:
            raise bad_field("must not be negative")
        if not decimals and not profile.point_optional:
            printer.warn("lacks the decimal point and digit that the manual requires")
        return Decimal(text)

    def describe(self, profile: HasarProfile) -> str:
        digits, decimals = for_model(self.digits, profile), for_model(self.decimals, profile)
        return f"{'±' if self.signed else ''}{'n' * digits}.{'n' * decimals}"


class VatRate(Field):
    """Gives the rate with two decimals, or an empty string for every rate."""

    _number = Number(2, signed=False)

    def parse(self, text: str, printer: Context) -> str:
        return "" if text == EVERY_RATE else money(self._number.parse(text, printer))

    def describe(self, profile: HasarProfile) -> str:
        return f"nn.nn or {EVERY_RATE}"


class InternalTaxField(Field):
    """The coefficient k = 1 / (1 + tax), fixed if it has a `+`; or `$` per unit; or `%` of the net price."""

    _coefficient = Number(1, 8, signed=False)
    _direct = Number(6, 8, signed=False)

    def parse(self, text: str, printer: Context) -> InternalTax:
        if text == "0.0":
            return _NO_TAX
        if text[0] in "$%":
            if not printer.profile.direct_internal_tax:
                raise bad_field(f"must be a coefficient: the {printer.profile.id} knows neither $ nor %")
            value = self._direct.parse(text[1:], printer)
            return InternalTax(fixed=True, per_unit=value) if text[0] == "$" else InternalTax(value / 100)
        k = self._coefficient.parse(text, printer)
        if k > 1:
            raise bad_field("must be a coefficient from 0 to 1")
        if k == 1 or k < _LEAST_COEFFICIENT:
            return _NO_TAX
        return InternalTax(rate_from_net_share(k), fixed=text[0] == "+")

    def describe(self, profile: HasarProfile) -> str:
        return "[+]0.nnnnnnnn" + (", $amount or %percent" if profile.direct_internal_tax else "")


class PriceBasis(Flag):
    """True if the amount includes taxes."""

    def parse(self, text: str, printer: Context) -> bool:
        total = super().parse(text, printer)
        return text != "B" if printer.profile.first_edition else total

    def describe(self, profile: HasarProfile) -> str:
        return "'B' net, any other total" if profile.first_edition else "'T' total, any other net"


def tax_status(codes: list[str]) -> dict[str, object]:
    return {code: TAX_STATUSES[code] for code in codes}


DATE = Date(pivot=96)
Day = Annotated[date, DATE]
Rate = Annotated[str, VatRate()]
Sign = Annotated[int, Choice({"M": 1, "m": -1})]
Tax = Annotated[InternalTax, InternalTaxField()]
Basis = Annotated[bool, PriceBasis("T")]
DisplayMode = Annotated[int, Integer(0, 2)]
Adjustment = Annotated[Decimal, Number(lambda profile: profile.adjustment_digits)]
HAS_COPIES = OnlyOn(lambda profile: profile.has_copies)
