"""A pseudo-terminal that stands for a serial port. The only transport that needs POSIX."""

import asyncio
import fcntl
import os
import termios
import tty
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from fiscalemu.emulator.link.settings import LineSettings
from fiscalemu.emulator.transports.pty_link import PtyLink
from fiscalemu.emulator.transports.pty_settings import read_settings, set_speed

_UNCLAIM_EVERY = 0.002  # seconds


class Pty:
    """Make it and close it on the loop's thread. Clients may open, close and die at will."""

    def __init__(self, receive: Callable[[bytes], None], link: Path | None = None, baud: int = 9600) -> None:
        # The slave stays open here, or the master would spin on EIO whenever no client has it.
        self._master, self._slave = os.openpty()
        self._receive, self._unclaim_at = receive, 0.0
        self._loop = asyncio.get_running_loop()
        try:
            tty.setraw(self._slave)  # or ETX would act as Ctrl-C
            set_speed(self._slave, baud)
            os.set_blocking(self._master, False)
            self.path = os.ttyname(self._slave)
            self._link = PtyLink(link, self.path) if link else None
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
        if (now := self._loop.time()) > self._unclaim_at:
            self._unclaim_at = now + _UNCLAIM_EVERY
            fcntl.ioctl(self._slave, termios.TIOCNXCL)
        self._receive(data)

    def settings(self) -> LineSettings:
        return read_settings(self._slave)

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
            self._link.close()
        self._close_ends()

    def _close_ends(self) -> None:
        os.close(self._master)
        os.close(self._slave)
