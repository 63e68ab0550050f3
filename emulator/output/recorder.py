"""Writing a session as a transcript that `replay` plays with the same replies."""

import logging
from datetime import datetime, timedelta
from io import FileIO
from pathlib import Path

from msgspec import json, structs

from fiscalemu.emulator.config.plan import Plan
from fiscalemu.emulator.core.conditions import Conditions, switches
from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.events import Event, Notice
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.transcripts.cases import START, literal_pattern
from fiscalemu.emulator.transcripts.notation import exact, plain, spell_command
from fiscalemu.emulator.transports.background_writer import BackgroundWriter

logger = logging.getLogger("fiscalemu")

_HEADING = "# Recorded by fiscalemu. `fiscalemu replay` plays it again.\n"
_NOT_NEW = "The printer was not new when this recording began, so a replay on a new one may differ."


def _holds_a_recording(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        start = file.read(len(_HEADING))
    if start and start.strip() != _HEADING.strip().encode():
        raise ValueError(f"{path} exists and is not a recording. Choose another file for --record.")
    return bool(start)


def open_recording(path: Path) -> FileIO:
    try:
        _holds_a_recording(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        return path.open("ab", buffering=0)
    except OSError as error:
        raise OSError(error.errno, f"{path} cannot be written: {error.strerror}.") from None


class Recorder:
    """An earlier recording in the file is kept, and this one is added to it."""

    def __init__(self, controller: Controller, plan: Plan, file: FileIO) -> None:
        self._controller, self._plan, self._file = controller, plan, file
        self.remarks: list[str] = []
        before = file.seekable() and file.tell() > 0
        self._failed = False
        self._writer = BackgroundWriter("fiscalemu recorder", self._write)
        self._writer.put("\n" if before else _HEADING)
        if controller.is_new:
            self._begin_case()
        elif before:
            self._restart()
        else:
            self.remarks.append(_NOT_NEW)
            self._say(f"# {_NOT_NEW}")
            self._begin_case()
        controller.listeners.append(self._on_event)

    def _begin_case(self) -> None:
        plan = self._plan
        self._note_clock(self._controller.printer.now)
        options = [f"--clock {self._time.isoformat()}"] * (self._time != START) + ["--strict"] * plan.strict
        if plan.setup:
            options.append(f"--setup {plan.setup}")
        self._say(" ".join(["@ model", self._controller.profile.id, *options]))
        if plan.settings:
            self._say(f"@ config {json.encode(plan.settings).decode()}")

    def _restart(self) -> None:
        """In a transcript a restart puts the conditions in order, which a power cycle does not."""
        printer, usual = self._controller.printer, structs.asdict(Conditions())
        self._note_clock(printer.now)
        self._say(f"@ restart {self._time.isoformat()}")
        if odd := {key: on for key, on in structs.asdict(printer.conditions).items() if on != usual[key]}:
            self._say(f"@ set {switches(odd)}")

    def _note_clock(self, time: datetime) -> None:
        self._time, self._offset = time, self._controller.printer.memory.clock_offset

    def _move_clock(self, time: datetime) -> None:
        if time != self._time:
            self._say(f"@ clock {time.isoformat()}")
        self._note_clock(time)

    def _on_event(self, event: Event) -> None:
        if isinstance(event, Exchange):
            self._on_exchange(event)
        elif isinstance(event, Notice):
            self._on_notice(event)

    def _on_notice(self, notice: Notice) -> None:
        if notice.step == "reset":
            self._begin_case()
        elif notice.step == "restart":
            self._restart()
        elif notice.step == "paper-ends":  # told in the middle of its command
            self._say("@ paper-ends")
        elif notice.step:
            self._move_clock(self._controller.now)
            self._say(f"@ {notice.step}")
        else:
            self._note_clock(self._time)
            self._say(f"# {plain(notice.message)}")

    def _on_exchange(self, exchange: Exchange) -> None:
        if exchange.emulator_fault:  # it was undone, and a replay would run it
            self._say(f"# {spell_command(exchange, exact)}", f"# failed: {plain(exchange.reason or '')}")
            return
        # A command that set the clock bears the new time, and must be replayed at the old one.
        moved = self._controller.printer.memory.clock_offset - self._offset
        self._move_clock((exchange.at - timedelta(seconds=moved)).replace(microsecond=0))
        self._note_clock(exchange.at)
        self._say(
            f"> {spell_command(exchange, exact)}",
            f"< {literal_pattern(exchange.reply)}",
            *([f"# rejected: {plain(exchange.reason)}"] if exchange.reason else []),
            *(f"# warning: {plain(warning)}" for warning in exchange.warnings),
        )

    def _say(self, *lines: str) -> None:
        self._writer.put("".join(f"{line}\n" for line in lines))

    def _write(self, texts: list[str], _dropped: int) -> None:
        data = "".join(texts).encode()
        try:
            while data and not self._failed:
                data = data[self._file.write(data) :]
        except OSError as error:
            self._failed = True
            logger.error("The recording in %s ends here: %s", self._file.name, error.strerror)

    def close(self) -> None:
        with self._controller.lock:
            self._controller.listeners.remove(self._on_event)
        self._writer.close()
