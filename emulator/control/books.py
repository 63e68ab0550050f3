"""Routes: totals, counters and fiscal memory."""

from datetime import datetime
from typing import Annotated, NamedTuple

from fastapi import APIRouter, Query, Response
from msgspec import to_builtins

from fiscalemu.emulator.control.lists import json_array, page_of
from fiscalemu.emulator.control.requests import RecordQuery
from fiscalemu.emulator.control.responses import Shape
from fiscalemu.emulator.control.watch import Watched
from fiscalemu.emulator.core import life
from fiscalemu.emulator.fiscal import period
from fiscalemu.emulator.fiscal.money import money

router = APIRouter(tags=["Totals"])


class Tally(Shape):
    total: str
    net: str
    vat: str
    other_taxes: str
    vat_by_rate: dict[str, str]


class Period(Shape):
    opened_at: datetime | None
    """When its first sale was opened."""
    sales: Tally
    credits: Tally
    issued: dict[str, int]
    """Documents closed, by series."""
    cancelled: dict[str, int]


class Totals(Shape):
    day: Period
    """Since the last Z."""
    shift: Period
    """Since the last X or Z."""
    numbers: dict[str, int]
    """The last number given, by series."""
    z_records: int
    z_capacity: int


class Record(Shape):
    id: int


def _tally(tally: period.Tally) -> Tally:
    amounts = tally.amounts
    return Tally(
        total=money(tally.total),
        net=money(amounts.net),
        vat=money(amounts.vat),
        other_taxes=money(amounts.internal_tax + amounts.surcharge + tally.perceived),
        vat_by_rate={rate: money(part.vat) for rate, part in tally.by_rate.items()},
    )


def _period(kept: period.Period) -> Period:
    return Period(
        opened_at=kept.opened_at, sales=_tally(kept.sales), credits=_tally(kept.credits),
        issued=kept.issued, cancelled=kept.cancelled,
    )  # fmt: skip


@router.get("/totals")
def read_totals(watch: Watched) -> Totals:
    """The day's and the shift's totals, and the counters."""
    controller = watch.controller
    with controller.lock:
        memory = controller.printer.memory
        return Totals(
            day=_period(memory.day), shift=_period(memory.shift), numbers=memory.numbers,
            z_records=controller.printer.life.closes, z_capacity=controller.profile.capacity,
        )  # fmt: skip


class _Placed(NamedTuple):
    id: int
    record: life.Record


@router.get("/fiscal-memory", response_model=list[Record])
def list_records(watch: Watched, query: Annotated[RecordQuery, Query()]) -> Response:
    """Fiscalisation, Z records and the other events that are kept for good."""
    placed = (_Placed(*pair) for pair in enumerate(watch.controller.journal.records(), 1))
    found = page_of((row for row in placed if query.kind in (None, row.record.kind)), query)
    return json_array({"id": row.id, **to_builtins(row.record)} for row in found)
