"""Printed reports of fiscal memory."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Integer, Raw
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.rejection import bad_field, wrong_state
from fiscalemu.emulator.firmware.epson.fields import Day
from fiscalemu.emulator.firmware.epson.firmware import Epson, command
from fiscalemu.emulator.firmware.epson.memory import IDLE, SOFTWARE_BLOCK
from fiscalemu.emulator.firmware.epson.paper.audit import print_audit

_Detail = Annotated[str, Raw("'T' for the totals alone"), Es("Sólo total general")]
_ZNumber = Annotated[int, Integer(0, 99999)]


@command(
    0x3A, "AuditByDate", states=IDLE, manual="p. 57", prints=True, example=("39|Z", "3A|960101|951231|T")
)
def audit_by_date(
    printer: Epson,
    first: Annotated[Day, Es("Fecha de inicio", "first date")],
    last: Annotated[Day, Es("Fecha de fin", "last date")],
    detail: _Detail = "",
) -> None:
    """Prints the Z records between two dates: each one and their sum, or the sum alone (T)."""
    if first > last:
        raise bad_field(f"the first date, {first}, is after the last, {last}")
    blocks = [block for block in _blocks(printer) if first <= block.at.date() <= last]
    closes = printer.journal.records("z", dates=(first, last))
    _require_fiscalised(printer)
    print_audit(printer, f"({first:%y/%m/%d} - {last:%y/%m/%d})", closes, blocks, detail != "T")


@command(0x3B, "AuditByNumber", states=IDLE, manual="p. 61", prints=True, example=("39|Z", "3B|1|1|T"))
def audit_by_number(
    printer: Epson,
    first: Annotated[_ZNumber, Es("Inicio de cierre de selección", "first Z")],
    last: Annotated[_ZNumber, Es("Fin de cierre de selección", "last Z")],
    detail: _Detail = "",
) -> None:
    """Prints the Z records between two numbers: each one and their sum, or the sum alone (T)."""
    if first > last:
        raise bad_field(f"the first Z, {first}, is after the last, {last}")
    blocks = [block for block in _blocks(printer) if first <= block.number + 1 and block.number <= last]
    closes = printer.journal.records("z", numbers=(first, last))
    _require_fiscalised(printer)
    print_audit(printer, f"({first:04} - {last:04})", closes, blocks, detail != "T", by_number=True)


def _blocks(printer: Epson) -> list[Record]:
    """The MAC that lifts a software block leaves a record too, and is no second block."""
    return [block for block in printer.lifecycle.find("block") if block.detail != SOFTWARE_BLOCK]


def _require_fiscalised(printer: Epson) -> None:
    if printer.training:
        raise wrong_state(
            "fiscal memory is empty in training mode; `fiscalemu service` initialises a printer"
        )
