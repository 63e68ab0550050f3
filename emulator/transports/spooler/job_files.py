"""The files of a spool folder: which are jobs, and whether their writer has finished."""

import errno
import os
import signal
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from fiscalemu.emulator.link.frames import FS

ANSWER_SUFFIX = ".ans"
_NO_JOBS = (ANSWER_SUFFIX, ".tmp", ".part")


class Version(NamedTuple):
    changed_ns: int
    size: int
    inode: int


def check_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if not os.access(folder, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise OSError(error.errno, f"The spool folder {folder} cannot be used: {cause}.") from None


def jobs_in(folder: Path) -> dict[Path, Version]:
    """Oldest first."""
    found = []
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if not entry.name.startswith(".") and not entry.name.lower().endswith(_NO_JOBS):
                with suppress(OSError):
                    if entry.is_file():
                        status = entry.stat()
                        found.append(
                            (Version(status.st_mtime_ns, status.st_size, status.st_ino), Path(entry))
                        )
    return {path: version for version, path in sorted(found, key=lambda pair: (pair[0].changed_ns, pair[1]))}


def is_open_for_writing(job: Path) -> bool | None:
    """None where the system does not tell."""
    try:
        if sys.platform == "win32":
            os.rename(job, job)
            return False
        if sys.platform == "linux":
            import fcntl

            with job.open("rb") as file:
                # A writer that comes during the lease raises a signal, and the usual one would end us.
                fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)
                fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
                fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_UNLCK)
            return False
    except OSError as error:
        if isinstance(error, PermissionError if sys.platform == "win32" else BlockingIOError):
            return True
    return None


def commands_in(content: bytes) -> list[bytes]:
    """A line without any FS has `|` for it."""
    separator = FS.encode()
    lines = content.removeprefix(b"\xef\xbb\xbf").rstrip(b"\x1a").splitlines()
    return [
        line if separator in line else line[:1] + line[1:].replace(b"|", separator)
        for line in lines
        if line.strip()
    ]
