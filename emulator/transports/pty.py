"""A pseudo-terminal that stands for a serial port. The only transport that needs POSIX."""

import asyncio
import errno
import fcntl
import os
import termios
import tty
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

_PTY_PREFIXES = ("/dev/pts/", "/dev/ttys")


class Pty:
    """Make it and close it on the loop's thread. Clients may open, close and die at will."""

    def __init__(self, receive: Callable[[bytes], None], link: Path | None = None) -> None:
        # The slave stays open here, or the master would spin on EIO whenever no client has it.
        self._master, self._slave = os.openpty()
        self._receive, self._link = receive, link
        self._loop = asyncio.get_running_loop()
        try:
            tty.setraw(self._slave)  # or ETX would act as Ctrl-C
            os.set_blocking(self._master, False)
            self.path = os.ttyname(self._slave)
            if link:
                _make_link(link, self.path)
        except BaseException:
            self._close_ends()
            raise
        self._loop.add_reader(self._master, self._read)

    def _read(self) -> None:
        try:
            data = os.read(self._master, 4096)
        except BlockingIOError:
            return
        # A real port forgets a client's claim to it when the client dies. A pty would stay locked.
        fcntl.ioctl(self._slave, termios.TIOCNXCL)
        self._receive(data)

    def write(self, data: bytes) -> None:
        """If nobody reads, old output is dropped, as on a real line."""
        with suppress(BlockingIOError):
            if os.write(self._master, data) == len(data):
                return
        termios.tcflush(self._slave, termios.TCIFLUSH)
        with suppress(BlockingIOError):
            os.write(self._master, data)

    def close(self) -> None:
        self._loop.remove_reader(self._master)
        if self._link:
            with suppress(OSError):
                if os.readlink(self._link) == self.path:
                    self._link.unlink()
        self._close_ends()

    def _close_ends(self) -> None:
        os.close(self._master)
        os.close(self._slave)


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
    return target.startswith(_PTY_PREFIXES) and link.stat().st_ctime > link.lstat().st_ctime


def _make_link(link: Path, target: str) -> None:
    check_link(link, target)
    try:
        link.unlink(missing_ok=True)
        link.symlink_to(target)
    except OSError as error:
        raise OSError(error.errno, f"The link {link} cannot be made: {error.strerror}.") from None
