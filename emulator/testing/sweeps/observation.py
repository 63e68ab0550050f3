"""One run of the subject, watched: what it sent, how it ended, and what the printer closed."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence

from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.events import Event, Notice
from fiscalemu.emulator.core.exchange import Exchange, hex_opcode
from fiscalemu.emulator.link.faults import Fault
from fiscalemu.emulator.testing.sweeps.books import Entry, books_of
from fiscalemu.emulator.testing.sweeps.subjects import Attempt, Ending
from fiscalemu.emulator.transcripts.notation import plain, spell_command

_BEFORE, _AFTER = 2, 9  # events of a story, around the strike
_WIDEST = 200
_ENTRIES_SHOWN = 4


class Observation:
    def __init__(self, attempt: Attempt, fault: Fault | None, started: Callable[[], None]) -> None:
        self._attempt, self._fault, self._started = attempt, fault, started
        self.commands: list[tuple[str, str]] = []  # the opcode and name of each that came
        self.orders: list[Exchange] = []  # those that change something, up to the strike
        self.books: list[Entry] = []
        self.emulator_fault = ""
        self.rejection = ""  # the last
        self._before: deque[str] = deque(maxlen=_BEFORE)
        self._after: list[str] = []
        self._untold = self._cancelled = 0
        self._struck = False

    def run(self, recovers: bool) -> Ending:
        """With a recovery, its ending."""
        controller = self._attempt.controller
        controller.faults.on_arrival = self._on_arrival
        controller.listeners.append(self._on_event)
        if self._fault:
            controller.faults.add(self._fault)
        ending = self._attempt.run(recovery=False)
        self._endings = [f"the program {ending.how}"]
        self.struck = bool(self._fault and self._fault.struck)
        self.recovered = recovers and not ending.succeeded and not ending.hung
        if self.recovered:
            self._mend(controller)
            ending = self._attempt.run(recovery=True)
            self._endings.append(f"its recovery {ending.how}")
        self.is_open = controller.printer.memory.document is not None
        return ending

    def _mend(self, controller: Controller) -> None:
        """As a cashier does before trying again."""
        with controller.lock:
            self._tell("(the program ends, and its recovery starts)")
            controller.faults.clear()
            controller.stop_timers()
            if controller.printer.conditions.paper_out:
                controller.set_conditions(paper_out=False)

    def _on_arrival(self, opcode: int | None, name: str) -> None:
        self._started()
        if self._fault is None:
            command = self._attempt.controller.family.table.find(opcode, name)
            self.commands.append((hex_opcode(opcode), command.name if command else name or "Unknown"))

    def _on_event(self, event: Event) -> None:
        self._struck = bool(self._fault and self._fault.struck)
        if isinstance(event, Document):
            self.books += books_of([event])
            self._cancelled += event.status == "cancelled"
        elif isinstance(event, Notice):
            self._tell(f"* {event.message}")
        elif isinstance(event, Exchange):
            self._on_exchange(event)

    def _on_exchange(self, exchange: Exchange) -> None:
        table = self._attempt.controller.family.table
        command = table.find(int(exchange.opcode, 16) if exchange.opcode else None, exchange.command)
        if not self._struck and not (command and command.query):
            self.orders.append(exchange)
        if exchange.reason:
            self.rejection = exchange.reason
        if exchange.emulator_fault:
            self.emulator_fault = self.rejection
        self._tell(
            f"> {spell_command(exchange)}" + (f"  rejected: {exchange.reason}" if exchange.reason else "")
        )

    def _tell(self, line: str) -> None:
        if self._fault is None:
            return
        if not self._struck:
            self._before.append(line)
        elif len(self._after) < _AFTER:
            self._after.append(line)
        else:
            self._untold += 1

    def story(self, clean: Sequence[Entry]) -> tuple[str, ...]:
        notes = [f"{self._cancelled} cancelled"] * bool(self._cancelled) + ["one left open"] * self.is_open
        same = 0
        while same < min(len(clean), len(self.books)) and clean[same] == self.books[same]:
            same += 1
        start = max(0, same - 1)
        lines = [
            *self._before,
            *self._after,
            *[f"... and {self._untold} more"] * bool(self._untold),
            *self._endings,
            *_listed("paper:", self.books, start, notes),
            *(_listed("clean:", clean, start, []) if self.books != clean else ()),
        ]
        return tuple(plain(line if len(line) <= _WIDEST else f"{line[:_WIDEST]}...") for line in lines)


def _listed(title: str, books: Sequence[Entry], start: int, notes: list[str]) -> Iterator[str]:
    rest = len(books) - start - _ENTRIES_SHOWN
    rows = [f"{start} that agree, then"] * bool(start) + [
        str(each) for each in books[start : start + _ENTRIES_SHOWN]
    ]
    rows += [f"and {rest} more"] * (rest > 0)
    for place, row in enumerate([*(rows or ["nothing closed"]), *notes]):
        yield f"{'' if place else title:<7}{row}"
