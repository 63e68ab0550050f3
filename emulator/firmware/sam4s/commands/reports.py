"""The X and Z reports (2.06)."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Choice, Es, Yes
from fiscalemu.emulator.firmware.sam4s.commands.information import last_number
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.memory import IDLE
from fiscalemu.emulator.firmware.sam4s.paper import outline
from fiscalemu.emulator.firmware.sam4s.replies import Close, Sums
from fiscalemu.emulator.firmware.shared.rg3561 import writing
from fiscalemu.emulator.firmware.shared.rg3561.money import other_taxes
from fiscalemu.emulator.firmware.shared.rg3561.report_lines import print_period
from fiscalemu.emulator.firmware.shared.rg3561.series import (
    DNFH_SERIES,
    FISCAL_SERIES,
    GENERIC,
    LETTERED,
    SERIES,
    TICKET,
    X_REPORT,
    Z_REPORT,
)
from fiscalemu.emulator.fiscal.period import Tally

_REPORTS = {"Z": "a Z close", "X": "the totals in brief", "x": "the totals in detail"}


@command(0x39, "DailyClose", states=IDLE, manual="2.06", example="39|Z")
def daily_close(
    printer: Sam4s,
    report: Annotated[str, Choice("ZXx", meanings=_REPORTS), Es("Tipo")],
    print_it: Annotated[Yes, Es("Imprimir el informe")] = False,
) -> Close:
    """Closes the fiscal day (Z), or gives its totals so far, in brief (X) or in detail (x)."""
    day, number, is_z = printer.memory.day, 0, report == "Z"
    if is_z:
        printer.require_room(Error.MEMORY_FULL)
    if is_z or print_it:
        printer.require_paper()
        head = outline.start(printer, "z-report" if is_z else "x-report", Z_REPORT if is_z else X_REPORT)
        number = head.number or 0
        if day.opened_at:
            writing.row(printer, "Inicio de jornada", f"{day.opened_at:%d/%m/%Y %H:%M:%S}")
        print_period(printer, day, printer.memory.numbers, detailed=report != "X")
        outline.finish(printer)
    if is_z:
        printer.close_day()
    invoice, credits = LETTERED["invoice"]["A"], LETTERED["credit-note"]
    return Close(
        report_number=number,
        cancelled=day.count_cancelled(*FISCAL_SERIES),
        dnfh=day.count_issued(*DNFH_SERIES),
        generic_documents_issued=day.count_issued(SERIES[GENERIC]),
        tickets_issued=day.count_issued(SERIES[TICKET]),
        issued_a=day.count_issued(SERIES[invoice]),
        last_ticket=last_number(printer, TICKET),
        sales=_sums(day.sales),
        last_a=last_number(printer, invoice),
        credit_a=last_number(printer, credits["A"]),
        credit_b=last_number(printer, credits["B"]),
        credits=_sums(day.credits),
    )


def _sums(tally: Tally) -> Sums:
    return Sums(tally.total, tally.amounts.vat, other_taxes(tally))
