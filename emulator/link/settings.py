"""A serial line's speed and word format. Every printer here takes 8 bits and no parity."""

from typing import NamedTuple

_PARITIES = {"N": "no", "E": "even", "O": "odd", "M": "mark", "S": "space"}


class LineSettings(NamedTuple):
    """Stop bits are left out: a receiver reads one, and takes a second for an idle line."""

    baud: int
    bits: int = 8
    parity: str = "N"

    def __str__(self) -> str:
        return f"{self.baud} baud, {self.bits} bits, {_PARITIES[self.parity]} parity"


def mismatch(host: LineSettings, printer: LineSettings, strict: bool) -> str:
    outcome = (
        "The printer hears only noise, and stays silent"
        if strict
        else "A real printer would hear only noise; this one answers, unless it runs with --strict"
    )
    return f"The host's port is set to {host}, and the printer's to {printer}. {outcome}."
