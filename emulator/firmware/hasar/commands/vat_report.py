"""The breakdown by VAT rate, one record a command (3.3.7, 3.3.8)."""

from decimal import Decimal
from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Flag, OnlyOn
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.hasar.examples import (
    SALE,
)
from fiscalemu.emulator.firmware.hasar.fields import EVERY_RATE
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import IDLE, IN_SALE, Handover
from fiscalemu.emulator.firmware.hasar.replies import (
    LastRecord,
    NamedPerceptionRecord,
    PerceptionRecord,
    RateRecord,
    TotalRecord,
    VatRecord,
)
from fiscalemu.emulator.fiscal.money import ZERO, money
from fiscalemu.emulator.fiscal.period import Period, Tally
from fiscalemu.emulator.fiscal.sale import Sale

_Rows = list[list[str]]


@command(0x70, "SendFirstIVA", states=IDLE | IN_SALE, manual="3.3.7", example=(*SALE, "70"))
def send_first_iva(
    printer: Hasar,
    of_day: Annotated[
        bool,
        Flag("D", "the day", "the last document"),
        OnlyOn(lambda profile: profile.vat_report_of_day),
        Es("Tipo de informe", "report"),
    ] = False,
) -> VatRecord:
    """Starts the breakdown of the last document, of the day (D), or of the Z just closed."""
    memory, profile = printer.memory, printer.profile
    if memory.document and (not profile.vat_report_in_sale or memory.document.kind == "receipt"):
        raise wrong_state(f"not allowed while a {memory.document.kind} is open")
    last = printer.journal.last_document(id=memory.last_sale_id)
    sale = printer.sale if memory.document else last.sale if last else None
    if sale is None and not profile.vat_report_after_z:
        raise wrong_state("no document has been issued in this fiscal day yet")
    if sale is None:
        return _next(printer, _period_rows(printer, memory.last_day, memory.last_day_rates))
    if of_day:
        return _next(printer, _period_rows(printer, memory.day, memory.vat_rates))
    return _next(printer, _rows(printer, [(sale, sale.credit)], memory.vat_rates))


@command(0x71, "NextIVATransmission", manual="3.3.8", example=(*SALE, "70", "71"))
def next_iva_transmission(printer: Hasar) -> VatRecord:
    """Gives the breakdown's next record; the last is `0`."""
    if printer.handed_over is None or printer.handed_over.vat_rows is None:
        raise wrong_state("it must come right after SendFirstIVA (0x70), or after itself")
    return _next(printer, printer.handed_over.vat_rows)


def _next(printer: Hasar, rows: _Rows) -> VatRecord:
    printer.memory.handover = Handover(vat_rows=rows[1:])
    if not rows:
        return LastRecord("0")
    record, *rest = rows[0]
    if record in "56":
        return TotalRecord(record, Decimal(rest[0]))
    figures = [Decimal(figure) for figure in rest[1:]]
    if record in "13":
        return RateRecord(record, rest[0], *figures)
    return (PerceptionRecord if record in "24" else NamedPerceptionRecord)(record, rest[0], *figures)


def _period_rows(printer: Hasar, period: Period | None, table: list[str]) -> _Rows:
    both = [(period.sales, False), (period.credits, True)] if period else []
    sides: list[tuple[Sale | Tally, bool]] = [(tally, credit) for tally, credit in both if tally.by_rate]
    return _rows(printer, sides, table) + [
        ["8" if credit else "7", description, money(amount)]
        for side, credit in sides
        for description, amount in _perceived(side, by_rate=False).items()
    ]


def _rows(printer: Hasar, sides: list[tuple[Sale | Tally, bool]], table: list[str]) -> _Rows:
    """`table` has the rates in the order in which they entered the day."""
    is_whole = printer.profile.reports_other_taxes
    rates: _Rows = []
    perceptions: _Rows = []
    for side, credit in sides:
        order = [rate for rate in dict.fromkeys([*table, *side.by_rate]) if rate in side.by_rate]
        for rate in order:
            held = side.by_rate[rate]
            figures = (
                held.vat,
                held.internal_tax if is_whole else held.percent_tax,
                held.vat_surcharge,
                held.net,
            )
            rates.append(["3" if credit else "1", rate, *map(money, figures)])
        perceived = _perceived(side, by_rate=True)
        for rate in (*order, ""):
            if rate in perceived:
                perceptions.append(["4" if credit else "2", rate or EVERY_RATE, money(perceived[rate])])
    totals = [["6" if credit else "5", money(side.total)] for side, credit in sides if is_whole]
    return rates + perceptions + totals


def _perceived(side: Sale | Tally, *, by_rate: bool) -> dict[str, Decimal]:
    sums: dict[str, Decimal] = {}
    for perception in side.perceptions:
        key = perception.rate if by_rate else perception.description
        sums[key] = sums.get(key, ZERO) + perception.amount
    return sums
