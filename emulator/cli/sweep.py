"""`fiscalemu sweep`."""

import json
import sys
from contextlib import closing
from pathlib import Path
from typing import Annotated, Any

import typer

from fiscalemu.emulator.cli.errors import clear_errors
from fiscalemu.emulator.cli.options import (
    As,
    Command,
    port_names,
    read_options,
    spell_options,
    with_printer_options,
)
from fiscalemu.emulator.cli.reading import PATIENCE
from fiscalemu.emulator.cli.signals import Signals


def _option(metavar: str, text: str, **limits: Any) -> Any:
    return typer.Option(metavar=metavar, help=text, **limits)


@with_printer_options
def sweep(
    command: Command,
    names: As = None,
    kinds: Annotated[str | None, _option("K,K", "Only these faults, such as drop_reply,power_cut.")] = None,
    then: Annotated[
        str | None, _option("COMMAND", "The till's own recovery, run by the shell after a trial that fails.")
    ] = None,
    jobs: Annotated[
        int | None,
        _option("N", "Trials at a time. Use 1 if they share files. Default: up to 16.", min=1, max=256),
    ] = None,
    timeout: Annotated[
        float, _option("S", "Seconds after which a trial is hung.", min=0.01, max=86400)
    ] = 60.0,
    seconds: Annotated[
        float, _option("S", "How long a delay, a pulled cable or a lack of paper lasts.", min=0, max=3600)
    ] = 2.0,
    as_json: Annotated[bool, typer.Option("--json", help="Print the trials as one JSON object.")] = False,
    junit: Annotated[Path | None, _option("FILE", "Also write them as JUnit XML.")] = None,
    **options: Any,
) -> None:
    """Run a command once for each of its printer commands and each fault, and judge the printer's books.

    Exits with 1 unless every trial is ok or reported, and with 2 if the clean run fails.
    """
    from fiscalemu.emulator.cli.live import program_name
    from fiscalemu.emulator.config.address import LOOPBACK, Address
    from fiscalemu.emulator.testing.sweeps.program import Invocation, Program
    from fiscalemu.emulator.testing.sweeps.results import SweepError
    from fiscalemu.emulator.testing.sweeps.runner import Runner, checked_kinds

    caught: list[int] = []
    with clear_errors(SweepError):
        (plan, *others), http = read_options(options)
        if others:
            raise ValueError(f"A sweep takes one printer, and {options['config']} has {len(others) + 1}.")
        if junit:
            junit.parent.mkdir(parents=True, exist_ok=True)
            junit.touch()
        run = [
            program_name(),
            "run",
            *spell_options(options),
            *(word for name in names or () for word in ("--as", name)),
        ]
        invocation = Invocation(
            command=command,
            then=then,
            names=port_names(names),
            http=http or Address(LOOPBACK, 0),
            token=options["token"] or None,
            run=run,
        )
        program = Program(plan, invocation, timeout)
        runner = Runner(
            program, checked_kinds(kinds), seconds, 1 if program.runs_alone else jobs, _Progress()
        )

        def stop(number: int, _told: bool) -> None:
            caught.append(number)
            runner.stopping = True
            program.stop()

        with closing(Signals(stop)):
            try:
                found = runner.run()
            except SweepError:
                if not caught:
                    raise
        if caught:
            typer.echo("\nfiscalemu: the sweep was interrupted.", err=True)
            raise typer.Exit(128 + caught[0])
        if junit:
            junit.write_text(f'<?xml version="1.0" encoding="utf-8"?>\n{found.to_junit()}', encoding="utf-8")
        typer.echo(json.dumps(found.to_json(), indent=2) if as_json else found.report())
    raise typer.Exit(0 if found.passed else 1)


class _Progress:
    """One line that is rewritten on a terminal, and plain lines in a log."""

    def __init__(self) -> None:
        from fiscalemu.emulator.core.real_time import monotonic

        self._now, self._due = monotonic, 0.0

    def __call__(self, done: int, total: int, bad: int) -> None:
        line = f"Sweeping: {done} of {total} trials, {bad} bad"
        if sys.stderr.isatty():
            typer.echo(f"\r{line}" if done < total else f"\r{' ' * len(line)}\r", err=True, nl=False)
        elif self._now() >= self._due:
            self._due = self._now() + 5 * PATIENCE
            typer.echo(line, err=True)
