"""Writing a store: in a folder, each command before it is answered; in memory, in batches."""

import os
import sqlite3
import zlib
from collections import deque
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

from sqlalchemy import delete, func, select, true

from fiscalemu.fiscal_memory import pending, schema
from fiscalemu.fiscal_memory.checks import journal_damage, page_damage
from fiscalemu.fiscal_memory.database import (
    FAILURES,
    Identity,
    connect_file,
    connect_memory,
    connect_to_read,
    damaged,
    identify,
)
from fiscalemu.fiscal_memory.folder_lock import FolderLock
from fiscalemu.fiscal_memory.migration import migrate
from fiscalemu.fiscal_memory.reader import Reader
from fiscalemu.fiscal_memory.rows import Change, Extent, StoreError, checksum, seal
from fiscalemu.fiscal_memory.schema import EXCHANGES_KEPT, SET_META, insertion, parameter, sql

_PRUNE_EVERY = 100
_MOST_WAITING = 64
_MOST_CHECKED = 16 * 2**20  # bytes; reading all of a larger file would slow the start

_SET_WORKING = insertion(schema.working_memory, replacing=True)
_SET_FILE = insertion(schema.files, replacing=True)
_ADD_RECORD = insertion(schema.fiscal_memory, "kind", "number", "at", "body", "hash")
_ADD_DOCUMENT = insertion(schema.documents)
_ADD_EXCHANGE = insertion(schema.exchanges)
_ADD_TO_OPEN = insertion(schema.open_document)
# Without a condition, SQLite writes the table's page even if it was empty.
_CLEAR_OPEN = sql(delete(schema.open_document).where(true()))
_FORGET = sql(delete(schema.documents).where(schema.documents.c.id < parameter("first")))
_PRUNE = sql(delete(schema.exchanges).where(schema.exchanges.c.id <= parameter("last")))


class Store(Reader):
    """A printer's own store. Its folder is not written to until `settle`."""

    def __init__(self, model: str, folder: Path | None = None) -> None:
        self.folder = folder
        self._guard: FolderLock | None = None
        self._file: pending.PendingFile | None = None
        self.before_reading: Callable[[], None] = lambda: None  # for a writer that commits late
        self._start_empty()
        self.is_new, self._settled = True, False
        self.read_whole = False  # whether every row was checked on opening
        if folder is not None:
            # Checked first, so that a refused folder gains no lock file; and again once it is ours.
            _identify_as(folder, model)
            self._guard = FolderLock(folder)
        try:
            if folder is not None and (identity := _identify_as(folder, model)):
                self._open_stored(folder / schema.FILE_NAME, identity)
            else:
                super().__init__(_blank(model), Identity(schema.FORMAT, model))
        except BaseException:
            self._unlock()
            raise

    def _start_empty(self) -> None:
        self._head, self._extent = "", Extent()
        self._files: set[str] = set()
        self._waiting: list[Change] = []  # not yet in the database
        # In memory. Those that would be pruned before anyone reads them never reach the database.
        self._unread: deque[tuple[int, bytes]] = deque(maxlen=EXCHANGES_KEPT + _PRUNE_EVERY)
        self._spoilt: StoreError | None = None  # why the pending file could not be read

    def _open_stored(self, file: Path, identity: Identity) -> None:
        super().__init__(connect_to_read(file), identity)
        self.is_new = False
        try:
            self.read_whole = file.stat().st_size <= _MOST_CHECKED
            if self.read_whole and (problem := page_damage(self) or journal_damage(self)):
                raise damaged(file, problem)
            records = schema.fiscal_memory.c
            newest = self.rows(sql(select(records.hash).order_by(records.id.desc()).limit(1)))
            self._head = newest[0][0] if newest else ""
            self._files = {name for (name,) in self.rows(sql(select(schema.files.c.name)))}
            ((exchanges,),) = self.rows(sql(select(func.count()).select_from(schema.exchanges)))
            documents, last, parts = map(self.last_id, ("documents", "exchanges", "open_document"))
            self._extent = Extent(documents, exchanges, last, parts, len(self._files))
            # Or the next commit would vouch for what is left of a file that was too large to check.
            if (stored := self.working().extent) and stored._replace(open_parts=parts) != self._extent:
                raise damaged(file, "a part of its journal is missing")
            if stored and self.working().intact:
                self._read_pending(file.parent)
        except BaseException:
            self._database.close()
            raise

    def _read_pending(self, folder: Path) -> None:
        data = pending.read_file(folder)
        try:
            self._waiting = pending.changes_in(data, self._extent.last_exchange)
        except StoreError as error:
            self._spoilt = error

    def _use(self, database: sqlite3.Connection) -> None:
        self._database.close()
        self._database = database

    def settle(self) -> None:
        """From now on, commits go to the folder, in the present format."""
        if self.folder is None or self._guard is None:
            return
        file = self.folder / schema.FILE_NAME
        if self.is_new:
            self._write_whole(file)
        self._database.close()
        try:
            self._database = connect_file(file, "mode=rw")
            # A commit to the log survives kill -9; only fiscal records are worth a sync.
            self._database.executescript(
                "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL; PRAGMA cache_size=-256;"
            )
            self._migrate()
        except FAILURES as error:
            raise StoreError(f"The store in {self.folder} cannot be opened: {error}.") from error
        self.meta()  # a first read makes the log
        self._guard.guard_files()
        self._settled = True
        self.is_new = False

    def _migrate(self) -> None:
        if self.format < schema.FORMAT:
            migrate(self._database, self._head, self._extent)
            self.format = schema.FORMAT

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
            try:
                self._database.backup(copy)
                self._use(copy)
                self._migrate()
            except FAILURES as error:
                raise StoreError(f"The store in {self.folder} cannot be read: {error}.") from error

    def erase(self) -> None:
        """Start again as a new store. Only for one in memory: a folder's records are for good."""
        if self.folder is not None:
            raise StoreError(
                f"This printer is kept in {self.folder}, and a reset would erase its fiscal memory."
            )
        with self.lock:
            self.before_reading()
            self._use(_blank(self.model))
            self._start_empty()

    def forget_documents(self, before: int) -> None:
        """Only for a store in memory that nobody will verify, and that must not grow."""
        assert self.folder is None
        with self.lock:
            self._catch_up()
            self._database.execute(_FORGET, {"first": before})

    @property
    def failure(self) -> str:
        """Why what was committed is no longer in the folder, if it is not."""
        try:
            if self._guard is not None:
                self._guard.check_files()
        except StoreError as error:
            return f"The printer is lost: {error}."
        return ""

    def commit(self, change: Change) -> None:
        """The caller holds `lock`. Without a folder nothing can outlive us, so writes wait for a reader."""
        if self._guard is None:
            if len(self._waiting) >= _MOST_WAITING:
                self._write_waiting()
            self._waiting.append(change)
        else:
            self._guard.check_files(only_log=not (change.documents or change.records))
            if not self._add_to_pending(change):
                self._write_waiting(change)
                self._start_pending()
        self.model = change.model or self.model

    def add_exchange(self, id: int, body: bytes) -> None:
        """For a store in memory, in place of `Change.exchange`. A commit must follow before a read."""
        self._unread.append((id, body))

    def _start_pending(self) -> None:
        """Only after a commit, so that a start that is refused leaves a killed run's file as it was."""
        if self._file is None and self._settled and self.folder:
            with suppress(OSError):
                self._file = pending.PendingFile(self.folder)

    def _add_to_pending(self, change: Change) -> bool:
        waiting = self._waiting
        if self._file is None or len(waiting) >= _MOST_WAITING or not pending.can_wait(change):
            return False
        previous = waiting[-1].exchange[0] if waiting and waiting[-1].exchange else self._extent.last_exchange
        if added := self._file.add(change, previous, first=not waiting):
            waiting.append(change)
        return added

    def _pending(self, last_exchange: int) -> list[Change]:
        if self._spoilt:
            raise self._spoilt
        return self._waiting

    def _catch_up(self) -> None:
        self.before_reading()
        if self._guard is None and self._waiting:
            self._transact(self._waiting, list(self._unread))
            self._waiting = []
            self._unread.clear()

    def _write_waiting(self, *more: Change) -> None:
        if changes := [*self._waiting, *more]:
            self._transact(changes, [each.exchange for each in changes if each.exchange])
            self._waiting, self._spoilt = [], None

    def _transact(self, changes: list[Change], exchanges: list[tuple[int, bytes]]) -> None:
        execute, head, extent = self._database.execute, self._head, self._extent
        syncs, files = self._guard is not None and any(change.records for change in changes), self._files
        # Parts of a document that has since been finished would only be deleted again.
        restart = max((place for place, each in enumerate(changes) if each.restart_open_document), default=0)
        try:
            if syncs:
                execute("PRAGMA synchronous=FULL")
            execute("BEGIN")
            for place, change in enumerate(changes):
                if change.files:
                    files = files | change.files.keys()
                if not pending.can_wait(change) or (change.open_document and place >= restart):
                    head, extent = self._append(change, head, extent, len(files), place >= restart)
            extent = self._append_exchanges(exchanges, extent)
            working, text = changes[-1].working, extent.text()
            body, request, reply = working.body, working.request, working.reply
            sealed = seal(head, text, request, reply)
            execute(_SET_WORKING, (1, body, zlib.crc32(body), head, request, reply, text, sealed))
            execute("COMMIT")
        except BaseException as error:
            with suppress(sqlite3.Error):
                execute("ROLLBACK")
            if not isinstance(error, FAILURES):
                raise
            raise StoreError(f"the store in {self.folder or 'memory'} cannot be written ({error})") from error
        finally:
            if syncs:
                execute("PRAGMA synchronous=NORMAL")
        self._head, self._extent, self._files = head, extent, files

    def _append(
        self, change: Change, head: str, extent: Extent, files: int, is_current: bool
    ) -> tuple[str, Extent]:
        execute = self._database.execute
        documents, exchanges, last_exchange, parts, _ = extent
        for record in change.records:
            head = record.chained(head)
            execute(_ADD_RECORD, (*record, head))
        if change.records:
            execute(SET_META, ("head", head))
        for document in change.documents:
            documents = document.id
            execute(_ADD_DOCUMENT, (*document, checksum(*document)))
        if change.restart_open_document and is_current:
            parts = 0
            execute(_CLEAR_OPEN)
        if is_current and (part := change.open_document):
            parts += 1
            execute(_ADD_TO_OPEN, (parts, part, checksum(parts, part)))
        for file in change.files.items():
            execute(_SET_FILE, (*file, checksum(*file)))
        if change.model:
            execute(SET_META, ("model", change.model))
        return head, Extent(documents, exchanges, last_exchange, parts, files)

    def _append_exchanges(self, added: list[tuple[int, bytes]], extent: Extent) -> Extent:
        if not added:
            return extent
        self._database.executemany(_ADD_EXCHANGE, [(id, body, checksum(id, body)) for id, body in added])
        count, last = extent.exchanges + len(added), added[-1][0]
        if last // _PRUNE_EVERY > extent.last_exchange // _PRUNE_EVERY:
            oldest = last - last % _PRUNE_EVERY - EXCHANGES_KEPT
            count -= self._database.execute(_PRUNE, {"last": oldest}).rowcount
        return Extent(extent.documents, count, last, extent.open_parts, extent.files)

    def close(self) -> None:
        with self.lock:
            if self._file is not None:
                with suppress(StoreError):  # the file stays, for the next start
                    self._write_waiting()
                self._file.close(remove=not self._waiting)
                self._file = None
            if self._guard is not None:
                self._guard.unguard_files()
            super().close()
            self._start_empty()  # a closed printer may wait long for the garbage collector
            self._unlock()

    def _unlock(self) -> None:
        if self._guard is not None:
            self._guard.release()


def _blank(model: str) -> sqlite3.Connection:
    database = connect_memory()
    database.executescript(schema.creation_script())
    database.executemany(SET_META, [("format", str(schema.FORMAT)), ("model", model), ("head", "")])
    return database


def _identify_as(folder: Path, model: str) -> Identity | None:
    """What `folder` holds, if it holds a store already."""
    found = identify(folder)
    if found and found.model != model:
        raise StoreError(
            f"{folder} holds a {found.model}, not a {model}. Use --model {found.model}, or another folder."
        )
    return found
