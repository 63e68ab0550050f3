"""Reading the Z records: printed audit reports, and one record's data (2.06)."""

from datetime import date
from typing import Annotated

from fiscalemu.emulator.core.fields import Choice, Es
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.fields import Day, ZNumber
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.memory import IDLE
from fiscalemu.emulator.firmware.sam4s.paper import outline
from fiscalemu.emulator.firmware.sam4s.replies import DailyRecord
from fiscalemu.emulator.firmware.shared.replies import DateAndTime
from fiscalemu.emulator.firmware.shared.rg3561.audit import print_audit
from fiscalemu.emulator.firmware.shared.rg3561.series import (
    FISCAL_SERIES,
)

_Detailed = Annotated[
    bool, Choice({"T": False, "D": True}, meanings={"T": "totals only", "D": "each Z"}), Es("Tipo", "detail")
]


def closes_dated(printer: Sam4s, first: date, last: date) -> list[Record]:
    return _found(printer.journal.records("z", dates=(first, last)), first > last, f"{first} to {last}")


def closes_numbered(printer: Sam4s, first: int, last: int) -> list[Record]:
    return _found(printer.journal.records("z", numbers=(first, last)), first > last, f"{first} to {last}")


def _found(records: list[Record], backwards: bool, asked: str) -> list[Record]:
    if backwards:
        raise bad_field(f"the range {asked} ends before it starts", Error.RANGE)
    if not records:
        raise bad_field(f"fiscal memory has no Z in the range {asked}", Error.EMPTY_RANGE)
    return records


@command(0x3A, "AuditByDate", states=IDLE, manual="2.06", prints=True, example=("39|Z", "3A|000101|991231|T"))
def audit_by_date(
    printer: Sam4s,
    first: Annotated[Day, Es("Fecha de inicio de rango", "first date")],
    last: Annotated[Day, Es("Fecha de fin de rango", "last date")],
    detailed: _Detailed,
) -> None:
    """Prints the Z records between two dates: their sum (T), or each one as well (D)."""
    _audit(printer, closes_dated(printer, first, last), f"{first:%d/%m/%Y} a {last:%d/%m/%Y}", detailed)


@command(0x3B, "AuditByNumber", states=IDLE, manual="2.06", prints=True, example=("39|Z", "3B|1|1|T"))
def audit_by_number(
    printer: Sam4s,
    first: Annotated[ZNumber, Es("Número de cierre Z de inicio de rango", "first Z")],
    last: Annotated[ZNumber, Es("Número de cierre Z de fin de rango", "last Z")],
    detailed: _Detailed,
) -> None:
    """Prints the Z records between two numbers: their sum (T), or each one as well (D)."""
    _audit(printer, closes_numbered(printer, first, last), f"Z {first} a {last}", detailed)


def _audit(printer: Sam4s, records: list[Record], asked: str, detailed: bool) -> None:
    outline.start(printer, "audit", None, title="INFORME DE AUDITORIA")
    print_audit(printer, records, asked, detailed)
    outline.finish(printer)


@command(0x3C, "GetDailyReport", manual="2.06", query=True, example=("39|Z", "3C|1"))
def get_daily_report(printer: Sam4s, z_number: ZNumber) -> DailyRecord:
    """Gives when a Z was issued, when its day began, and how many fiscal documents it had."""
    record = printer.journal.z_record(z_number)
    if record is None:
        raise bad_field(
            f"fiscal memory has no Z {z_number}; the last is {printer.lifecycle.last_z}", Error.Z_NUMBER
        )
    day = record.day
    count = day.count_issued(*FISCAL_SERIES)
    return DailyRecord(DateAndTime.of(record.at), DateAndTime.of(day.opened_at or record.at), count)
