"""`fiscalemu models`."""

import json
from typing import Annotated

import typer

from fiscalemu.emulator.cli.errors import clear_errors

_SHOWN = ("id", "brand", "name", "firmware", "columns", "capacity")
_TITLES = {key: key.upper() for key in _SHOWN} | {"capacity": "Z RECORDS"}
_ROW = "{id:<18} {name:<12} {firmware:<9} {columns:>7} {capacity:>9}"


def models(as_json: Annotated[bool, typer.Option("--json", help="Print a JSON array.")] = False) -> None:
    """List the printers that can be emulated."""
    from fiscalemu.models import all_profiles

    rows = [{key: getattr(profile, key) for key in _SHOWN} for profile in all_profiles()]
    table = "\n".join(_ROW.format(**row) for row in (_TITLES, *rows))
    with clear_errors():
        typer.echo(json.dumps(rows, indent=2) if as_json else table)
