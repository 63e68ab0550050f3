"""Routes: what the host and the printer said."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from fiscalemu.emulator.control import responses
from fiscalemu.emulator.control.lists import BATCH, Listing, json_array, page_of
from fiscalemu.emulator.control.requests import ExchangeQuery, Page
from fiscalemu.emulator.control.watch import Watched
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.firmware import Firmware
from fiscalemu.emulator.core.journal import Journal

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
            and (not query.problems or not exchange.accepted or bool(exchange.warnings))
        )

    controller = watch.controller
    listing = Listing(partial(_walk, controller.journal), keep)
    found = await listing.waited_page(query, query.wait, watch, request)
    return json_array(
        exchange.to_json() | (_explanation(exchange, controller.printer) if query.explain else {})
        for exchange in found
    )


def _walk(journal: Journal, *, after: int, before: int | None, newest: bool) -> Iterator[Exchange]:
    while batch := journal.exchanges(after=after, before=before, limit=BATCH, newest=newest):
        yield from reversed(batch) if newest else batch
        after, before = (after, batch[0].id) if newest else (batch[-1].id, before)


def _explanation(exchange: Exchange, printer: Firmware[Any, Any]) -> dict[str, list[str]]:
    command = printer.table.find(int(exchange.opcode, 16) if exchange.opcode else None, exchange.command)
    printer_status, fiscal_status = printer.spell_status(exchange.reply)
    return {
        "field_names": command.field_names(len(exchange.fields)) if command else [],
        "reply_names": list(exchange.reply_names),
        "printer_status": printer_status,
        "fiscal_status": fiscal_status,
    }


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
            opcode="" if command.opcode is None else f"{command.opcode:02X}",
            name=command.name,
            summary=command.summary,
        )
        for command in watch.controller.family.commands_of(watch.controller.profile)
    ]
