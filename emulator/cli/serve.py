"""`fiscalemu serve`."""

import gc
import json
from contextlib import ExitStack, closing
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fiscalemu.emulator.cli.options import opened_server, stop_server, with_printer_options
from fiscalemu.emulator.cli.signals import Signals

if TYPE_CHECKING:
    from fiscalemu.emulator.serving.server import Server


@with_printer_options
def serve(
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the addresses as one JSON line, and nothing else.")
    ] = False,
    **options: Any,
) -> None:
    """Start a printer on a pty, and show what it is told and what it prints."""
    caught: SimpleQueue[int] = SimpleQueue()  # unlike an Event, safe to use in a signal handler
    stopping: list[Server] = []

    def on_signal(number: int, _told: bool) -> None:
        caught.put(number)
        for each in stopping:
            each.hurry()

    Signals(on_signal)
    # Starting makes many objects that last and little garbage, so collecting only slows it.
    gc.disable()
    with ExitStack() as stack:
        if as_json:
            server = stack.enter_context(opened_server(options, None))
            print(json.dumps(server.ready_line), flush=True)
        else:
            from fiscalemu.emulator.cli.live import LiveView

            view = stack.enter_context(closing(LiveView()))
            server = stack.enter_context(opened_server(options, view.watch))
            view.open(server)
        gc.freeze()
        gc.enable()
        _wait(caught)
        stopping.append(server)
        lost = stop_server(server)
    raise typer.Exit(int(lost))


def _wait(signals: "SimpleQueue[int]") -> int:
    while True:
        try:
            # A wait is not interrupted on Windows, nor anywhere by a signal that comes just before it.
            return signals.get(timeout=0.5)
        except Empty:
            continue
