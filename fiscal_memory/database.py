"""Connections to a store's SQLite database, and the checks that come before any write."""

import os
import sqlite3
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Literal, cast

from sqlalchemy import Connection, Engine, NullPool, create_engine, select
from sqlalchemy.exc import DBAPIError

from fiscalemu.fiscal_memory import schema
from fiscalemu.fiscal_memory.rows import StoreError

# Transactions are explicit, and threads take the store's lock.
_OPTIONS = {"isolation_level": None, "check_same_thread": False}
_LOG_HEADER, _FRAME_HEADER = 32, 24  # bytes, in SQLite's write-ahead log
_LOCK_BYTE = 2**30  # SQLite never writes the page that holds it


@cache
def _memory_engine() -> Engine:
    """Shared, so that statements are compiled once; each connection is a database of its own."""
    return create_engine("sqlite://", poolclass=NullPool, connect_args=_OPTIONS)


def connect_memory() -> Connection:
    return _memory_engine().connect()


def connect_file(file: Path, access: Literal["mode=ro", "mode=rw", "immutable=1"]) -> Connection:
    def creator() -> sqlite3.Connection:
        uri = f"{file.resolve().as_uri()}?{access}"
        return sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False)

    return create_engine("sqlite://", poolclass=NullPool, creator=creator).connect()


def log_of(file: Path) -> Path:
    """The write-ahead log, which is there while the store is served and after a kill."""
    return file.with_name(f"{file.name}-wal")


def connect_to_read(file: Path) -> Connection:
    """Without a log there is no writer, and `immutable` avoids making side files."""
    return connect_file(file, "mode=ro" if log_of(file).exists() else "immutable=1")


def damaged(file: Path, cause: object) -> StoreError:
    return StoreError(
        f"{file} is damaged, truncated or not a fiscalemu store ({cause}). It was left as it is."
    )


def driver(connection: Connection) -> sqlite3.Connection:
    return cast(sqlite3.Connection, connection.connection.driver_connection)


def stored_model(folder: Path) -> str | None:
    """The model kept in `folder`, or None if it holds no store. Writes nothing."""
    file = folder / schema.FILE_NAME
    if not file.exists():
        # In this order, because a printer that is starting makes the file before its log.
        if log_of(file).exists() and not file.exists():
            raise StoreError(
                f"{file} is missing, but its log is there. Put it back, or empty the folder to start anew."
            )
        return None
    if not file.stat().st_size:
        raise damaged(file, "it is empty")  # SQLite would delete its log
    try:
        with connect_to_read(file) as connection:
            meta = {row.key: row.value for row in connection.execute(select(schema.meta))}
            version, model = int(meta["format"]), str(meta["model"])
            if version > schema.FORMAT:
                raise StoreError(
                    f"{folder} has format {version}, and this fiscalemu reads up to {schema.FORMAT}. "
                    "Upgrade fiscalemu, or use another folder."
                )
            for table in schema.metadata.sorted_tables:
                connection.execute(select(table).limit(0))
            if _lacks_pages(file, connection):
                raise damaged(file, "its end is missing")
    except (DBAPIError, KeyError, ValueError) as error:
        cause = error.orig if isinstance(error, DBAPIError) else "no format or model in it"
        raise damaged(file, cause) from error
    return model


def _lacks_pages(file: Path, connection: Connection) -> bool:
    """SQLite reads zeros for part of a page that is gone, and for any page when there is a log."""
    size, count = (
        connection.exec_driver_sql(f"PRAGMA {name}").scalar_one() for name in ("page_size", "page_count")
    )
    elsewhere = {_LOCK_BYTE // size + 1}
    with suppress(FileNotFoundError), log_of(file).open("rb", buffering=0) as log:
        for frame in range(_LOG_HEADER, log.seek(0, os.SEEK_END), _FRAME_HEADER + size):
            log.seek(frame)
            elsewhere.add(int.from_bytes(log.read(4)))
    # Measured last, because a running printer moves pages from the log to the file.
    return not elsewhere.issuperset(range(file.stat().st_size // size + 1, count + 1))


def lock_folder(folder: Path) -> sqlite3.Connection:
    """Held until the connection is closed or the process dies. SQLite's lock works on every system."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(
            path.exists() and not os.access(path, os.W_OK) for path in (folder, folder / schema.FILE_NAME)
        ):
            raise OSError("it is read-only")
        lock = sqlite3.connect(folder / "lock", timeout=0, isolation_level=None, check_same_thread=False)
    except (OSError, sqlite3.Error) as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else getattr(error, "strerror", None)
        raise StoreError(f"{folder} cannot be used as a state folder: {cause or error}.") from error
    try:
        lock.execute("PRAGMA journal_mode=OFF")
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        lock.close()
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise StoreError(
                f"{folder} is in use by another printer. Stop it, or use another folder."
            ) from None
        raise StoreError(f"{folder} cannot be locked: {error}") from error
    return lock
