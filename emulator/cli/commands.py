"""`fiscalemu commands`."""

import json
import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from fiscalemu.emulator.cli.errors import clear_errors
from fiscalemu.emulator.cli.reading import AsJson, say, until_the_pipe_breaks

if TYPE_CHECKING:
    from fiscalemu.emulator.core.catalogue import CommandEntry, FieldEntry

_WIDTH = 100


def commands(
    which: Annotated[
        str | None,
        typer.Argument(metavar="[OPCODE or NAME]", help="Such as 42 or PrintLineItem. Without it, a list."),
    ] = None,
    model: Annotated[str, typer.Option(metavar="ID", help="One of `fiscalemu models`.")] = "hasar-715f",
    as_json: AsJson = False,
) -> None:
    """Look up a model's commands: their fields, codes, replies, states and an example."""
    from msgspec import to_builtins

    from fiscalemu.emulator.core.catalogue import describe, find_commands
    from fiscalemu.emulator.firmware import firmware_of
    from fiscalemu.models import load_profile

    with clear_errors(), until_the_pipe_breaks():
        profile = load_profile(model)
        family = firmware_of(profile)
        found = family.commands_of(profile) if which is None else find_commands(family, profile, which)
        entries = [describe(command, profile) for command in found]
        if as_json:
            typer.echo(json.dumps(to_builtins(entries), indent=2, ensure_ascii=False))
        elif len(entries) == 1:
            say(_page(entries[0]))
        else:
            width = max(len(each.name) for each in entries)
            say(f"{each.opcode or '--'}  {each.name:<{width}}  {each.summary}" for each in entries)
            say(
                [
                    "",
                    f"For one of them: fiscalemu commands {entries[0].name} --model {profile.id}",
                ]
            )


def _page(entry: "CommandEntry") -> Iterator[str]:
    title = f"0x{entry.opcode} {entry.name}" if entry.opcode else f"{entry.name} (by Ethernet only)"
    yield from (f"{title}, manual {entry.manual}", entry.summary, "")
    if not entry.refused_in:
        yield "Allowed in every state."
    else:
        refused = len(entry.refused_in) < len(entry.states)
        yield "Refused while:" if refused else "Allowed while:"
        yield from (f"  - {state}" for state in (entry.refused_in if refused else entry.states))
    yield from _fields("Fields", entry.fields) if entry.fields else ["", "It takes no fields."]
    for form in entry.forms:
        yield from _fields(form.when, form.fields)
    for reply in entry.replies:
        when = f" ({reply.when.rstrip('.')})" if len(entry.replies) > 1 else ""
        yield from _fields(f"Reply, after the two status words{when}", reply.fields)
    if not entry.replies:
        yield from ("", "The reply is the two status words.")
    yield from ("", "Example:", *(f"  {command}" for command in entry.example))


def _fields(title: str, fields: list["FieldEntry"]) -> Iterator[str]:
    yield from ("", f"{title}:")
    for each in fields:
        notes = ", optional" * (not each.required) + ", repeated" * each.repeats
        spanish = f" ({each.spanish})" if each.spanish else ""
        meant = any(each.codes.values())
        takes = "" if meant and each.format.startswith("one of") else each.format
        text = f"{each.name}{spanish}{notes}: {takes}"
        yield from textwrap.wrap(
            text, _WIDTH, initial_indent=f"{each.position:>4}  ", subsequent_indent=" " * 8
        )
        if meant:
            yield from (
                f"        {code.strip() or 'space':<4} {meaning}" for code, meaning in each.codes.items()
            )
