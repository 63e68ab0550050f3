"""The tables of a store. Bodies are JSON, whose shape belongs to the emulator."""

from functools import cache

from sqlalchemy import Column, Index, Integer, LargeBinary, MetaData, String, Table
from sqlalchemy.dialects import sqlite
from sqlalchemy.schema import CreateIndex, CreateTable

FORMAT = 1
FILE_NAME = "printer.sqlite3"
DIALECT = sqlite.dialect()

metadata = MetaData()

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
# One row. `head` is the hash of the last fiscal record, so that a shortened chain shows.
working_memory = Table(
    "working_memory",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("body", LargeBinary, nullable=False),
    Column("checksum", Integer, nullable=False),
    Column("head", String, nullable=False),
    Column("request", LargeBinary, nullable=False),
    Column("reply", LargeBinary, nullable=False),
)
# What each command added to the open document.
open_document = Table(
    "open_document",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("body", LargeBinary, nullable=False),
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
    Index("documents_by_number", "series", "number"),
    Index("documents_by_day", "day"),
)
exchanges = Table(
    "exchanges",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("body", LargeBinary, nullable=False),
)
files = Table(
    "files",
    metadata,
    Column("name", String, primary_key=True),
    Column("body", LargeBinary, nullable=False),
)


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
