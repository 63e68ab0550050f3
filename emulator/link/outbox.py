"""Bytes on their way to the host, each with the time at which it is due."""

from collections import deque

_CHUNK = 8  # bytes sent together when they are paced
_MOST_WAITING = (
    65536  # chunks: the DC2 of the longest audit fit, and a host that never sends XON costs no more
)


class Outbox:
    def __init__(self) -> None:
        self._chunks: deque[tuple[float, bytes]] = deque(maxlen=_MOST_WAITING)
        self.free_at = 0.0  # when the last byte will have left
        self.held = False

    def put(self, data: bytes, at: float, byte_seconds: float = 0.0) -> None:
        self.free_at = max(at, self.free_at)
        if not byte_seconds:
            self._chunks.append((self.free_at, data))
            return
        for start in range(0, len(data), _CHUNK):
            chunk = data[start : start + _CHUNK]
            self.free_at += len(chunk) * byte_seconds
            self._chunks.append((self.free_at, chunk))

    def take(self, now: float) -> bytes:
        due = b""
        while self._chunks and not self.held and self._chunks[0][0] <= now:
            due += self._chunks.popleft()[1]
        return due

    @property
    def deadline(self) -> float | None:
        return self._chunks[0][0] if self._chunks and not self.held else None
