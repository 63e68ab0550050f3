"""Hasar printers. Importing a module of commands enters them in the table."""

from fiscalemu.emulator.firmware.hasar.commands import (  # noqa: F401
    adjustments,
    audits,
    closing,
    configuration,
    devices,
    dnfh,
    fiscal_data,
    non_fiscal,
    paying,
    reports,
    selling,
    slips,
    texts,
    vat_report,
)
from fiscalemu.emulator.firmware.hasar.firmware import Hasar

FIRMWARE = Hasar
