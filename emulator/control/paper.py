"""Routes: the end of the roll with its styles, for a page to draw."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Response
from msgspec import structs

from fiscalemu.emulator.control.documents import open_document
from fiscalemu.emulator.control.lists import json_array
from fiscalemu.emulator.control.requests import PaperQuery
from fiscalemu.emulator.control.responses import Shape
from fiscalemu.emulator.control.watch import Watched
from fiscalemu.emulator.core.document import Document, Status
from fiscalemu.emulator.core.memory import Kind, Station
from fiscalemu.render.bars import modules
from fiscalemu.render.lines import Barcode, Cut, Line, Span, Style, Styled, Symbology
from fiscalemu.render.text import on_audit_tape, on_paper

router = APIRouter(tags=["Documents"])
MOST_ROWS = 400


class Run(Shape):
    text: str
    styles: list[Literal["bold", "double_height", "double_width", "underline", "second_colour"]]


class Bars(Shape):
    symbology: Symbology
    data: str
    caption: bool
    modules: str
    """`1` for each module of bar and `0` for each of space. Empty if the data has no bars."""


class Row(Shape):
    """Has one of its keys."""

    spans: list[Run] | None = None
    barcode: Bars | None = None
    cut: Literal["full", "partial", "sheet"] | None = None


class Piece(Shape):
    """One document's stretch of paper."""

    id: int
    kind: Kind
    letter: str | None
    number: int | None
    status: Status
    station: Station
    columns: int
    skipped: int
    """Rows left out at the start of a long document."""
    rows: list[Row]


@router.get("/paper", response_model=list[Piece])
def read_paper(watch: Watched, query: Annotated[PaperQuery, Query()]) -> Response:
    """The last documents and the open one, as styled rows."""
    # In this order, a document that closes in between is not missed.
    unfinished = open_document(watch.controller)
    documents = watch.controller.journal.documents(after=query.after, limit=query.limit, newest=True)
    if unfinished and not (documents and documents[-1].id >= unfinished.id):
        documents.append(unfinished)
    return json_array(_piece(document, query.tape) for document in documents)


def _piece(document: Document, tape: str) -> dict[str, Any]:
    lines: Iterable[Line] = document.paper
    if tape == "audit":
        lines = on_audit_tape(lines, copied=document.station == "receipt")
    printed = list(on_paper(lines))
    head = {key: getattr(document, key) for key in Piece.model_fields if key not in ("skipped", "rows")}
    rows = [_row(line) for line in printed[-MOST_ROWS:]]
    return head | {"skipped": len(printed) - len(rows), "rows": rows}


def _row(line: str | Styled | Barcode | Cut) -> dict[str, Any]:
    if isinstance(line, Cut):
        return {"cut": line.kind}
    if isinstance(line, Barcode):
        return {"barcode": structs.asdict(line) | {"modules": modules(line) or ""}}
    spans = line.spans if isinstance(line, Styled) else (Span(line),)
    return {"spans": [{"text": span.text, "styles": _names(span.style)} for span in spans]}


def _names(style: int) -> list[str]:
    return [str(flag.name).lower() for flag in Style(style)] if style else []
