"""Printed reports of fiscal memory (3.3.3, 3.3.4)."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Flag, Integer
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.hasar.fields import Day
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import IDLE
from fiscalemu.emulator.firmware.hasar.paper import headings, outline
from fiscalemu.emulator.firmware.hasar.paper.report_lines import as_stored, print_period, print_title, row
from fiscalemu.emulator.fiscal.period import Period

_TotalsOnly = Annotated[bool, Flag("T")]
_ZNumber = Annotated[int, Integer(0, 9999)]


@command(0x3A, "DailyCloseByDate", states=IDLE, manual="3.3.3", prints=True)
def daily_close_by_date(printer: Hasar, first: Day, last: Day, totals_only: _TotalsOnly) -> None:
    """Prints the Z records between two dates: their sum (T), or each one."""
    asked = f"{first:%d-%m-%y} A {last:%d-%m-%y}"
    _audit(printer, printer.journal.records("z", dates=(first, last)), asked, totals_only)


@command(0x3B, "DailyCloseByNumber", states=IDLE, manual="3.3.4", prints=True)
def daily_close_by_number(printer: Hasar, first: _ZNumber, last: _ZNumber, totals_only: _TotalsOnly) -> None:
    """Prints the Z records between two numbers: their sum (T), or each one."""
    _audit(
        printer, printer.journal.records("z", numbers=(first, last)), f"Z {first:04} A {last:04}", totals_only
    )


def _audit(printer: Hasar, records: list[Record], asked: str, totals_only: bool) -> None:
    if not records:
        raise bad_field(f"fiscal memory has no Z record in the range {asked.replace(' A ', ' to ')}")
    first, last = records[0], records[-1]
    outline.start(printer, "audit")
    headings.print_plain_heading(printer)
    print_title(printer, "REPORTE DE AUDITORIA")
    row(printer, "SOLICITADO", asked)
    row(printer, "FECHAS AUDITADAS", f"{first.at:%d-%m-%y} A {last.at:%d-%m-%y}")
    row(printer, "CIERRES AUDITADOS", f"Z {first.number:04} A {last.number:04}")
    if not totals_only:
        for record in records:
            printer.print("")
            row(printer, f"Z Nro. {record.number:04}", f"{record.at:%d-%m-%y}")
            print_period(printer, as_stored(printer, record), record.numbers, audited=True)
    print_title(printer, "TOTALES DEL PERIODO")
    print_period(
        printer, Period.sum(as_stored(printer, record) for record in records), last.numbers, audited=True
    )
    # A block bears the number of the Z before it.
    blocks = sum(first.number <= block.number + 1 <= last.number for block in printer.lifecycle.find("block"))
    row(printer, "BLOQUEOS", blocks)
    if printer.profile.prints_version:
        row(printer, f"VERSION {printer.lifecycle.find('fiscalisation')[0].detail}", "00/00/00 Z 0")
    for change in printer.lifecycle.find("firmware"):
        row(printer, f"VERSION {change.detail}", f"{change.at:%d/%m/%y} Z {change.number}")
    outline.print_foot(printer, logo=True)
    printer.memory.barcode = None
    outline.finish(printer)
