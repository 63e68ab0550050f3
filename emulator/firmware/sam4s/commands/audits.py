"""Reading the Z records: printed audit reports, and one record's data (2.06)."""

from datetime import date
from typing import Annotated

from fiscalemu.emulator.core.commands import Undeclared
from fiscalemu.emulator.core.fields import Choice, date_and_time
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.fields import Day, ZNumber
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.memory import IDLE
from fiscalemu.emulator.firmware.sam4s.paper import outline
from fiscalemu.emulator.firmware.sam4s.paper.report_lines import print_period
from fiscalemu.emulator.firmware.sam4s.series import (
    FISCAL_SERIES,
)
from fiscalemu.emulator.fiscal.period import Period

_Detailed = Annotated[bool, Choice({"T": False, "D": True})]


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


@command(0x3A, "AuditByDate", states=IDLE, manual="2.06", prints=True)
def audit_by_date(printer: Sam4s, first: Day, last: Day, detailed: _Detailed) -> None:
    """Prints the Z records between two dates: their sum (T), or each one as well (D)."""
    _audit(printer, closes_dated(printer, first, last), f"{first:%d/%m/%Y} a {last:%d/%m/%Y}", detailed)


@command(0x3B, "AuditByNumber", states=IDLE, manual="2.06", prints=True)
def audit_by_number(printer: Sam4s, first: ZNumber, last: ZNumber, detailed: _Detailed) -> None:
    """Prints the Z records between two numbers: their sum (T), or each one as well (D)."""
    _audit(printer, closes_numbered(printer, first, last), f"Z {first} a {last}", detailed)


def _audit(printer: Sam4s, records: list[Record], asked: str, detailed: bool) -> None:
    first, last = records[0], records[-1]
    outline.start(printer, "audit", None, title="INFORME DE AUDITORIA")
    outline.row(printer, "Solicitado", asked)
    outline.row(printer, "Fechas", f"{first.at:%d/%m/%Y} a {last.at:%d/%m/%Y}")
    outline.row(printer, "Cierres", f"Z {first.number} a {last.number}")
    for record in records if detailed else ():
        outline.rule(printer)
        outline.row(printer, f"Z Nro. {record.number:08}", f"{record.at:%d/%m/%Y %H:%M:%S}")
        print_period(printer, record.day, record.numbers, detailed=False)
    outline.rule(printer)
    outline.centred(printer, "TOTALES DEL PERIODO")
    whole = Period.sum(record.day for record in records)
    print_period(printer, whole, last.numbers, detailed=True)
    outline.finish(printer)


@command(0x3C, "GetDailyReport", manual="2.06", query=True)
def get_daily_report(printer: Sam4s, z_number: ZNumber) -> Undeclared:
    """Gives when a Z was issued, when its day began, and how many fiscal documents it had."""
    record = printer.journal.z_record(z_number)
    if record is None:
        raise bad_field(
            f"fiscal memory has no Z {z_number}; the last is {printer.lifecycle.last_z}", Error.Z_NUMBER
        )
    day = record.day
    count = day.count_issued(*FISCAL_SERIES)
    return [*date_and_time(record.at), *date_and_time(day.opened_at or record.at), f"{count:05}"]
