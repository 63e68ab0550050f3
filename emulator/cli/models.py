"""`fiscalemu models`."""

import json
import textwrap
from typing import Annotated

import typer

from fiscalemu.emulator.cli.errors import clear_errors

_SHOWN = ("id", "brand", "name", "firmware", "columns", "capacity", "family", "provisional")
_TITLES = {key: key.upper() for key in _SHOWN} | {"capacity": "Z RECORDS"}
_ROW = "{id:<18} {name:<13} {firmware:<9} {columns:>7} {capacity:>9}"


def models(as_json: Annotated[bool, typer.Option("--json", help="Print a JSON array.")] = False) -> None:
    """List the printers that can be emulated."""
    from fiscalemu.models import all_profiles

    rows = [{key: getattr(profile, key) for key in _SHOWN} for profile in all_profiles()]
    lines = [
        _ROW.format(**_TITLES),
        *(_ROW.format(**row) + "  provisional" * bool(row["provisional"]) for row in rows),
    ]
    reasons = dict.fromkeys(row["provisional"] for row in rows if row["provisional"])
    table = "\n".join([*lines, *(f"\n{textwrap.fill(f'Provisional: {why}', 100)}" for why in reasons)])
    with clear_errors():
        typer.echo(json.dumps(rows, indent=2) if as_json else table)
