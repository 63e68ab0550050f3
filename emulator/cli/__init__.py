"""The `fiscalemu` command. Each subcommand imports what it needs when it runs, so that all start quickly."""

import os
import sys
from io import TextIOWrapper
from typing import Annotated

_INTERRUPTED = 130

try:
    import typer

    from fiscalemu.emulator.cli import (
        commands,
        documents,
        explain,
        memory,
        models,
        replay,
        run,
        send,
        serve,
        service,
        sweep,
    )
except KeyboardInterrupt:  # loading takes long enough to meet a Ctrl-C
    sys.exit(_INTERRUPTED)

app = typer.Typer(
    help="An emulator of Argentine fiscal printers: Hasar, Epson and SAM4S.",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)
app.command()(serve.serve)
for runner in (run.run, run.attach, sweep.sweep):
    app.command(context_settings={"allow_interspersed_args": False})(runner)
app.command()(models.models)
app.command()(commands.commands)
app.command()(explain.explain)
app.command()(send.send)
app.command()(replay.replay)
app.command()(documents.documents)
app.command()(documents.show)
app.add_typer(memory.app, name="memory")
app.add_typer(service.app, name="service")


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"fiscalemu {version('fiscalemu')}")
        raise typer.Exit


@app.callback()
def _top_options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            # Windows would write a file or a pipe in a legacy code page.
            redirected = not stream.isatty() and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if redirected else None, errors="replace")
    try:
        app(prog_name="fiscalemu")
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
