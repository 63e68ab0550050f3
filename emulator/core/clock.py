"""The time that a printer's own clock is set against."""

from datetime import datetime, timedelta

from fiscalemu.emulator.core.real_time import local_time, plain_time, seconds_since_epoch


class Clock:
    """Held still at a time, or following local time."""

    def __init__(self, held: datetime | None) -> None:
        self._held = held and plain_time(held)
        self._last: tuple[float, float, datetime] | None = None  # a reading holds for its whole second

    def __call__(self, offset: float) -> datetime:
        """In whole seconds."""
        seconds = 0.0 if self._held else seconds_since_epoch()
        second = (seconds + offset) // 1
        if (last := self._last) is None or last[0] != second or last[1] != offset:
            time = (self._held or local_time(seconds)) + timedelta(seconds=offset)
            self._last = last = second, offset, time.replace(microsecond=0)
        return last[2]

    def offset_to(self, time: datetime) -> float:
        return (time - (self._held or local_time(seconds_since_epoch()))).total_seconds()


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
