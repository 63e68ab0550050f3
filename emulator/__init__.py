"""What the printer does. The names here are the public Python interface; the modules below it are not."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fiscalemu.emulator.core.conditions import Conditions
    from fiscalemu.emulator.core.config import Config, ConfigError, Limits
    from fiscalemu.emulator.core.document import Document
    from fiscalemu.emulator.core.exchange import Exchange
    from fiscalemu.emulator.core.lifecycle import Record
    from fiscalemu.emulator.core.problems import Problem
    from fiscalemu.emulator.core.wire import WireEvent
    from fiscalemu.emulator.fiscal.sale import Item, Payment
    from fiscalemu.emulator.fiscal.taxpayer import Owner, TaxStatus
    from fiscalemu.emulator.testing.printer_view import Totals
    from fiscalemu.emulator.testing.scopes import ArmedFault, ChangedConditions
    from fiscalemu.emulator.testing.sweeps.function import sweep
    from fiscalemu.emulator.testing.sweeps.results import Sweep, SweepError, Trial
    from fiscalemu.emulator.testing.unittest_case import PrinterTestCase
    from fiscalemu.emulator.testing.virtual_printer import VirtualPrinter
    from fiscalemu.fiscal_memory.rows import StoreError

__all__ = [
    "ArmedFault",
    "ChangedConditions",
    "Conditions",
    "Config",
    "ConfigError",
    "Document",
    "Exchange",
    "Item",
    "Limits",
    "Owner",
    "Payment",
    "PrinterTestCase",
    "Problem",
    "Record",
    "StoreError",
    "Sweep",
    "SweepError",
    "TaxStatus",
    "Totals",
    "Trial",
    "VirtualPrinter",
    "WireEvent",
    "sweep",
]

# Imported on first use: pytest loads this package in every run, for the plugin.
_HOMES = {
    "emulator.core.conditions": ("Conditions",),
    "emulator.core.config": ("Config", "ConfigError", "Limits"),
    "emulator.core.document": ("Document",),
    "emulator.core.exchange": ("Exchange",),
    "emulator.core.lifecycle": ("Record",),
    "emulator.fiscal.sale": ("Item", "Payment"),
    "emulator.fiscal.taxpayer": ("Owner", "TaxStatus"),
    "emulator.testing.printer_view": ("Totals",),
    "emulator.testing.scopes": ("ArmedFault", "ChangedConditions"),
    "emulator.testing.virtual_printer": ("VirtualPrinter",),
    "emulator.core.problems": ("Problem",),
    "emulator.core.wire": ("WireEvent",),
    "emulator.testing.sweeps.function": ("sweep",),
    "emulator.testing.sweeps.results": ("Sweep", "SweepError", "Trial"),
    "emulator.testing.unittest_case": ("PrinterTestCase",),
    "fiscal_memory.rows": ("StoreError",),
}

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name):
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"fiscalemu.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})
