"""`fiscalemu serve`."""

import gc
import json
import os
import signal
from contextlib import ExitStack, closing
from queue import Empty, SimpleQueue
from typing import Annotated, Any

import typer

from fiscalemu.emulator.cli.options import opened_server, with_printer_options


@with_printer_options
def serve(
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the addresses as one JSON line, and nothing else.")
    ] = False,
    **options: Any,
) -> None:
    """Start a printer on a pty, and show what it is told and what it prints."""
    signals = _catch_signals()
    # Starting makes many objects that last and little garbage, so collecting only slows it.
    gc.disable()
    with ExitStack() as stack:
        if as_json:
            server = stack.enter_context(opened_server(options, None))
            print(json.dumps(server.ready_line), flush=True)
        else:
            from fiscalemu.emulator.cli.live import LiveView

            view = stack.enter_context(closing(LiveView()))
            view.open(stack.enter_context(opened_server(options, view.watch)))
        gc.freeze()
        gc.enable()
        _wait(signals)


def _catch_signals() -> "SimpleQueue[int]":
    caught: SimpleQueue[int] = SimpleQueue()  # unlike an Event, safe to use in a signal handler
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        under_nohup = name == "SIGHUP" and number and signal.getsignal(number) is signal.SIG_IGN
        if number and not under_nohup:
            signal.signal(number, lambda number, _frame: caught.put(number))
    return caught


def _wait(signals: "SimpleQueue[int]") -> int:
    while True:
        try:
            # On Windows, Ctrl-C does not interrupt a wait.
            return signals.get(timeout=0.5 if os.name == "nt" else None)
        except Empty:
            continue
