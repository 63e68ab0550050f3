"""Its kinds of field and of reply value. Where a length is unknown, they accept."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from fiscalemu.emulator.core.fields import (
    DEL,
    Context,
    Date,
    Es,
    Field,
    encoding_hint,
    is_digits,
    number_hint,
    one_of,
)
from fiscalemu.emulator.core.formats import Format
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.hasar_2g import values
from fiscalemu.emulator.firmware.hasar_2g.errors import Error
from fiscalemu.emulator.firmware.hasar_2g.values import ATTRIBUTES, Values
from fiscalemu.emulator.fiscal.money import rounded

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,2})?")
_CONTROL = re.compile(f"[\x00-\x1f{DEL}]")
_LARGEST = 10**10
_BITS = {name.casefold(): 1 << bit for bit, name in ATTRIBUTES.items()}


def named(name: str) -> Es:
    """On the wire, in reasons and in `named_reply` alike."""
    return Es(name, name)


class Text(Field):
    """Paper wraps it. `length` only keeps it within a frame."""

    may_be_empty, code = True, Error.CMD_PARAM_OUT_OF_RANGE

    def __init__(self, length: int = 1000) -> None:
        self.length = length

    def parse(self, text: str, printer: Context) -> str:
        if len(text) > self.length:
            raise bad_field(f"has {len(text)} characters, and the most is {self.length}")
        if hint := encoding_hint(text):
            printer.note(f"is printed as it stands{hint}")
        return text if text.isprintable() else _CONTROL.sub(" ", text)

    def describe(self, profile: Any) -> str:
        return "text"


class Number(Field):
    code = Error.CMD_PARAM_SYNTAX_ERROR

    def __init__(self, decimals: int = 10, *, signed: bool = False) -> None:
        self.decimals, self.signed = decimals, signed

    def parse(self, text: str, printer: Context) -> Decimal:
        if not _NUMBER.fullmatch(text := text.strip()):
            raise bad_field(f"must be a number{number_hint(text) if text else ''}")
        value = Decimal(text)
        if abs(value) >= _LARGEST or (value < 0 and not self.signed):
            expected = f"under {_LARGEST}" if self.signed else f"from 0 to under {_LARGEST}"
            raise bad_field(f"must be {expected}", Error.CMD_PARAM_OUT_OF_RANGE)
        return (
            value if -self.decimals <= int(value.as_tuple().exponent) <= 0 else rounded(value, self.decimals)
        )

    def describe(self, profile: Any) -> str:
        return "a number, with a point if it has decimals"


class Count(Field):
    code = Error.CMD_PARAM_SYNTAX_ERROR

    def __init__(self, low: int, high: int) -> None:
        self.low, self.high = low, high

    def parse(self, text: str, printer: Context) -> int:
        whole, _, decimals = text.strip().partition(".")
        if not is_digits(whole.removeprefix("-")) or decimals.strip("0") or len(whole) > 20:
            raise bad_field("must be a whole number")
        if not self.low <= int(whole) <= self.high:
            raise bad_field(f"must be from {self.low} to {self.high}", Error.CMD_PARAM_OUT_OF_RANGE)
        return int(whole)

    def describe(self, profile: Any) -> str:
        return f"{self.low} to {self.high}"


class Value(Field):
    """One of a list; the handler gets its name. With a `default`, it may be empty before a required field."""

    code = Error.CMD_PARAM_OUT_OF_RANGE

    def __init__(self, among: Values, default: str = "") -> None:
        self.among, self.default, self.may_be_empty = among, default, bool(default)

    def parse(self, text: str, printer: Context) -> str:
        if name := self.among.name_for(text) if text else self.default:
            return name
        raise bad_field(f"must be {one_of(dict.fromkeys(self.among.codes, ''), str)}, or the code of one")

    def codes(self, profile: Any) -> Mapping[str, str]:
        return self.among.names

    def describe(self, profile: Any) -> str:
        return "a name, or its code"


class Attributes(Field):
    """A list of names in XML and JSON, which comes here joined by commas; two hex digits on the line."""

    may_be_empty, code = True, Error.CMD_PARAM_SYNTAX_ERROR

    def parse(self, text: str, printer: Context) -> int:
        if re.fullmatch("[0-9A-Fa-f]{1,4}", text):
            return int(text, 16) & 0xF
        names = text.casefold().replace(",", " ").split()
        if not _BITS.keys() >= set(names):
            raise bad_field(f"must be some of {', '.join(ATTRIBUTES.values())}, or two hex digits")
        return sum(_BITS[name] for name in set(names))

    def codes(self, profile: Any) -> Mapping[str, str]:
        return {f"{1 << bit:02X}": name for bit, name in ATTRIBUTES.items()}

    def describe(self, profile: Any) -> str:
        return "a list of names, or their sum in hex"


class Named(Format):
    """Written as its code. `understood` gives the name that XML and JSON carry."""

    def __init__(self, among: Values) -> None:
        self.among = among

    def write(self, value: str, profile: Any) -> str:
        return self.among.codes[value]

    def codes(self, profile: Any) -> Mapping[str, str]:
        return self.among.names

    def describe(self, profile: Any) -> str:
        return "a name, or on the line its code"


class Bits(Format):
    """Hex digits, which XML and JSON carry as a list of names."""

    def __init__(self, names: Mapping[int, str], digits: int = 4) -> None:
        self.names, self.digits = names, digits

    def write(self, value: int, profile: Any) -> str:
        return f"{value:0{self.digits}X}"

    def listed(self, text: str) -> list[str]:
        word = int(text, 16)
        return [name for bit, name in self.names.items() if word >> bit & 1]

    def understood(self, text: str, profile: Any) -> str:
        return ", ".join(self.listed(text))

    def describe(self, profile: Any) -> str:
        return f"a list of names, or on the line {self.digits} hex digits"


DATE = Date(code=Error.CMD_PARAM_SYNTAX_ERROR)
Z_NUMBER = Count(0, 99_999)
Plain = Annotated[str, Text()]
Day = Annotated[date, DATE]
Amount = Annotated[Decimal, Number(2)]
Description = Annotated[Plain, named("Descripcion")]
DocumentCode = Annotated[str, Value(values.DOCUMENTS), named("CodigoComprobante")]
DocumentNumber = Annotated[int, Count(0, 99_999_999), named("NumeroComprobante")]
Display = Annotated[str, Value(values.DISPLAY), named("ModoDisplay")]
Basis = Annotated[str, Value(values.PRICE_BASES), named("ModoBaseTotal")]
Styles = Annotated[int, Attributes(), named("Atributos")]
ProductCode = Annotated[Plain, named("CodigoProducto")]
Station = Annotated[str, Value(values.STATIONS, "EstacionPorDefecto"), named("Estacion")]
FirstDay = Annotated[Day, named("FechaInicial")]
LastDay = Annotated[Day, named("FechaFinal")]
FirstZ = Annotated[int, Z_NUMBER, named("ZetaInicial")]
LastZ = Annotated[int, Z_NUMBER, named("ZetaFinal")]
