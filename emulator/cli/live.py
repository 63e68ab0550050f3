"""What `serve` shows: how to reach each printer, then all that happens."""

import os
import shlex
import shutil
import sys
import threading
from collections.abc import Iterator
from functools import partial

import typer

from fiscalemu.emulator.cli.streams import LAST_WORDS_SECONDS, MOST_WAITING, write
from fiscalemu.emulator.core.events import Event
from fiscalemu.emulator.output.narration import narrate
from fiscalemu.emulator.serving.served_printer import ServedPrinter
from fiscalemu.emulator.serving.server import Server
from fiscalemu.emulator.transports.background_writer import BackgroundWriter

_COLOURS = {"quiet": "cyan", "warning": "yellow", "error": "red"}
_LABELS = {
    "port": "Port",
    "link": "Link",
    "aux_port": "Auxiliary port",
    "device": "Device",
    "tcp": "TCP",
    "rfc2217": "RFC 2217",
    "ethernet": "Ethernet",
    "spooler": "Spooler",
    "spool_dir": "Spool folder",
}


class LiveView:
    """A terminal that is slow or gone loses lines, and delays no reply."""

    def __init__(self) -> None:
        self._coloured = bool(sys.stdout and sys.stdout.isatty()) and not os.environ.get("NO_COLOR")
        self._banner: list[str] = []
        self._named = self._gone = False
        self._open = threading.Event()
        self._writer = BackgroundWriter("fiscalemu live view", self._show, MOST_WAITING)

    def watch(self, served: ServedPrinter) -> None:
        controller, tell = served.controller, partial(self._tell, served.plan.name)
        for document in controller.journal.each_document(after=controller.first_document_id - 1):
            tell(document)
        controller.listeners.append(tell)

    def _tell(self, name: str, event: Event | None) -> None:
        self._writer.put((name, event))

    def open(self, server: Server) -> None:
        self._banner, self._named = list(_banner(server)), len(server.printers) > 1
        self._open.set()
        self._tell("", None)

    def _show(self, events: list[tuple[str, Event | None]], dropped: int) -> None:
        self._open.wait()
        if self._gone:
            return
        lines, self._banner = self._banner, []
        for name, event in events:
            for tone, line in narrate(event) if event else ():
                text = typer.style(line, _COLOURS[tone]) if self._coloured and tone in _COLOURS else line
                lines.append(f"{name}  {text}" if self._named else text)
        if dropped:
            lines.append(f"* {dropped} events are not shown: the output was not read fast enough.")
        try:
            write(sys.stdout, "".join(f"{line}\n" for line in lines))
        except (OSError, ValueError, AttributeError):
            self._gone = True

    def close(self) -> None:
        self._gone |= not self._open.is_set()
        self._open.set()
        self._writer.close(LAST_WORDS_SECONDS)


def _banner(server: Server) -> Iterator[str]:
    for served in server.printers:
        profile, plan = served.controller.profile, served.plan
        name = f"{plan.name}: " if len(server.printers) > 1 else ""
        yield f"{name}{profile.id} ({profile.name}) is ready."
        rows = {label: served.addresses.get(key) for key, label in _LABELS.items()}
        if rows["Ethernet"]:
            rows["Ethernet"] += served.controller.web_service().paths[0]
        for label, value in (rows | {"State": plan.state, "Paper": plan.out, "Record": plan.record}).items():
            if value:
                yield f"  {label:<15}{value}"
    first = server.printers[0]
    if url := first.addresses.get("http"):
        yield f"  {'Inspector':<15}{url}/"
        yield f"  {'HTTP API':<15}{url}/docs"
    words = [
        program_name(),
        "send",
        "--port",
        first.addresses["port"],
        *first.controller.family.sample_sale(first.controller.profile),
    ]
    line = shlex.join(words)
    yield from ("", "For a sample sale, paste this in another terminal:", "")
    yield "  " + (line.replace("'", '"') if os.name == "nt" else line)
    yield from ("", "Ctrl-C stops it.", "")


def program_name() -> str:
    """This very program, by a name that also works where its virtual environment is not active."""
    found = shutil.which(sys.argv[0])
    return os.path.abspath(found) if found and not found.endswith(".py") else "fiscalemu"
