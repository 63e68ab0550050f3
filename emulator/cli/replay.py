"""`fiscalemu replay`."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from fiscalemu.emulator.cli.errors import clear_errors
from fiscalemu.emulator.cli.send import Baud, Timeout, opened_host

if TYPE_CHECKING:
    from fiscalemu.emulator.client.player import Difference
    from fiscalemu.emulator.transcripts.cases import Case, Step

_FOR_A_PERSON = ("restart", "set", "paper-ends", "block", "auxiliary")


def replay(
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="Transcripts, as --record writes.")],
    port: Annotated[
        str | None,
        typer.Option("--port", metavar="PORT", help="Play on this port. A real printer really sells."),
    ] = None,
    model: Annotated[
        str | None, typer.Option(metavar="ID", help="Emulate this model, not the transcript's.")
    ] = None,
    baud: Baud = None,
    timeout: Timeout = 3.0,
) -> None:
    """Play transcripts, and show each reply that differs. Exits with 1 if any does."""
    from fiscalemu.emulator.client.player import Player, play_emulated

    skipped: list[Step] = []
    with clear_errors(), ExitStack() as stack:
        cases = list(_cases(files, model, needs_model=port is None))
        player = None
        if port is not None:
            host = stack.enter_context(opened_host(port, baud, timeout))
            host.open_conversation()
            player = Player(host, lambda step: _by_hand(step, skipped))
        failed = 0
        for file, case in cases:
            differences = player.play(case.steps) if player else play_emulated(case, timeout)
            failed += _show(file, differences)
    if skipped:
        typer.echo(
            f"Steps skipped, because they need the emulator (paper, clock, conditions): {len(skipped)}."
        )
    typer.echo(f"{len(cases) - failed} of {len(cases)} cases hold.")
    raise typer.Exit(1 if failed else 0)


def _cases(files: list[Path], model: str | None, *, needs_model: bool) -> Iterator[tuple[Path, "Case"]]:
    from fiscalemu.emulator.transcripts.cases import read_transcript
    from fiscalemu.models import load_profile

    for file in files:
        for case in read_transcript(file):
            if model:
                case.options["model"] = load_profile(model).id
            if needs_model and "model" not in case.options:
                raise ValueError(f"{file} does not start with `@ model ID`. Add that line, or give --model.")
            yield file, case


def _by_hand(step: "Step", skipped: list["Step"]) -> None:
    if step.verb in _FOR_A_PERSON and sys.stdin.isatty():
        typer.prompt(f"Do this to the printer, then press Enter: {step.text}", "", show_default=False)
    else:
        skipped.append(step)


def _show(file: Path, differences: Iterator["Difference"]) -> bool:
    from fiscalemu.emulator.transcripts.notation import plain

    differs = False
    for step, expected, got, notes in differences:
        lines = [
            f"{file}:{step.number}: {step.text.rstrip()}",
            f"  expected  {expected}",
            f"  got       {got}",
        ]
        typer.echo("\n".join(map(plain, [*lines, *(f"  {note}" for note in notes)])))
        differs = True
    return differs
