"""The X and Z reports (2.06)."""

from typing import Annotated

from fiscalemu.emulator.core.commands import Undeclared
from fiscalemu.emulator.core.fields import Choice, Yes
from fiscalemu.emulator.firmware.sam4s.commands.information import last_number
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.memory import IDLE
from fiscalemu.emulator.firmware.sam4s.paper import outline
from fiscalemu.emulator.firmware.sam4s.paper.report_lines import other_taxes, print_period
from fiscalemu.emulator.firmware.sam4s.series import (
    DNFH_SERIES,
    FISCAL_SERIES,
    GENERIC,
    LETTERED,
    SERIES,
    TICKET,
    X_REPORT,
    Z_REPORT,
)
from fiscalemu.emulator.firmware.shared.implied import cents
from fiscalemu.emulator.fiscal.period import Tally


@command(0x39, "DailyClose", states=IDLE, manual="2.06")
def daily_close(printer: Sam4s, report: Annotated[str, Choice("ZXx")], print_it: Yes = False) -> Undeclared:
    """Closes the fiscal day (Z), or gives its totals so far, in brief (X) or in detail (x)."""
    day, number, is_z = printer.memory.day, 0, report == "Z"
    if is_z:
        printer.require_room(Error.MEMORY_FULL)
    if is_z or print_it:
        printer.require_paper()
        head = outline.start(printer, "z-report" if is_z else "x-report", Z_REPORT if is_z else X_REPORT)
        number = head.number or 0
        if day.opened_at:
            outline.row(printer, "Inicio de jornada", f"{day.opened_at:%d/%m/%Y %H:%M:%S}")
        print_period(printer, day, printer.memory.numbers, detailed=report != "X")
        outline.finish(printer)
    if is_z:
        printer.close_day()
    invoice, credits = LETTERED["invoice"]["A"], LETTERED["credit-note"]
    counts = (
        number,
        day.count_cancelled(*FISCAL_SERIES),
        day.count_issued(*DNFH_SERIES),
        *(day.count_issued(SERIES[code]) for code in (GENERIC, TICKET, invoice)),
    )
    return [
        *(f"{count:05}" for count in counts),
        last_number(printer, TICKET),
        *_sums(day.sales),
        *(last_number(printer, code) for code in (invoice, credits["A"], credits["B"])),
        "0" * 8,
        *_sums(day.credits),
    ]


def _sums(tally: Tally) -> list[str]:
    return [cents(amount, 14) for amount in (tally.total, tally.amounts.vat, other_taxes(tally))]
