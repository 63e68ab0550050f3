"""Routes: what the host and the printer said."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from fiscalemu.emulator.control import responses
from fiscalemu.emulator.control.errors import refusing
from fiscalemu.emulator.control.lists import BATCH, Listing, json_array, page_of
from fiscalemu.emulator.control.requests import ExchangeQuery, NewExchange, Page
from fiscalemu.emulator.control.watch import Watched
from fiscalemu.emulator.core import stored
from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.journal import Journal
from fiscalemu.emulator.core.meanings import Interpreter
from fiscalemu.emulator.transcripts.notation import parse_either
from fiscalemu.render.text import folded

router = APIRouter(tags=["Conversation"])


@router.get("/exchanges", response_model=list[responses.Exchange])
async def list_exchanges(
    watch: Watched, query: Annotated[ExchangeQuery, Query()], request: Request
) -> Response:
    """Commands with their replies, reasons and warnings. Only the recent ones are kept."""

    def keep(exchange: Exchange) -> bool:
        return (
            query.accepted in (None, exchange.accepted)
            and query.warned in (None, bool(exchange.warnings))
            and query.opcode in (None, exchange.opcode)
            and (query.document is None or query.document in exchange.documents)
            and (not query.search or folded(query.search) in _text_of(exchange))
            and (not query.problems or not exchange.accepted or bool(exchange.warnings))
        )

    controller = watch.controller
    listing = Listing(partial(_walk, controller.journal), keep)
    found = await listing.waited_page(query, query.wait, watch, request)
    interpreter = Interpreter(controller.family, controller.profile)
    return json_array(
        _explained(each, controller, interpreter) if query.explain else each.to_json() for each in found
    )


def _walk(journal: Journal, *, after: int, before: int | None, newest: bool) -> Iterator[Exchange]:
    while batch := journal.exchanges(after=after, before=before, limit=BATCH, newest=newest):
        yield from reversed(batch) if newest else batch
        after, before = (after, batch[0].id) if newest else (batch[-1].id, before)


def _explained(exchange: Exchange, controller: Controller, interpreter: Interpreter) -> dict[str, Any]:
    printer_status, fiscal_status = controller.family.spell_status(exchange.reply)
    fields, reply = interpreter.request(exchange), interpreter.reply(exchange)
    return exchange.to_json() | {
        "field_names": [each.name for each in fields] if interpreter.command(exchange) else [],
        "field_meanings": [each.understood for each in fields],
        "field_spanish": [each.spanish for each in fields],
        "reply_names": list(exchange.reply_names),
        "reply_meanings": [each.understood for each in reply],
        "reply_spanish": [each.spanish for each in reply],
        "printer_status": printer_status,
        "fiscal_status": fiscal_status,
        "documents": list(exchange.documents),
        "excuse": exchange.excuse,
    }


def _text_of(exchange: Exchange) -> str:
    parts = (exchange.title, *exchange.fields, *exchange.reply, exchange.reason or "", *exchange.warnings)
    return folded("|".join(parts))


@router.post("/exchanges", response_model=responses.Exchange)
def send_command(watch: Watched, body: NewExchange) -> Response:
    """Run one command, outside the line: it disturbs no driver, and no fault strikes it."""
    controller = watch.controller
    with refusing(), refusing(409, TimeoutError):
        exchange = controller.run_by_hand(parse_either(body.command))
    explained = _explained(exchange, controller, Interpreter(controller.family, controller.profile))
    return Response(stored.encode(explained), media_type="application/json")


@router.get("/notices")
def list_notices(watch: Watched, page: Annotated[Page, Query()]) -> list[responses.Notice]:
    """What ran no command: a NAK, a fault, a power cycle. The last 500 since the start or the last reset."""
    with watch.controller.lock:
        notices = list(watch.notices)
    return page_of(notices, page)


@router.get("/commands")
def list_commands(watch: Watched) -> list[responses.Command]:
    """The commands that this model has."""
    return [
        responses.Command(
            opcode=command.hex_opcode,
            name=command.name,
            summary=command.summary,
        )
        for command in watch.controller.family.commands_of(watch.controller.profile)
    ]
