"""The signals that ask a program to end. All are treated alike, and none cuts a clean-up short."""

import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGALRM", "SIGXCPU", "SIGBREAK")
_KEYS = ("SIGINT", "SIGQUIT", "SIGBREAK")  # a terminal sends these to every process in the foreground


class Signals:
    """`on_signal` gets the number, and whether a terminal has told our children too. It runs on any thread.

    With `senders`, make it before any thread is started: the signals are blocked, and one thread takes them,
    since only so does Python tell who sent one.
    """

    def __init__(self, on_signal: Callable[[int, bool], None], *, senders: bool = False) -> None:
        self._on_signal, self._closing = on_signal, False
        numbers = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]
        under_nohup = [
            each for each in numbers if each.name == "SIGHUP" and signal.getsignal(each) is signal.SIG_IGN
        ]
        self._handlers = {
            each: signal.signal(each, self._handle) for each in numbers if each not in under_nohup
        }
        self._taker: threading.Thread | None = None
        if senders and sys.platform == "linux":
            self._mask = signal.pthread_sigmask(signal.SIG_BLOCK, self._handlers)
            self._taker = threading.Thread(target=self._take, name="fiscalemu signals", daemon=True)
            self._taker.start()

    def _handle(self, number: int, _frame: object) -> None:
        self._on_signal(number, signal.Signals(number).name in _KEYS and _in_the_foreground())

    def _take(self) -> None:
        if sys.platform == "linux":
            while (sent := signal.sigwaitinfo(self._handlers)) and not self._closing:
                is_key = signal.Signals(sent.si_signo).name in _KEYS
                self._on_signal(sent.si_signo, is_key and sent.si_code > 0)  # from the kernel

    def unblock(self) -> None:
        """For a child, between its fork and its exec."""
        if self._taker:
            signal.pthread_sigmask(signal.SIG_SETMASK, self._mask)

    def close(self) -> None:
        self._closing = True
        if self._taker and self._taker.ident:
            with suppress(OSError):
                signal.pthread_kill(self._taker.ident, signal.SIGTERM)
            self._taker.join()
            self.unblock()
        for number, handler in self._handlers.items():
            signal.signal(number, handler)


def _in_the_foreground() -> bool:
    if sys.platform == "win32":
        return True
    with suppress(OSError), open("/dev/tty", "rb") as terminal:
        return os.tcgetpgrp(terminal.fileno()) == os.getpgrp()
    return False
