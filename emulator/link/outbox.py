"""Bytes on their way to the host, each with the time at which it is due."""

from collections import deque
from collections.abc import Callable

from fiscalemu.emulator.link.responder import Direction

_CHUNK = 8  # bytes sent together when they are paced
# Chunks. The DC2 of the longest audit fit, and a host that never sends XON costs no more.
_MOST_WAITING = 65536


class Outbox:
    def __init__(self, trace: Callable[[Direction, bytes, str], None]) -> None:
        """`trace` gets all that was put at once, with its meaning, as the first of it leaves."""
        self._trace = trace
        self.chunks: deque[tuple[float, bytes, bytes, str]] = deque(maxlen=_MOST_WAITING)
        self.free_at = 0.0  # when the last byte will have left
        self.held = False
        self._ready = b""  # it had no reason to wait

    def send(self, data: bytes) -> None:
        """For an idle outbox, whose next `take` is sure to deliver it."""
        self._ready += data
        self._trace("out", data, "")

    def put(self, data: bytes, at: float, byte_seconds: float = 0.0, meaning: str = "") -> None:
        if at > self.free_at:
            self.free_at = at
        if not byte_seconds:
            self.chunks.append((self.free_at, data, data, meaning))
            return
        for start in range(0, len(data), _CHUNK):
            chunk = data[start : start + _CHUNK]
            self.free_at += len(chunk) * byte_seconds
            self.chunks.append((self.free_at, chunk, b"" if start else data, meaning))

    def take(self, now: float, fate: str = "") -> bytes:
        """`fate` replaces each meaning."""
        due, self._ready, chunks = self._ready, b"", self.chunks
        while chunks and not self.held and chunks[0][0] <= now:
            _, chunk, whole, meaning = chunks.popleft()
            due += chunk
            if whole:
                self._trace("out", whole, fate or meaning)
        return due

    @property
    def deadline(self) -> float | None:
        return self.chunks[0][0] if self.chunks and not self.held else None
