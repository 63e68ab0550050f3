"""Putting a command's outcome into words: its exchange, with the reply as text."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from fiscalemu.emulator.core.exchange import Exchange, command_title, hex_opcode
from fiscalemu.emulator.core.firmware import Firmware
from fiscalemu.emulator.core.messages import Request, Response
from fiscalemu.emulator.core.problems import dialect_hint
from fiscalemu.emulator.core.rejection import Blame, Rejection
from fiscalemu.emulator.core.replies import Reply, ReplyField, write_reply

_NAME = attrgetter("name")
_MISREAD = Blame.BAD_FIELD | Blame.UNKNOWN_COMMAND


def respond(
    printer: Firmware[Any, Any],
    number: int,
    request: Request,
    reply: Reply | None,
    rejection: Rejection | None,
    warnings: Sequence[str],
    excuse: str,
    emulator_fault: bool,
) -> Response:
    profile, effects = printer.profile, printer.effects
    if command := printer.table.find(request.opcode, request.name):
        name, opcode = command.name, command.hex_opcode
    else:
        name, opcode = request.name or "Unknown", hex_opcode(request.opcode)
    fields: tuple[str, ...] = printer.status_words(rejection)
    declared: Sequence[ReplyField] = ()
    if reply:
        texts, declared = write_reply(reply, profile)
        fields += tuple(texts)
    reason = None
    if rejection:
        hint = dialect_hint(profile, opcode, request.fields) if rejection.blame & _MISREAD else ""
        reason = f"{command_title(name, opcode)}: {rejection.reason}{hint}"
    documents: tuple[int, ...] = (printer.last_document_id + 1,) if printer.memory.document else ()
    if effects.documents:
        documents = (*(each.id for each in effects.documents), *documents)
    exchange = Exchange(
        number,
        printer.now,
        opcode,
        name,
        request.fields,
        fields,
        rejection is None,
        reason,
        (*warnings, *effects.warnings) if warnings or effects.warnings else (),
        request.escape,
        emulator_fault,
        request.stray,
        tuple(map(_NAME, declared)) if declared else (),
        documents,
        excuse,
    )
    return Response(exchange, declared, effects.lines_printed / profile.lines_per_second)
