"""The four status words (appendices 2 to 5)."""

from functools import cache

from fiscalemu.emulator.core.conditions import Conditions
from fiscalemu.emulator.core.memory import BAD_FISCAL_MEMORY
from fiscalemu.emulator.core.rejection import COMMON_FISCAL_BITS, Rejection
from fiscalemu.emulator.firmware.hasar.forms import FORMS
from fiscalemu.emulator.firmware.hasar.memory import HasarPrinter, Stage

PRINTER_BITS = {
    2: "printer error",
    3: "offline",
    4: "audit tape out",
    5: "receipt paper out",
    6: "buffer full",
    7: "buffer empty",
    8: "cover open",
    14: "drawer closed or absent",
    15: "summary of bits 2-5, 8 and 14",
}
FISCAL_BITS = COMMON_FISCAL_BITS | {7: "fiscal memory full, blocked or retired", 11: "bad date"}

_STAGES = {
    Stage.IDLE: 0x2,
    Stage.SELLING: 0x3,
    Stage.TEXT: 0x4,
    Stage.NON_FISCAL: 0x5,
    Stage.PAYING: 0x6,
    Stage.PAID: 0x7,
    Stage.PERCEIVED: 0x8,
    Stage.DISCOUNTED: 0xA,
    Stage.ADJUSTED: 0xB,
    Stage.RECEIPT_TEXT: 0xD,
    Stage.FORM: 0x17,
}
_CREDIT_STAGES = _STAGES | {
    Stage.SELLING: 0xD,
    Stage.ADJUSTED: 0xE,
    Stage.DISCOUNTED: 0xF,
    Stage.PERCEIVED: 0x10,
    Stage.TEXT: 0x11,
    Stage.PAYING: 0x18,
    Stage.PAID: 0x18,
}
_RETIRED = 0x9
_FISCAL_KINDS = ("ticket", "invoice", "debit-note")
_DOCUMENTS = {
    "invoice": 0x01,
    "debit-note": 0x04,
    "ticket": 0x0A,
    "non-fiscal": 0x20,
    "credit-note": 0x40,
    "receipt": 0x44,
}


def printer_word(printer: HasarPrinter) -> str:
    return _printer_word(printer.conditions, printer.profile.one_paper_sensor)


@cache
def _printer_word(conditions: Conditions, one_paper_sensor: bool) -> str:
    paper, tape = conditions.paper_out, conditions.journal_out
    if one_paper_sensor:
        paper = tape = paper or tape
    bits = conditions.printer_error << 2 | conditions.offline << 3
    bits |= tape << 4 | paper << 5 | conditions.cover_open << 8
    bits |= (not conditions.drawer_open) << 14
    return f"{bits | 0x80 | bool(bits) << 15:04X}"


def fiscal_word(printer: HasarPrinter, rejection: Rejection | None) -> str:
    memory = printer.memory
    bits = int(rejection.blame) if rejection else 0
    if memory.blocked:
        bits |= 0x81 if memory.blocked == BAD_FISCAL_MEMORY else 0x82
    if printer.conditions.battery_low and printer.profile.senses_battery:
        bits |= 0x04
    if printer.lifecycle.retired:
        bits |= 0x80
    if printer.memory_almost_full:
        bits |= 0x180 if printer.memory_full else 0x100
    if not printer.training:
        bits |= 0x600
    if memory.document:
        bits |= 0x3000 if memory.document.kind in _FISCAL_KINDS else 0x2000
    return _with_summary(bits | 0x800 if memory.bad_date else bits)


@cache
def _with_summary(bits: int) -> str:
    return f"{bits | bool(bits & 0x1FF) << 15:04X}"


def auxiliary_word(printer: HasarPrinter) -> str:
    memory = printer.memory
    stages = _STAGES if memory.document is None or memory.document.kind in _FISCAL_KINDS else _CREDIT_STAGES
    stage = memory.draft.stage if memory.draft else Stage.IDLE
    if stage in (Stage.DISCOUNTED, Stage.ADJUSTED) and not printer.profile.has_adjusting_states:
        stage = Stage.SELLING
    state = _RETIRED if printer.lifecycle.retired else stages[stage]
    return f"{state | bool(memory.buyer) << 13 | bool(memory.barcode) << 14 | printer.training << 15:04X}"


def document_word(printer: HasarPrinter) -> str:
    document, draft = printer.memory.document, printer.memory.draft
    if document is None or draft is None:
        return f"{printer.memory.last_cancelled:04X}"
    if document.kind == "dnfh":
        return f"{FORMS[draft.code].status:02X}00"
    return f"{_DOCUMENTS[document.kind] + max('ABC'.find(document.letter or 'A'), 0):02X}00"
