"""`fiscalemu documents` and `fiscalemu show`."""

import json
import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fiscalemu.emulator.cli.reading import (
    AsJson,
    State,
    check_target,
    json_array,
    one_of,
    opened,
    say,
    say_whole,
    with_bar,
    with_progress,
)

if TYPE_CHECKING:
    from fiscalemu.emulator.core.document import Document
    from fiscalemu.emulator.core.journal import Journal, Search

_ROW = "{:>6}  {:<19}  {:<11}  {:<10}  {:<9}  {:>13}"
_DAY = "Only the fiscal day that this Z closes, or will close."


def _date(text: str) -> Any:
    return typer.Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help=text)


def _text(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def _count(text: str, metavar: str = "N") -> Any:
    return typer.Option(min=1, max=99_999_999, metavar=metavar, help=text)


def documents(
    state: State,
    kind: Annotated[str | None, _text("NAME", "Such as ticket, invoice, credit-note, z-report.")] = None,
    letter: Annotated[str | None, _text("A|B|C", "The letter on the paper.")] = None,
    number: Annotated[int | None, _count("The number on the paper.")] = None,
    status: Annotated[str | None, _text("NAME", "closed, cancelled or open.")] = None,
    day: Annotated[int | None, _count(_DAY, "Z")] = None,
    since: Annotated[datetime | None, _date("From this date.")] = None,
    until: Annotated[datetime | None, _date("Up to and including this date.")] = None,
    search: Annotated[str, _text("TEXT", "Text on a line; case, accents and spaces are ignored.")] = "",
    last: Annotated[int | None, _count("Only the last N that match.")] = None,
    as_json: AsJson = False,
) -> None:
    """List the documents that a printer has finished, oldest first."""
    from fiscalemu.emulator.core.document import Status
    from fiscalemu.emulator.core.journal import Search
    from fiscalemu.emulator.core.memory import Kind

    with opened(state) as journal:
        wanted = Search(
            kind=one_of("--kind", kind, Kind),
            status=one_of("--status", status, Status),
            letter=letter,
            number=number,
            day=day,
            text=search,
            since=since.date() if since else None,
            until=until.date() if until else None,
        )
        found = _found(journal, wanted, last)
        say_whole(json_array(document.to_json() for document in found) if as_json else _table(found))


def _found(journal: "Journal", wanted: "Search", last: int | None = None) -> Iterator["Document"]:
    """What is printed meanwhile is left out, so that a busy printer's list ends."""
    if wanted.status == "open":
        return filter(wanted.matches, filter(None, [journal.open_document()]))
    newest_id = journal.reader.last_id("documents")

    def matching(after: int, *, newest: bool) -> Iterator["Document"]:
        candidates = journal.candidates(wanted, after=after, before=newest_id + 1, newest=newest)
        total = None if wanted.columns else newest_id - after
        return filter(wanted.matches, with_progress(candidates, "Reading documents", total))

    first = min((each.id for each in islice(matching(0, newest=True), last)), default=None) if last else 1
    return iter(()) if first is None else matching(first - 1, newest=False)


def _table(found: Iterable["Document"]) -> Iterator[str]:
    count = 0
    for count, each in enumerate(found, 1):
        if count == 1:
            yield _ROW.format("ID", "ISSUED", "KIND", "NUMBER", "STATUS", "TOTAL")
        number = f"{each.letter or ' '} {'' if each.number is None else f'{each.number:08}'}"
        issued, total = f"{each.issued_at:%Y-%m-%d %H:%M:%S}", f"{each.total:f}" if each.sale else ""
        yield _ROW.format(each.id, issued, each.kind, number, each.status, total).rstrip()
    if not count:
        typer.echo("No documents.", err=True)


def show(
    state: State,
    which: Annotated[
        str,
        typer.Argument(
            metavar="ID|latest|open|tape",
            help="An id from `fiscalemu documents`, the last finished document, the one being printed, "
            "or the whole audit tape.",
        ),
    ] = "latest",
    png: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write an image; further pages get their own files.")
    ] = None,
    page: Annotated[int | None, _count("With --png, only this page.")] = None,
    audit: Annotated[bool, typer.Option("--audit", help="What it left on the audit tape.")] = False,
    day: Annotated[int | None, _count(f"With tape. {_DAY}", "Z")] = None,
    as_json: AsJson = False,
) -> None:
    """Print a document or the audit tape as text, or write a document as PNG."""
    from fiscalemu.emulator.core.journal import Search

    with opened(state) as journal:
        if page and not png:
            raise ValueError("Only images have pages: give --png FILE with --page.")
        if day and which != "tape":
            raise ValueError("--day chooses a part of the audit tape: use `show tape --day Z`.")
        if bool(png) + as_json + (audit or which == "tape") > 1:
            raise ValueError("Choose one of --png, --json and the audit tape, which is text.")
        if which == "tape":
            searches = Search(day=day), Search(day=day, status="open")
            printed = chain.from_iterable(_found(journal, search) for search in searches)
            say_whole(line for each in printed for line in each.audit_lines)
            return
        document = _named(journal, which)
        if png:
            check_target(png, state)
            _write_images(document, png, page)
        elif as_json:
            say(json.dumps(document.to_json(), indent=2).splitlines())
        else:
            say(document.audit_lines if audit else document.lines)


def _named(journal: "Journal", which: str) -> "Document":
    if which == "open":
        document, missing = journal.open_document(), "No document is open."
    elif which == "latest":
        document, missing = journal.last_document(), "No document has been finished yet."
    elif re.fullmatch("[0-9]{1,15}", which):
        document = journal.last_document(id=int(which))
        missing = f"There is no document {int(which)}. `fiscalemu documents` lists them."
    else:
        document, missing = None, f"{which!r} names no document. Give an id, latest, open or tape."
    if document is None:
        raise ValueError(missing)
    return document


def _write_images(document: "Document", file: Path, page: int | None) -> None:
    from fiscalemu.emulator.output.out_files import page_path

    pngs = [document.png(page)] if page else document.each_png()
    paths = [page_path(file, count + 1) for count in range(1 if page else document.pages)]
    for png, path in zip(with_bar(pngs, "Drawing pages", len(paths)), paths, strict=True):
        path.write_bytes(png)
    say(map(str, paths))
