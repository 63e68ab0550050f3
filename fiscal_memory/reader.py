"""Reading a store, also while another process serves it."""

import sqlite3
import threading
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from msgspec import structs
from sqlalchemy import func, select

from fiscalemu.fiscal_memory import pending, schema
from fiscalemu.fiscal_memory.database import FAILURES, Identity, connect_file, identify, log_of
from fiscalemu.fiscal_memory.rows import Change, Extent, StoreError, Working, checksum, seal
from fiscalemu.fiscal_memory.schema import parameter, sql

_records = schema.fiscal_memory.c
_NO_LIMIT = -1
_LOST = Working(b"", b"", b"", intact=False)
_ONE = {"documents": "document", "exchanges": "exchange", "files": "file", "open_document": "part"}


@cache
def _rows_query(name: str, format: int, equal: tuple[str, ...] = ()) -> str:
    table = schema.metadata.tables[name]
    query = select(*schema.columns_in(table, format)).filter_by(**{key: parameter(key) for key in equal})
    return sql(query.order_by(*table.primary_key))


@cache
def _page_query(name: str, format: int, newest: bool, equal: tuple[str, ...]) -> str:
    table = schema.metadata.tables[name]
    query = select(*schema.columns_in(table, format)).filter_by(**{key: parameter(key) for key in equal})
    query = query.where(table.c.id > parameter("after"), table.c.id < parameter("before"))
    return sql(query.order_by(table.c.id.desc() if newest else table.c.id).limit(parameter("limit")))


@cache
def _last_id_query(name: str) -> str:
    return sql(select(func.max(schema.metadata.tables[name].c.id)))


class Reader:
    """Safe to use from any thread. A row that fails its checksum is a `StoreError`."""

    def __init__(self, database: sqlite3.Connection, identity: Identity) -> None:
        self._database = database
        self.format, self.model = identity
        self.lock = threading.RLock()

    @staticmethod
    def of_folder(folder: Path) -> "Reader":
        identity = identify(folder)
        if identity is None:
            inner = sorted(str(file.parent) for file in folder.glob(f"*/{schema.FILE_NAME}"))
            wanted = (
                f"one of {', '.join(inner[:5])}" if inner else "the folder that `serve --state` was given"
            )
            raise StoreError(f"{folder} holds no printer. Give {wanted}.")
        return _FolderReader(folder / schema.FILE_NAME, identity)

    def close(self) -> None:
        with self.lock:
            self._database.close()

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Reads within it see the store as it was at one moment."""
        with self.lock:
            self._catch_up()
            database = self._database
            database.execute("SAVEPOINT reading")
            try:
                yield
            finally:
                with suppress(sqlite3.Error):  # damage may have ended the transaction
                    database.execute("RELEASE reading")

    def _catch_up(self) -> None:
        """Called before every read."""

    @contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        with self.lock:
            self._catch_up()
            try:
                yield self._database
            except FAILURES as error:
                raise StoreError(f"The store cannot be read: {error}") from error

    def rows(self, query: str, values: Mapping[str, object] | None = None) -> list[Any]:
        with self._reading() as database:
            return database.execute(query, values or {}).fetchall()

    def _body(self, table: str, row: tuple[Any, ...]) -> bytes:
        columns = row[:-1] if self.format > 1 else row
        body = columns[-1]
        if not isinstance(body, bytes) or (self.format > 1 and checksum(*columns) != row[-1]):
            raise StoreError(f"The stored {_ONE[table]} {row[0]!r} is damaged: its checksum is wrong.")
        return body

    def check_rows(self, table: str) -> None:
        """All of them, in bounded memory."""
        with self._reading() as database:
            for row in database.execute(_rows_query(table, self.format)):
                self._body(table, row)

    def meta(self) -> dict[str, str]:
        return dict(self.rows(_rows_query("meta", self.format)))

    def _pending(self, last_exchange: int) -> list[Change]:
        """What was committed after that exchange, which is the database's last."""
        return []

    def _later(self, stored: Working) -> list[Change]:
        return self._pending(stored.extent.last_exchange) if stored.intact and stored.extent else []

    def working(self) -> Working:
        """Its `head` and `extent` are those of the database."""
        with self.lock:
            stored = self._stored_working()
            try:
                later = self._later(stored)
            except StoreError:
                return structs.replace(stored, intact=False)
        return structs.replace(later[-1].working, head=stored.head, extent=stored.extent) if later else stored

    def _stored_working(self) -> Working:
        rows = self.rows(_rows_query("working_memory", self.format))
        try:
            ((_, body, body_checksum, head, request, reply, *later),) = rows
            if later and seal(head, later[0], request, reply) != later[1]:
                return _LOST
            extent = Extent(*map(int, later[0].split())) if later else None
            return Working(body, b"" + request, b"" + reply, zlib.crc32(body) == body_checksum, head, extent)
        except (ValueError, TypeError, AttributeError):
            return _LOST

    def open_document(self) -> list[bytes]:
        with self.snapshot():
            rows, stored = self.rows(_rows_query("open_document", self.format)), self._stored_working()
            return self._parts(rows, stored)

    def _parts(self, rows: list[Any], stored: Working) -> list[bytes]:
        try:
            if stored.extent and stored.extent.open_parts != len(rows):
                raise StoreError(f"It has {len(rows)} parts of {stored.extent.open_parts}.")
            later = (change.open_document for change in self._later(stored))
            return [*(self._body("open_document", row) for row in rows), *filter(None, later)]
        except StoreError as error:
            raise StoreError(f"The open document is damaged. {error}") from None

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
        with self.snapshot():
            found = self._page("exchanges", after, before, limit, newest, {})
            later = self._later_exchanges()
        found += [body for number, body in later if after < number and (before is None or number < before)]
        return found[-limit:] if newest and limit else found[:limit]

    def _later_exchanges(self) -> list[tuple[int, bytes]]:
        with suppress(StoreError):  # that is damage to working memory, and is told there
            return [change.exchange for change in self._later(self._stored_working()) if change.exchange]
        return []

    def last_exchange_id(self) -> int:
        with self.snapshot():
            return max([self.last_id("exchanges"), *(number for number, _ in self._later_exchanges())])

    def _page(
        self,
        name: str,
        after: int,
        before: int | None,
        limit: int | None,
        newest: bool,
        equal: dict[str, str | int],
    ) -> list[bytes]:
        limits = {
            "before": 2**63 - 1 if before is None else before,
            "limit": _NO_LIMIT if limit is None else limit,
        }
        rows = self.rows(
            _page_query(name, self.format, newest, tuple(equal)), {**equal, **limits, "after": after}
        )
        return [self._body(name, row) for row in (reversed(rows) if newest else rows)]

    def last_id(self, table: str) -> int:
        return int(self.rows(_last_id_query(table))[0][0] or 0)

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
        return [body for (body,) in self.rows(sql(query))]

    def count_records(self, kind: str) -> tuple[int, int]:
        """How many there are, and the highest number among them."""
        query = select(func.count(), func.max(_records.number)).where(_records.kind == kind)
        ((count, highest),) = self.rows(sql(query))
        return count, highest if isinstance(highest, int) else 0

    def file(self, name: str) -> bytes | None:
        rows = self.rows(_rows_query("files", self.format, ("name",)), {"name": name})
        return self._body("files", rows[0]) if rows else None


class _FolderReader(Reader):
    """Leaves no trace in a folder that is at rest, and follows one whose printer starts or stops.

    Opening a store the ordinary way makes SQLite's side files, even to read.
    """

    def __init__(self, file: Path, identity: Identity) -> None:
        self._file, self._pending_data = file, b""
        super().__init__(self._connect(), identity)

    def _pending(self, last_exchange: int) -> list[Change]:
        try:
            return pending.changes_in(self._pending_data, last_exchange)
        except StoreError:  # it may have been emptied while it was being read
            return pending.changes_in(pending.read_file(self._file.parent), last_exchange)

    def _rest(self) -> tuple[int, int] | None:
        """What tells one stop from the next; None while there is a write-ahead log."""
        if log_of(self._file).exists():
            return None
        status = self._file.stat()
        return status.st_mtime_ns, status.st_size

    def _connect(self) -> sqlite3.Connection:
        self._at_rest = self._rest()
        return connect_file(self._file, "immutable=1" if self._at_rest else "mode=ro")

    def _catch_up(self) -> None:
        if self._database.in_transaction:
            return
        # Before the database is read, so that nothing that moves from the one to the other is missed.
        self._pending_data = pending.read_file(self._file.parent)
        try:
            if self._at_rest and self._at_rest != self._rest():
                self._database.close()
                self._database = self._connect()
            if self.format < schema.FORMAT:  # a printer that starts migrates it
                self.format = int(dict(self._database.execute(_rows_query("meta", 1)))["format"])
        except (OSError, sqlite3.Error) as error:
            raise StoreError(f"The store cannot be read: {error}") from error
