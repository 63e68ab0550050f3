"""The cashier who loads paper some time after a fault has ended it."""

import threading
from collections.abc import Callable


class Reloader:
    def __init__(self) -> None:
        self._seconds: float | None = None
        self._timer: threading.Timer | None = None

    def expect(self, seconds: float) -> None:
        """The paper is about to end. Counting from now could load it first, and leave it out for good."""
        self.cancel()
        self._seconds = seconds

    def paper_ended(self, load: Callable[[], None]) -> None:
        seconds, self._seconds = self._seconds, None
        if seconds is not None:
            self._timer = threading.Timer(seconds, load)
            self._timer.daemon = True
            self._timer.start()

    def cancel(self) -> None:
        self._seconds = None
        if self._timer:
            self._timer.cancel()
