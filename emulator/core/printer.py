"""What a handler works on: memory, paper and fiscal records. Nothing here is stored until the commit."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Generic, TypeVar

from msgspec import Struct, structs

from fiscalemu.emulator.core.clock import Clock
from fiscalemu.emulator.core.conditions import STOPS_PRINTING, Conditions
from fiscalemu.emulator.core.document import Document, Status
from fiscalemu.emulator.core.document_log import DocumentLog
from fiscalemu.emulator.core.journal import Journal
from fiscalemu.emulator.core.lifecycle import Lifecycle, Record, RecordKind
from fiscalemu.emulator.core.memory import Kind, Memory, OpenDocument, Station
from fiscalemu.emulator.core.rejection import Blame, Rejection, overflow, wrong_state
from fiscalemu.emulator.fiscal.period import Period, Tally
from fiscalemu.emulator.fiscal.sale import Sale
from fiscalemu.emulator.fiscal.taxpayer import Owner
from fiscalemu.models import Profile
from fiscalemu.render.layout import centre, clip, restyle
from fiscalemu.render.lines import Cut, Line, Only

P = TypeVar("P", bound=Profile)
M = TypeVar("M", bound=Memory)
LAST_NUMBER = 99_999_999
_MOST_LOOSE_LINES = 200
_FEW_LINES = 8
_LONGEST_DAY = timedelta(hours=24)


class Effects(Struct):
    """What the running command has made, beside its changes to memory."""

    warnings: list[str] = []
    documents: list[Document] = []
    records: list[Record] = []
    files: dict[str, bytes] = {}
    lines_printed: int = 0
    busy: Callable[[], None] = lambda: None  # long work calls it often, so that the line can send DC2
    auxiliary: bytes = b""  # to leave by the auxiliary port


class Printer(Generic[P, M]):
    """Do not keep a part of `memory` from one command to the next: a rejection replaces it."""

    memory: M

    def __init__(self, profile: P, journal: Journal, clock: Clock, strict: bool) -> None:
        self.profile, self.journal, self.clock, self.strict = profile, journal, clock, strict
        self.conditions = Conditions()
        self.lifecycle = Lifecycle((), 0, 0)
        self.log = DocumentLog()
        self.effects = Effects()
        self.last_document_id = 0
        self.now = clock(0.0)  # stands still during a command

    @property
    def warnings(self) -> list[str]:
        return self.effects.warnings

    def warn(self, message: str, blame: Blame = Blame.BAD_FIELD, code: int | None = None) -> None:
        """For input that the manual forbids and drivers rely on. Strict, it is a rejection."""
        if self.strict:
            raise Rejection(blame, f"{message} (accepted without --strict)", code)
        self.note(message)

    def note(self, message: str) -> None:
        """A warning about input that the manual allows and the host hardly meant. Strict lets it pass."""
        self.effects.warnings.append(message)

    # The clock

    def read_clock(self) -> datetime:
        return self.clock(self.memory.clock_offset)

    def set_clock(self, to: datetime) -> None:
        self.memory.clock_offset = self.clock.offset_to(to)
        self.now = to

    # The device's life

    @property
    def training(self) -> bool:
        return self.lifecycle.owner is None

    @property
    def owner(self) -> Owner:
        return self.lifecycle.owner or Owner(registry=self.profile.registry)

    @property
    def memory_full(self) -> bool:
        return self.lifecycle.closes >= self.profile.capacity

    @property
    def memory_almost_full(self) -> bool:
        return self.profile.capacity - self.lifecycle.closes <= self.profile.almost_full

    def require_room(self, code: int | None = None) -> None:
        if self.memory_full:
            raise wrong_state(f"fiscal memory is full: all {self.profile.capacity} Z records are used", code)

    @property
    def day_overdue(self) -> bool:
        opened_at = self.memory.day.opened_at
        return opened_at is not None and self.now - opened_at >= _LONGEST_DAY

    def check_day_in_time(self, blame: Blame, code: int | None = None) -> None:
        if self.day_overdue:
            began = f"the fiscal day began on {self.memory.day.opened_at:%Y-%m-%d at %H:%M}"
            raise Rejection(blame, f"{began}, 24 hours ago or more; send a Z close (0x39) first", code)

    def record(self, kind: RecordKind, detail: str = "", owner: Owner | None = None) -> None:
        self.append(Record(kind, self.now, self.lifecycle.last_z, detail, owner))

    def append(self, record: Record) -> None:
        self.effects.records.append(record)
        self.lifecycle.add(record)

    def change_owner(self, **change: object) -> None:
        """One of the owner's data. `life.find("owner-change", name)` counts its changes."""
        (name,) = change
        self.record("owner-change", name, structs.replace(self.owner, **change))

    def close_day(self) -> Record:
        """A Z, whose report has taken its number. In training mode it is not recorded."""
        memory = self.memory
        record = Record("z", self.now, memory.numbers["z"], period=memory.day, numbers=dict(memory.numbers))
        if not self.training:
            self.append(record)
        memory.day, memory.shift = Period(), Period()
        return record

    # Numbers

    def take_number(self, series: str) -> int:
        number = self.memory.numbers[series] = self.memory.numbers.get(series, 0) + 1
        if number > LAST_NUMBER:
            raise overflow(f"the series {series} has used its last number, {LAST_NUMBER}")
        return number

    def last_number(self, series: str) -> int:
        """That of a cancelled document counts, and that of the open one does not."""
        document = self.memory.document
        return self.memory.numbers.get(series, 0) - (document is not None and document.series == series)

    # Paper

    def require_paper(self) -> None:
        """For the brands that refuse a command, where Hasar waits."""
        for condition, trouble in STOPS_PRINTING.items():
            if getattr(self.conditions, condition):
                raise Rejection(Blame.NONE, f"{trouble}; clear the condition {condition} and send it again")

    @property
    def document(self) -> OpenDocument:
        assert self.memory.document is not None, "no document is open"
        return self.memory.document

    @property
    def sale(self) -> Sale:
        document = self.memory.document
        assert document is not None and document.sale is not None, "no sale is open"
        return document.sale

    def open_document(
        self,
        kind: Kind,
        series: str = "",
        *,
        letter: str | None = None,
        sale: Sale | None = None,
        station: Station = "receipt",
        columns: int | None = None,
    ) -> OpenDocument:
        """With a `series`, it takes that series' next number, and is counted in the day."""
        memory = self.memory
        assert memory.document is None, "a document is open"
        number = self.take_number(series) if series else None
        width = columns or self.profile.columns
        memory.document = OpenDocument(kind, series, number, self.now, width, letter, station, sale)
        if sale is not None:
            for period in (memory.day, memory.shift):
                period.opened_at = period.opened_at or self.now
        if station != "slip":
            self.log.lines += memory.loose_lines
            memory.loose_lines = []
        return memory.document

    def print(self, *lines: Line) -> None:
        """On the open document, cut at its margin, with its recurring legend."""
        document, paper = self.document, self.log.lines
        effects = self.effects
        effects.lines_printed += len(lines)
        if effects.lines_printed > _FEW_LINES:
            effects.busy()
        for line in lines:
            if document.legend_every and not isinstance(line, Cut | Only):
                if document.since_legend >= document.legend_every:
                    document.since_legend = 0
                    paper.append(restyle(centre(document.legend, document.columns), document.style))
                document.since_legend += 1
            if document.style or document.space != " ":
                line = restyle(line, document.style, document.space)
            paper.append(clip(line, document.columns))

    def move_paper(self, *lines: Line) -> None:
        """Feeds and cuts, with or without an open document."""
        self.effects.lines_printed += len(lines)
        if self.memory.document:
            self.log.lines += lines
        else:
            self.memory.loose_lines = [*self.memory.loose_lines, *lines][-_MOST_LOOSE_LINES:]

    def finish_document(self, status: Status = "closed", *, counts_money: bool = True) -> Document:
        """A closed sale adds to the day's and the shift's totals; a cancelled one only keeps its number."""
        memory, head = self.memory, self.document
        if head.series and head.series not in ("x", "z"):
            for period in (memory.day, memory.shift):
                counts = period.issued if status == "closed" else period.cancelled
                counts[head.series] = counts.get(head.series, 0) + 1
            if head.sale and status == "closed" and counts_money:
                printed = Tally.as_printed(head.sale)
                memory.day.tally_for(head.sale).add_printed(printed)
                memory.shift.tally_for(head.sale).add_printed(printed)
        if head.number is not None and status == "closed":
            memory.completed[head.series] = head.number
        self.last_document_id += 1
        day = memory.numbers.get("z", 0) + (head.series != "z")
        document = self.log.as_document(head, self.last_document_id, status, day, self.profile.mechanism)
        self.effects.documents.append(document)
        memory.document, self.log = None, DocumentLog()
        return document

    def pulse_drawer(self, drawer: int = 1) -> None:
        self.memory.drawer_pulses[drawer] = self.memory.drawer_pulses.get(drawer, 0) + 1

    # Files that outlive a reset of working memory

    def save_file(self, name: str, content: bytes) -> None:
        self.effects.files[name] = content

    def read_file(self, name: str) -> bytes | None:
        return self.effects.files.get(name) or self.journal.reader.file(name)
