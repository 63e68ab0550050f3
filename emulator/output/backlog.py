"""A queue that overflows to disk, so that it neither drops an item nor makes its writer wait."""

import errno
import threading
from tempfile import SpooledTemporaryFile
from typing import Generic, TypeVar

from fiscalemu.emulator.core import stored

T = TypeVar("T")
IN_MEMORY = 1 << 20  # bytes
_PREFIX = 8


class Backlog(Generic[T]):
    """First in, first out. Safe to use from any thread."""

    def __init__(self, kind: type[T]) -> None:
        self._kind = kind
        self._lock = threading.Lock()
        self._start_empty()

    def _start_empty(self) -> None:
        self._file = SpooledTemporaryFile(IN_MEMORY, buffering=0)  # noqa: SIM115
        self._head = self._tail = 0

    def __bool__(self) -> bool:
        with self._lock:
            return self._head < self._tail

    def put(self, item: T) -> None:
        """After an `OSError` the item is not in the queue, and the others still are."""
        body = stored.encode(item)
        entry = len(body).to_bytes(_PREFIX) + body
        with self._lock:
            self._file.seek(self._tail)
            if self._tail + len(entry) > IN_MEMORY:
                self._file.rollover()
            if self._file.write(entry) != len(entry):
                raise OSError(errno.ENOSPC, "No space left for temporary files")
            self._tail += len(entry)

    def take(self) -> T:
        """The queue must not be empty."""
        with self._lock:
            self._file.seek(self._head)
            body = self._file.read(int.from_bytes(self._file.read(_PREFIX)))
            self._head += _PREFIX + len(body)
            if self._head == self._tail:
                self._file.close()
                self._start_empty()
        return stored.decode(body, self._kind)

    def close(self) -> None:
        self._file.close()
