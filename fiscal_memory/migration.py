"""Bringing a store of an earlier format up to the present one, in one transaction."""

import sqlite3

from sqlalchemy import func, update
from sqlalchemy.schema import CreateColumn

from fiscalemu.fiscal_memory import schema
from fiscalemu.fiscal_memory.rows import Extent, checksum, seal


def migrate(database: sqlite3.Connection, head: str, extent: Extent) -> None:
    """From format 1, which had no checksums beside those of fiscal and working memory."""
    database.create_function("row_checksum", -1, checksum)
    database.create_function("seal", 4, seal)
    database.execute("BEGIN")
    try:
        for table in schema.metadata.sorted_tables:
            for column in table.columns:
                if column.info.get("since") == 2:
                    added = CreateColumn(column).compile(dialect=schema.DIALECT)
                    database.execute(f"ALTER TABLE {table.name} ADD COLUMN {added}")
        for table in schema.CHECKSUMMED:
            whole_row = func.row_checksum(*schema.columns_in(table, 1))
            database.execute(schema.sql(update(table).values(checksum=whole_row)))
        working, text = schema.working_memory.c, extent.text()
        sealed = func.seal(working.head, text, working.request, working.reply)
        database.execute(schema.sql(update(schema.working_memory).values(extent=text, seal=sealed)))
        database.executemany(schema.SET_META, [("head", head), ("format", str(schema.FORMAT))])
        database.execute("COMMIT")
    except BaseException:
        database.rollback()
        raise
