"""Slow writing, moved off the thread that answers the host."""

import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from fiscalemu.emulator.fiscal.precision import use_own_decimals

T = TypeVar("T")


class BackgroundWriter(Generic[T]):
    """Hands items to `write` in order and in batches, on a thread of its own.

    While `most` items wait, new ones are dropped; `write` is told how many followed its batch.
    """

    def __init__(self, name: str, write: Callable[[list[T], int], None], most: int | None = None) -> None:
        self._write, self._most = write, most
        self._items: list[T] = []
        self._dropped = 0
        self._closing = False
        self._changed = threading.Condition()
        self._thread = threading.Thread(target=self._work, name=name, daemon=True)
        self._thread.start()

    def put(self, item: T) -> None:
        with self._changed:
            if len(self._items) == self._most:
                self._dropped += 1
            else:
                self._items.append(item)
                self._changed.notify()

    def _work(self) -> None:
        use_own_decimals()
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._items or self._closing)
                items, dropped = self._items, self._dropped
                self._items, self._dropped = [], 0
            if not items:
                return
            self._write(items, dropped)

    def close(self, seconds: float | None = None) -> None:
        """Write what waits, giving up after `seconds`."""
        with self._changed:
            self._closing = True
            self._changed.notify()
        self._thread.join(seconds)
