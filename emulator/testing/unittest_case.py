"""The test double for `unittest`."""

import unittest
from collections.abc import Callable, Mapping
from functools import wraps
from inspect import iscoroutinefunction
from typing import Any, ClassVar

from fiscalemu.emulator.testing.virtual_printer import VirtualPrinter


class PrinterTestCase(unittest.TestCase):
    """`self.printer` is new for each test, with its clock held still. A failure shows its report."""

    printer_options: ClassVar[Mapping[str, Any]] = {}
    _printer: VirtualPrinter | None = None

    @property
    def printer(self) -> VirtualPrinter:
        """It starts when it is first used, so `setUp` needs no call to `super`."""
        if self._printer is None:
            self._printer = VirtualPrinter(**{"clock": "2024-03-01T10:00:00", **self.printer_options})
            self.addCleanup(self._close_printer)
        return self._printer

    def _close_printer(self) -> None:
        printer, self._printer = self.printer, None
        printer.close()
        if faults := printer.emulator_faults:
            self.fail(f"The emulator itself failed, so this test proves nothing: {faults[0].reason}")

    def run(self, result: unittest.TestResult | None = None) -> unittest.TestResult | None:
        setattr(self, self._testMethodName, self._reporting(getattr(self, self._testMethodName)))
        return super().run(result)

    def _reporting(self, test: Callable[[], Any]) -> Callable[[], Any]:
        @wraps(test)
        def plain() -> Any:
            try:
                return test()
            except Exception as error:
                self._add_report(error)
                raise

        @wraps(test)
        async def awaited() -> Any:
            try:
                return await test()
            except Exception as error:
                self._add_report(error)
                raise

        return awaited if iscoroutinefunction(test) else plain

    def _add_report(self, error: Exception) -> None:
        if self._printer:
            self._printer._add_report(error)
