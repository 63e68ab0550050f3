"""Keeping the user's interruptions and decimal context away from the printer."""

import _thread
import threading
from collections.abc import Callable
from functools import wraps

from fiscalemu.emulator.fiscal.precision import A, R, with_own_decimals


def isolated(function: Callable[A, R]) -> Callable[A, R]:
    """Called from the main thread, it runs on another, and the caller must not hold the controller's lock.

    Ctrl-C and pytest-timeout raise in the main thread, between any two lines. They then end only the wait:
    the work finishes, and leaves no half of a command or of a read behind. The thread is a bare one,
    since `threading.Thread` runs Python code on the caller's, in which such an exception can be swallowed.
    """
    work = with_own_decimals(function)

    @wraps(function)
    def call(*arguments: A.args, **options: A.kwargs) -> R:
        if threading.get_ident() != threading.main_thread().ident:
            return work(*arguments, **options)
        results: list[R] = []
        errors: list[BaseException] = []
        running = threading.Lock()
        running.acquire()

        def run() -> None:
            try:
                results.append(work(*arguments, **options))
            except BaseException as error:
                errors.append(error)
            finally:
                running.release()

        try:
            _thread.start_new_thread(run, ())
        except RuntimeError:  # the interpreter is ending, and starts no thread
            run()
        running.acquire()
        if errors:
            raise errors.pop()
        return results[0]

    return call
