"""Bytes that make no frame: gathered until the line is quiet, then told as one problem."""

from fiscalemu.emulator.link.diagnosis import why_unframed
from fiscalemu.emulator.link.frames import MAX_FRAME, STX
from fiscalemu.emulator.link.responder import Responder

QUIET_SECONDS = 0.25


class Leftovers:
    def __init__(self, printer: Responder) -> None:
        self._printer = printer
        self.deadline: float | None = None
        self.excused = False  # a fault has cut the line, and no sound frame has come since
        self._data = b""
        self._told: tuple[bytes, int] | None = None  # a frame that stalled, and its problem's id

    @property
    def pending(self) -> bool:
        return bool(self.deadline is not None or self._told or self.excused)

    def add(self, data: bytes, now: float) -> None:
        self._data += self._untold(data)
        self._told = None
        self.wait(now)
        if len(self._data) > MAX_FRAME:
            self.tell()

    def wait(self, now: float) -> None:
        self.deadline = now + QUIET_SECONDS

    def _untold(self, data: bytes) -> bytes:
        return b"" if self._told and data.startswith(self._told[0]) else data

    def framed(self, frame: bytes, *, sound: bool) -> None:
        """A frame has ended. If it is the one that had stalled, it was only slow."""
        if self._told and frame.startswith(self._told[0]):
            self._printer.withdraw_problem(self._told[1])
        self._told = None
        self.tell()
        self.excused &= not sound

    def tell(self, partial: bytes = b"") -> None:
        """`partial` is the frame that is still coming in."""
        partial = self._untold(partial)
        noise, self._data, self.deadline = self._data, b"", None
        if not (data := noise + partial):
            return
        is_frame = STX in data
        self._printer.trace("in", data, "an unfinished frame" if is_frame else "stray bytes")
        if self.excused:
            return
        count = "1 byte was" if len(data) == 1 else f"{len(data)} bytes were"
        what = "A frame was never finished" if is_frame else f"{count} ignored"
        number = self._printer.report_problem(
            "unfinished_frame" if is_frame else "stray_bytes", f"{what}: {why_unframed(data)}.", data
        )
        if partial:
            self._told = partial, 0 if noise else number
