"""Typed reading of a store: that of a running printer, or of a state folder."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import TypeVar

from msgspec import DecodeError, json

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.life import Life, Record, RecordKind
from fiscalemu.emulator.core.log import DocumentLog
from fiscalemu.emulator.core.memory import Memory
from fiscalemu.fiscal_memory.reader import Reader
from fiscalemu.fiscal_memory.rows import StoreError
from fiscalemu.models import load_profile

T = TypeVar("T")
_BATCH = 200


def _decode(bodies: list[bytes], kind: type[T]) -> list[T]:
    try:
        return [json.decode(body, type=kind) for body in bodies]
    except (DecodeError, TypeError) as error:
        raise StoreError(f"A stored {kind.__name__.lower()} is damaged: {error}") from error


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
        self, *, after: int = 0, before: int | None = None, limit: int | None = None,
        newest: bool = False, **equal: str | int,
    ) -> list[Document]:  # fmt: skip
        """Finished documents. `equal` filters by `id`, `kind`, `series`, `number` or `day`."""
        bodies = self.reader.documents(after=after, before=before, limit=limit, newest=newest, **equal)
        return _decode(bodies, Document)

    def each_document(self, after: int = 0, **equal: str | int) -> Iterator[Document]:
        """Like `documents`, in bounded memory."""
        while batch := self.documents(after=after, before=None, limit=_BATCH, newest=False, **equal):
            yield from batch
            after = batch[-1].id

    def last_document(self, **equal: str | int) -> Document | None:
        return next(iter(self.documents(after=0, before=None, limit=1, newest=True, **equal)), None)

    def memory(self) -> Memory:
        """A copy of the part of working memory that all brands share."""
        return _decode([self.reader.working().body], Memory)[0]

    def open_document(self) -> Document | None:
        """The document being printed, with the id that it will have."""
        with self.reader.snapshot():
            memory = self.memory()
            if memory.document is None:
                return None
            log, last_id = DocumentLog(self.reader.open_document()), self.reader.last_id("documents")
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
        self, kind: RecordKind | None = None, *,
        numbers: tuple[int, int] | None = None, dates: tuple[date, date] | None = None,
    ) -> list[Record]:  # fmt: skip
        """Fiscal memory. Both ends of a range count."""
        days = (dates[0].isoformat(), dates[1].isoformat()) if dates else None
        return _decode(self.reader.records(kind=kind, numbers=numbers, dates=days), Record)

    def life(self) -> Life:
        return Life(_decode(self.reader.records(other_than="z"), Record), *self.reader.count_records("z"))
