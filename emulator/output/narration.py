"""What a printer does, told in lines of plain text: for a terminal, and for a failing test's report."""

from collections.abc import Iterator
from typing import Literal

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.events import AuxiliaryOutput, Event, Notice
from fiscalemu.emulator.core.problems import Problem
from fiscalemu.emulator.link.frames import spell_bytes
from fiscalemu.emulator.transcripts.notation import plain, readable, spell_command, spell_fields

Tone = Literal["plain", "quiet", "warning", "error"]
_BYTES_SHOWN = 160


def narrate(event: Event) -> Iterator[tuple[Tone, str]]:
    if isinstance(event, Notice) and event.problem:
        yield from narrate_problem(event.problem)
    elif isinstance(event, Notice):
        yield "warning", f"* {plain(event.message)}"
    elif isinstance(event, AuxiliaryOutput):
        yield "quiet", f"* Out by the auxiliary port: {readable(event.data.decode('cp437'))}"
    elif isinstance(event, Document):
        yield from (("plain", line) for line in framed(event))
    else:
        yield "plain", f"> {spell_command(event):<50}  {event.command}"
        yield "quiet", f"< {spell_fields(event.reply)}"
        if event.excuse:
            yield "quiet", f"  rejected, and no mistake ({event.excuse}): {plain(event.reason or '')}"
        elif event.reason:
            yield "error", f"  rejected: {plain(event.reason)}"
        for warning in event.warnings:
            yield "warning", f"  warning: {plain(warning)}"


def narrate_problem(problem: Problem) -> Iterator[tuple[Tone, str]]:
    if problem.exchange:
        yield from narrate(problem.exchange)
        return
    yield "error", f"* {plain(problem.message)}"
    if problem.data:
        yield "quiet", f"  bytes: {spell_bytes(problem.data, _BYTES_SHOWN)}"


def framed(document: Document) -> list[str]:
    words = (document.kind, document.letter, document.number, document.status != "closed" and document.status)
    title = f" {' '.join(str(word) for word in words if word)} "
    width = document.columns
    rows = [f"  | {plain(line):<{width}} |" for line in document.lines]
    return [f"  +{title:-^{width + 2}}+", *rows, f"  +{'-' * (width + 2)}+"]
