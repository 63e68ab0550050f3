"""The transcript format: cases, each a printer and the steps to take with it."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime
from decimal import Decimal, InvalidOperation
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

from msgspec import Struct, json

from fiscalemu.emulator.config import values
from fiscalemu.emulator.config.plan import OPTIONS
from fiscalemu.emulator.config.tables import clean_config
from fiscalemu.emulator.config.text_file import MEGABYTE, read_text
from fiscalemu.emulator.core.clock import checked_time
from fiscalemu.emulator.core.conditions import Conditions
from fiscalemu.emulator.transcripts.notation import exact, parse_command, plain, spell_fields, unescape

START = datetime(2024, 3, 1, 10, 0)  # where a case's clock is held, unless it says otherwise
MOST_MEGABYTES = 32  # of a transcript that is no recording
RECORDING_HEADING = "# Recorded by fiscalemu. `fiscalemu replay` plays it again.\n"

_LINE = re.compile(r"\s*(?:([<>~]|!~)|@\s*([A-Za-z-]+))\s*(.*)")
_CASE_OPTIONS = {name: OPTIONS[name] for name in ("model", "clock", "setup", "strict", "timing")}


class Step(NamedTuple):
    number: int  # of its line
    text: str
    verb: str
    argument: Any


class Case(Struct):
    options: dict[str, Any]  # of VirtualPrinter
    steps: list[Step] = []


def read_transcript(path: Path) -> list[Case]:
    text = read_text(path, max(MOST_MEGABYTES, _recorded_megabytes(path)))
    try:
        return parse_transcript(text, path.parent)
    except ValueError as error:
        raise ValueError(f"{path}:{error}") from None


def _recorded_megabytes(path: Path) -> int:
    """A recording can be replayed, however long it has grown."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                if file.readline(200).strip() == RECORDING_HEADING.strip().encode():
                    return path.stat().st_size // MEGABYTE + 1
    return 0


def parse_transcript(text: str, folder: Path) -> list[Case]:
    """Steps before any `@ model` are a case without a model. `folder` is where `--config` files are."""
    cases: list[Case] = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            try:
                _add_line(cases, number, line, folder)
            except (ValueError, RecursionError) as error:
                raise ValueError(f"{number}: {plain(str(error))}") from None
    if not cases:
        raise ValueError("1: there is no command in this transcript.")
    return cases


def _add_line(cases: list[Case], number: int, line: str, folder: Path) -> None:
    found = _LINE.fullmatch(line)
    verb = (found[1] or found[2].lower()) if found else ""
    if not found or verb not in (*_ARGUMENTS, "model", "config"):
        known = ", ".join(name for name in ("model", "config", *_ARGUMENTS) if name[0].isalpha())
        raise ValueError(
            f"{line[:60]!r} is not a transcript line. Expected #, >, <, ~, !~, or @ and one of {known}."
        )
    # Spaces at the end of a command or a reply are part of its last field.
    argument = found[3] if verb in (">", "<", "corrupt") else found[3].strip()
    if verb == "model" or not cases:
        cases.append(Case(_case_options(argument, folder) if verb == "model" else {}))
    steps = cases[-1].steps
    if verb == "config":
        if steps:
            raise ValueError("@ config must come right after @ model.")
        cases[-1].options["config"] = clean_config(json.decode(argument))
    elif verb == "<" and not (steps and steps[-1].verb in (">", "resend")):
        raise ValueError("a reply must follow a command, or @ resend.")
    elif verb == "resend" and not any(step.verb in (">", "resend") for step in reversed(steps)):
        raise ValueError("there is no command to send again.")
    elif verb != "model":
        steps.append(Step(number, line.lstrip(), verb, _ARGUMENTS[verb](argument)))


def _case_options(text: str, folder: Path) -> dict[str, Any]:
    model, *parts = (part.strip() for part in re.split(r"\s--", text))
    given: dict[str, Any] = {"model": model}
    for part in parts:
        name, *value = re.split(r"[=\s]+", part, maxsplit=1)
        given[name] = value[0] if value else True
    return values.read_table(given, {**_CASE_OPTIONS, "config": lambda name: _find(name, folder)})


def _find(name: object, folder: Path) -> Path:
    path = Path(values.string(name))
    return folder / path if (folder / path).exists() else path


def _nothing(text: str) -> None:
    if text:
        raise values.expected("nothing more on this line", text)


def _regex(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text, re.IGNORECASE)
    except (re.error, OverflowError) as error:
        raise ValueError(f"{text[:60]!r} is not a regular expression: {error}.") from None


def _switches(text: str) -> dict[str, bool]:
    pairs = dict(word.partition("=")[::2] for word in text.split())
    on_off = values.choice("on", "off")
    return values.read_table(
        pairs, dict.fromkeys(Conditions.__struct_fields__, lambda word: on_off(word) == "on")
    )


def _pattern(text: str) -> list[str | Decimal | None]:
    """A shell pattern or a number for each field, and None for a last `...`."""
    *fields, last = text.split("|")
    return [*map(_field_pattern, fields), None if last.strip() == "..." else _field_pattern(last)]


def _field_pattern(text: str) -> str | Decimal:
    if not text.startswith("="):
        return unescape(text)
    if not re.fullmatch(r"=\s*[-+]?(?:[0-9]+(?:[.][0-9]*)?|[.][0-9]+)\s*", text):
        raise values.expected("a number after =, with a decimal point and no thousands mark", text)
    return Decimal(text[1:])


_ARGUMENTS: dict[str, Callable[[str], object]] = {
    ">": parse_command,
    "<": _pattern,
    "~": _regex,
    "!~": _regex,
    "resend": _nothing,
    "corrupt": parse_command,
    "restart": lambda text: checked_time(text) if text else None,
    "width": values.whole(0, 999),
    "clock": checked_time,
    "set": _switches,
    "paper-ends": _nothing,
    "block": lambda text: values.whole(0, 99999)(text) if text else None,
    "auxiliary": bytes.fromhex,
}


def reply_matches(reply: Sequence[str], pattern: Sequence[str | Decimal | None]) -> bool:
    wanted = [each for each in pattern if each is not None]
    if len(reply) < len(wanted) or (len(reply) > len(wanted) and pattern[-1] is not None):
        return False
    return all(map(_field_matches, reply, wanted))


def _field_matches(field: str, wanted: str | Decimal) -> bool:
    if isinstance(wanted, str):
        return fnmatchcase(field, wanted)
    try:
        return Decimal(field) == wanted
    except InvalidOperation:
        return False


def literal_pattern(reply: Sequence[str]) -> str:
    """The pattern that matches this reply alone."""

    def literal(field: str) -> str:
        text = re.sub(r"[*?[]", r"[\g<0>]", exact(field))
        return f"[{text[0]}]{text[1:]}" if text.startswith("=") or text.strip() == "..." else text

    return spell_fields(reply, literal)
