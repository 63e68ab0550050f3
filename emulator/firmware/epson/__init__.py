"""Epson printers. Importing a module of commands enters them in the table."""

from fiscalemu.emulator.firmware.epson.commands import (  # noqa: F401
    audits,
    auxiliary,
    closes,
    devices,
    dnfh,
    invoices,
    non_fiscal,
    preferences,
    queries,
    settings,
    tickets,
)
from fiscalemu.emulator.firmware.epson.firmware import Epson

FIRMWARE = Epson
