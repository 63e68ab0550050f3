"""The X and Z closes, and the software block."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Flag
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.epson.fields import PrintFlag
from fiscalemu.emulator.firmware.epson.firmware import Epson, command
from fiscalemu.emulator.firmware.epson.memory import (
    BC,
    BY_SOFTWARE,
    DNFH,
    IDLE,
    NON_FISCAL,
    SOFTWARE_BLOCK,
    A,
)
from fiscalemu.emulator.firmware.epson.paper.report import print_report
from fiscalemu.emulator.firmware.epson.replies import Close
from fiscalemu.emulator.fiscal.period import Period


@command(0x36, "SoftwareBlock", states=IDLE, manual="p. 53", example="36")
def software_block(printer: Epson) -> None:
    """Takes the printer out of service. Only queries and audit reports remain, until a technician's MAC."""
    if printer.training:
        raise wrong_state("a printer in training mode is not fiscalised, so there is nothing to block")
    printer.record("block", BY_SOFTWARE)
    printer.memory.blocked = SOFTWARE_BLOCK


@command(0x39, "DailyClose", states=IDLE, manual="p. 54", example="39|Z|P")
def daily_close(
    printer: Epson,
    is_z: Annotated[bool, Flag("Z", "a Z close", "an X report"), Es("Tipo de cierre", "report")],
    print_x: Annotated[PrintFlag, Es("Imprimir el cierre X", "print an X")] = "",
) -> Close:
    """Closes the fiscal day (Z), or the cashier's shift (any other character), and gives its figures."""
    memory = printer.memory
    period, series = (memory.day, "z") if is_z else (memory.shift, "x")
    if is_z:
        printer.require_room()
    if is_z or print_x == "P":
        print_report(printer, period, is_z)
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
    last_bc, last_a = memory.numbers.get(BC, 0), memory.numbers.get(A, 0)
    report, cancelled, dnfh, non_fiscal, bc, a = (count % 10**5 for count in counts)
    return Close(
        report,
        cancelled,
        dnfh,
        non_fiscal,
        bc,
        a,
        last_bc,
        sales.total,
        amounts.whole_vat,
        sales.perceived,
        last_a,
    )
