"""The `fiscalemu` command. Each subcommand imports what it needs when it runs, so that all start quickly."""

import typer

from fiscalemu.emulator.cli import documents, memory, models, replay, run, send, serve, service

app = typer.Typer(
    help="An emulator of Argentine fiscal printers: Hasar, Epson and SAM4S.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(serve.serve)
app.command(context_settings={"allow_interspersed_args": False})(run.run)
app.command()(models.models)
app.command()(send.send)
app.command()(replay.replay)
app.command()(documents.documents)
app.command()(documents.show)
app.add_typer(memory.app, name="memory")
app.add_typer(service.app, name="service")


def main() -> None:
    app()
