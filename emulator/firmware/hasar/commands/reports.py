"""Status, the X and Z closes, and the figures in memory (3.2.1, 3.2.2, 3.3)."""

from collections.abc import Mapping
from typing import Annotated

from fiscalemu.emulator.core.commands import Undeclared
from fiscalemu.emulator.core.fields import Choice, Flag, Integer, parse_later
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.hasar import status
from fiscalemu.emulator.firmware.hasar.fields import DATE, Digits
from fiscalemu.emulator.firmware.hasar.firmware import STAT_PRN, Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import BC, CREDIT_A, CREDIT_BC, DNFH, IDLE, NON_FISCAL, A
from fiscalemu.emulator.firmware.hasar.paper import headings, outline, report_lines
from fiscalemu.emulator.fiscal.money import money
from fiscalemu.emulator.fiscal.period import Period, Tally


@command(0x2A, "StatusRequest", manual="3.2.1", query=True)
def status_request(printer: Hasar) -> Undeclared:
    """Gives the last numbers, and the auxiliary and document status words."""
    bc, a, credit_bc, credit_a = (
        f"{printer.last_number(series):08}" for series in (BC, A, CREDIT_BC, CREDIT_A)
    )
    reply = [bc, status.auxiliary_word(printer), a]
    return (
        reply
        if printer.profile.first_edition
        else [*reply, status.document_word(printer), credit_bc, credit_a]
    )


@command(STAT_PRN, "StatPRN", manual="3.2.2", query=True)
def stat_prn(printer: Hasar) -> None:
    """Gives the status while a command waits for paper, and that command's reply afterwards."""
    # The link answers it while a command waits; otherwise the two status words are the whole reply.
    printer.memory.handover = printer.handed_over


@command(0x37, "HistoryCapacity", manual="3.3.1", query=True)
def history_capacity(printer: Hasar) -> Undeclared:
    """Gives how many Z records fit, and how many are used."""
    return [str(printer.profile.capacity), str(printer.lifecycle.closes)]


def _figures(printer: Hasar, period: Period, numbers: Mapping[str, int], decimals: int = 2) -> list[str]:
    """Last numbers and amounts, as 0x39, 0x3C and 0x67 all give them."""
    old = printer.profile.first_edition

    def side(tally: Tally, *series: str) -> list[str]:
        amounts = tally.amounts
        sums = [tally.total, amounts.vat, amounts.internal_tax]
        if not old:
            sums += [tally.perceived, amounts.vat_surcharge]
        last = [str(numbers.get(name, 0)) for name in series]
        return last + [money(amount, decimals) for amount in sums]

    sales = side(period.sales, BC, A)
    return sales if old else sales + side(period.credits, CREDIT_BC, CREDIT_A)


def _closing_counts(printer: Hasar, period: Period) -> list[str]:
    if printer.profile.first_edition:
        return []
    counts = [0, period.count_cancelled(CREDIT_BC, CREDIT_A)]
    if printer.profile.counts_by_letter:
        counts += [period.count_issued(series) for series in (BC, A, CREDIT_BC, CREDIT_A)]
    return [str(count) for count in counts]


@command(0x39, "DailyClose", states=IDLE, manual="3.3.2", prints=True)
def daily_close(printer: Hasar, is_z: Annotated[bool, Flag("Z")]) -> Undeclared:
    """Closes the fiscal day (Z), or reports and restarts the shift's totals (any other character)."""
    memory = printer.memory
    period = memory.day if is_z else memory.shift
    if is_z:
        printer.require_room()
    number = (
        outline.start(printer, "z-report", "z") if is_z else outline.start(printer, "x-report", "x")
    ).number
    headings.print_plain_heading(printer)
    title = 'CIERRE DIARIO "Z"' if is_z else 'INFORME "X"'
    report_lines.print_title(printer, f"{title} Nro. {number:04}")
    report_lines.print_period(printer, period, memory.numbers)
    outline.print_foot(printer, logo=is_z)
    if is_z:
        memory.last_day = printer.close_day().period
        memory.vat_rates, memory.last_sale_id = [], 0
        report_lines.print_day_opening(printer)
    memory.shift, memory.barcode = Period(), None
    outline.finish(printer)
    counts = (
        number,
        period.count_cancelled(BC, A),
        period.count_issued(DNFH, CREDIT_BC, CREDIT_A),
        period.count_issued(NON_FISCAL),
        period.count_issued(BC, A),
        0,
    )
    return [*map(str, counts), *_figures(printer, period, memory.numbers), *_closing_counts(printer, period)]


@command(0x3C, "GetDailyReport", states=IDLE, manual="3.3.5")
def get_daily_report(
    printer: Hasar, z_or_date: Annotated[str, Digits(6)], by: Annotated[str, Choice("ZFT")]
) -> Undeclared:
    """Gives one Z record: by number (Z), or the first of a date (F or T)."""
    asked = parse_later(Integer(1, 9999) if by == "Z" else DATE, z_or_date, printer, 1, "z or date")
    if by == "Z":
        found = printer.journal.records("z", numbers=(asked, asked))
    else:
        found = printer.journal.records("z", dates=(asked, asked))
    if not found:
        raise bad_field(f"fiscal memory has no Z {'number' if by == 'Z' else 'dated'} {z_or_date}")
    record = found[0]
    figures = _figures(printer, record.day, record.numbers, report_lines.stored_decimals(printer))
    return [f"{record.at:%y%m%d}", str(record.number), *figures]


@command(0x67, "GetWorkingMemory", manual="3.3.6", query=True)
def get_working_memory(printer: Hasar) -> Undeclared:
    """Gives the day's counts and totals so far."""
    day = printer.memory.day
    numbers = {series: printer.last_number(series) for series in printer.series}
    counts = (day.count_cancelled(BC, A), day.count_issued(NON_FISCAL), day.count_issued(BC, A))
    return [
        *map(str, counts),
        *_figures(printer, day, numbers),
        *_closing_counts(printer, day),
    ]
