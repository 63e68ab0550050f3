"""SAM4S printers. Importing a module of commands enters them in the table."""

from fiscalemu.emulator.firmware.sam4s.commands import (  # noqa: F401
    audits,
    closing,
    devices,
    downloads,
    fiscal_data,
    information,
    items,
    non_fiscal,
    opening,
    parties,
    paying,
    reports,
    settings,
    slips,
    tax_reports,
    totals,
)
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s

FIRMWARE = Sam4s
