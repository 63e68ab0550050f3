"""A sweep over a Python function."""

import asyncio
import inspect
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import copy_context
from typing import Any

from fiscalemu.emulator.core.aiming import fault_of
from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.link.faults import USUAL_SECONDS
from fiscalemu.emulator.testing.sweeps.results import Sweep
from fiscalemu.emulator.testing.sweeps.runner import Runner, checked_kinds
from fiscalemu.emulator.testing.sweeps.subjects import Attempt, Ending, Subject
from fiscalemu.emulator.testing.virtual_printer import VirtualPrinter

Till = Callable[[VirtualPrinter], object]
_ONE_PRINTER_ONLY = ("state", "out", "record")


def sweep(
    function: Till,
    model: str | None = None,
    *,
    kinds: str | Iterable[str] | None = None,
    then: Till | None = None,
    jobs: int = 1,
    timeout: float = 30.0,
    seconds: float = USUAL_SECONDS,
    **options: Any,
) -> Sweep:
    """Call `function` with a clean printer, and again with a new one for each command and kind of fault.

    It fails by raising. `then` is its recovery, called after a failure. With more `jobs`, calls run side by
    side, on threads. `seconds` is how long a trouble lasts. The other options are those of `VirtualPrinter`.
    Raises `SweepError` if the clean run fails.
    """
    if kept := [name for name in _ONE_PRINTER_ONLY if options.get(name)]:
        raise ValueError(f"A sweep has a new printer for each trial, so it takes no {kept[0]}.")
    if jobs < 1 or not timeout > 0:
        raise ValueError(f"jobs and timeout must be above zero, not {jobs} and {timeout}.")
    subject = _Function(function, then, timeout, {"model": model, **options})
    return Runner(subject, checked_kinds(kinds), seconds, jobs).run()


class _Function(Subject):
    def __init__(self, function: Till, then: Till | None, timeout: float, options: dict[str, Any]) -> None:
        self.function, self.then, self.timeout, self._options = function, then, timeout, options
        self.recovers, self.context = then is not None, copy_context()

    @contextmanager
    def attempt(self, label: str) -> Iterator[Attempt]:
        with VirtualPrinter(**self._options) as printer:
            yield _Call(self, printer)

    def repeat(self, kind: str, at: int, seconds: float) -> str:
        fault = fault_of(kind, at, seconds)
        extras = {
            ', when="before"': fault.when == "before",
            ", reload=True": kind == "paper_out_after",
            f", seconds={seconds:g}": seconds != USUAL_SECONDS,
        }
        return f'printer.fault("{fault.kind}", at={at}{"".join(text for text in extras if extras[text])})'


class _Call:
    """On a thread of its own, which cannot be killed: a hung one is left to fail when its port closes."""

    def __init__(self, subject: _Function, printer: VirtualPrinter) -> None:
        self._subject, self._printer = subject, printer
        self.controller: Controller = printer._controller

    def run(self, *, recovery: bool) -> Ending:
        subject, endings = self._subject, []
        function = subject.then if recovery and subject.then else subject.function

        def call() -> None:
            try:
                if inspect.iscoroutine(result := function(self._printer)):
                    asyncio.run(result)
                endings.append(Ending(True, "returned"))
            except SystemExit as error:
                endings.append(Ending(not error.code, f"exited with {error.code or 0}"))
            except BaseException as error:
                endings.append(Ending(False, f"raised {type(error).__name__}: {error}".rstrip(": .")))

        # With the caller's context, so that it has its own decimals.
        thread = threading.Thread(
            target=subject.context.copy().run, args=[call], name="fiscalemu trial", daemon=True
        )
        thread.start()
        thread.join(subject.timeout)
        return endings[0] if endings else subject.hung()
