"""`fiscalemu serve`."""

import asyncio
import json
import signal
from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from fiscalemu.emulator.cli.errors import clear_errors
from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.setups import Setup
from fiscalemu.emulator.out_folder import OutFolder
from fiscalemu.emulator.transports.line import Line


def serve(
    model: str = "hasar-715f",
    link: Path | None = None,
    state: Path | None = None,
    out: Path | None = None,
    clock: datetime | None = None,
    setup: Setup = "ready",
    strict: bool = False,
    as_json: Annotated[bool, typer.Option("--json")] = False,
) -> None:
    """Start a printer on a pty."""
    with (
        clear_errors(),
        closing(Controller(model, state=state, clock=clock, setup=setup, strict=strict)) as controller,
    ):
        folder = OutFolder(controller, out) if out else None
        asyncio.run(_serve(controller, link))
        if folder:
            folder.close()


async def _serve(controller: Controller, link: Path | None) -> None:
    from fiscalemu.emulator.transports.pty import Pty

    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    line = Line(controller, lambda data: pty.write(data))
    with closing(line), closing(Pty(line.receive, link)) as pty:
        print(json.dumps({"model": controller.profile.id, "port": pty.path}), flush=True)
        await stop.wait()
