"""Writing a session as a transcript that `replay` plays with the same replies."""

import re
from datetime import datetime, timedelta

from msgspec import structs

from fiscalemu.emulator.config.plan import Plan
from fiscalemu.emulator.core import stored
from fiscalemu.emulator.core.conditions import Conditions, switches
from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.events import Event, Notice
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.output.recording_file import RecordingFile
from fiscalemu.emulator.transcripts.cases import RECORDING_HEADING, START, literal_pattern
from fiscalemu.emulator.transcripts.notation import exact, parse_command, plain, spell_command

_FRAMING = re.compile(r"\\x(02|03|11|13|1c)")
_NOT_NEW = "The printer was not new when this recording began, so a replay on a new one may differ."


class Recorder:
    def __init__(self, controller: Controller, plan: Plan, file: RecordingFile) -> None:
        self._controller, self._plan, self._file = controller, plan, file
        self.remarks: list[str] = []
        file.add(RECORDING_HEADING if file.is_empty else "\n")
        if controller.is_new:
            self._begin_case()
        elif self._goes_on():
            self._restart()
        else:
            self.remarks.append(_NOT_NEW)
            self._say(f"# {_NOT_NEW}")
            self._begin_case()
        controller.listeners.append(self._on_event)

    def _goes_on(self) -> bool:
        """Whether the file ends where this printer stopped, and not with another's session."""
        model = self._file.last_line("@ model ")
        if self._file.is_empty or (model and model.split()[2] != self._controller.profile.id):
            return False
        last = [each for each in self._controller.journal.exchanges(limit=1, newest=True) if replayable(each)]
        return all(self._file.last_line("< ") == f"< {literal_pattern(each.reply)}" for each in last)

    def _begin_case(self) -> None:
        plan = self._plan
        self._note_clock(self._controller.printer.now)
        options = [f"--clock {self._time.isoformat()}"] * (self._time != START) + ["--strict"] * plan.strict
        if plan.setup:
            options.append(f"--setup {plan.setup}")
        self._say(" ".join(["@ model", self._controller.profile.id, *options]))
        if plan.settings:
            self._say(f"@ config {stored.encode(structs.replace(plan.settings, password='')).decode()}")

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
        if (command := replayable(exchange)) is None:
            self._say(
                f"# {plain(spell_command(exchange, exact))}", f"# failed: {plain(exchange.reason or '')}"
            )
            return
        # A command that set the clock bears the new time, and must be replayed at the old one.
        moved = self._controller.printer.memory.clock_offset - self._offset
        self._move_clock((exchange.at - timedelta(seconds=moved)).replace(microsecond=0))
        self._note_clock(exchange.at)
        self._say(
            f"> {command}",
            f"< {literal_pattern(exchange.reply)}",
            *([f"# rejected: {plain(exchange.reason)}"] if exchange.reason else []),
            *(f"# warning: {plain(warning)}" for warning in exchange.warnings),
        )

    def _say(self, *lines: str) -> None:
        self._file.add("".join(f"{line}\n" for line in lines))

    def close(self) -> None:
        with self._controller.lock:
            self._controller.listeners.remove(self._on_event)


def replayable(exchange: Exchange) -> str | None:
    """As a transcript has it. None for one that did nothing, and that a replay could not send alike."""
    if exchange.emulator_fault:
        return None
    text = spell_command(exchange, exact)
    if "\\x" in text or exchange.command == "Unknown" or not exchange.opcode:
        try:
            parse_command(text)
        except ValueError:  # it came in a body, which can hold what no frame can
            return _FRAMING.sub("?", text) if exchange.accepted else None
    return text
