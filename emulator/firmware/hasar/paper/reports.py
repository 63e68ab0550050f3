"""X, Z, audit and settings reports, whole."""

from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.firmware.hasar.memory import HasarPrinter
from fiscalemu.emulator.firmware.hasar.paper import headings, outline
from fiscalemu.emulator.firmware.hasar.paper.report_lines import as_stored, print_period, print_title, row
from fiscalemu.emulator.firmware.hasar.replies import Configuration
from fiscalemu.emulator.fiscal.money import money
from fiscalemu.emulator.fiscal.period import Period


def start_close(printer: HasarPrinter, period: Period, *, is_z: bool) -> int:
    """All of an X or a Z but its end. Returns its number."""
    document = outline.start(printer, "z-report", "z") if is_z else outline.start(printer, "x-report", "x")
    headings.print_plain_heading(printer)
    title = 'CIERRE DIARIO "Z"' if is_z else 'INFORME "X"'
    print_title(printer, f"{title} Nro. {document.number:04}")
    print_period(printer, period, printer.memory.numbers)
    outline.print_foot(printer, logo=is_z)
    return document.number or 0


def print_audit(printer: HasarPrinter, records: list[Record], asked: str, totals_only: bool) -> None:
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
    outline.finish(printer)


def print_settings(printer: HasarPrinter, settings: Configuration) -> None:
    outline.start(printer, "notice")
    headings.print_plain_heading(printer)
    print_title(printer, "REPORTE DE CONFIGURACION")
    row(printer, "LIMITE CONSUMIDOR FINAL", money(settings.final_consumer_limit))
    row(printer, "LIMITE TIQUE FACTURA", money(settings.invoice_limit))
    row(printer, "% IVA NO INSCRIPTO", money(settings.surcharge_percent))
    row(printer, "COPIAS", settings.copies)
    row(printer, "CAMBIO $0.00", settings.prints_zero_change)
    row(printer, "LEYENDAS", settings.prints_legends)
    row(printer, "CORTE", settings.cut)
    row(printer, "REIMPRESION", settings.reprints_after_power_cut)
    row(printer, "SALDO", settings.balance_text)
    outline.print_foot(printer, logo=False)
    outline.finish(printer)
