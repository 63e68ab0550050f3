"""The symlink of `--link`."""

import errno
import fcntl
import os
import struct
import sys
from contextlib import suppress
from pathlib import Path

_PTY_PREFIXES = ("/dev/pts/", "/dev/ttys")


class PtyLink:
    """A link cannot be locked, so its maker locks the byte of its folder that its inode's number names."""

    def __init__(self, link: Path, target: str) -> None:
        self._link, self._target = link.absolute(), target
        self._folder: int | None = None
        check_link(link, target)
        try:
            link.unlink(missing_ok=True)
            link.symlink_to(target)
        except OSError as error:
            raise OSError(error.errno, f"The link {link} cannot be made: {error.strerror}.") from None
        if sys.platform == "linux":
            with suppress(OSError):
                self._folder = os.open(link.parent, os.O_RDONLY)
                fcntl.fcntl(self._folder, fcntl.F_OFD_SETLK, _lock(link, fcntl.F_RDLCK))

    def close(self) -> None:
        with suppress(OSError):
            if os.readlink(self._link) == self._target:
                self._link.unlink()
        if self._folder is not None:
            os.close(self._folder)


def _lock(link: Path, kind: int) -> bytes:
    return struct.pack("hhqqi4x", kind, os.SEEK_SET, link.lstat().st_ino % 2**62, 1, 0)


def check_link(link: Path, ours: str = "") -> None:
    """Raises `OSError` unless the path is free, or is a stale link."""
    if not link.parent.is_dir():
        raise OSError(errno.ENOENT, f"The link {link} cannot be made: there is no folder {link.parent}.")
    if link.is_symlink():
        target = os.readlink(link)
        if target == ours or _is_stale(link, target):
            return
        what = f"a link to {target}{', which is in use' * target.startswith(_PTY_PREFIXES)}"
    elif link.exists():
        what = "not a link"
    else:
        return
    raise OSError(errno.EEXIST, f"{link} exists and is {what}. Choose another path for --link.")


def _is_stale(link: Path, target: str) -> bool:
    """Its target is gone, or is a pty whose number was given out again after the link was made."""
    if not link.exists():
        return True
    changed_since = link.stat().st_ctime > link.lstat().st_ctime  # as it also is by a chmod
    return target.startswith(_PTY_PREFIXES) and changed_since and not _is_locked(link)


def _is_locked(link: Path) -> bool:
    if sys.platform == "linux":
        with suppress(OSError):
            folder = os.open(link.parent, os.O_RDONLY)
            try:
                found = fcntl.fcntl(folder, fcntl.F_OFD_GETLK, _lock(link, fcntl.F_WRLCK))
            finally:
                os.close(folder)
            return bool(struct.unpack_from("h", found)[0] != fcntl.F_UNLCK)
    return False
