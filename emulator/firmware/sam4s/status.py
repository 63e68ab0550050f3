"""The two status words (2.01)."""

from fiscalemu.emulator.core.memory import BAD_FISCAL_MEMORY, BAD_WORKING_MEMORY
from fiscalemu.emulator.core.rejection import COMMON_FISCAL_BITS, Rejection
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.printer import Sam4sPrinter
from fiscalemu.emulator.firmware.shared.rg3561.series import FISCAL

PRINTER_BITS = {
    2: "printer fault",
    3: "offline",
    5: "paper low",
    12: "drawer open",
    14: "paper out",
    15: "printer error",
}
FISCAL_BITS = COMMON_FISCAL_BITS | {11: "too many items", 15: "the command failed"}

# By `Memory.blocked`
_BLOCKS = {error.message: error for error in Error if error.blocks} | {
    BAD_WORKING_MEMORY: Error.RAM_DATA,
    BAD_FISCAL_MEMORY: Error.MEMORY_DATA,
}
_BLOCK_BITS = {
    Error.MEMORY_FULL: 0x80,
    Error.RETIRED: 0x80,
    Error.RAM_DATA: 0x02,
    Error.CRITICAL_POWER_CUT: 0x02,
    Error.CLOCK_FAULT: 0x02,
}


def blocking_error(printer: Sam4sPrinter) -> Error:
    return _BLOCKS.get(printer.memory.blocked, Error.BLOCKED)


def printer_word(printer: Sam4sPrinter) -> str:
    conditions = printer.conditions
    errors = (conditions.cover_open or conditions.printer_error) << 2
    errors |= (conditions.offline or conditions.cover_open) << 3
    errors |= conditions.paper_out << 14
    return f"{errors | conditions.paper_low << 5 | conditions.drawer_open << 12 | bool(errors) << 15:04X}"


def fiscal_word(printer: Sam4sPrinter, rejection: Rejection | None) -> str:
    memory = printer.memory
    bits = 0x200 if printer.training else 0x600
    if rejection:
        bits |= 0x8000 | int(rejection.blame)
    if memory.blocked:
        bits |= _BLOCK_BITS.get(blocking_error(printer), 0x01)
    if printer.memory_almost_full:
        bits |= 0x180 if printer.memory_full else 0x100
    if memory.draft:
        bits |= 0x3000 if memory.draft.code in FISCAL else 0x2000
        bits |= (printer.item_count >= printer.profile.max_items) << 11
    return f"{bits | printer.conditions.battery_low << 2 | printer.lifecycle.retired << 7:04X}"
