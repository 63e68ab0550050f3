"""What Hasar's spooler reads and writes: its log, a command file, and a file of answers."""

import re
from collections.abc import Iterator
from contextlib import suppress

from fiscalemu.emulator.client.logs.entries import Lines, Logged, Shape
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.link.frames import FS
from fiscalemu.emulator.transcripts.notation import opcode_of, parse_command, spelt_by_character

_COMMAND, _REPLY = "Comando completado: ", "Respuesta: "
_WORDS = re.compile("[0-9A-Fa-f]{3,4}[|\x1c][0-9A-Fa-f]{4}")
_ANSWER = re.compile(r"(?:(.)\|)?([01]{16})\|([01]{16})(?:\|(.*))?", re.DOTALL)
_IN_HEX = re.compile(r"(?:> )?((?:ESC )?[0-9A-F]{2}(?:\|.*)?|[A-Z][a-z]{2}[A-Za-z0-9]*\|.*)")


def _read_log(lines: Lines) -> Iterator[Logged]:
    last = None
    for number, line in lines:
        if _COMMAND in line:
            if last:
                yield last
            text = line.partition(_COMMAND)[2].replace("<FS>", FS)
            request = spelt_by_character(text) or spelt_by_character(text.rstrip())
            last = request and Logged(number, request)
        elif last and _REPLY in line and _WORDS.match(text := line.partition(_REPLY)[2].replace("<FS>", FS)):
            printer, *rest = text.split(FS if FS in text else "|")
            last.reply = (printer.zfill(4), rest[0][:4], *rest[1:])
            yield last
            last = None
    if last:
        yield last


def _read_commands(lines: Lines) -> Iterator[Logged]:
    for number, line in lines:
        if line.rstrip() != "#" and (
            request := spelt_by_character(line) or spelt_by_character(line.strip(" \t"))
        ):
            yield Logged(number, request)
        elif found := _IN_HEX.fullmatch(line):
            with suppress(ValueError):
                yield Logged(number, parse_command(found[1]))


def _read_answers(lines: Lines) -> Iterator[Logged]:
    for number, line in lines:
        if found := _ANSWER.fullmatch(line.rstrip(" ") if len(line) < 40 else line):
            character, printer, fiscal, rest = found.groups()
            opcode = opcode_of(character) if character else None
            reply = (
                f"{int(printer, 2):04X}",
                f"{int(fiscal, 2):04X}",
                *([] if rest is None else rest.split("|")),
            )
            yield Logged(number, None if opcode is None else Request(opcode), reply)


LOG = Shape("Hasar's spooler.log", "05/03-09:15:02: Comando completado: @|T|T", _read_log)
COMMANDS = Shape("a command file", "@|T|T, or 40|T|T, with | or FS", _read_commands, is_bare=True)
ANSWERS = Shape("a spooler's answers", "1100000010000000|0011011000000000|00000042", _read_answers)
