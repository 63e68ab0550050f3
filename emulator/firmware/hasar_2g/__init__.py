"""Hasar's second generation. Importing a module of commands enters them in the table."""

from fiscalemu.emulator.firmware.hasar_2g.commands import (  # noqa: F401
    accumulators,
    adjustments,
    closes,
    closing,
    configuration,
    devices,
    downloads,
    fiscal_data,
    items,
    logos,
    opening,
    parties,
    paying,
    queries,
    services,
    zones,
)
from fiscalemu.emulator.firmware.hasar_2g.firmware import Hasar2g

FIRMWARE = Hasar2g
