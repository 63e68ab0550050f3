"""`fiscalemu models`."""

import json
from typing import Annotated

import typer

_SHOWN = ("id", "brand", "name", "firmware", "columns", "capacity")


def models(as_json: Annotated[bool, typer.Option("--json", help="Print a JSON array.")] = False) -> None:
    """List the printers that can be emulated."""
    from fiscalemu.models import all_profiles

    rows = [{key: getattr(profile, key) for key in _SHOWN} for profile in all_profiles()]
    if as_json:
        typer.echo(json.dumps(rows, indent=2))
        return
    layout = "{id:<18} {name:<12} {firmware:<9} {columns:>7} {capacity:>9}"
    typer.echo(
        layout.format(id="ID", name="NAME", firmware="FIRMWARE", columns="COLUMNS", capacity="Z RECORDS")
    )
    for row in rows:
        typer.echo(layout.format(**row))
