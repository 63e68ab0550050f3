"""The printer's surroundings. They are not stored: a start finds everything in order."""

from collections.abc import Mapping

from msgspec import Struct


class Conditions(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    paper_out: bool = False
    paper_low: bool = False
    journal_out: bool = False
    cover_open: bool = False
    offline: bool = False
    drawer_open: bool = False
    battery_low: bool = False
    slip_inserted: bool = True
    printer_error: bool = False  # a jammed mechanism


IN_ORDER = Conditions()
STOPS_PRINTING = {
    "paper_out": "the printer has no paper",
    "cover_open": "the cover is open",
    "offline": "the printer is offline",
    "printer_error": "the mechanism is jammed",
}


def switches(changes: Mapping[str, bool]) -> str:
    """As a transcript's `@ set` has them."""
    return " ".join(f"{name}={'on' if value else 'off'}" for name, value in changes.items())
