"""`fiscalemu run` and `fiscalemu attach`."""

import os
from contextlib import closing
from itertools import cycle
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fiscalemu.emulator.cli.errors import clear_errors
from fiscalemu.emulator.cli.options import (
    As,
    Command,
    opened_server,
    port_names,
    stop_server,
    with_printer_options,
)

if TYPE_CHECKING:
    from fiscalemu.emulator.core.history import History
    from fiscalemu.emulator.serving.served_printer import ServedPrinter

_EVENTS_SHOWN = 40
_MOST_SHOWN = 20


@with_printer_options
def run(
    command: Command,
    names: As = None,
    fail_on_problem: Annotated[
        bool,
        typer.Option(
            "--fail-on-problem",
            help="Exit with 1 if the host made any mistake, from stray bytes to a rejection.",
        ),
    ] = False,
    fail_on_rejection: Annotated[
        bool, typer.Option("--fail-on-rejection", help="Exit with 1 if the printer rejected anything.")
    ] = False,
    fault: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KIND@N",
            help="Strike the Nth command, as in drop_reply@3; or one by its name, as in nak@PrintLineItem#2. "
            ":SECONDS may follow. May be repeated.",
        ),
    ] = None,
    **options: Any,
) -> None:
    """Run a command against a new printer, and exit as it does.

    The command finds the printer in FISCALEMU_PORT, and the control API in FISCALEMU_URL.
    """
    from fiscalemu.emulator.cli.child import Child
    from fiscalemu.emulator.core.aiming import parse_fault
    from fiscalemu.emulator.core.history import History
    from fiscalemu.emulator.transports.processes import environment_for

    histories: dict[str, History] = {}

    def watch(served: "ServedPrinter") -> None:
        histories[served.plan.name] = History(served.controller)

    with clear_errors():
        named = port_names(names)
        _check_faults(fault or [], options)
    options["http"] = options["http"] or "0"
    with closing(Child()) as child, opened_server(options, watch, on_demand=True) as server:
        child.hurry, first = server.hurry, server.printers[0].controller
        armed = [
            (text, first.faults.add(parse_fault(text, first.family, first.profile))) for text in fault or ()
        ]
        ports = dict(zip(named, cycle(served.addresses["port"] for served in server.printers), strict=False))
        code = child.run(command, environment_for(server.ready_line, options["token"]), ports)
        lost = stop_server(server)
    if armed:
        _tell_aftermath(next(iter(histories.values())))
    for text, each in armed:
        if not each.struck:
            typer.echo(f"fiscalemu: the fault {text} never struck: {each.seen} commands fitted it.", err=True)
    failed = any(
        each.emulator_faults or (fail_on_rejection and each.rejections) or (fail_on_problem and each.problems)
        for each in histories.values()
    )
    code = code or int(failed or lost)
    for name, history in histories.items():
        _tell(name if len(histories) > 1 else "the printer", history, rejections=bool(code))
    raise typer.Exit(code)


def _check_faults(faults: list[str], options: dict[str, Any]) -> None:
    """Before the start, which with a state folder is a power-on."""
    from fiscalemu.emulator.cli.options import read_options
    from fiscalemu.emulator.core.aiming import parse_fault
    from fiscalemu.emulator.firmware import firmware_of
    from fiscalemu.models import load_profile

    for text in faults:
        profile = load_profile(read_options(options)[0][0].model)
        parse_fault(text, firmware_of(profile), profile)


def _tell_aftermath(history: "History") -> None:
    """With a fault, the program's own word on what it sold is in doubt."""
    from fiscalemu.emulator.output.narration import narrate

    lines = [line for event in list(history.recent)[-_EVENTS_SHOWN:] for _, line in narrate(event)]
    typer.echo("\n".join(["fiscalemu: the end of the conversation:", *lines]), err=True)


def _tell(name: str, history: "History", *, rejections: bool) -> None:
    """What ran no command is always told: the program may never have noticed it."""
    from fiscalemu.emulator.output.narration import narrate, narrate_problem

    def tell(heading: str, count: int, stories: list[Any]) -> None:
        first = f" The first {_MOST_SHOWN} follow." if count > _MOST_SHOWN else ""
        lines = [line for story in stories for _, line in story]
        typer.echo("\n".join([f"fiscalemu: {name} {heading}.{first}", *lines]), err=True)

    below = [problem for problem in history.problems if not problem.exchange]
    if count := len(below):
        stories = [narrate_problem(each) for each in below[:_MOST_SHOWN]]
        tell(f"met {count} problem{'s' * (count > 1)} on the line", count, stories)
    if rejections and (count := len(history.rejections)):
        stories = [narrate(each) for each in history.rejections[:_MOST_SHOWN]]
        tell(f"rejected {count} command{'s' * (count > 1)}", count, stories)


def attach(
    command: Command,
    port: Annotated[
        list[str],
        typer.Option(
            "--port",
            "-p",
            metavar="PTY",
            help="The port or the link that `serve` shows. Repeat it for each printer.",
        ),
    ],
    names: As = None,
) -> None:
    """Run a command against a printer that is being served, and exit as it does.

    The port gains modem lines, and with --as another name.
    """
    from fiscalemu.emulator.cli.child import Child

    with clear_errors(), closing(Child()) as child:
        named = port_names(names)
        if len(port) > 1 and named and len(named) != len(port):
            raise ValueError(f"Expected one --as for each of the {len(port)} ports, not {len(named)}.")
        ports = dict(zip(named or port, cycle(port), strict=False))
        code = child.run(command, os.environ | {"FISCALEMU_PORT": port[0]}, ports)
    raise typer.Exit(code)
