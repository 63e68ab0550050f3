"""Writing to a terminal or a pipe that may be stuck."""

import logging
import select
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from fiscalemu.emulator.transports.background_writer import BackgroundWriter

MOST_WAITING = 10_000
LAST_WORDS_SECONDS = 1.0


def write(stream: Any, text: str) -> None:
    """Past the stream's buffer, whose lock a stuck write would still hold when the process ends."""
    raw = getattr(stream.buffer, "raw", stream.buffer)
    data = text.encode(stream.encoding, "replace")
    while data:
        if (written := raw.write(data)) is None:
            select.select([], [raw], [])
        data = data[written:]


class _BackgroundLog(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.writer = BackgroundWriter("fiscalemu log", self._write, MOST_WAITING)

    def emit(self, record: logging.LogRecord) -> None:
        self.writer.put(self.format(record))

    def _write(self, messages: list[str], dropped: int) -> None:
        if dropped:
            messages.append(f"{dropped} messages are not shown: stderr was not read fast enough.")
        with suppress(OSError, ValueError, AttributeError):
            write(sys.stderr, "".join(f"fiscalemu: {message}\n" for message in messages))


@contextmanager
def logging_to_stderr() -> Iterator[None]:
    """Python's own handler would hold up a reply for as long as nobody reads."""
    handler = _BackgroundLog()
    logging.root.addHandler(handler)
    try:
        yield
    finally:
        logging.root.removeHandler(handler)
        handler.writer.close(LAST_WORDS_SECONDS)
