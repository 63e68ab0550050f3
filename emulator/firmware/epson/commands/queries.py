"""The five answers of the status request."""

from collections.abc import Callable
from typing import Annotated

from fiscalemu.emulator.core.commands import Undeclared
from fiscalemu.emulator.core.fields import Choice, date_and_time
from fiscalemu.emulator.firmware.epson.fields import ISSUERS
from fiscalemu.emulator.firmware.epson.firmware import Epson, command
from fiscalemu.emulator.firmware.epson.memory import BC, DNFH, NO_SALE, NON_FISCAL, REFERENCE, A
from fiscalemu.emulator.firmware.shared.implied import cents

_DOCUMENT_CODES = {"T": "I", "F": "F", "R": "F"}  # by the first field of 0x60


def _normal(printer: Epson) -> list[str]:
    memory, document = printer.memory, printer.memory.document
    in_progress = printer.profile.first_generation and document is not None and document.series == BC
    return [
        f"{(memory.numbers if in_progress else memory.completed).get(BC, 0):08}",
        *date_and_time(memory.day.opened_at),
        f"{memory.numbers.get('z', 0):05}",
        f"{memory.day.count_issued(BC, A):08}",
        f"{(memory.numbers.get(BC, 0) + memory.numbers.get(A, 0)) % 10**8:08}",
        f"{printer.owner.registry:<10.10}",
        "00",
    ]


def _printer(printer: Epson) -> list[str]:
    profile = printer.profile
    widths = [profile.sheet_columns.get(pitch, 0) for pitch in ("10", "12", "17")]
    counts = [*widths, profile.columns if profile.has_roll else 0, profile.validation_lines]
    abilities = (profile.has_roll, "T" in profile.invoice_types, "F" in profile.invoice_types)
    document = printer.memory.document
    on_sheet = not profile.has_roll or printer.slip_prepared or (document and document.station == "slip")
    return [
        *(f"{count:03}" for count in counts),
        *("S" if able else "N" for able in abilities),
        "02",
        "S" if on_sheet else "R",
        profile.name,
    ]


def _taxpayer(printer: Epson) -> list[str]:
    owner = printer.owner
    return [
        "0" * 11 if printer.training else owner.cuit,
        f"{owner.point_of_sale:04}",
        next(code for code, status in ISSUERS.items() if status is owner.tax_status),
        cents(owner.standard_vat, 4),
        f"{min(int(printer.memory.invoice_limit), 10**9 - 1):09}",
        "000001000",
        owner.name[:40],
    ]


def _counters(printer: Epson) -> list[str]:
    numbers, completed = printer.memory.numbers, printer.memory.completed
    return [
        f"{numbers.get('z', 0):05}",
        *(f"{last.get(series, 0):08}" for series in (BC, A) for last in (completed, numbers)),
        *(f"{numbers.get(series, 0) % 10**5:05}" for series in (NON_FISCAL, DNFH)),
        f"{numbers.get(REFERENCE, 0):08}",
    ]


def _document(printer: Epson) -> list[str]:
    document = printer.memory.document
    if document is None:
        return ["N", "N"]
    if invoice := printer.draft.invoice:
        return [_DOCUMENT_CODES[invoice.code], document.letter or "N"]
    return ["T" if document.sale else "O", "N"]


_Answer = Callable[[Epson], list[str]]
_ANSWERS = {"N": _normal, "P": _printer, "C": _taxpayer, "A": _counters, "D": _document}


@command(0x2A, "StatusRequest", manual="p. 46", query=True)
def status_request(printer: Epson, subject: Annotated[_Answer, Choice(_ANSWERS)] = _normal) -> Undeclared:
    """Tells of the day (N), the printer (P), the taxpayer (C), the counters (A) or the open document (D)."""
    if printer.state in NO_SALE:
        printer.memory.z_due = printer.day_overdue
    return subject(printer)
