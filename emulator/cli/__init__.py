"""The `fiscalemu` command. Each subcommand imports what it needs when it runs, so that all start quickly."""

import typer

from fiscalemu.emulator.cli import models, serve, service

app = typer.Typer(
    help="An emulator of Argentine fiscal printers: Hasar, Epson and SAM4S.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(serve.serve)
app.command()(models.models)
app.add_typer(service.app, name="service")


def main() -> None:
    app()
