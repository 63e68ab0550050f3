"""Printed reports of fiscal memory."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Annotated

from fiscalemu.emulator.core.fields import Integer, Raw
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.rejection import bad_field, wrong_state
from fiscalemu.emulator.firmware.epson.commands.closes import BY_SOFTWARE
from fiscalemu.emulator.firmware.epson.fields import Day
from fiscalemu.emulator.firmware.epson.firmware import Epson, command
from fiscalemu.emulator.firmware.epson.memory import AUDIT, BC, IDLE, SOFTWARE_BLOCK, A
from fiscalemu.emulator.firmware.epson.paper import headings, outline
from fiscalemu.emulator.firmware.epson.paper.outline import flow, row
from fiscalemu.emulator.fiscal.money import money, with_comma
from fiscalemu.emulator.fiscal.period import Period

_Detail = Annotated[str, Raw("'T' for the totals alone")]
_ZNumber = Annotated[int, Integer(0, 99999)]
_OUT_OF_SEQUENCE = ("***** ERROR EN SECUENCIA DE FECHA *****", "** ATRASO DE LA FECHA EN MAS DE UN DIA *")
_RECORD = ("TOT. VENTAS", "TOT. IVA", "ULTIMO TIC/FAC B-C EMITIDO", "ULTIMA TIC/FAC A   EMITIDA")


@command(0x3A, "AuditByDate", states=IDLE, manual="p. 57", prints=True)
def audit_by_date(printer: Epson, first: Day, last: Day, detail: _Detail = "") -> None:
    """Prints the Z records between two dates: each one and their sum, or the sum alone (T)."""
    if first > last:
        raise bad_field(f"the first date, {first}, is after the last, {last}")
    blocks = [block for block in _blocks(printer) if first <= block.at.date() <= last]
    closes = printer.journal.records("z", dates=(first, last))
    _audit(printer, f"({first:%y/%m/%d} - {last:%y/%m/%d})", closes, blocks, detail != "T")


@command(0x3B, "AuditByNumber", states=IDLE, manual="p. 61", prints=True)
def audit_by_number(printer: Epson, first: _ZNumber, last: _ZNumber, detail: _Detail = "") -> None:
    """Prints the Z records between two numbers: each one and their sum, or the sum alone (T)."""
    if first > last:
        raise bad_field(f"the first Z, {first}, is after the last, {last}")
    blocks = [block for block in _blocks(printer) if first <= block.number + 1 and block.number <= last]
    closes = printer.journal.records("z", numbers=(first, last))
    _audit(printer, f"({first:04} - {last:04})", closes, blocks, detail != "T", by_number=True)


def _blocks(printer: Epson) -> list[Record]:
    """The MAC that lifts a software block leaves a record too, and is no second block."""
    return [block for block in printer.lifecycle.find("block") if block.detail != SOFTWARE_BLOCK]


def _audit(
    printer: Epson,
    asked: str,
    closes: Sequence[Record],
    blocks: Sequence[Record],
    detailed: bool,
    *,
    by_number: bool = False,
) -> None:
    if printer.training:
        raise wrong_state(
            "fiscal memory is empty in training mode; `fiscalemu service` initialises a printer"
        )
    number = outline.start(printer, "audit", AUDIT).number
    outline.print_report_heading(printer)
    row(printer, "** INFORME DE AUDITORIA **", f"{number:08}")
    flow(printer, asked)
    if closes:
        first, last = closes[0], closes[-1]
        flow(printer, f"{first.number:04} - {last.number:04}", f"{first.at:%y/%m/%d} - {last.at:%y/%m/%d}")
    _print_identity(printer)
    if detailed and not printer.profile.has_roll:
        flow(printer, _cells("Fecha", "Num.Z", "TOT. VENTAS", "TOT. IVA", 'FACT. "B"', 'FACT. "A"'))
    before = None
    for record in sorted((*closes, *blocks), key=lambda record: (record.number, record.kind != "z")):
        if before and before.at - record.at > timedelta(days=1):
            flow(printer, *_OUT_OF_SEQUENCE)
        if detailed:
            _print_record(printer, record)
        before = record
    _print_totals(printer, closes, len(blocks), as_record=by_number and printer.profile.has_roll)
    outline.print_foot(printer, logo=True)
    outline.finish(printer)


def _print_identity(printer: Epson) -> None:
    owner, memory, rule = printer.owner, printer.memory, headings.rule(printer)
    day = f"{printer.lifecycle.find('fiscalisation')[0].at:%d/%m/%y}"
    flow(printer, rule, "CERTIFICACION")
    row(printer, "NUMERO DE SERIE:", owner.registry)
    row(printer, "MODELO DE IMPRESORA:", printer.profile.name)
    row(printer, "FECHA CERTIFICACION", day)
    flow(printer, rule, "FISCALIZACION", owner.name, owner.tax_status.legend)
    flow(printer, *headings.cuit_line(printer), headings.point_of_sale(printer))
    row(printer, "I.V.A. GENERAL:", f"{with_comma(owner.standard_vat)}%")
    row(printer, "MONTO MAXIMO TIQUE:", int(memory.final_consumer_limit))
    row(printer, "MAX. VENTAS TIQUE-FACTURA:", int(memory.invoice_limit))
    row(printer, "FISCALIZADO FECHA:", day)
    flow(printer, rule)


def _cells(day: str, number: str, sold: str, vat: str, last_bc: str, last_a: str) -> str:
    return f"{day:<8} {number:>6} {sold:>16} {vat:>16} {last_bc:>12} {last_a:>12}"


def _figures(printer: Epson, period: Period, numbers: dict[str, int]) -> tuple[str, str, str, str]:
    written = with_comma if printer.profile.has_roll else money
    sold, vat = written(period.sales.total), written(period.sales.amounts.whole_vat)
    return sold, vat, f"{numbers.get(BC, 0):08}", f"{numbers.get(A, 0):08}"


def _print_record(printer: Epson, record: Record) -> None:
    day, on_roll = f"{record.at:%d/%m/%y}", printer.profile.has_roll
    figures = _figures(printer, record.day, record.numbers)
    if record.kind == "block":
        by_software = "BLOQUEO DE SOFTWARE" if on_roll else "BLOQUEO POR SOFTWARE"
        row(printer, by_software if record.detail == BY_SOFTWARE else "BLOQUEO", day)
    elif on_roll:
        row(printer, "FECHA", day)
        row(printer, "COMP. DIARIO DE CIERRE Nro", f"{record.number:08}")
        for legend, figure in zip(_RECORD, figures, strict=True):
            row(printer, legend, figure)
    else:
        flow(printer, _cells(day, f"{record.number:04}", *figures))
    if on_roll:
        flow(printer, headings.rule(printer))


def _print_totals(printer: Epson, closes: Sequence[Record], blocks: int, *, as_record: bool) -> None:
    """On a roll, the report by number words its totals as it does a record."""
    whole = Period.sum(record.day for record in closes)
    sold, vat, last_bc, last_a = _figures(printer, whole, closes[-1].numbers if closes else {})
    issued, cancelled = f"{whole.count_issued(BC, A):08}", f"{whole.count_cancelled(BC, A):08}"
    if as_record:
        rows = dict(zip(_RECORD, (sold, vat, last_bc, last_a), strict=True))
        rows |= {"DOCUMENTOS FISCALES EMITIDOS": issued, "DOCUMENTOS CANCELADOS": cancelled}
    else:
        rows = {
            "IMPORTE TOT. VENTAS": sold,
            "IMPORTE TOT. IVA": vat,
            "NUM. ULTIMO TIQUE/FACTURA A": last_a,
            "NUM. ULTIMO TIQUE/FACT. B-C": last_bc,
            "CANT. D.F. EMITIDOS": issued,
            "CANTIDAD DOC. CANCELADOS": cancelled,
        }
    for legend, figure in rows.items():
        row(printer, legend, figure)
    row(printer, "CANTIDAD DE BLOQUEOS", f"{blocks:08}")
    flow(printer, headings.rule(printer))
