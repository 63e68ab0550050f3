"""What the commands that read a state folder share: opening it, printing, and showing progress."""

import json
import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import TYPE_CHECKING, Annotated, Any, TypeVar, get_args

import typer

from fiscalemu.emulator.cli.errors import clear_errors

if TYPE_CHECKING:
    from fiscalemu.emulator.core.journal import Journal

T = TypeVar("T")
PATIENCE = 1.0  # seconds between two reports of progress

STATE = typer.Option(metavar="DIR", help="The printer's state folder. It may be in use.")
State = Annotated[Path, STATE]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


@contextmanager
def opened(state: Path) -> Iterator["Journal"]:
    from fiscalemu.emulator.core.journal import Journal

    with clear_errors(), closing(Journal.of_folder(state)) as journal, until_the_pipe_breaks():
        yield journal


@contextmanager
def until_the_pipe_breaks() -> Iterator[None]:
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        # `head` has seen enough. Python would complain again as it flushed on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def one_of(option: str, value: str | None, choices: Any) -> Any:
    """`value`, if it is None or among those of the `Literal` type `choices`."""
    if value is not None and value not in get_args(choices):
        raise ValueError(f"{option}: expected one of {', '.join(get_args(choices))}, not {value!r}.")
    return value


def check_target(file: Path, state: Path) -> None:
    from fiscalemu.fiscal_memory.schema import FILE_NAME

    target = file.resolve()
    if target.parent == state.resolve() and target.name.startswith(FILE_NAME):
        raise ValueError(f"{file} is part of the printer's store. Write to another file.")


def say(lines: Iterable[str], *, err: bool = False) -> None:
    """What came by the wire cannot steer the terminal."""
    from fiscalemu.emulator.transcripts.notation import plain

    (sys.stderr if err else sys.stdout).writelines(f"{plain(line)}\n" for line in lines)


def say_whole(lines: Iterable[str]) -> None:
    """All are read before the first is said, so that damage in the store leaves no half of an answer."""
    with SpooledTemporaryFile(1 << 20, "w+", encoding="utf-8", newline="\n") as held:
        for line in lines:
            held.write(json.dumps(line) + "\n")
        held.seek(0)
        say(map(json.loads, held))


def json_array(values: Iterable[Any]) -> Iterator[str]:
    """Its lines, with one value on each, so that it is never whole in memory."""
    held = None
    yield "["
    for value in values:
        if held is not None:
            yield f"  {held},"
        held = json.dumps(value)
    if held is not None:
        yield f"  {held}"
    yield "]"


def with_progress(items: Iterable[T], doing: str, total: int | None = None) -> Iterator[T]:
    """Plain lines on stderr, which also suit a log. Work that ends within a second shows none."""
    due = time.monotonic() + PATIENCE
    for count, item in enumerate(items, 1):
        yield item
        if time.monotonic() >= due:
            typer.echo(f"{doing}: {count}{f' of {total}' if total else ''}", err=True)
            due = time.monotonic() + PATIENCE


def with_bar(items: Iterable[T], doing: str, total: int) -> Iterable[T]:
    """`with_progress`, as a bar on a terminal. For work that prints nothing until it ends."""
    if total == 1 or not sys.stderr.isatty():
        return with_progress(items, doing, total)
    from rich.console import Console
    from rich.progress import track

    return track(items, doing, total, console=Console(stderr=True), transient=True)
