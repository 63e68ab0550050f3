"""Keeping the user's interruptions and decimal context away from the printer."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import wraps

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
        outcome: Future[R] = Future()

        def run() -> None:
            try:
                outcome.set_result(work(*arguments, **options))
            except BaseException as error:
                outcome.set_exception(error)

        thread = threading.Thread(target=run, name="fiscalemu call", daemon=True)
        try:
            thread.start()
        except RuntimeError:  # the interpreter is ending, and starts no thread
            run()
        else:
            thread.join()
        return outcome.result()

    return call
