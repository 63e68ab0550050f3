"""Status, the X and Z closes, and the figures in memory (3.2.1, 3.2.2, 3.3)."""

from collections.abc import Mapping
from typing import Annotated, TypeVar

from fiscalemu.emulator.core.fields import Choice, Es, Flag, Integer, parse_later
from fiscalemu.emulator.core.rejection import bad_field, wrong_state
from fiscalemu.emulator.firmware.hasar import status
from fiscalemu.emulator.firmware.hasar.fields import DATE, Digits
from fiscalemu.emulator.firmware.hasar.firmware import STAT_PRN, Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import BC, CREDIT_A, CREDIT_BC, DNFH, IDLE, NON_FISCAL, A
from fiscalemu.emulator.firmware.hasar.paper import outline, report_lines
from fiscalemu.emulator.firmware.hasar.paper.reports import start_close
from fiscalemu.emulator.firmware.hasar.replies import (
    Capacity,
    Close,
    DailyRecord,
    Figures,
    Status,
    StoredFigures,
    Totals,
    WorkingMemory,
)
from fiscalemu.emulator.fiscal.period import Period, Tally

F = TypeVar("F", bound=Figures)


@command(0x2A, "StatusRequest", manual="3.2.1", query=True, example="2A")
def status_request(printer: Hasar) -> Status:
    """Gives the last numbers, and the auxiliary and document status words."""
    bc, a, credit_bc, credit_a = map(printer.last_number, (BC, A, CREDIT_BC, CREDIT_A))
    return Status(bc, status.auxiliary_word(printer), a, status.document_word(printer), credit_bc, credit_a)


@command(STAT_PRN, "StatPRN", manual="3.2.2", query=True, example="A1")
def stat_prn(printer: Hasar) -> None:
    """Gives the status while a command waits for paper, and that command's reply afterwards."""
    # The link answers it while a command waits; otherwise the two status words are the whole reply.
    printer.memory.handover = printer.handed_over


@command(0x37, "HistoryCapacity", manual="3.3.1", query=True, example="37")
def history_capacity(printer: Hasar) -> Capacity:
    """Gives how many Z records fit, and how many are used."""
    return Capacity(printer.profile.capacity, printer.lifecycle.closes)


def _figures(shape: type[F], tally: Tally, numbers: Mapping[str, int], bc: str, a: str) -> F:
    amounts = tally.amounts
    sums = tally.total, amounts.vat, amounts.internal_tax, tally.perceived, amounts.vat_surcharge
    return shape(numbers.get(bc, 0), numbers.get(a, 0), *sums)


def _totals(period: Period, numbers: Mapping[str, int]) -> Totals:
    return Totals(
        _figures(Figures, period.sales, numbers, BC, A),
        _figures(Figures, period.credits, numbers, CREDIT_BC, CREDIT_A),
        0,
        period.count_cancelled(CREDIT_BC, CREDIT_A),
        *map(period.count_issued, (BC, A, CREDIT_BC, CREDIT_A)),
    )


@command(0x39, "DailyClose", states=IDLE, manual="3.3.2", prints=True, example="39|Z")
def daily_close(
    printer: Hasar,
    is_z: Annotated[bool, Flag("Z", "a Z close", "an X report"), Es("Tipo de cierre", "report")],
) -> Close:
    """Closes the fiscal day (Z), or reports and restarts the shift's totals (any other character)."""
    memory = printer.memory
    period = memory.day if is_z else memory.shift
    if is_z:
        if printer.lifecycle.retired:
            raise wrong_state("the printer was retired (0xB1), and its fiscal memory takes no more Z records")
        printer.require_room()
    number = start_close(printer, period, is_z=is_z)
    if is_z:
        memory.last_day, memory.last_day_rates = printer.close_day().period, memory.vat_rates
        memory.vat_rates, memory.last_sale_id = [], 0
        report_lines.print_day_opening(printer)
    memory.shift, memory.barcode, memory.busy_since_z = Period(), None, not is_z
    outline.finish(printer)
    return Close(
        number,
        period.count_cancelled(BC, A),
        period.count_issued(DNFH, CREDIT_BC, CREDIT_A),
        period.count_issued(NON_FISCAL),
        period.count_issued(BC, A),
        0,
        _totals(period, memory.numbers),
    )


@command(0x3C, "GetDailyReport", states=IDLE, manual="3.3.5", example=("39|Z", "3C|1|Z"))
def get_daily_report(
    printer: Hasar,
    z_or_date: Annotated[str, Digits(6), Es("Número de Z o fecha", "Z number or date")],
    by: Annotated[
        str,
        Choice("ZFT", meanings={"Z": "by number", "F": "by date", "T": "by date"}),
        Es("Calificador", "search by"),
    ],
) -> DailyRecord:
    """Gives one Z record: by number (Z), or the first of a date (F or T)."""
    asked = parse_later(Integer(1, 9999) if by == "Z" else DATE, z_or_date, printer, 1, "Z number or date")
    if by == "Z":
        found = printer.journal.records("z", numbers=(asked, asked))
    else:
        found = printer.journal.records("z", dates=(asked, asked))
    if not found:
        raise bad_field(f"fiscal memory has no Z {'number' if by == 'Z' else 'dated'} {z_or_date}")
    record = found[0]
    return DailyRecord(
        record.at,
        record.number,
        _figures(StoredFigures, record.day.sales, record.numbers, BC, A),
        _figures(StoredFigures, record.day.credits, record.numbers, CREDIT_BC, CREDIT_A),
    )


@command(0x67, "GetWorkingMemory", manual="3.3.6", query=True, example="67")
def get_working_memory(printer: Hasar) -> WorkingMemory:
    """Gives the day's counts and totals so far."""
    day = printer.memory.day
    numbers = {series: printer.last_number(series) for series in printer.series}
    counts = (day.count_cancelled(BC, A), day.count_issued(NON_FISCAL), day.count_issued(BC, A))
    return WorkingMemory(*counts, _totals(day, numbers))
