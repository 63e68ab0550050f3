"""What `send` sends: commands as arguments, in a file or on standard input, in our spelling or in Hasar's."""

import os
import re
import stat
import sys
from pathlib import Path

from fiscalemu.emulator.client.logs.lines import decode_line
from fiscalemu.emulator.config.text_file import MEGABYTE
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.transcripts.notation import parse_either

_MOST_MEGABYTES = 32


def read_commands(words: list[str], file: str | None) -> list[Request]:
    """A word that is `-`, or a file and no command, stands for the commands in it."""
    requests = _read(file) if file else []
    for word in words:
        try:
            requests += _read(word) if word == "-" else [parse_either(word)]
        except ValueError:
            if not os.path.isfile(word):
                raise
            requests += _read(word)
    if words or file:
        return requests
    return (_parse_lines("standard input", sys.stdin.buffer.read()) if _has_input() else []) or [
        Request(0x2A)
    ]


def _has_input() -> bool:
    """A file, or a pipe that has something. One that a caller merely left open must not hang us."""
    try:
        mode = os.fstat(sys.stdin.fileno()).st_mode
        if stat.S_ISFIFO(mode) and sys.platform != "win32":
            import select

            return bool(select.select([sys.stdin], [], [], 0.5)[0])
    except (OSError, ValueError, AttributeError):
        return False
    return stat.S_ISREG(mode)


def _read(name: str) -> list[Request]:
    most = _MOST_MEGABYTES * MEGABYTE
    try:
        if name == "-":
            name, data = "standard input", sys.stdin.buffer.read(most + 1)
        else:
            with Path(name).open("rb") as file:
                data = file.read(most + 1)
    except OSError as error:
        raise ValueError(f"{name} cannot be read: {error.strerror}.") from None
    if len(data) > most:
        raise ValueError(f"{name} is larger than the limit of {_MOST_MEGABYTES} MB.")
    if not (requests := _parse_lines(name, data)):
        raise ValueError(f"There is no command in {name}.")
    return requests


def _parse_lines(name: str, data: bytes) -> list[Request]:
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        data = data.decode("utf-16", "replace").encode()
    requests = []
    for number, raw in enumerate(data.rstrip(b"\x1a").splitlines(), 1):
        line = decode_line(raw)
        if line.strip() and not re.match(
            r"\s*(#(?![|\x1c])|< |@ [a-z]|!?~ )", line
        ):  # a transcript's other lines
            try:
                requests.append(parse_either(line.removeprefix("> ")))
            except ValueError as error:
                raise ValueError(f"{name}:{number}: {error}") from None
    return requests
