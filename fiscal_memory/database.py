"""Connections to a store's SQLite database, and the checks that come before any write.

SQLAlchemy defines and compiles every statement, and sqlite3 runs it: an Engine costs more than a write, and
would obey the event listeners and loggers of the user's own application.
"""

import os
import sqlite3
from contextlib import closing, suppress
from pathlib import Path, PurePath
from typing import Literal, NamedTuple

from sqlalchemy import select

from fiscalemu.fiscal_memory import schema
from fiscalemu.fiscal_memory.rows import StoreError

# What sqlite3 raises over a damaged file: text that is no UTF-8, and lengths that are absurd.
FAILURES = (sqlite3.Error, UnicodeError, MemoryError)
_LOG_HEADER, _FRAME_HEADER = 32, 24  # bytes, in SQLite's write-ahead log
_LOCK_BYTE = 2**30  # SQLite never writes the page that holds it


class Identity(NamedTuple):
    format: int
    model: str


def connect_memory() -> sqlite3.Connection:
    # Transactions are explicit, and threads take the store's lock.
    return sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False)


def uri_of(file: PurePath) -> str:
    """SQLite takes no server name where a URI has one, so that of a UNC path goes in the path."""
    uri = file.as_uri()
    return uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)


def connect_file(file: Path, access: Literal["mode=ro", "mode=rw", "immutable=1"]) -> sqlite3.Connection:
    uri = f"{uri_of(file.resolve())}?{access}"
    return sqlite3.connect(uri, uri=True, isolation_level=None, check_same_thread=False)


def log_of(file: Path) -> Path:
    """The write-ahead log, which is there while the store is served and after a kill."""
    return file.with_name(f"{file.name}-wal")


def connect_to_read(file: Path) -> sqlite3.Connection:
    """Without a log there is no writer, and `immutable` avoids making side files."""
    return connect_file(file, "mode=ro" if log_of(file).exists() else "immutable=1")


def damaged(file: Path, cause: object) -> StoreError:
    return StoreError(
        f"{file} is damaged, truncated or not a fiscalemu store ({cause}). It was left as it is."
    )


def stored_model(folder: Path) -> str | None:
    """The model kept in `folder`, or None if it holds no store. Writes nothing."""
    found = identify(folder)
    return found.model if found else None


def identify(folder: Path) -> Identity | None:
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
        with closing(connect_to_read(file)) as database:
            meta = dict(database.execute(schema.sql(select(schema.meta))))
            found = Identity(int(meta["format"]), str(meta["model"]))
            if found.format > schema.FORMAT:
                raise StoreError(
                    f"{folder} has format {found.format}, and this fiscalemu reads up to {schema.FORMAT}. "
                    "Upgrade fiscalemu, or use another folder."
                )
            for table in schema.metadata.sorted_tables:
                present = [row[1] for row in database.execute(f"PRAGMA table_info({table.name})")]
                if present != [column.name for column in schema.columns_in(table, found.format)]:
                    raise damaged(file, f"its table {table.name} is not that of format {found.format}")
            if _lacks_pages(file, database):
                raise damaged(file, "its end is missing")
    except FAILURES as error:
        raise damaged(file, error) from error
    except (KeyError, ValueError, TypeError) as error:
        raise damaged(file, "no format or model in it") from error
    return found


def _lacks_pages(file: Path, database: sqlite3.Connection) -> bool:
    """SQLite reads zeros for part of a page that is gone, and for any page when there is a log."""
    size, count = (database.execute(f"PRAGMA {name}").fetchone()[0] for name in ("page_size", "page_count"))
    elsewhere = {_LOCK_BYTE // size + 1}
    with suppress(FileNotFoundError), log_of(file).open("rb", buffering=0) as log:
        for frame in range(_LOG_HEADER, log.seek(0, os.SEEK_END), _FRAME_HEADER + size):
            log.seek(frame)
            elsewhere.add(int.from_bytes(log.read(4)))
    # Measured last, because a running printer moves pages from the log to the file.
    return not elsewhere.issuperset(range(file.stat().st_size // size + 1, count + 1))
