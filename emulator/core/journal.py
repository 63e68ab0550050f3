"""Typed reading of a store: that of a running printer, or of a state folder."""

from collections import deque
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import TypeVar

from msgspec import DecodeError, Struct

from fiscalemu.emulator.core import stored
from fiscalemu.emulator.core.document import Document, Status
from fiscalemu.emulator.core.document_log import DocumentLog
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.lifecycle import Lifecycle, Record, RecordKind
from fiscalemu.emulator.core.memory import Kind, Memory
from fiscalemu.fiscal_memory.reader import Reader
from fiscalemu.fiscal_memory.rows import StoreError
from fiscalemu.models import load_profile
from fiscalemu.render.text import folded

T = TypeVar("T")
_BATCH = 50


def _decode(bodies: list[bytes], kind: type[T]) -> list[T]:
    try:
        return [stored.decode(body, kind) for body in bodies]
    except (DecodeError, TypeError) as error:
        raise StoreError(f"A stored {kind.__name__.lower()} is damaged: {error}") from error


class Search(Struct, frozen=True, kw_only=True):
    """Which documents are wanted: those that meet every part that is given."""

    kind: Kind | None = None
    letter: str | None = None
    number: int | None = None
    status: Status | None = None
    day: int | None = None  # the number of the Z that closes it
    since: date | None = None  # both ends count
    until: date | None = None
    text: str = ""  # within one printed line or one item's description

    @property
    def columns(self) -> dict[str, str | int]:
        """The parts by which the store itself can filter."""
        parts = {"kind": self.kind, "number": self.number, "day": self.day}
        return {name: value for name, value in parts.items() if value is not None}

    def matches(self, document: Document) -> bool:
        return (
            all(getattr(document, name) == value for name, value in self.columns.items())
            and self.status in (None, document.status)
            and (not self.letter or self.letter.upper() == document.letter)
            and (self.since or date.min) <= document.issued_at.date() <= (self.until or date.max)
            and (not self.text or self._is_written_on(document))
        )

    def _is_written_on(self, document: Document) -> bool:
        wanted = folded(self.text)
        texts = (*document.lines, *(item.description for item in document.items))
        return any(wanted in folded(text) for text in texts)


class Journal:
    """Safe to use from any thread. Lists come oldest first; with `newest`, a limit keeps the last ones."""

    def __init__(self, reader: Reader) -> None:
        self.reader = reader

    @staticmethod
    def of_folder(folder: Path) -> "Journal":
        return Journal(Reader.of_folder(folder))

    def close(self) -> None:
        self.reader.close()

    def documents(
        self,
        *,
        after: int = 0,
        before: int | None = None,
        limit: int | None = None,
        newest: bool = False,
        **equal: str | int,
    ) -> list[Document]:
        """Finished documents. `equal` filters by `id`, `kind`, `series`, `number` or `day`."""
        bodies = self.reader.documents(after=after, before=before, limit=limit, newest=newest, **equal)
        return _decode(bodies, Document)

    def each_document(self, after: int = 0, **equal: str | int) -> Iterator[Document]:
        """Like `documents`, in bounded memory."""
        return self._walk(after, None, False, equal)

    def candidates(
        self, search: Search, *, after: int = 0, before: int | None = None, newest: bool = False
    ) -> Iterator[Document]:
        """The documents to try `search.matches` on, in bounded memory; backwards with `newest`."""
        return self._walk(after, before, newest, search.columns)

    def _walk(
        self, after: int, before: int | None, backwards: bool, equal: dict[str, str | int]
    ) -> Iterator[Document]:
        read = self.reader.documents
        while bodies := read(after=after, before=before, limit=_BATCH, newest=backwards, **equal):
            for body in reversed(bodies) if backwards else bodies:
                (document,) = _decode([body], Document)
                yield document
            after, before = (after, document.id) if backwards else (document.id, before)

    def last_document(self, **equal: str | int) -> Document | None:
        return next(iter(self.documents(after=0, before=None, limit=1, newest=True, **equal)), None)

    def memory(self) -> Memory:
        """A copy of the part of working memory that all brands share."""
        working = self.reader.working()
        if not working.intact:
            raise StoreError("Working memory is damaged: its checksum is wrong.")
        return _decode([working.body], Memory)[0]

    def open_document(self) -> Document | None:
        """The document being printed, with the id that it will have."""
        with self.reader.snapshot():
            memory = self.memory()
            if memory.document is None:
                return None
            parts, last_id = self.reader.open_document(), self.reader.last_id("documents")
        try:
            log = DocumentLog(parts)
        except (DecodeError, TypeError, UnicodeError) as error:
            raise StoreError(f"The open document is damaged: {error}") from error
        mechanism = load_profile(self.reader.model).mechanism
        return log.as_document(
            memory.document, last_id + 1, "open", memory.numbers.get("z", 0) + 1, mechanism
        )

    def exchanges(
        self, *, after: int = 0, before: int | None = None, limit: int | None = None, newest: bool = False
    ) -> list[Exchange]:
        return _decode(
            self.reader.exchanges(after=after, before=before, limit=limit, newest=newest), Exchange
        )

    def records(
        self,
        kind: RecordKind | None = None,
        *,
        numbers: tuple[int, int] | None = None,
        dates: tuple[date, date] | None = None,
    ) -> list[Record]:
        """Fiscal memory. Both ends of a range count."""
        days = (dates[0].isoformat(), dates[1].isoformat()) if dates else None
        return _decode(self.reader.records(kind=kind, numbers=numbers, dates=days), Record)

    def unreadable(self) -> str | None:
        """What stops the documents and the exchanges from being read, if anything."""
        try:
            self.exchanges()
            deque(self.each_document(), maxlen=0)
        except StoreError as error:
            return str(error).rstrip(".")
        return None

    def z_record(self, number: int) -> Record | None:
        return next(iter(self.records("z", numbers=(number, number))), None)

    def lifecycle(self) -> Lifecycle:
        return Lifecycle(
            _decode(self.reader.records(other_than="z"), Record), *self.reader.count_records("z")
        )
