"""The rules of a `Config`, the same for one from a file and one made in Python."""

import re
from typing import Any

from msgspec import Struct, structs

from fiscalemu.emulator.config import values
from fiscalemu.emulator.config.values import Reader, expected, read_table
from fiscalemu.emulator.core.config import Config, Limits
from fiscalemu.emulator.fiscal.taxpayer import Owner, TaxStatus, cuit_problem


def _cuit(value: object) -> str:
    digits = re.sub(r"[-. ]", "", str(value))
    if not re.fullmatch("[0-9]{11}", digits):
        raise expected("11 digits, with or without dashes", value)
    if problem := cuit_problem(digits):
        raise ValueError(f"{value} {problem}.")
    return digits


def _name(value: object) -> str:
    if not (name := values.printable(value).strip()):
        raise expected("a name", value)
    return name


def _registry(value: object) -> str:
    if not re.fullmatch("[A-Z0-9]{0,16}", code := values.string(value).strip().upper()):
        raise expected("up to 16 letters and digits", value)
    return code


def _headers(table: object) -> dict[int, str]:
    lines = read_table(table, values.printable)
    numbers = read_table({key: key for key in lines}, values.whole(1, 99999))
    if len(set(numbers.values())) < len(lines):
        raise ValueError("a line number is given twice.")
    return {numbers[key]: text for key, text in lines.items()}


_OWNER: dict[str, Reader] = {
    "name": _name,
    "cuit": _cuit,
    "point_of_sale": values.whole(1, 9998),
    "tax_status": lambda value: TaxStatus(values.choice(*(status.value for status in TaxStatus))(value)),
    "gross_income": lambda value: values.printable(str(value) if type(value) is int else value).strip(),
    "activity_start": values.day,
    "standard_vat": values.amount("99.99"),
    "registry": _registry,
}
_LIMITS = dict.fromkeys(Limits.__struct_fields__, values.amount("999999999.99"))


def _table(value: object) -> object:
    return structs.asdict(value) if isinstance(value, Struct) else value


CONFIG_TABLES: dict[str, Reader] = {
    "owner": lambda table: read_table(_table(table), _OWNER),
    "limits": lambda table: read_table(_table(table), _LIMITS),
    "first_numbers": lambda table: read_table(table, values.whole(1, 99_999_999)),
    "headers": _headers,
    "password": values.printable,
}


def merged_config(*layers: dict[str, Any]) -> Config:
    """From what `CONFIG_TABLES` read. A later layer's keys replace an earlier one's."""
    owner, limits, first_numbers, headers = (
        {key: value for layer in layers for key, value in layer.get(name, {}).items()}
        for name in ("owner", "limits", "first_numbers", "headers")
    )
    password = next((layer["password"] for layer in reversed(layers) if "password" in layer), "")
    return Config(Owner(**owner), Limits(**limits), first_numbers, headers, password)


def clean_config(config: object) -> Config:
    """From a `Config`, or a mapping of its shape."""
    return merged_config(read_table(_table(config), CONFIG_TABLES))
