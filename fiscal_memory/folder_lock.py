"""One printer's hold on its state folder, until it lets go or its process dies.

SQLite's locks work on every system, but on POSIX they are dropped when the process closes any copy of the
file, as a test does that copies the folder. So they are backed by locks that belong to a descriptor.
"""

import os
import sqlite3
import struct
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

from fiscalemu.fiscal_memory import schema
from fiscalemu.fiscal_memory.database import log_of
from fiscalemu.fiscal_memory.rows import StoreError

# The bytes that SQLite locks to say "a connection has this open", by the suffix of the file.
_IN_USE = {"": (2**30 + 2, 510), "-shm": (128, 1)}


class FolderLock:
    def __init__(self, folder: Path) -> None:
        self._folder, self._file = folder, folder.absolute() / schema.FILE_NAME
        self._held, self._shielded = ExitStack(), ExitStack()
        self._identities: list[tuple[str, int]] = []
        try:
            self._take()
        except BaseException:
            self.release()
            raise

    def _take(self) -> None:
        folder = self._folder
        in_use = StoreError(f"{folder} is in use by another printer. Stop it, or use another folder.")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if any(path.exists() and not os.access(path, os.W_OK) for path in (folder, self._file)):
                raise OSError("it is read-only")
            self._lock_descriptor()
            lock = sqlite3.connect(folder / "lock", timeout=0, isolation_level=None, check_same_thread=False)
        except BlockingIOError:
            raise in_use from None
        except (OSError, sqlite3.Error) as error:
            cause = "it is a file" if isinstance(error, FileExistsError) else getattr(error, "strerror", None)
            raise StoreError(f"{folder} cannot be used as a state folder: {cause or error}.") from error
        self._held.callback(lock.close)
        try:
            lock.execute("PRAGMA journal_mode=OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise in_use from None
            raise StoreError(f"{folder} cannot be locked: {error}") from error

    def _lock_descriptor(self) -> None:
        if sys.platform != "win32":
            import fcntl

            descriptor = os.open(self._folder, os.O_RDONLY)
            self._held.callback(os.close, descriptor)
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise
            except OSError:  # a network folder that has no such locks
                return
            self._held.callback(fcntl.flock, descriptor, fcntl.LOCK_UN)  # or a forked child would keep it

    def guard_files(self) -> None:
        """Once the store is open. Another program that took it for idle would delete its log."""
        with suppress(OSError):
            self._identities = [(str(path), path.stat().st_ino) for path in (self._file, log_of(self._file))]
        if sys.platform == "linux":
            import fcntl

            for suffix, (start, length) in _IN_USE.items():
                with suppress(OSError):
                    descriptor = os.open(f"{self._file}{suffix}", os.O_RDONLY)
                    self._shielded.callback(os.close, descriptor)
                    take, drop = (
                        struct.pack("hhqqi4x", kind, os.SEEK_SET, start, length, 0)
                        for kind in (fcntl.F_RDLCK, fcntl.F_UNLCK)
                    )
                    fcntl.fcntl(descriptor, fcntl.F_OFD_SETLK, take)
                    self._shielded.callback(fcntl.fcntl, descriptor, fcntl.F_OFD_SETLK, drop)

    def check_files(self, *, only_log: bool = False) -> None:
        """SQLite would go on writing to files that no longer have a name. The log tells of the folder too."""
        try:
            for path, inode in self._identities[only_log:]:
                if os.stat(path).st_ino != inode:
                    raise FileNotFoundError
        except OSError:
            raise StoreError(
                f"the state folder {self._folder}, or a file of it, was removed or replaced while in use"
            ) from None

    def unguard_files(self) -> None:
        """Before the store is closed, so that SQLite can fold its log in."""
        self._shielded.close()

    def release(self) -> None:
        self.unguard_files()
        self._held.close()
