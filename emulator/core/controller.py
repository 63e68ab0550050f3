"""One running printer: each command is a transaction, committed before it is answered."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import partial
from math import inf
from pathlib import Path
from typing import Any

from msgspec import structs

from fiscalemu.emulator.core.clock import Clock, checked_time
from fiscalemu.emulator.core.conditions import IN_ORDER, switches
from fiscalemu.emulator.core.config import Config
from fiscalemu.emulator.core.events import AuxiliaryOutput, Event, Listener, Notice
from fiscalemu.emulator.core.exchange import Exchange, command_title
from fiscalemu.emulator.core.excuses import Excuses
from fiscalemu.emulator.core.firmware import Firmware
from fiscalemu.emulator.core.journal import Journal
from fiscalemu.emulator.core.messages import Request, Response
from fiscalemu.emulator.core.persistence import Persistence
from fiscalemu.emulator.core.problems import Problems
from fiscalemu.emulator.core.rejection import Blame, Rejection
from fiscalemu.emulator.core.reloader import Reloader
from fiscalemu.emulator.core.replies import Reply
from fiscalemu.emulator.core.responding import respond
from fiscalemu.emulator.core.setups import Setup, set_up
from fiscalemu.emulator.core.web_service import WebService
from fiscalemu.emulator.core.wire import WireTrace
from fiscalemu.emulator.link.faults import Fault, Faults
from fiscalemu.emulator.link.frames import MAX_FRAME
from fiscalemu.emulator.link.responder import Handshake, ProblemKind
from fiscalemu.fiscal_memory.rows import StoreError
from fiscalemu.fiscal_memory.store import Store
from fiscalemu.models import Profile

logger = logging.getLogger("fiscalemu")


def _title(family: type[Firmware[Any, Any]], opcode: int) -> str:
    return command_title(family.table[opcode].name if opcode in family.table else "Unknown", f"{opcode:02X}")


class Controller:
    """Safe to use from any thread. Listeners are called with `lock` held, so they must be quick."""

    def __init__(
        self,
        family: type[Firmware[Any, Any]],
        profile: Profile,
        *,
        state: Path | None = None,
        clock: datetime | None = None,
        setup: Setup = "ready",
        config: Config | None = None,
        strict: bool = False,
        paced: bool = False,
        repairing: bool = False,
    ) -> None:
        """With `repairing`, a damaged store is written to. Otherwise the printer runs on a copy of it."""
        self.family, self.profile = family, profile
        self.strict, self.paced = strict, paced
        self.faults = Faults()
        self.problems, self._excuses = Problems(), Excuses()
        self.wire = WireTrace(partial(_title, family))
        self._reloader = Reloader()
        self.listeners: list[Listener] = []
        self.settlers: list[Callable[[], None]] = []  # each tells of its line's bytes that made no frame
        self.stopping = False  # a body's remaining commands are then dropped
        self.power_ons = 0
        self.damage: str | None = None  # what power-on found wrong with the store
        self._held, self._setup = clock, setup
        self._config = config or Config()
        self.store = Store(self.profile.id, state)
        self.lock, self.journal = self.store.lock, Journal(self.store)
        self.is_new = self.store.is_new
        self.first_document_id = self.store.last_id("documents") + 1  # of those printed in this run
        try:
            if self.is_new:
                self._start_new()
                self.store.settle()
            else:
                self._start_stored(repairing)
        except BaseException:
            self.store.close()
            raise
        self.wire.last_exchange = self._persistence.last_exchange_id

    def _build(self) -> None:
        self.printer: Firmware[Any, Any] = self.family(
            self.profile, self.journal, Clock(self._held), self.strict
        )
        self._persistence = Persistence(self.printer, self.store)

    def _start_new(self) -> None:
        self._build()
        set_up(self.printer, self._setup, self._config)
        self.printer.power_on()
        self._persistence.commit()

    def _start_stored(self, repairing: bool) -> None:
        self._build()
        self.damage = self._persistence.load()
        if self.damage and not repairing:
            self.store.detach()
        else:
            self.store.settle()
        if self._held:
            self.printer.memory.clock_offset = 0.0
        if not (self.damage and repairing):
            self.power_cycle()

    def close(self) -> None:
        self.stop_timers()
        self.store.close()

    def stop(self) -> None:
        self.stopping = True
        self.stop_timers()

    def stop_timers(self) -> None:
        self._reloader.cancel()

    # What a codec asks

    @property
    def handshake(self) -> Handshake:
        return self.printer.handshake(self.profile)

    @property
    def baud(self) -> int:
        return self.printer.baud

    @property
    def last_request(self) -> bytes:
        return self._persistence.last[0]

    @property
    def last_reply(self) -> bytes:
        return self._persistence.last[1]

    def waits_for_paper(self, request: Request) -> bool:
        with self.lock:
            command = self.printer.command(request)
            return command is not None and self.printer.waits_for_paper(command, self._arranged(request)[0])

    @property
    def may_hold(self) -> bool:
        return self.family.ever_holds or self.printer.conditions != IN_ORDER

    def hold(self, request: Request) -> float:
        """The most seconds that a line holds the command; infinite while it waits for paper."""
        with self.lock:
            printer = self.printer
            if (command := printer.command(request)) is None:
                return 0.0
            return inf if printer.waits_for_paper(command, request) else printer.holds_for(command, request)

    def rest(self) -> None:
        """Once a reply has left: what is done now is not done while the host waits."""
        with self.lock:
            self._persistence.pay()

    def web_service(self) -> WebService:
        return self.family.web_service(self.profile, lambda: self.printer)

    def status_fields(self) -> tuple[str, ...]:
        with self.lock:
            return self.printer.status_words(None)

    def cut_power(self) -> None:
        """As a fault does it."""
        self._excuses.power_was_cut = True
        try:
            self.power_cycle()
        except StoreError as error:
            logger.error("A power cut was undone: %s", error)

    def report(self, message: str) -> None:
        with self.lock:
            self._tell(Notice(message))

    def report_problem(self, kind: ProblemKind, message: str, data: bytes = b"") -> int:
        """A mistake of the host's that ran no command. Returns its id."""
        with self.lock:
            problem = self.problems.add(self.now, kind, message, data[:MAX_FRAME])
            self._tell(Notice(message, problem=problem))
            return problem.id

    def withdraw_problem(self, number: int) -> None:
        with self.lock:
            if self.problems.withdraw(number):
                self.report("The frame was finished after all.")

    def struck(self, fault: Fault, what: str) -> None:
        """`what` completes "Fault nak struck ..."."""
        self.report(f"Fault {fault.kind} struck {what}.")
        if fault.kind == "paper_out_after" and fault.reload:
            self._reloader.expect(fault.seconds)

    def execute(
        self,
        request: Request,
        warnings: Sequence[str] = (),
        *,
        paper_ends: bool = False,
        busy: Callable[[], None] = lambda: None,
        kept: tuple[bytes, Callable[[tuple[str, ...]], bytes]] | None = None,
    ) -> Response:
        """Run one command.

        `kept` is the request as it came by the line, and how its reply is encoded. Both are committed with
        the command, so that a retransmission is known after a power cut. Without it, the line's last stand.
        """
        with self.lock:
            printer, persistence = self.printer, self._persistence
            if request.name or request.names:
                request, unknown = self._arranged(request)
                warnings = [*warnings, *(f"it has no field {name!r}, which is ignored" for name in unknown)]
            persistence.begin()
            printer.effects.busy = busy
            persistence.last_exchange_id += 1
            rejection = None
            try:
                try:
                    result = printer.run(request)
                except Rejection as raised:
                    persistence.roll_back()
                    rejection, result = raised, printer.rejected(raised, request)
                if paper_ends:
                    self._change_conditions({"paper_out": True}, "paper-ends")
                    self._excuses.paper_was_ended = True
                    self._reloader.paper_ended(partial(self.set_conditions, paper_out=False))
                response = self._respond(request, result, rejection, warnings)
                exchange = response.exchange
                persistence.commit(exchange, last=(kept[0], kept[1](exchange.reply)) if kept else None)
            except Exception as error:
                response = self._fail(request, error, warnings)
            effects, exchange = printer.effects, response.exchange
            self.wire.last_exchange = exchange.id
            if exchange.reason and not (exchange.excuse or exchange.emulator_fault):
                self.problems.add(
                    exchange.at, "rejection", f"{exchange.reason}.", kept[0] if kept else b"", exchange
                )
            if self.listeners:
                self._tell(exchange, *effects.documents)
            if effects.auxiliary:
                self._tell(AuxiliaryOutput(effects.auxiliary))
            return response

    def _arranged(self, request: Request) -> tuple[Request, list[str]]:
        """With its opcode if it has one, and its fields in order; and the names that it does not have."""
        if (command := self.printer.table.find(request.opcode, request.name)) is None:
            return request, []
        fields, unknown = (
            command.arrange(request.names, request.fields) if request.names else (request.fields, [])
        )
        return structs.replace(request, opcode=command.opcode, fields=fields, names=()), unknown

    def _fail(self, request: Request, error: Exception, warnings: Sequence[str]) -> Response:
        """A full disk, or a bug of ours. The command did not happen, so the same frame again runs it."""
        if isinstance(error, StoreError):
            logger.error("Command %s was undone: %s", request.label, error)
            reason = f"undone, because {error}"
        else:
            logger.exception("Emulator fault in command %s", request.label)
            reason = f"emulator fault: {error!r}"
        self._persistence.roll_back()
        rejection = Rejection(Blame.WORKING_MEMORY, reason)
        result = self.printer.rejected(rejection, request)
        response = self._respond(request, result, rejection, warnings, fault=True)
        try:
            self._persistence.commit(response.exchange)
        except StoreError:
            self._persistence.roll_back()
        return response

    def _respond(
        self,
        request: Request,
        reply: Reply | None,
        rejection: Rejection | None,
        warnings: Sequence[str],
        fault: bool = False,
    ) -> Response:
        number = self._persistence.last_exchange_id
        excuse = self._excuses.of(self.printer, request, rejection)
        return respond(self.printer, number, request, reply, rejection, warnings, excuse, fault)

    def _tell(self, *events: Event) -> None:
        for listener in tuple(self.listeners):
            for event in events:
                try:
                    listener(event)
                except Exception:
                    logger.exception("A listener failed")

    # What a test or a technician does

    @contextmanager
    def transaction(
        self, notice: str, *, model: str | None = None, step: str = ""
    ) -> Iterator[Firmware[Any, Any]]:
        """Change the printer from outside the protocol: all of it is committed, or none."""
        with self.lock:
            printer, persistence = self.printer, self._persistence
            persistence.begin()
            was_open = printer.memory.document is not None
            try:
                yield printer
                # A reply about a document that is gone for good must not be repeated.
                lost = was_open and printer.memory.document is None
                persistence.commit(last=(b"", b"") if lost else None, model=model)
            except BaseException:
                persistence.roll_back()
                raise
            self._tell(Notice(notice, step), *printer.effects.documents)

    def run_by_hand(self, request: Request) -> Exchange:
        """A command that comes by no line, and so cannot wait."""
        if request.escape and not self.handshake.escapes:
            raise ValueError(f"The {self.profile.id} knows no ESC frames.")
        with self.lock:
            if self.waits_for_paper(request):
                raise TimeoutError(f"Command {request.label} would wait for paper, and was not run.")
            return self.execute(request).exchange

    def power_cycle(self) -> None:
        with self.transaction("The power went off and on.", step="restart") as printer:
            self.power_ons += 1
            printer.power_on()

    def block(self, code: int | None = None) -> None:
        step = "block" if code is None else f"block {code}"
        with self.transaction("A self-check failed, and the printer is blocked.", step=step) as printer:
            printer.block(code)

    def receive_auxiliary(self, data: bytes) -> None:
        notice = f"{len(data)} bytes came in by the auxiliary port."
        with self.transaction(notice, step=f"auxiliary {data.hex()}") as printer:
            printer.auxiliary_received(data)

    def reset(self) -> None:
        """Become a new printer again. Refused with a state folder."""
        with self.lock:
            self.store.erase()
            self.faults.clear()
            self.stop_timers()
            self.problems.on_reset()
            self.wire.clear()
            self.wire.last_exchange, self._excuses = 0, Excuses()
            self.power_ons += 1
            self.first_document_id = 1
            self._start_new()
            self._tell(Notice("The printer was reset.", "reset"), *self.printer.effects.documents)

    @property
    def now(self) -> datetime:
        with self.lock:
            return self.printer.read_clock()

    def set_clock(self, to: datetime) -> None:
        to = checked_time(to)
        with self.transaction(f"The clock was set to {to:%Y-%m-%d %H:%M:%S}.") as printer:
            printer.set_clock(to)

    def advance_clock(self, seconds: float) -> None:
        with self.lock:
            try:
                self.set_clock(self.now + timedelta(seconds=seconds))
            except OverflowError:
                raise ValueError(f"The clock cannot be moved by {seconds} seconds.") from None

    def set_conditions(self, **changes: bool) -> None:
        with self.lock:
            known = self.printer.conditions.__struct_fields__
            if unknown := [name for name in changes if name not in known]:
                raise ValueError(f"There is no condition {unknown[0]!r}. They are {', '.join(known)}.")
            if odd := [name for name, value in changes.items() if value not in (True, False)]:
                raise ValueError(f"{odd[0]} must be True or False, not {changes[odd[0]]!r}.")
            if changes:
                self._change_conditions(changes, f"set {switches(changes)}")

    def _change_conditions(self, changes: dict[str, bool], step: str) -> None:
        self.printer.conditions = structs.replace(self.printer.conditions, **changes)
        self._excuses.paper_was_ended &= self.printer.conditions.paper_out
        said = ", ".join(f"{name} is {'on' if value else 'off'}" for name, value in changes.items())
        self._tell(Notice(f"Conditions: {said}.", step))
