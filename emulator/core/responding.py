"""Putting a command's outcome into words: its exchange, with the reply as text."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from fiscalemu.emulator.core.exchange import Exchange, command_title
from fiscalemu.emulator.core.firmware import Firmware
from fiscalemu.emulator.core.messages import Request, Response
from fiscalemu.emulator.core.problems import dialect_hint
from fiscalemu.emulator.core.rejection import Blame, Rejection
from fiscalemu.emulator.core.replies import Reply, write_reply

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
    opcode = "" if request.opcode is None else f"{request.opcode:02X}"
    command = printer.table.find(request.opcode, request.name)
    name = command.name if command else request.name or "Unknown"
    texts, declared = write_reply(reply, profile) if reply else ([], [])
    reason = None
    if rejection:
        hint = dialect_hint(profile, opcode, request.fields) if rejection.blame & _MISREAD else ""
        reason = f"{command_title(name, opcode)}: {rejection.reason}{hint}"
    last = printer.last_document_id
    documents = range(last + 1 - len(effects.documents), last + 1 + bool(printer.memory.document))
    exchange = Exchange(
        number,
        printer.now,
        opcode,
        name,
        request.fields,
        (*printer.status_words(rejection), *texts),
        rejection is None,
        reason,
        (*warnings, *effects.warnings),
        request.escape,
        emulator_fault,
        request.stray,
        tuple(map(_NAME, declared)),
        tuple(documents),
        excuse,
    )
    return Response(exchange, declared, effects.lines_printed / profile.lines_per_second)
