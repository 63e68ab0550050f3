"""`fiscalemu run`."""

import json
import os
from contextlib import closing
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fiscalemu.emulator.cli.options import opened_server, with_printer_options

if TYPE_CHECKING:
    from fiscalemu.emulator.core.history import History
    from fiscalemu.emulator.serving.served_printer import ServedPrinter

_REJECTIONS_SHOWN = 20


@with_printer_options
def run(
    command: Annotated[list[str], typer.Argument(metavar="COMMAND", help="What to run, after --.")],
    fail_on_rejection: Annotated[
        bool, typer.Option("--fail-on-rejection", help="Exit with 1 if the printer rejected anything.")
    ] = False,
    **options: Any,
) -> None:
    """Run a command against a new printer, and exit as it does.

    The command finds the printer in FISCALEMU_PORT, and the control API in FISCALEMU_URL.
    """
    from fiscalemu.emulator.cli.child import Child
    from fiscalemu.emulator.core.history import History

    histories: dict[str, History] = {}

    def watch(served: "ServedPrinter") -> None:
        histories[served.plan.name] = History(served.controller)

    with (
        closing(Child()) as child,
        opened_server(options | {"http": options["http"] or "0"}, watch) as server,
    ):
        code = child.run(command, _environment(server.ready_line, options["token"]))
    faulty = any(history.emulator_faults for history in histories.values())
    rejected = any(history.rejections for history in histories.values())
    code = code or int(faulty or (rejected and fail_on_rejection))
    if code:
        for name, history in histories.items():
            _tell_rejections(name if len(histories) > 1 else "the printer", history)
    raise typer.Exit(code)


def _environment(ready: dict[str, Any], token: str | None) -> dict[str, str]:
    values = ready | {"url": ready["http"]} | ({"token": token} if token else {})
    return os.environ | {
        f"FISCALEMU_{key.upper()}": value if isinstance(value, str) else json.dumps(value)
        for key, value in values.items()
        if key != "http"
    }


def _tell_rejections(name: str, history: "History") -> None:
    from fiscalemu.emulator.output.narration import narrate

    if count := len(history.rejections):
        first = f" The first {_REJECTIONS_SHOWN} follow." if count > _REJECTIONS_SHOWN else ""
        typer.echo(f"fiscalemu: {name} rejected {count} command{'s' * (count > 1)}.{first}", err=True)
        for exchange in history.rejections[:_REJECTIONS_SHOWN]:
            typer.echo("\n".join(line for _, line in narrate(exchange)), err=True)
