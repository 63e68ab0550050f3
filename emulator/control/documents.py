"""Routes: what was printed."""

import re
from copy import deepcopy
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse, PlainTextResponse
from msgspec import structs

from fiscalemu.emulator.control import responses
from fiscalemu.emulator.control.errors import refusing
from fiscalemu.emulator.control.lists import Listing, WholeResponse, json_array
from fiscalemu.emulator.control.requests import DocumentQuery, OneDocument, Page, Picture
from fiscalemu.emulator.control.watch import Watch, Watched
from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.journal import Journal, Search

router = APIRouter(tags=["Documents"])
Which = Annotated[
    str,
    Path(description="An id, `latest` for the last one finished, or `open` for the one being printed."),
]
_PNG: dict[int | str, dict[str, Any]] = {
    200: {
        "content": {"image/png": {}},
        "headers": {"X-Pages": {"description": "How many pages there are.", "schema": {"type": "integer"}}},
    }
}


@router.get("/documents", response_model=list[responses.Document])
async def list_documents(
    watch: Watched, query: Annotated[DocumentQuery, Query()], request: Request
) -> Response:
    """Finished documents, oldest first. With `after` and `wait`, it waits for the next one."""
    search = Search(
        kind=query.kind,
        letter=query.letter,
        number=query.number,
        status=query.status,
        day=query.day,
        since=query.since,
        until=query.until,
        text=query.search,
    )
    listing = Listing(partial(watch.controller.journal.candidates, search), search.matches)
    found = await listing.waited_page(query, query.wait, watch, request)
    return json_array(document.to_json() for document in found)


@router.get("/documents/{id}.txt", response_class=PlainTextResponse)
async def read_text(
    watch: Watched, id: Which, query: Annotated[OneDocument, Query()], request: Request
) -> str:
    """A document as UTF-8 text."""
    document = await _find(watch, id, query, request)
    return await run_in_threadpool(lambda: document.text)


@router.get("/documents/{id}.png", response_class=Response, responses=_PNG)
async def read_image(
    watch: Watched, id: Which, query: Annotated[Picture, Query()], request: Request
) -> Response:
    """One page of a document, as the machine prints it."""
    document = await _find(watch, id, query, request)

    def draw() -> Response:
        with refusing(404):
            image = document.png(query.page)
        return Response(image, media_type="image/png", headers={"X-Pages": str(document.pages)})

    return await run_in_threadpool(draw)


@router.get("/documents/{id}", response_model=responses.Document)
async def read_document(
    watch: Watched, id: Which, query: Annotated[OneDocument, Query()], request: Request
) -> Response:
    """A document's figures and lines."""
    document = await _find(watch, id.removesuffix(".json"), query, request)
    return JSONResponse(await run_in_threadpool(document.to_json))


@router.get("/audit-tape", response_class=PlainTextResponse)
def read_audit_tape(watch: Watched, page: Annotated[Page, Query()]) -> Response:
    """What the finished documents left on the audit tape, as UTF-8 text. It is paged by document."""
    documents = Listing(partial(watch.controller.journal.candidates, Search())).page(page)
    pieces = ("".join(f"{line}\n" for line in document.audit_lines).encode() for document in documents)
    return WholeResponse(pieces, "text/plain")


def open_document(controller: Controller) -> Document | None:
    """Copied from the running printer: reading it from the store would hold the lock for a row a command."""
    with controller.lock:
        printer = controller.printer
        if printer.memory.document is None:
            return None
        head, day = deepcopy(printer.memory.document), printer.memory.numbers.get("z", 0) + 1
        live = printer.log.as_document(
            head, printer.last_document_id + 1, "open", day, printer.profile.mechanism
        )
        return structs.replace(live, paper=list(live.paper), items=list(live.items))


async def _find(watch: Watch, which: str, query: OneDocument, request: Request) -> Document:
    journal: Journal = watch.controller.journal
    if which == "latest":
        read, missing = partial(journal.last_document), "No document has been finished yet."
    elif which == "open":
        read, missing = partial(open_document, watch.controller), "No document is open."
    elif re.fullmatch("[0-9]{1,15}", which):
        read, missing = partial(journal.last_document, id=int(which)), f"No finished document has id {which}."
    else:
        expected = "an id, latest or open, alone or with .txt, .png or .json"
        raise HTTPException(404, f"{which!r} names no document. Give {expected}.")
    document = await watch.until(lambda: run_in_threadpool(read), query.wait, request)
    if document is None:
        raise HTTPException(404, missing)
    return document
