"""The body of a printed audit report."""

from collections.abc import Sequence

from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.firmware.shared.rg3561 import writing
from fiscalemu.emulator.firmware.shared.rg3561.printer import Regulated
from fiscalemu.emulator.firmware.shared.rg3561.report_lines import print_period
from fiscalemu.emulator.fiscal.period import Period


def print_audit(printer: Regulated, records: Sequence[Record], asked: str, detailed: bool) -> None:
    first, last = records[0], records[-1]
    writing.row(printer, "Solicitado", asked)
    writing.row(printer, "Fechas", f"{first.at:%d/%m/%Y} a {last.at:%d/%m/%Y}")
    writing.row(printer, "Cierres", f"Z {first.number} a {last.number}")
    for record in records if detailed else ():
        writing.rule(printer)
        writing.row(printer, f"Z Nro. {record.number:08}", f"{record.at:%d/%m/%Y %H:%M:%S}")
        print_period(printer, record.day, record.numbers, detailed=False)
    writing.rule(printer)
    writing.centred(printer, "TOTALES DEL PERIODO")
    whole = Period.sum(record.day for record in records)
    print_period(printer, whole, last.numbers, detailed=True)
