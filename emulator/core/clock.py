"""The time that a printer's own clock is set against."""

from collections.abc import Callable
from datetime import datetime

Clock = Callable[[], datetime]


def make_clock(held: datetime | None) -> Clock:
    """Held still at a time, or following local time."""
    if held is None:
        return datetime.now
    return lambda: held.replace(tzinfo=None)
