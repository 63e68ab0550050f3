"""`fiscalemu service`: a technician's work on a state folder that is not being served."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from fiscalemu.emulator.cli.errors import clear_errors

if TYPE_CHECKING:
    from fiscalemu.emulator.core.controller import Controller

app = typer.Typer(help="Do what only a technician can, on a stopped printer.", no_args_is_help=True)

State = Annotated[Path, typer.Option(metavar="DIR", help="The printer's state folder.")]
Clock = Annotated[str | None, typer.Option(metavar="ISO", help="The date and time to record.")]


@contextmanager
def _opened(state: Path, clock: str | None, model: str | None = None) -> Iterator["Controller"]:
    """With a `model`, the folder must be new. What the work prints is shown."""
    from fiscalemu.emulator.core.clock import checked_time
    from fiscalemu.emulator.core.service import ServiceError
    from fiscalemu.emulator.firmware import switch_on
    from fiscalemu.fiscal_memory.database import stored_model

    with clear_errors(ServiceError):
        found, held = stored_model(state), None if clock is None else checked_time(clock)
        if found and model:
            raise ServiceError(
                f"{state} holds a {found}, whose fiscal memory can never be erased. Use a new folder."
            )
        if not (model := model or found):
            raise ServiceError(f"{state} holds no printer. `fiscalemu service format` makes one.")
        with closing(
            switch_on(model, state=state, clock=held, setup="training", repairing=True)
        ) as controller:
            before = controller.printer.last_document_id
            yield controller
            for document in controller.journal.each_document(after=before):
                typer.echo(document.text, nl=False)


@app.command("format")
def format_memory(
    state: State, model: Annotated[str, typer.Option(metavar="ID")] = "hasar-715f", clock: Clock = None
) -> None:
    """Make a new printer in training mode."""
    with _opened(state, clock, model) as controller, controller.transaction("Formatted.") as printer:
        printer.serviced("format")


@app.command()
def initialise(
    state: State,
    config: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The owner and settings, as for serve.")
    ] = None,
    clock: Clock = None,
) -> None:
    """Fiscalise a printer that is in training mode, for good."""
    from fiscalemu.emulator.config.files import read_config
    from fiscalemu.emulator.core import service
    from fiscalemu.emulator.core.config import Config

    with clear_errors():
        settings = read_config(config) if config else Config()
    with _opened(state, clock) as controller:
        service.initialise(controller, settings)


@app.command()
def mac(state: State, clock: Clock = None) -> None:
    """Erase working memory, and lift a block."""
    from fiscalemu.emulator.core import service

    with _opened(state, clock) as controller:
        service.mac(controller)


@app.command()
def firmware(
    state: State,
    to: Annotated[str, typer.Option(metavar="ID", help="Such as hasar-715f-4.03.")],
    clock: Clock = None,
) -> None:
    """Install another firmware. The printer is blocked until a MAC."""
    from fiscalemu.emulator.core import service

    with _opened(state, clock) as controller:
        service.change_firmware(controller, to)
