"""The X and Z reports."""

from fiscalemu.emulator.firmware.epson.memory import BC, CREDIT_A, CREDIT_BC, DNFH, NON_FISCAL, A
from fiscalemu.emulator.firmware.epson.paper import outline
from fiscalemu.emulator.firmware.epson.paper.outline import row
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter
from fiscalemu.emulator.fiscal.money import money, with_comma
from fiscalemu.emulator.fiscal.period import Period


def print_report(printer: EpsonPrinter, period: Period, is_z: bool) -> None:
    document = outline.start(printer, "z-report" if is_z else "x-report", "z" if is_z else "x")
    sales, amounts, numbers = period.sales, period.sales.amounts, printer.memory.numbers
    if not is_z:
        outline.print_not_fiscal(printer)
    outline.print_report_heading(printer)
    row(printer, f"** INFORME {'Z' if is_z else 'X'} **", f"{document.number:07}")
    row(printer, "TOT. VENTAS DIARIO", with_comma(sales.total))
    row(printer, "TOT. IVA DIARIO", with_comma(amounts.whole_vat))
    for rate, held in sales.by_rate.items():
        row(printer, f"TOT. IVA {rate}%", with_comma(held.vat))
    if amounts.vat_surcharge:
        row(printer, "TOT. IVA NO INSCRIPTO", with_comma(amounts.vat_surcharge))
    row(printer, "TOT. PERCEPCIONES", with_comma(sales.perceived))
    row(printer, "NUM. ULTIMO TIQUE/FACTURA A", f"{numbers.get(A, 0):08}")
    row(printer, "NUM. ULTIMO TIQUE/FACTURA B-C", f"{numbers.get(BC, 0):08}")
    cancelled = period.count_cancelled(BC, A)
    row(printer, "CANT. D.F Y CANCELADOS EMITIDOS", f"{period.count_issued(BC, A) + cancelled:05}")
    row(printer, "CANTIDAD D.N.F.H EMITIDOS", f"{period.count_issued(DNFH):05}")
    row(printer, "CANTIDAD D.N.F EMITIDOS", f"{period.count_issued(NON_FISCAL):05}")
    row(printer, "CANTIDAD DOCUMENTOS CANCELADOS", f"{cancelled:05}")
    if sales.perceptions:
        outline.flow(printer, "Percepciones:")
    for perception in sales.perceptions:
        row(printer, perception.description, money(perception.amount))
    if printer.profile.credit_types:
        _print_credits(printer, period)
    outline.print_foot(printer, logo=is_z)
    if not is_z:
        outline.print_not_fiscal(printer)
    outline.finish(printer)


def _print_credits(printer: EpsonPrinter, period: Period) -> None:
    credits, numbers = period.credits, printer.memory.numbers
    row(printer, "TOT. NOTAS DE CREDITO", with_comma(credits.total))
    row(printer, "TOT. IVA NOTAS DE CREDITO", with_comma(credits.amounts.whole_vat))
    for rate, held in credits.by_rate.items():
        row(printer, f"TOT. IVA N.C. {rate}%", with_comma(held.vat))
    row(printer, "TOT. PERCEPCIONES N.C.", with_comma(credits.perceived))
    row(printer, "NUM. ULTIMA NOTA CREDITO A", f"{numbers.get(CREDIT_A, 0):08}")
    row(printer, "NUM. ULTIMA NOTA CREDITO B-C", f"{numbers.get(CREDIT_BC, 0):08}")
    row(printer, "CANTIDAD N.C. EMITIDAS", f"{period.count_issued(CREDIT_BC, CREDIT_A):05}")
    row(printer, "CANTIDAD N.C. CANCELADAS", f"{period.count_cancelled(CREDIT_BC, CREDIT_A):05}")
