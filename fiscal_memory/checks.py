"""Looking for damage in a store. Each check gives what is wrong, or None."""

from sqlalchemy import func, select

from fiscalemu.fiscal_memory import schema
from fiscalemu.fiscal_memory.reader import Reader
from fiscalemu.fiscal_memory.rows import Extent, RecordRow, StoreError

_records, _documents = schema.fiscal_memory.c, schema.documents.c


def page_damage(reader: Reader) -> str | None:
    """In the file's structure and its indexes. It reads all of the file."""
    try:
        found = str(reader.rows("PRAGMA integrity_check(1)")[0][0])
    except StoreError as error:
        return str(error)
    return None if found == "ok" else found.splitlines()[-1]


def chain_damage(reader: Reader) -> str | None:
    """In the chain of fiscal records."""
    with reader.snapshot():
        rows = reader.rows(schema.sql(select(schema.fiscal_memory).order_by(_records.id)))
        previous = ""
        for position, kind, number, at, body, stored in rows:
            if not isinstance(body, bytes) or RecordRow(kind, number, at, body).chained(previous) != stored:
                return f"fiscal record {position} ({kind} {number}) was edited, or one before it was removed"
            previous = stored
        if not _ends_in(reader, previous):
            return f"fiscal records were removed or added after record {len(rows)}"
    return None


def _ends_in(reader: Reader, head: str) -> bool:
    if reader.format > 1:
        working = reader.working()
        return reader.meta().get("head") == head and (not working.intact or working.head == head)
    if heads := reader.rows(schema.sql(select(schema.working_memory.c.head))):
        return bool(heads[0][0] == head)
    # Format 1 kept the end only in working memory. Without it, the journal's last Z must do.
    last = select(_documents.number).where(_documents.kind == "z-report").order_by(_documents.id.desc())
    closes, highest = reader.count_records("z")
    return not closes or all(number <= highest for (number,) in reader.rows(schema.sql(last.limit(1))))


def journal_damage(reader: Reader) -> str | None:
    """In the documents, the exchanges and the files: an edited row, or one that is gone."""
    with reader.snapshot():
        extent = reader.working().extent
        try:
            for name in ("documents", "exchanges", "files"):
                reader.check_rows(name)
                if problem := _missing_rows(reader, name, extent):
                    return problem
        except StoreError as error:
            return str(error).rstrip(".")
    return None


def _missing_rows(reader: Reader, name: str, extent: Extent | None) -> str | None:
    table = schema.metadata.tables[name]
    ((count,),) = reader.rows(schema.sql(select(func.count()).select_from(table)))
    if extent is None:
        whole = name != "documents" or count == reader.last_id(name)
    elif name == "exchanges":
        whole = (count, reader.last_id(name)) == (extent.exchanges, extent.last_exchange)
    else:
        whole = count == getattr(extent, name) and (name == "files" or count == reader.last_id(name))
    return None if whole else f"some {name} were removed or added"
