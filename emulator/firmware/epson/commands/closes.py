"""The X and Z closes, and the software block."""

from typing import Annotated

from fiscalemu.emulator.core.commands import Undeclared
from fiscalemu.emulator.core.fields import Flag
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.epson.fields import PrintFlag
from fiscalemu.emulator.firmware.epson.firmware import Epson, command
from fiscalemu.emulator.firmware.epson.memory import BC, DNFH, IDLE, NON_FISCAL, SOFTWARE_BLOCK, A
from fiscalemu.emulator.firmware.epson.paper import outline
from fiscalemu.emulator.firmware.epson.paper.outline import row
from fiscalemu.emulator.firmware.shared.implied import cents
from fiscalemu.emulator.fiscal.money import money, with_comma
from fiscalemu.emulator.fiscal.period import Period

BY_SOFTWARE = "software"  # the detail of the record of 0x36


@command(0x36, "SoftwareBlock", states=IDLE, manual="p. 53")
def software_block(printer: Epson) -> None:
    """Takes the printer out of service. Only queries and audit reports remain, until a technician's MAC."""
    if printer.training:
        raise wrong_state("a printer in training mode is not fiscalised, so there is nothing to block")
    printer.record("block", BY_SOFTWARE)
    printer.memory.blocked = SOFTWARE_BLOCK


@command(0x39, "DailyClose", states=IDLE, manual="p. 54")
def daily_close(printer: Epson, is_z: Annotated[bool, Flag("Z")], print_x: PrintFlag = "") -> Undeclared:
    """Closes the fiscal day (Z), or the cashier's shift (any other character), and gives its figures."""
    memory = printer.memory
    period, series = (memory.day, "z") if is_z else (memory.shift, "x")
    if is_z:
        printer.require_room()
    if is_z or print_x == "P":
        _print_report(printer, period, is_z)
    else:
        printer.take_number("x")
    memory.shift = Period()
    if is_z:
        memory.numbers[DNFH] = memory.pharmacy_sale_id = 0
        memory.z_due = memory.clock_changed = False
        printer.close_day()
    sales, amounts = period.sales, period.sales.amounts
    counts = (
        memory.numbers[series],
        period.count_cancelled(BC, A),
        *(period.count_issued(name) for name in (DNFH, NON_FISCAL, BC, A)),
    )
    reply = [
        *(f"{count % 10**5:05}" for count in counts),
        f"{memory.numbers.get(BC, 0):08}",
        cents(sales.total, 14),
        cents(amounts.whole_vat, 14),
    ]
    if printer.profile.first_generation:
        return reply
    return [*reply, cents(sales.perceived, 14), f"{memory.numbers.get(A, 0):08}"]


def _print_report(printer: Epson, period: Period, is_z: bool) -> None:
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
    outline.print_foot(printer, logo=is_z)
    if not is_z:
        outline.print_not_fiscal(printer)
    outline.finish(printer)
