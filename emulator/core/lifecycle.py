"""Fiscal memory's records, and what follows from them."""

from collections.abc import Iterable
from datetime import datetime
from typing import Literal

from msgspec import Struct

from fiscalemu.emulator.fiscal.period import Period
from fiscalemu.emulator.fiscal.taxpayer import Owner

RecordKind = Literal["fiscalisation", "z", "owner-change", "block", "firmware", "clock", "retirement"]


class Record(Struct, frozen=True, omit_defaults=True):
    kind: RecordKind
    at: datetime
    number: int  # the Z's own, or that of the last Z before this record
    detail: str = ""  # what changed, or why
    owner: Owner | None = None  # from this record on
    period: Period | None = None  # a Z's day
    numbers: dict[str, int] = {}  # at a Z, the last number of each series

    @property
    def day(self) -> Period:
        """`period`, or an empty one."""
        return self.period or Period()


class Lifecycle:
    """Where the device stands: in training, in service or retired."""

    def __init__(self, events: Iterable[Record], closes: int, last_z: int) -> None:
        self.events: list[Record] = []  # every record but the Zs
        self.owner: Owner | None = None  # None in training mode
        self.closes, self.last_z = closes, last_z
        self.retired = False
        for event in events:
            self.add(event)

    def add(self, record: Record) -> None:
        if record.kind == "z":
            self.closes, self.last_z = self.closes + 1, record.number
            return
        self.events.append(record)
        self.owner = record.owner or self.owner
        self.retired |= record.kind == "retirement"

    def find(self, kind: RecordKind, detail: str | None = None) -> list[Record]:
        return [event for event in self.events if event.kind == kind and detail in (None, event.detail)]
