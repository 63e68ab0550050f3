"""The tables of a store. Bodies are JSON, whose shape belongs to the emulator."""

from functools import cache
from typing import Any

from sqlalchemy import (
    ClauseElement,
    Column,
    ColumnClause,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    String,
    Table,
    insert,
    literal_column,
)
from sqlalchemy.dialects import sqlite
from sqlalchemy.schema import CreateIndex, CreateTable

FORMAT = 2
FILE_NAME = "printer.sqlite3"
DIALECT = sqlite.dialect()
EXCHANGES_KEPT = 5000

metadata = MetaData()


def _checksum() -> Column[int]:
    """Of all the columns before it."""
    return Column("checksum", Integer, info={"since": 2})


# `format`, `model` and `head`: the hash of the last fiscal record, so that a shortened chain shows.
meta = Table(
    "meta",
    metadata,
    Column("key", String, primary_key=True),
    Column("value", String, nullable=False),
)
fiscal_memory = Table(
    "fiscal_memory",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("kind", String, nullable=False),
    Column("number", Integer, nullable=False),
    Column("at", String, nullable=False),
    Column("body", LargeBinary, nullable=False),
    Column("hash", String, nullable=False),
)
# One row. `checksum` is the body's and `seal` that of the rest; `extent` says how far the other tables go.
working_memory = Table(
    "working_memory",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("body", LargeBinary, nullable=False),
    Column("checksum", Integer, nullable=False),
    Column("head", String, nullable=False),
    Column("request", LargeBinary, nullable=False),
    Column("reply", LargeBinary, nullable=False),
    Column("extent", String, info={"since": 2}),
    Column("seal", Integer, info={"since": 2}),
)
# What each command added to the open document.
open_document = Table(
    "open_document",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("body", LargeBinary, nullable=False),
    _checksum(),
)
documents = Table(
    "documents",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("kind", String, nullable=False),
    Column("series", String, nullable=False),
    Column("number", Integer),
    Column("day", Integer, nullable=False),
    Column("body", LargeBinary, nullable=False),
    _checksum(),
    Index("documents_by_number", "series", "number"),
    Index("documents_by_day", "day"),
)
exchanges = Table(
    "exchanges",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("body", LargeBinary, nullable=False),
    _checksum(),
)
files = Table(
    "files",
    metadata,
    Column("name", String, primary_key=True),
    Column("body", LargeBinary, nullable=False),
    _checksum(),
)
CHECKSUMMED = (open_document, documents, exchanges, files)


def columns_in(table: Table, format: int) -> list[Column[Any]]:
    return [column for column in table.columns if column.info.get("since", 1) <= format]


def sql(statement: ClauseElement) -> str:
    """With its values written in. A `parameter` stays one."""
    return str(statement.compile(dialect=DIALECT, compile_kwargs={"literal_binds": True}))


def parameter(name: str) -> ColumnClause[Any]:
    return literal_column(f":{name}")


def insertion(table: Table, *columns: str, replacing: bool = False) -> str:
    """It takes a value for each of `columns`, or else for all."""
    statement = insert(table).prefix_with("OR REPLACE") if replacing else insert(table)
    return str(statement.compile(dialect=DIALECT, column_keys=list(columns) or None))


SET_META = insertion(meta, replacing=True)


@cache
def creation_script() -> str:
    statements = [str(CreateTable(table).compile(dialect=DIALECT)) for table in metadata.sorted_tables]
    indexes = sorted(documents.indexes, key=lambda index: str(index.name))
    statements += [str(CreateIndex(index).compile(dialect=DIALECT)) for index in indexes]
    statements += [
        f"CREATE TRIGGER fiscal_memory_refuses_{verb.lower()} BEFORE {verb} ON fiscal_memory "
        "BEGIN SELECT RAISE(ABORT, 'fiscal memory is append-only'); END"
        for verb in ("UPDATE", "DELETE")
    ]
    return ";\n".join(statements) + ";"
