"""The printed report of fiscal memory, as 0x3A and 0x3B draw it."""

from collections.abc import Sequence
from datetime import timedelta

from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.firmware.epson.memory import AUDIT, BC, BY_SOFTWARE, CREDIT_A, CREDIT_BC, A
from fiscalemu.emulator.firmware.epson.paper import headings, outline
from fiscalemu.emulator.firmware.epson.paper.grid import plain
from fiscalemu.emulator.firmware.epson.paper.outline import flow, row
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter
from fiscalemu.emulator.fiscal.money import money, with_comma
from fiscalemu.emulator.fiscal.period import Period
from fiscalemu.emulator.fiscal.taxpayer import dashed_cuit
from fiscalemu.render.lines import Only, Styled

_MOST_CHANGES = ("CANT._MAX._CAMBIOS_RESP.:", "005")
_MOST = (
    ("CANT._MAX._FISCALIZACIONES:", "001"),
    ("CANT._MAX._CERTIFICACIONES:", "001"),
    _MOST_CHANGES,
    ("CANT._MAX._BLOQUEOS:", "200"),
)
_OUT_OF_SEQUENCE = ("***** ERROR EN SECUENCIA DE FECHA *****", "** ATRASO DE LA FECHA EN MAS DE UN DIA *")
_RECORD = ("TOT. VENTAS", "TOT. IVA", "ULTIMO TIC/FAC B-C EMITIDO", "ULTIMA TIC/FAC A   EMITIDA")


def print_audit(
    printer: EpsonPrinter,
    asked: str,
    closes: Sequence[Record],
    blocks: Sequence[Record],
    detailed: bool,
    *,
    by_number: bool = False,
) -> None:
    number = outline.start(printer, "audit", AUDIT).number
    outline.print_report_heading(printer)
    row(printer, "** INFORME DE AUDITORIA **", f"{number:08}")
    on_roll = printer.profile.has_roll
    if not on_roll:
        owner = printer.owner
        flow(
            printer,
            "",
            f"C.U.I.T. Nro.: {dashed_cuit(owner.cuit)}",
            f"P.V. Nro.: {owner.point_of_sale:04}",
            "",
        )
    flow(printer, asked)
    if closes:
        first, last = closes[0], closes[-1]
        flow(printer, f"{first.number:04} - {last.number:04}", f"{first.at:%y/%m/%d} - {last.at:%y/%m/%d}")
    body = len(printer.log.lines)
    (_print_short_identity if by_number and on_roll else _print_identity)(printer)
    if detailed and not on_roll:
        flow(printer, _cells("Fecha", "Num.Z", "TOT. VENTAS", "TOT. IVA", 'FACT. "B"', 'FACT. "A"'))
    before = None
    for record in sorted((*closes, *blocks), key=lambda record: (record.number, record.kind != "z")):
        if before and before.at - record.at > timedelta(days=1):
            flow(printer, *_OUT_OF_SEQUENCE)
        if detailed:
            _print_record(printer, record)
        before = record
    if on_roll:  # the audit tape gets only the range and the totals
        lines = printer.log.lines
        lines[body:] = [Only("paper", plain(line)) for line in lines[body:] if isinstance(line, str | Styled)]
    _print_totals(printer, closes, len(blocks), as_record=by_number and on_roll)
    outline.print_foot(printer, logo=True)
    outline.finish(printer)


def _fiscalised_on(printer: EpsonPrinter) -> str:
    return f"{printer.lifecycle.find('fiscalisation')[0].at:%d/%m/%y}"


def _print_identity(printer: EpsonPrinter) -> None:
    owner, rule, day = printer.owner, headings.rule(printer), _fiscalised_on(printer)
    flow(printer, rule, "CERTIFICACION")
    row(printer, "NUMERO DE SERIE:", owner.registry)
    for legend, most in _MOST:
        row(printer, legend, most)
    row(printer, "MODELO DE IMPRESORA:", printer.profile.name)
    row(printer, "FECHA CERTIFICACION", day)
    flow(printer, rule, "FISCALIZACION", owner.name)
    row(printer, "C.U.I.T. NRO.:", dashed_cuit(owner.cuit))
    row(printer, "P.V. NRO.:", f"{owner.point_of_sale:04}")
    row(printer, "I.V.A. GENERAL:", f"{with_comma(owner.standard_vat)}%")
    row(printer, *_MOST_CHANGES)
    row(printer, "MAX. VENTAS TIQUE-FACTURA:", int(printer.memory.invoice_limit))
    row(printer, "FISCALIZADO FECHA:", day)
    flow(printer, rule)


def _print_short_identity(printer: EpsonPrinter) -> None:
    """That of a roll's report by number."""
    owner, rule, day = printer.owner, headings.rule(printer), _fiscalised_on(printer)
    flow(printer, rule, "CERTIFICACION", f"FECHA {day}", f"REGISTRO Nro: {owner.registry}")
    flow(printer, "CAMBIOS de IVA :000", "POSICION DECIMAL: 2", "MULTIPLICADOR: 1")
    flow(printer, f"IMPRESORA TIPO: Epson {printer.profile.name}", rule)
    flow(printer, "FISCALIZACION", f"FECHA {day}", owner.name, owner.tax_status.legend)
    flow(printer, *headings.cuit_line(printer), headings.point_of_sale(printer))
    row(printer, "I.V.A. GENERAL:", money(owner.standard_vat))
    row(printer, "MONTO MAXIMO TIQUE:", int(printer.memory.final_consumer_limit))
    row(printer, "MONTO MAXIMO TIQUE-FACTURA:", int(printer.memory.invoice_limit))
    flow(printer, rule)


def _cells(day: str, number: str, sold: str, vat: str, last_bc: str, last_a: str) -> str:
    return f"{day:<8} {number:>6} {sold:>16} {vat:>16} {last_bc:>12} {last_a:>12}"


def _figures(printer: EpsonPrinter, period: Period, numbers: dict[str, int]) -> tuple[str, str, str, str]:
    written = with_comma if printer.profile.has_roll else money
    sold, vat = written(period.sales.total), written(period.sales.amounts.whole_vat)
    return sold, vat, f"{numbers.get(BC, 0):08}", f"{numbers.get(A, 0):08}"


def _print_credits(printer: EpsonPrinter, period: Period, numbers: dict[str, int]) -> None:
    if printer.profile.credit_types:
        written = with_comma if printer.profile.has_roll else money
        row(printer, "TOT. NOTAS DE CREDITO", written(period.credits.total))
        row(printer, "TOT. IVA NOTAS DE CREDITO", written(period.credits.amounts.whole_vat))
        row(printer, "ULTIMA NOTA DE CREDITO B-C", f"{numbers.get(CREDIT_BC, 0):08}")
        row(printer, "ULTIMA NOTA DE CREDITO A", f"{numbers.get(CREDIT_A, 0):08}")


def _print_record(printer: EpsonPrinter, record: Record) -> None:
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
    if record.kind == "z":
        _print_credits(printer, record.day, record.numbers)
    if on_roll:
        flow(printer, headings.rule(printer))


def _print_totals(printer: EpsonPrinter, closes: Sequence[Record], blocks: int, *, as_record: bool) -> None:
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
    _print_credits(printer, whole, closes[-1].numbers if closes else {})
    row(printer, "CANTIDAD DE BLOQUEOS", f"{blocks:08}")
    flow(printer, headings.rule(printer))
