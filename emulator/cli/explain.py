"""`fiscalemu explain`."""

from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import typer

from fiscalemu.emulator.cli.errors import clear_errors
from fiscalemu.emulator.cli.reading import AsJson, until_the_pipe_breaks


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def explain(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A driver's log, a command file or a hex dump.")
    ],
    model: Annotated[
        str | None, _option("ID", "The shop's printer. Default: the one that fits best.")
    ] = None,
    answers: Annotated[Path | None, _option("FILE", "A command file's .ans, if it is not beside it.")] = None,
    config: Annotated[Path | None, _option("FILE", "The shop's owner and limits, as for serve.")] = None,
    clock: Annotated[str | None, _option("ISO", "Where the printer's clock is held.")] = None,
    no_limits: Annotated[
        bool, typer.Option("--no-limits", help="Lift the factory limits on amounts.")
    ] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Reject what would only get a warning.")] = False,
    brief: Annotated[bool, typer.Option("--brief", help="Show only rejections and disagreements.")] = False,
    transcript: Annotated[
        Path | None, _option("FILE", "Also write the log as a transcript for replay.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Play a shop's log on a new printer, and say why each command is rejected.

    Exits with 1 if any is, and with 2 if the file cannot be read.
    """
    from msgspec import structs

    from fiscalemu.emulator.cli.explain_report import Report, progress
    from fiscalemu.emulator.client.explainer import COMMANDS_RANKED, rank_models
    from fiscalemu.emulator.client.logs.shapes import Log
    from fiscalemu.emulator.config.files import make_plan
    from fiscalemu.emulator.config.plan import OPTIONS
    from fiscalemu.emulator.config.values import read_table

    report = Report(brief, as_json)
    with clear_errors(), until_the_pipe_breaks():
        options = {"model": model, "clock": clock, "no_limits": no_limits or None, "strict": strict or None}
        plan = make_plan(read_table(options, OPTIONS), config)
        log = Log(file, answers, progress("Looking for commands", file))
        if not log.has_commands:
            report.read_answers(log, plan)
        else:
            first = list(islice(log.entries(), COMMANDS_RANKED))
            guesses = model is None and config is None
            ranks = guesses or any(each.reply for each in first)
            fits = rank_models(plan, first, from_the_start=log.shape.is_bare) if ranks else []
            report.play(
                log, structs.replace(plan, model=fits[0].model) if guesses else plan, fits, transcript
            )
    raise typer.Exit(1 if report.counts["rejected"] else 0)
