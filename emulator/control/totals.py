"""Routes: totals, counters and fiscal memory."""

from typing import Annotated, NamedTuple

from fastapi import APIRouter, Query, Response

from fiscalemu.emulator.control.lists import giving_way, json_array, page_of
from fiscalemu.emulator.control.requests import RecordQuery
from fiscalemu.emulator.control.responses import Day, Shape, Time
from fiscalemu.emulator.control.watch import Watched
from fiscalemu.emulator.core import lifecycle
from fiscalemu.emulator.core.record_json import period_json, record_json
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus

router = APIRouter(tags=["Totals"])


class Amounts(Shape):
    net: str
    vat: str
    internal_tax: str
    vat_surcharge: str


class Perception(Shape):
    description: str
    rate: str
    amount: str


class Tally(Amounts):
    total: str
    perceived: str
    by_rate: dict[str, Amounts]
    """By VAT rate, such as `21.00`; `E` is exempt and `N` untaxed."""
    perceptions: list[Perception]


class Period(Shape):
    opened_at: Time | None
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


class Owner(Shape):
    name: str
    cuit: str
    point_of_sale: int
    tax_status: TaxStatus
    gross_income: str
    activity_start: Day
    standard_vat: str
    registry: str


class Record(Shape):
    id: int
    kind: lifecycle.RecordKind
    number: int
    """A Z's own, or that of the last Z before this record."""
    at: Time
    detail: str
    owner: Owner | None
    """The owner from this record on, if it sets one."""
    period: Period | None
    """A Z's day."""
    numbers: dict[str, int]


@router.get("/totals")
def read_totals(watch: Watched) -> Totals:
    """The day's and the shift's totals, and the counters."""
    controller = watch.controller
    with controller.lock:
        memory, closes = controller.printer.memory, controller.printer.lifecycle.closes
        day, shift, numbers = period_json(memory.day), period_json(memory.shift), dict(memory.numbers)
    return Totals(
        day=Period(**day),
        shift=Period(**shift),
        numbers=numbers,
        z_records=closes,
        z_capacity=controller.profile.capacity,
    )


class _Placed(NamedTuple):
    id: int
    record: lifecycle.Record


@router.get("/fiscal-memory", response_model=list[Record])
def list_records(watch: Watched, query: Annotated[RecordQuery, Query()]) -> Response:
    """Fiscalisation, Z records and the other events that are kept for good."""
    placed = (_Placed(*pair) for pair in enumerate(watch.controller.journal.records(), 1))
    found = page_of((row for row in placed if query.kind in (None, row.record.kind)), query)
    return json_array({"id": row.id, **record_json(row.record)} for row in giving_way(found))
