"""An exchange's fields as a person would read them: each with its names, and its value as understood."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date, time
from decimal import Decimal
from typing import Any, NamedTuple

from fiscalemu.emulator.core.commands import Command, Parameter, Variants
from fiscalemu.emulator.core.exchange import STATUS_NAMES, Exchange
from fiscalemu.emulator.core.fields import OTHER
from fiscalemu.emulator.core.firmware import Firmware
from fiscalemu.emulator.core.rejection import Rejection
from fiscalemu.emulator.core.replies import ReplyField, reply_fields
from fiscalemu.models import Profile

_STATUS_SPANISH = ("Status de la impresora", "Status fiscal")


class Reading(NamedTuple):
    name: str
    spanish: str
    value: str
    understood: str  # empty if there is nothing to add to the value


class _Quiet:
    """A printer for a field that is only being read."""

    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self.warnings: list[str] = []

    def warn(self, message: str, /, *more: object, **named: object) -> None:
        pass

    note = warn


class Interpreter:
    """For the exchanges of one model."""

    def __init__(self, family: type[Firmware[Any, Any]], profile: Profile) -> None:
        self._family, self._profile, self._quiet = family, profile, _Quiet(profile)
        self._replies: dict[Command, dict[str, ReplyField]] = {}

    def command(self, exchange: Exchange) -> Command | None:
        return self._family.table.find(
            int(exchange.opcode, 16) if exchange.opcode else None, exchange.command
        )

    def request(self, exchange: Exchange) -> list[Reading]:
        command = self.command(exchange)
        parameters = _parameters(command, exchange.fields) if command else []
        return [
            Reading(
                parameters[place].name,
                parameters[place].spanish,
                text,
                self._understood(parameters[place], text),
            )
            if place < len(parameters)
            else Reading(f"field {place + 1}", "", text, "")
            for place, text in enumerate(exchange.fields)
        ]

    def _understood(self, parameter: Parameter, text: str) -> str:
        field = parameter.field.plain
        if not text or not parameter.exists_on(self._profile):
            return ""
        if codes := field.codes(self._profile):
            return codes.get(text, codes.get(OTHER, ""))
        with suppress(Rejection):
            value = field.parse(text, self._quiet)
            if isinstance(value, date | time):
                return value.isoformat()
            if isinstance(value, Decimal) and f"{value:f}" != text and "." not in text:
                return f"{value:f}"
        return ""

    def reply(self, exchange: Exchange) -> list[Reading]:
        bits = self._family.spell_status(exchange.reply)
        readings = list(map(Reading, STATUS_NAMES, _STATUS_SPANISH, exchange.reply, map(", ".join, bits)))
        declared = self._declared(self.command(exchange))
        for name, text in zip(exchange.reply_names[2:], exchange.reply[2:], strict=True):
            field = declared.get(name)
            understood = field.format.understood(text, self._profile) if field else text
            readings.append(
                Reading(name, field.spanish if field else "", text, understood * (understood != text))
            )
        return readings

    def _declared(self, command: Command | None) -> dict[str, ReplyField]:
        if command and command not in self._replies:
            shapes = [shape for shape in reversed(command.replies) if shape.exists_on(self._profile)]
            self._replies[command] = {
                each.name: each for shape in shapes for each in reply_fields(shape, self._profile)
            }
        return self._replies[command] if command else {}


def _parameters(command: Command, fields: Sequence[str]) -> list[Parameter]:
    """Those of the form that the first field picks, if the command has several."""
    for parameter in command.parameters:
        if (
            isinstance(parameter.field, Variants)
            and fields
            and (form := parameter.field.forms.get(fields[0]))
        ):
            return [command.parameters[0], *(each for each in form.parameters[1:] if not each.repeats)]
    return [each for each in command.parameters if not each.repeats]
