"""The five answers of the status request."""

from collections.abc import Callable
from typing import Annotated

from fiscalemu.emulator.core.fields import Choice, Es
from fiscalemu.emulator.firmware.epson.fields import ISSUERS
from fiscalemu.emulator.firmware.epson.firmware import Epson, command
from fiscalemu.emulator.firmware.epson.memory import (
    BC,
    CREDIT_A,
    CREDIT_BC,
    DNFH,
    NO_SALE,
    NON_FISCAL,
    REFERENCE,
    A,
)
from fiscalemu.emulator.firmware.epson.replies import Abilities, Counters, DayStatus, OpenDocument, Taxpayer
from fiscalemu.emulator.firmware.shared.replies import DateAndTime

_DOCUMENT_CODES = {"T": "I", "F": "F", "R": "F", "D": "D"} | dict.fromkeys("MNC", "M")  # by the type of 0x60


def _normal(printer: Epson) -> DayStatus:
    memory, document = printer.memory, printer.memory.document
    in_progress = printer.profile.counts_open_ticket and document is not None and document.series == BC
    return DayStatus(
        (memory.numbers if in_progress else memory.completed).get(BC, 0),
        DateAndTime.of(memory.day.opened_at),
        memory.numbers.get("z", 0),
        memory.day.count_issued(BC, A),
        (memory.numbers.get(BC, 0) + memory.numbers.get(A, 0)) % 10**8,
        printer.owner.registry[:10],
        "00",
    )


def _printer(printer: Epson) -> Abilities:
    profile, document = printer.profile, printer.memory.document
    on_sheet = not profile.has_roll or printer.slip_prepared or (document and document.station == "slip")
    return Abilities(
        columns_10=profile.sheet_columns.get("10", 0),
        columns_12=profile.sheet_columns.get("12", 0),
        columns_17=profile.sheet_columns.get("17", 0),
        ticket_columns=profile.columns if profile.has_roll else 0,
        validation_lines=profile.validation_lines,
        prints_tickets="S" if profile.has_roll else "N",
        prints_ticket_invoices="S" if "T" in profile.invoice_types else "N",
        prints_invoices="S" if "F" in profile.invoice_types else "N",
        decimals=2,
        station="S" if on_sheet else "R",
        model=profile.name,
    )


def _taxpayer(printer: Epson) -> Taxpayer:
    owner = printer.owner
    return Taxpayer(
        "0" * 11 if printer.training else owner.cuit,
        owner.point_of_sale,
        next(code for code, status in ISSUERS.items() if status is owner.tax_status),
        owner.standard_vat,
        min(int(printer.memory.invoice_limit), 10**9 - 1),
        1000,
        owner.name[:40],
    )


def _counters(printer: Epson) -> Counters:
    numbers, completed = printer.memory.numbers, printer.memory.completed
    return Counters(
        numbers.get("z", 0),
        *(last.get(series, 0) for series in (BC, A) for last in (completed, numbers)),
        *(numbers.get(series, 0) % 10**5 for series in (NON_FISCAL, DNFH)),
        *map(printer.last_number, (REFERENCE, CREDIT_A, CREDIT_BC)),
    )


def _document(printer: Epson) -> OpenDocument:
    document = printer.memory.document
    if document is None:
        return OpenDocument("N", "N")
    if invoice := printer.draft.invoice:
        return OpenDocument(_DOCUMENT_CODES[invoice.code], document.letter or "N")
    return OpenDocument("T" if document.sale else "O", "N")


_Status = DayStatus | Abilities | Taxpayer | Counters | OpenDocument
_Answer = Callable[[Epson], _Status]
_MEANINGS = {
    "N": "the day",
    "P": "the printer",
    "C": "the taxpayer",
    "A": "the counters",
    "D": "the open document",
}
_ANSWERS = {"N": _normal, "P": _printer, "C": _taxpayer, "A": _counters, "D": _document}


@command(0x2A, "StatusRequest", manual="p. 46", query=True, example="2A|N")
def status_request(
    printer: Epson,
    subject: Annotated[
        _Answer, Choice(_ANSWERS, meanings=_MEANINGS), Es("Tipo de información solicitada")
    ] = _normal,
) -> _Status:
    """Tells of the day (N), the printer (P), the taxpayer (C), the counters (A) or the open document (D)."""
    if printer.state in NO_SALE:
        printer.memory.z_due = printer.day_overdue
    return subject(printer)
