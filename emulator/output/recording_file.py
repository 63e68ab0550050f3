"""The file of `--record`. It has one writer, and an entry is in it before its reply leaves."""

import errno
import logging
import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

from fiscalemu.emulator.transcripts.cases import RECORDING_HEADING
from fiscalemu.emulator.transports.background_writer import BackgroundWriter

logger = logging.getLogger("fiscalemu")

_TAIL = 65536
_LOCKED_BYTE = 2**30  # Windows would let nobody read a byte that is locked


class RecordingFile:
    """An earlier recording in the file is kept, and this one is added to it."""

    def __init__(self, path: Path, option: str = "--record") -> None:
        self.path, self.failure = path, ""
        try:
            self._tail = _tail_of(path, option)
            path.parent.mkdir(parents=True, exist_ok=True)
            self._file = path.open("ab", buffering=0)
        except OSError as error:
            raise OSError(error.errno, f"{path} cannot be written: {error.strerror}.") from None
        self._status, self._absolute = os.fstat(self._file.fileno()), path.absolute()
        # A pipe or a terminal may be stuck, and must not hold up a reply.
        self._writer: BackgroundWriter[str] | None = None
        if not stat.S_ISREG(self._status.st_mode):
            self._writer = BackgroundWriter(
                "fiscalemu recorder", lambda texts, _: self._write("".join(texts))
            )
        elif not self._lock():
            self._file.close()
            raise OSError(
                errno.EBUSY, f"{path} is being recorded by another printer. Give each its own file."
            )

    def _lock(self) -> bool:
        try:
            if sys.platform == "win32":
                import msvcrt

                self._file.seek(_LOCKED_BYTE)
                msvcrt.locking(self._file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:  # any other is a network folder that has no locks
            return not isinstance(error, BlockingIOError | PermissionError)
        return True

    @property
    def is_empty(self) -> bool:
        return not self._tail

    def last_line(self, start: str) -> str | None:
        """Among the last lines that it had when it was opened."""
        return next((line for line in reversed(self._tail.splitlines()) if line.startswith(start)), None)

    def add(self, text: str) -> None:
        (self._writer.put if self._writer else self._write)(text)

    def _write(self, text: str) -> None:
        data, written = text.encode(), 0
        try:
            while written < len(data) and not self.failure:
                written += self._file.write(data[written:])
        except OSError as error:
            self.failure = f"The recording in {self.path} ends here: {error.strerror}"
            logger.error("%s", self.failure)
            with suppress(OSError):  # half of an entry could not be replayed
                self._file.truncate(self._file.seek(0, os.SEEK_END) - written)

    def close(self) -> None:
        if self._writer:
            self._writer.close()
        else:
            if not (self._absolute.exists() and os.path.samestat(self._absolute.stat(), self._status)):
                self.failure = f"The recording in {self.path} was removed or replaced while in use."
            if sys.platform != "win32":
                import fcntl

                with suppress(OSError):
                    fcntl.flock(self._file, fcntl.LOCK_UN)  # or a forked child would keep it
        self._file.close()


def _tail_of(path: Path, option: str) -> str:
    if not path.is_file():
        return ""
    with path.open("rb") as file:
        start = file.read(len(RECORDING_HEADING))
        if start and start.strip() != RECORDING_HEADING.strip().encode():
            raise ValueError(f"{path} exists and is not a recording. Choose another file for {option}.")
        file.seek(max(0, file.seek(0, os.SEEK_END) - _TAIL))
        return file.read().decode(errors="replace")
