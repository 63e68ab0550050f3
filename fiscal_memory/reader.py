"""Reading a store, also while another process serves it."""

import threading
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Executable, func, select, text
from sqlalchemy.exc import DBAPIError

from fiscalemu.fiscal_memory import schema
from fiscalemu.fiscal_memory.database import connect_file, driver, log_of, stored_model
from fiscalemu.fiscal_memory.rows import RecordRow, StoreError, Working

_records = schema.fiscal_memory.c


class Reader:
    """Safe to use from any thread."""

    def __init__(self, connection: Connection, model: str) -> None:
        self._connection = connection
        self.model = model
        self.lock = threading.RLock()

    @staticmethod
    def of_folder(folder: Path) -> "Reader":
        model = stored_model(folder)
        if model is None:
            lanes = sorted(str(file.parent) for file in folder.glob(f"*/{schema.FILE_NAME}"))
            wanted = (
                f"one of {', '.join(lanes[:5])}" if lanes else "the folder that `serve --state` was given"
            )
            raise StoreError(f"{folder} holds no printer. Give {wanted}.")
        return _FolderReader(folder / schema.FILE_NAME, model)

    def close(self) -> None:
        with self.lock:
            self._connection.close()

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Reads within it see the store as it was at one moment."""
        with self.lock:
            self._catch_up()
            database = driver(self._connection)
            database.execute("SAVEPOINT reading")
            try:
                yield
            finally:
                database.execute("RELEASE reading")

    def _catch_up(self) -> None:
        """Called before every read."""

    def _rows(self, query: Executable) -> Sequence[Any]:
        with self.lock:
            self._catch_up()
            try:
                return self._connection.execute(query).all()
            except DBAPIError as error:
                raise StoreError(f"The store cannot be read: {error.orig}") from error

    def working(self) -> Working:
        rows = self._rows(select(schema.working_memory))
        if not rows or not isinstance(rows[0].body, bytes):
            return Working(b"", b"", b"", intact=False)
        row = rows[0]
        return Working(row.body, row.request, row.reply, zlib.crc32(row.body) == row.checksum)

    def open_document(self) -> list[bytes]:
        table = schema.open_document
        return [row.body for row in self._rows(select(table.c.body).order_by(table.c.id))]

    def documents(
        self,
        *,
        after: int = 0,
        before: int | None = None,
        limit: int | None = None,
        newest: bool = False,
        **equal: str | int,
    ) -> list[bytes]:
        """Oldest first. `equal` filters by column; with `newest`, the limit keeps the last ones."""
        return self._page("documents", after, before, limit, newest, equal)

    def exchanges(
        self, *, after: int = 0, before: int | None = None, limit: int | None = None, newest: bool = False
    ) -> list[bytes]:
        return self._page("exchanges", after, before, limit, newest, {})

    def _page(
        self,
        name: str,
        after: int,
        before: int | None,
        limit: int | None,
        newest: bool,
        equal: dict[str, str | int],
    ) -> list[bytes]:
        table = schema.metadata.tables[name]
        query = select(table.c.body).where(table.c.id > after).filter_by(**equal).limit(limit)
        if before is not None:
            query = query.where(table.c.id < before)
        bodies = [row.body for row in self._rows(query.order_by(table.c.id.desc() if newest else table.c.id))]
        return bodies[::-1] if newest else bodies

    def last_id(self, table: str) -> int:
        return int(self._rows(select(func.max(schema.metadata.tables[table].c.id)))[0][0] or 0)

    def records(
        self,
        *,
        kind: str | None = None,
        other_than: str | None = None,
        numbers: tuple[int, int] | None = None,
        dates: tuple[str, str] | None = None,
    ) -> list[bytes]:
        """Fiscal records in the order written. Both ends of a range count."""
        query = select(_records.body).order_by(_records.id)
        if kind:
            query = query.where(_records.kind == kind)
        if other_than:
            query = query.where(_records.kind != other_than)
        if numbers:
            query = query.where(_records.number.between(*numbers))
        if dates:
            query = query.where(func.substr(_records.at, 1, 10).between(*dates))
        return [row.body for row in self._rows(query)]

    def count_records(self, kind: str) -> tuple[int, int]:
        """How many there are, and the highest number among them."""
        count, highest = self._rows(
            select(func.count(), func.max(_records.number)).where(_records.kind == kind)
        )[0]
        return count, highest or 0

    def file(self, name: str) -> bytes | None:
        rows = self._rows(select(schema.files.c.body).where(schema.files.c.name == name))
        return rows[0].body if rows else None

    def check_pages(self) -> str | None:
        """What is wrong with the file's structure, if anything. It reads all of the file."""
        try:
            found: str = self._rows(text("PRAGMA quick_check(1)"))[0][0]
        except StoreError as error:
            return str(error)
        return None if found == "ok" else found.splitlines()[-1]

    def verify(self) -> str | None:
        """What is wrong with the chain of fiscal records, if anything."""
        with self.snapshot():
            rows = self._rows(select(schema.fiscal_memory).order_by(_records.id))
            heads = self._rows(select(schema.working_memory.c.head))
        previous = ""
        for position, kind, number, at, body, stored in rows:
            if not isinstance(body, bytes) or RecordRow(kind, number, at, body).chained(previous) != stored:
                return f"fiscal record {position} ({kind} {number}) was edited, or one before it was removed"
            previous = stored
        if heads and heads[0].head != previous:
            return f"fiscal records were removed or added after record {len(rows)}"
        return None


class _FolderReader(Reader):
    """Leaves no trace in a folder that is at rest, and follows one whose printer starts or stops.

    Opening a store the ordinary way makes SQLite's side files, even to read.
    """

    def __init__(self, file: Path, model: str) -> None:
        self._file = file
        super().__init__(self._connect(), model)

    def _rest(self) -> tuple[int, int] | None:
        """What tells one stop from the next; None while there is a write-ahead log."""
        if log_of(self._file).exists():
            return None
        status = self._file.stat()
        return status.st_mtime_ns, status.st_size

    def _connect(self) -> Connection:
        self._at_rest = self._rest()
        return connect_file(self._file, "immutable=1" if self._at_rest else "mode=ro")

    def _follow(self) -> None:
        if self._at_rest and self._at_rest != self._rest() and not driver(self._connection).in_transaction:
            self._connection.close()
            self._connection = self._connect()

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        with self.lock:
            self._follow()
            with super().snapshot():
                yield

    def _rows(self, query: Executable) -> Sequence[Any]:
        with self.lock:
            self._follow()
            return super()._rows(query)
