"""What `explain` says of each command: as text, as JSON, and as a transcript."""

from collections.abc import Iterator, Sequence
from typing import Any

from msgspec import structs

from fiscalemu.emulator.client.comparison import as_words, is_number
from fiscalemu.emulator.client.explainer import Played
from fiscalemu.emulator.client.logs.entries import Logged, NamedAnswer
from fiscalemu.emulator.config.plan import Plan
from fiscalemu.emulator.core import stored
from fiscalemu.emulator.core.meanings import Interpreter, Reading
from fiscalemu.emulator.firmware import Family
from fiscalemu.emulator.output.recorder import replayable
from fiscalemu.emulator.transcripts.cases import literal_pattern
from fiscalemu.emulator.transcripts.notation import plain, readable, spell_command, spell_fields
from fiscalemu.models import Profile


class Explanation:
    def __init__(self, family: Family, profile: Profile) -> None:
        self._family, self._interpreter = family, Interpreter(family, profile)

    def _theirs(self, logged: Logged) -> str:
        reply = logged.reply
        if isinstance(reply, NamedAnswer):
            return "Error" if reply.is_error else ", ".join(reply.status)
        return f"{spell_fields(reply)} ({', '.join(self._family.spell_status(reply)[1])})" if reply else ""

    def lines(self, played: Played) -> Iterator[str]:
        exchange, number = played.exchange, played.logged.line
        if exchange is None:
            yield f"line {number}: {played.reason}."
            return
        yield f"line {number}: {exchange.title}  {spell_command(exchange)}"
        if named := [_spelt(each) for each in self._interpreter.request(exchange) if each.value]:
            yield f"    {'; '.join(named)}"
        if played.excuse:
            yield f"    not counted, as {played.excuse}: {exchange.reason}"
        elif exchange.reason:
            yield f"    REJECTED, line {number}: {exchange.reason}"
        yield from (f"    warning: {warning}" for warning in exchange.warnings)
        if played.difference:
            yield f"    DISAGREES with the hardware: {played.difference}"
            yield f"      the printer: {self._theirs(played.logged)}"
            yield f"      ours:        {spell_fields(exchange.reply)}"

    def to_json(self, played: Played) -> dict[str, Any]:
        exchange, reply = played.exchange, played.logged.reply
        return {
            "line": played.logged.line,
            "opcode": exchange.opcode if exchange else "",
            "command": exchange.command if exchange else "",
            "fields": [each._asdict() for each in self._interpreter.request(exchange)] if exchange else [],
            "reply": exchange.named_reply if exchange else {},
            "accepted": bool(exchange and exchange.accepted),
            "reason": exchange.reason if exchange else played.reason,
            "excuse": played.excuse,
            "warnings": exchange.warnings if exchange else [],
            "logged_reply": structs.asdict(reply) if isinstance(reply, NamedAnswer) else reply,
            "disagreement": played.difference,
        }

    def answer(self, logged: Logged) -> dict[str, Any]:
        """Of an answer whose command is not there to be played."""
        reply, opcode = (
            as_words(self._family, logged.reply or ()),
            logged.request.opcode if logged.request else None,
        )
        command = self._family.table.find(opcode)
        printer, fiscal = self._family.spell_status(reply)
        return {
            "line": logged.line,
            "command": command.name if command else "",
            "logged_reply": reply,
            "accepted": not self._family.is_rejection(opcode, reply),
            "printer_status": printer,
            "fiscal_status": fiscal,
        }


def _spelt(reading: Reading) -> str:
    return f"{reading.name} = {readable(reading.value)}" + (
        f" ({reading.understood})" if reading.understood else ""
    )


def case_heading(plan: Plan, model: str) -> Iterator[str]:
    options = {"--clock": plan.clock and plan.clock.isoformat(), "--setup": plan.setup}
    yield " ".join(
        [
            "@ model",
            model,
            *(f"{key} {value}" for key, value in options.items() if value),
            *["--strict"] * plan.strict,
        ]
    )
    if plan.settings:
        yield f"@ config {stored.encode(structs.replace(plan.settings, password='')).decode()}"


def transcript_lines(played: Played) -> Iterator[str]:
    """It expects the hardware's reply where we disagree with it, and else ours."""
    exchange, theirs = played.exchange, played.logged.reply
    yield f"# line {played.logged.line}" + (f": {plain(played.reason)}" if played.reason else "")
    if exchange and (command := replayable(exchange)):
        yield f"> {command}"
        yield f"< {_pattern(theirs if played.difference and isinstance(theirs, tuple) else exchange.reply)}"


def _pattern(reply: Sequence[str]) -> str:
    data = ("*" if is_number(field) else literal_pattern([field]) for field in reply[2:])
    return "|".join(["*", reply[1], *data])
