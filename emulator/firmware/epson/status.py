"""The two status words (appendix H)."""

from datetime import timedelta

from fiscalemu.emulator.core.memory import BAD_FISCAL_MEMORY
from fiscalemu.emulator.core.rejection import COMMON_FISCAL_BITS, Rejection
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter, NoSheet

PRINTER_BITS = {
    2: "printer error",
    3: "offline",
    4: "audit tape low",
    5: "paper low",
    6: "buffer full",
    7: "buffer empty",
    8: "slip station ready",
    9: "sheet ready",
    10: "validation station ready",
    11: "printed sheet not taken out",
    12: "drawer open",
    14: "out of paper",
    15: "error",
}
FISCAL_BITS = COMMON_FISCAL_BITS | {11: "Z close due, or too many items", 14: "sheet open"}
_PRINTER_ERRORS, _FISCAL_ERRORS = 0x407F, 0x09FF  # what bit 15 sums up
_OFFLINE_AFTER = timedelta(seconds=5)  # without paper


def printer_word(printer: EpsonPrinter, rejection: Rejection | None) -> str:
    conditions, draft = printer.conditions, printer.memory.draft
    offline = conditions.offline or conditions.cover_open or printer.has_lasted("paper_out", _OFFLINE_AFTER)
    slip = printer.slip_prepared or bool(draft and draft.loose_sheet)
    word = (
        conditions.printer_error << 2
        | offline << 3
        | printer.audit_tape_low << 4
        | conditions.paper_low << 5
        | 1 << 7
        | slip << 8
        | (slip and conditions.slip_inserted) << 9
        | printer.slip_left_in << 11
        | (conditions.drawer_open and printer.profile.reports_drawer) << 12
        | conditions.paper_out << 14
    )
    return f"{word | bool(word & _PRINTER_ERRORS or isinstance(rejection, NoSheet)) << 15:04X}"


def fiscal_word(printer: EpsonPrinter, rejection: Rejection | None) -> str:
    memory, blocked = printer.memory, printer.software_blocked
    word = (
        printer.conditions.battery_low << 2
        | (not blocked) << 9
        | (not printer.training) << 10
        | memory.z_due << 11
    )
    if memory.blocked and not blocked:
        word |= 1 if memory.blocked == BAD_FISCAL_MEMORY else 1 << 1
    if printer.memory_almost_full:
        word |= 1 << 8 | (1 << 7 | 1 if printer.memory_full else 0)
    if document := memory.document:
        word |= (document.sale is not None) << 12 | 1 << 13 | (document.station != "receipt") << 14
    if rejection:
        word |= rejection.blame.value
    # With a printer error, bit 15 is how a host knows that the command did not run.
    return f"{word | bool(word & _FISCAL_ERRORS or rejection) << 15:04X}"
