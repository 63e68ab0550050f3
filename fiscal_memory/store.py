"""Writing a store: in a folder, one transaction per command; in memory, in batches."""

import os
import sqlite3
import zlib
from contextlib import closing, suppress
from pathlib import Path

from sqlalchemy import ClauseElement, Connection, bindparam, delete, insert, select
from sqlalchemy.exc import DBAPIError

from fiscalemu.fiscal_memory import schema
from fiscalemu.fiscal_memory.database import (
    connect_file,
    connect_memory,
    connect_to_read,
    damaged,
    driver,
    lock_folder,
    stored_model,
)
from fiscalemu.fiscal_memory.reader import Reader
from fiscalemu.fiscal_memory.rows import Change, StoreError

EXCHANGES_KEPT = 5000
_PRUNE_EVERY = 100
_MOST_WAITING = 64
_MOST_CHECKED = 16 * 2**20  # bytes; reading all of a larger file would slow the start


def _sql(statement: ClauseElement, *columns: str) -> str:
    return str(statement.compile(dialect=schema.DIALECT, column_keys=list(columns) or None))


# Compiled once and run on the driver's connection: `Connection.execute` costs more than the write itself.
_SET_META = _sql(insert(schema.meta).prefix_with("OR REPLACE"))
_SET_WORKING = _sql(insert(schema.working_memory).prefix_with("OR REPLACE"))
_SET_FILE = _sql(insert(schema.files).prefix_with("OR REPLACE"))
_ADD_RECORD = _sql(insert(schema.fiscal_memory), "kind", "number", "at", "body", "hash")
_ADD_DOCUMENT = _sql(insert(schema.documents))
_ADD_EXCHANGE = _sql(insert(schema.exchanges))
_ADD_TO_OPEN = _sql(insert(schema.open_document), "body")
_CLEAR_OPEN = _sql(delete(schema.open_document))
_PRUNE = _sql(delete(schema.exchanges).where(schema.exchanges.c.id <= bindparam("last")))


class Store(Reader):
    """A printer's own store. Its folder is not written to until `settle`."""

    def __init__(self, model: str, folder: Path | None = None) -> None:
        self.folder = folder
        self._guard: sqlite3.Connection | None = None
        self._head = ""
        self._waiting: list[Change] = []
        self.is_new = True
        if folder is not None:
            # Checked first, so that a refused folder gains no lock file; and again once it is ours.
            _check_model(folder, model)
            self._guard = lock_folder(folder)
        try:
            if folder is not None and _check_model(folder, model):
                self._open_stored(folder / schema.FILE_NAME, model)
            else:
                super().__init__(_blank(model), model)
        except BaseException:
            self._unlock()
            raise
        self._database = driver(self._connection)

    def _open_stored(self, file: Path, model: str) -> None:
        super().__init__(connect_to_read(file), model)
        self.is_new = False
        try:
            if file.stat().st_size <= _MOST_CHECKED and (problem := self.check_pages()):
                raise damaged(file, problem)
            records = schema.fiscal_memory.c
            last = self._rows(select(records.hash).order_by(records.id.desc()).limit(1))
        except BaseException:
            self._connection.close()
            raise
        self._head = last[0].hash if last else ""

    def _connect(self, file: Path) -> Connection:
        try:
            connection = connect_file(file, "mode=rw")
            # A commit to the log survives kill -9; only fiscal records are worth a sync.
            driver(connection).executescript(
                "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL; PRAGMA cache_size=-256;"
            )
        except (DBAPIError, sqlite3.Error) as error:
            cause = getattr(error, "orig", error)
            raise StoreError(f"The store in {self.folder} cannot be opened: {cause}.") from error
        return connection

    def _use(self, connection: Connection) -> None:
        self._connection.close()
        self._connection, self._database = connection, driver(connection)

    def settle(self) -> None:
        """From now on, commits go to the folder."""
        if self.folder is None:
            return
        file = self.folder / schema.FILE_NAME
        if self.is_new:
            self._write_whole(file)
        self._connection.close()
        self._use(self._connect(file))
        self.is_new = False

    def _write_whole(self, file: Path) -> None:
        """In one step, so that a killed start leaves no half of a store."""
        draft = file.with_suffix(".new")
        try:
            draft.unlink(missing_ok=True)
            with closing(sqlite3.connect(draft)) as target:
                self._database.backup(target)
            os.replace(draft, file)
        except (OSError, sqlite3.Error) as error:
            with suppress(OSError):
                draft.unlink()
            raise StoreError(f"The store cannot be written to {self.folder}: {error}.") from error

    def detach(self) -> None:
        """Go on with a copy in memory, so that a damaged file is never written."""
        with self.lock:
            copy = connect_memory()
            self._database.backup(driver(copy))
            self._use(copy)

    def erase(self) -> None:
        """Start again as a new store. Only for one in memory: a folder's records are for good."""
        if self.folder is not None:
            raise StoreError(
                f"This printer is kept in {self.folder}, and a reset would erase its fiscal memory."
            )
        with self.lock:
            self._use(_blank(self.model))
            self._head, self._waiting = "", []

    def commit(self, change: Change) -> None:
        """The caller holds `lock`. Without a folder nothing can outlive us, so writes wait for a reader."""
        if self.folder is not None:
            self._transact([change])
        else:
            self._waiting.append(change)
            if len(self._waiting) >= _MOST_WAITING:
                self._catch_up()
        self.model = change.model or self.model

    def _catch_up(self) -> None:
        if self._waiting:
            self._transact(self._waiting)
            self._waiting = []

    def _transact(self, changes: list[Change]) -> None:
        execute, head = self._database.execute, self._head
        syncs = bool(changes[0].records)
        try:
            if syncs:
                execute("PRAGMA synchronous=FULL")
            execute("BEGIN")
            for change in changes:
                head = self._append(change, head)
            body, request, reply, _ = changes[-1].working
            execute(_SET_WORKING, (1, body, zlib.crc32(body), head, request, reply))
            execute("COMMIT")
        except sqlite3.Error as error:
            with suppress(sqlite3.Error):
                execute("ROLLBACK")
            raise StoreError(f"the store in {self.folder or 'memory'} cannot be written ({error})") from error
        finally:
            if syncs:
                execute("PRAGMA synchronous=NORMAL")
        self._head = head

    def _append(self, change: Change, head: str) -> str:
        execute = self._database.execute
        for record in change.records:
            head = record.chained(head)
            execute(_ADD_RECORD, (*record, head))
        for document in change.documents:
            execute(_ADD_DOCUMENT, document)
        if change.restart_open_document:
            execute(_CLEAR_OPEN)
        if change.open_document:
            execute(_ADD_TO_OPEN, (change.open_document,))
        for file in change.files.items():
            execute(_SET_FILE, file)
        if change.model:
            execute(_SET_META, ("model", change.model))
        if change.exchange:
            execute(_ADD_EXCHANGE, change.exchange)
            if change.exchange[0] % _PRUNE_EVERY == 0:
                execute(_PRUNE, (change.exchange[0] - EXCHANGES_KEPT,))
        return head

    def close(self) -> None:
        super().close()
        self._unlock()

    def _unlock(self) -> None:
        if self._guard is not None:
            self._guard.close()


def _blank(model: str) -> Connection:
    connection = connect_memory()
    driver(connection).executescript(schema.creation_script())
    driver(connection).executemany(_SET_META, [("format", str(schema.FORMAT)), ("model", model)])
    return connection


def _check_model(folder: Path, model: str) -> bool:
    """Whether `folder` holds a store already."""
    found = stored_model(folder)
    if found not in (None, model):
        raise StoreError(f"{folder} holds a {found}, not a {model}. Use --model {found}, or another folder.")
    return found is not None
