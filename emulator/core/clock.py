"""The time that a printer's own clock is set against."""

from collections.abc import Callable
from datetime import datetime

from fiscalemu.emulator.core.real_time import local_now, plain_time

Clock = Callable[[], datetime]


def make_clock(held: datetime | None) -> Clock:
    """Held still at a time, or following local time."""
    if held is None:
        return local_now
    time = plain_time(held)
    return lambda: time


def checked_time(time: datetime | str) -> datetime:
    """A printer knows no time zones: it shows the time as written, whatever its offset."""
    if not isinstance(time, datetime):
        try:
            time = datetime.fromisoformat(str(time).strip().upper())
        except ValueError:
            raise ValueError(f"Expected an ISO time such as 2024-03-01T10:00:00, not {time!r}.") from None
    if not 1996 <= time.year <= 2095:
        raise ValueError(f"A printer's clock runs from 1996 to 2095, and {time:%Y-%m-%d} is outside that.")
    return plain_time(time)
