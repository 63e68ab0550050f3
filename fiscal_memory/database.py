"""Connections to a store's SQLite database, and the checks that come before any write."""

import sqlite3
from functools import cache
from pathlib import Path
from typing import Literal, cast

from sqlalchemy import Connection, Engine, NullPool, create_engine, select
from sqlalchemy.exc import DBAPIError

from fiscalemu.fiscal_memory import schema
from fiscalemu.fiscal_memory.rows import StoreError

# Transactions are explicit, and threads take the store's lock.
_OPTIONS = {"isolation_level": None, "check_same_thread": False}


@cache
def _memory_engine() -> Engine:
    """Shared, so that statements are compiled once; each connection is a database of its own."""
    return create_engine("sqlite://", poolclass=NullPool, connect_args=_OPTIONS)


def connect_memory() -> Connection:
    return _memory_engine().connect()


def connect_file(file: Path, access: Literal["mode=ro", "mode=rw", "mode=rwc", "immutable=1"]) -> Connection:
    def creator() -> sqlite3.Connection:
        uri = f"{file.resolve().as_uri()}?{access}"
        return sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False)

    return create_engine("sqlite://", poolclass=NullPool, creator=creator).connect()


def driver(connection: Connection) -> sqlite3.Connection:
    return cast(sqlite3.Connection, connection.connection.driver_connection)


def stored_model(folder: Path) -> str | None:
    """The model kept in `folder`, or None if it holds no store. Writes nothing."""
    file = folder / schema.FILE_NAME
    if not file.exists():
        return None
    # Without a write-ahead log there is no writer, and `immutable` avoids making side files.
    logged = file.with_name(file.name + "-wal").exists()
    try:
        with connect_file(file, "mode=ro" if logged else "immutable=1") as connection:
            meta = {row.key: row.value for row in connection.execute(select(schema.meta))}
            version, model = int(meta["format"]), str(meta["model"])
            if version > schema.FORMAT:
                raise StoreError(
                    f"{folder} has format {version}, and this fiscalemu reads up to {schema.FORMAT}. "
                    "Upgrade fiscalemu, or use another folder."
                )
            for table in schema.metadata.sorted_tables:
                connection.execute(select(table).limit(0))
            # SQLite misses a file that lost only a part of its last page.
            if (
                not logged
                and file.stat().st_size % connection.exec_driver_sql("PRAGMA page_size").scalar_one()
            ):
                raise DBAPIError(None, None, OSError("it ends in the middle of a page"))
    except (DBAPIError, KeyError, ValueError) as error:
        cause = error.orig if isinstance(error, DBAPIError) else "no format or model in it"
        raise StoreError(
            f"{file} is damaged, truncated or not a fiscalemu store ({cause}). It was left as it is."
        ) from error
    return model


def lock_folder(folder: Path) -> sqlite3.Connection:
    """Held until the connection is closed or the process dies. SQLite's lock works on every system."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = sqlite3.connect(folder / "lock", timeout=0, isolation_level=None, check_same_thread=False)
    except (OSError, sqlite3.Error) as error:
        raise StoreError(f"{folder} cannot be used as a state folder: {error}") from error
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
