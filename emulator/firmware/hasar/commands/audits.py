"""Printed reports of fiscal memory (3.3.3, 3.3.4)."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Flag, Integer
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.hasar.fields import Day
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import IDLE
from fiscalemu.emulator.firmware.hasar.paper.reports import print_audit

_TotalsOnly = Annotated[bool, Flag("T", "totals only", "each Z"), Es("Datos globales o por Z", "detail")]
_ZNumber = Annotated[int, Integer(0, 9999)]


@command(
    0x3A, "DailyCloseByDate", states=IDLE, manual="3.3.3", prints=True, example=("39|Z", "3A|960101|951231|T")
)
def daily_close_by_date(
    printer: Hasar,
    first: Annotated[Day, Es("Fecha inicial del período", "first date")],
    last: Annotated[Day, Es("Fecha final del período", "last date")],
    totals_only: _TotalsOnly,
) -> None:
    """Prints the Z records between two dates: their sum (T), or each one."""
    asked = f"{first:%d-%m-%y} A {last:%d-%m-%y}"
    _audit(printer, printer.journal.records("z", dates=(first, last)), asked, totals_only)


@command(0x3B, "DailyCloseByNumber", states=IDLE, manual="3.3.4", prints=True, example=("39|Z", "3B|1|1|T"))
def daily_close_by_number(
    printer: Hasar,
    first: Annotated[_ZNumber, Es("Número de Z inicial", "first Z")],
    last: Annotated[_ZNumber, Es("Número de Z final", "last Z")],
    totals_only: _TotalsOnly,
) -> None:
    """Prints the Z records between two numbers: their sum (T), or each one."""
    _audit(
        printer, printer.journal.records("z", numbers=(first, last)), f"Z {first:04} A {last:04}", totals_only
    )


def _audit(printer: Hasar, records: list[Record], asked: str, totals_only: bool) -> None:
    if not records:
        raise bad_field(f"fiscal memory has no Z record in the range {asked.replace(' A ', ' to ')}")
    printer.memory.barcode = None
    print_audit(printer, records, asked, totals_only)
