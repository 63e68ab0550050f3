"""Keeping the user's interruptions and decimal context away from the printer."""

import _thread
import threading
from collections.abc import Callable
from functools import wraps

from fiscalemu.emulator.core.real_time import sleep
from fiscalemu.emulator.fiscal.precision import A, R, with_own_decimals


def isolated(function: Callable[A, R]) -> Callable[A, R]:
    """Called from the main thread, it runs on another, and the caller must not hold the controller's lock.

    Ctrl-C and pytest-timeout raise in the main thread, between any two lines. They then end only the wait:
    the work finishes, and leaves no half of a command or of a read behind.
    """
    work = with_own_decimals(function)

    @wraps(function)
    def call(*arguments: A.args, **options: A.kwargs) -> R:
        if threading.current_thread() is not threading.main_thread():
            return work(*arguments, **options)
        results: list[R] = []
        errors: list[BaseException] = []

        def run() -> None:
            try:
                results.append(work(*arguments, **options))
            except BaseException as error:
                errors.append(error)

        _run_aside(run)
        if errors:
            raise errors.pop()
        return results[0]

    return call


def _run_aside(run: Callable[[], None]) -> None:
    """A bare thread makes the `Thread`, whose own locks and finaliser can swallow an interruption."""
    worked, ended = threading.Lock(), threading.Lock()
    worked.acquire()
    ended.acquire()

    def work() -> None:
        run()
        worked.release()

    def supervise() -> None:
        thread = threading.Thread(target=work, name="fiscalemu call", daemon=True)
        try:
            thread.start()
        except RuntimeError:
            work()
        worked.acquire()
        while thread.is_alive():  # `join` would leave this one in `threading.enumerate`
            sleep(0)
        ended.release()

    try:
        _thread.start_new_thread(supervise, ())
    except RuntimeError:  # the interpreter is ending, and starts no thread
        run()
    else:
        ended.acquire()
