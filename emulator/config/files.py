"""The TOML file of `--config`: one printer, or a `[[printer]]` table for each of several."""

import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any

from fiscalemu.emulator.config.plan import LISTENERS, OPTIONS, PATHS, Plan
from fiscalemu.emulator.config.tables import CONFIG_TABLES, clean_config, merged_config
from fiscalemu.emulator.config.text_file import read_text
from fiscalemu.emulator.config.values import expected, read_table, string
from fiscalemu.emulator.core.config import Config, ConfigError

MOST_MEGABYTES = 1

_SYNTAX_HINTS = (
    (r"=\s*\d+[/.-]\d+[/.-]\d{2,4}\s*(#.*)?$", "Write a date as 2024-03-01."),
    (r"=\s*[\d.]+,\d", "Write a number with a decimal point, or put it in quotes."),
    (r"[“”‘’]", "Use straight quotes."),
    (r'=\s*".*\\', "Put a text that has backslashes in single quotes."),
    (r"=\s*(?i:true|false)\s*$", "Write true and false in lower case."),
    (r"""=\s*[^\s"']""", "Put a text, a CUIT or a number with leading zeros in quotes."),
)


def make_plan(given: Mapping[str, Any], config: object) -> Plan:
    """`given` was read by `OPTIONS`. `config` is a path, a `Config`, a mapping of its shape, or None."""
    if isinstance(config, str | os.PathLike):
        return read_plan(Path(config), given)
    return Plan(config=None if config is None else clean_config(config), **given)


def read_config(path: Path) -> Config:
    """The owner, limits, first numbers and headers in a single printer's file."""
    return read_plan(path, {}).config or Config()


def read_plan(path: Path, given: Mapping[str, Any]) -> Plan:
    plan, *others = read_plans(path, given)
    if others:
        raise ConfigError(f"{path}: expected one printer here, and the file has {len(others) + 1}.")
    return plan


def read_plans(path: Path, given: Mapping[str, Any]) -> list[Plan]:
    """`given` options replace those at the top of the file, and a `[[printer]]` table's replace both."""
    document = _parse(path)
    with _blaming(str(path)):
        top = read_table(document, {**CONFIG_TABLES, **OPTIONS, "printer": _tables})
    tables, shared = top.pop("printer", None), _beside(path, top) | dict(given)
    if tables is None:
        return [_plan(shared, {})]
    plans = []
    for index, table in enumerate(tables):
        with _blaming(f"{path}: [[printer]] {index + 1}"):
            own = _beside(path, read_table(table, {"name": _name, **CONFIG_TABLES, **OPTIONS}))
            own.setdefault("name", f"printer-{index + 1}" if len(tables) > 1 else "default")
            plans.append(_plan(_share(shared, own["name"], index), own))
    with _blaming(str(path)):
        _check_apart(plans)
    return plans


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ConfigError(f"{place}: {error}") from None


def _parse(path: Path) -> dict[str, Any]:
    try:
        text = read_text(path, MOST_MEGABYTES)
    except ValueError as error:
        raise ConfigError(str(error)) from None
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        found = re.search(r"at line (\d+)", str(error))
        line = text.rstrip().split("\n")[: int(found[1]) if found else None][-1].strip()[:100]
        hint = next((hint for pattern, hint in _SYNTAX_HINTS if re.search(pattern, line)), "")
        raise ConfigError(f"{path} is not valid TOML: {error}: {line!r}. {hint}".rstrip()) from None


def _tables(value: object) -> list[object]:
    if not isinstance(value, list) or not value:
        raise expected("[[printer]] tables, with double brackets", value)
    return value


def _name(value: object) -> str:
    """It becomes part of URLs and of file names."""
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}", string(value)):
        raise expected("up to 40 letters, digits, - and _", value)
    return string(value)


def _beside(file: Path, options: dict[str, Any]) -> dict[str, Any]:
    return options | {key: file.parent / options[key] for key in PATHS if key in options}


def _share(shared: dict[str, Any], name: str, index: int) -> dict[str, Any]:
    """One printer's part of the folders, files and ports that were given for all."""
    part = dict(shared)
    for key, value in shared.items():
        if key in ("state", "out", "spool_dir"):
            part[key] = value / name
        elif key in PATHS:
            part[key] = value.with_stem(f"{value.stem}-{name}")
        elif key in LISTENERS and value.port:
            part[key] = value._replace(port=value.port + index)
    return part


def _plan(shared: dict[str, Any], own: dict[str, Any]) -> Plan:
    settings = shared | own
    config = merged_config(shared, own) if settings.keys() & CONFIG_TABLES else None
    return Plan(config=config, **{key: value for key, value in settings.items() if key not in CONFIG_TABLES})


def _check_apart(plans: list[Plan]) -> None:
    for key in ("name", "device", *PATHS):
        seen = set()
        for value in filter(None, (getattr(plan, key) for plan in plans)):
            same = value.resolve() if key in ("state", "out", "record", "spool_dir") else str(value).lower()
            if same in seen:
                raise ValueError(f"two printers have the {key} {value}. Expected one of its own for each.")
            seen.add(same)
