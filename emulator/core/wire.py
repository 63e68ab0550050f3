"""The recent bytes between host and printer. Keeping them is cheap: they get their meaning when read."""

from collections import deque
from collections.abc import Callable
from datetime import datetime
from itertools import count
from typing import Any

from msgspec import Struct

from fiscalemu.emulator.core.real_time import local_time, seconds_since_epoch
from fiscalemu.emulator.link.frames import ESC, FS, MAX_FRAME, STX, spell_bytes
from fiscalemu.emulator.link.responder import Direction

EVENTS_KEPT = 2000
_SIGNALS = {
    b"\x06": "ACK",
    b"\x15": "NAK",
    b"\x11": "XON",
    b"\x12": "DC2: still working",
    b"\x13": "XOFF",
    b"\x14": "DC4: out of paper",
}


class WireEvent(Struct, frozen=True):
    """A frame, a signal, a body or a run of stray bytes. `at` is the machine's time, not the printer's."""

    id: int
    at: datetime
    direction: Direction  # "in" is from the host
    data: bytes  # the first 2,048
    meaning: str
    exchange: int | None = None  # the id of the exchange whose command or reply it is

    @property
    def text(self) -> str:
        """The bytes, as `<STX> @<FS>T<ETX>00D5`."""
        return spell_bytes(self.data)

    def __str__(self) -> str:
        arrow = ">" if self.direction == "in" else "<"
        time = self.at.time().isoformat("milliseconds")
        return f"{time} {arrow} {spell_bytes(self.data, 120)}  {self.meaning}"

    def to_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "at": self.at.isoformat(),
            "direction": self.direction,
            "hex": self.data.hex(),
            "text": self.text,
            "meaning": self.meaning,
            "exchange": self.exchange,
        }


class WireTrace:
    """Safe to use from any thread."""

    def __init__(self, title_of: Callable[[int], str]) -> None:
        self._title_of = title_of
        self._entries: deque[tuple[int, float, Direction, bytes, str, int]] = deque(maxlen=EVENTS_KEPT)
        self._ids = count(1)
        self.last_exchange = 0

    def note(self, direction: Direction, data: bytes, meaning: str = "") -> None:
        """A sound frame or a signal needs no meaning."""
        self._entries.append(
            (next(self._ids), seconds_since_epoch(), direction, data[:MAX_FRAME], meaning, self.last_exchange)
        )

    def clear(self) -> None:
        self._entries.clear()

    def events(self) -> list[WireEvent]:
        entries = self._entries.copy()
        exchanges: dict[int, int] = {}
        request, unanswered, before = 0, 0, entries[0][-1] if entries else 0
        for number, _, direction, data, _, after in entries:
            if after != before and request:  # a command ran since the entry before
                exchanges[request], request, unanswered = before + 1, 0, after
            before = after
            if data not in _SIGNALS and direction == "in":
                request, unanswered = number, 0
            elif data not in _SIGNALS:
                if unanswered:
                    exchanges[number] = unanswered
                request = unanswered = 0
        return [
            WireEvent(
                number,
                local_time(at),
                direction,
                data,
                meaning or self._meaning(direction, data),
                exchanges.get(number),
            )
            for number, at, direction, data, meaning, _ in entries
        ]

    def _meaning(self, direction: Direction, data: bytes) -> str:
        if data[:1] != STX or len(data) < 8:
            return _SIGNALS.get(data, "")
        escaped = data[2:3] == ESC and len(data) > 8 and data[3] != ord(FS)
        title = self._title_of(data[2 + escaped])
        return f"{title}, sequence 0x{data[1]:02X}" if direction == "in" else f"the reply to {title}"
