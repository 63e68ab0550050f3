"""One running printer: each command is a transaction, committed before it is answered."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from msgspec import Struct, structs

from fiscalemu.emulator.core.clock import checked_time, make_clock
from fiscalemu.emulator.core.conditions import switches
from fiscalemu.emulator.core.config import Config
from fiscalemu.emulator.core.config_check import checked_config
from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.journal import Journal
from fiscalemu.emulator.core.keeper import Keeper
from fiscalemu.emulator.core.printer import Printer, printer_class
from fiscalemu.emulator.core.rejection import Problem, Rejection
from fiscalemu.emulator.core.setups import Setup, set_up
from fiscalemu.emulator.link.device import Answer, Handshake
from fiscalemu.emulator.link.faults import Faults
from fiscalemu.emulator.link.frames import Frame
from fiscalemu.fiscal_memory.rows import StoreError
from fiscalemu.fiscal_memory.store import Store
from fiscalemu.models import load_profile

logger = logging.getLogger("fiscalemu")


class Notice(Struct, frozen=True):
    """Something that ran no command: a NAK, a fault, a power cycle, a change of conditions."""

    message: str
    step: str = ""  # the transcript directive that would do it again, if it changed the printer


class AuxiliaryOutput(Struct, frozen=True):
    data: bytes


Event = Exchange | Document | Notice | AuxiliaryOutput
Listener = Callable[[Event], None]


class Controller:
    """Safe to use from any thread. Listeners are called with `lock` held, so they must be quick."""

    def __init__(
        self, model: str, *, state: Path | None = None, clock: datetime | None = None, setup: Setup = "ready",
        config: Config | None = None, strict: bool = False, paced: bool = False, repairing: bool = False,
    ) -> None:  # fmt: skip
        """With `repairing`, a damaged store is written to. Otherwise the printer runs on a copy of it."""
        self.profile = load_profile(model)
        self.strict, self.paced = strict, paced
        self.faults = Faults()
        self.listeners: list[Listener] = []
        self.power_ons = 0
        self.damage: str | None = None  # what power-on found wrong with the store
        self._held, self._setup = clock, setup
        self._config = checked_config(config, self.profile) if config else Config()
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

    def _build(self) -> None:
        kind = printer_class(self.profile)
        self.printer: Printer[Any, Any] = kind(
            self.profile, self.journal, make_clock(self._held), self.strict
        )
        self._keeper = Keeper(self.printer, self.store)

    def _start_new(self) -> None:
        self._build()
        set_up(self.printer, self._setup, self._config)
        self.printer.power_on()
        self._keeper.commit()

    def _start_stored(self, repairing: bool) -> None:
        self._build()
        self.damage = self._keeper.load()
        if self.damage and not repairing:
            self.store.detach()
        else:
            self.store.settle()
        if self._held:
            self.printer.memory.clock_offset = 0.0
        if not (self.damage and repairing):
            self.power_cycle()

    def close(self) -> None:
        self.store.close()

    # What the link asks

    @property
    def handshake(self) -> Handshake:
        return self.printer.handshake(self.profile)

    @property
    def baud(self) -> int:
        return self.printer.baud

    @property
    def last_request(self) -> bytes:
        return self._keeper.working.request

    @property
    def last_reply(self) -> bytes:
        return self._keeper.working.reply

    def waits_for_paper(self, frame: Frame) -> bool:
        with self.lock:
            command = self.printer.command(frame.opcode)
            return command is not None and self.printer.waits_for_paper(command, frame)

    def status_fields(self) -> tuple[str, ...]:
        with self.lock:
            return self.printer.status_words(None)

    def cut_power(self) -> None:
        try:
            self.power_cycle()
        except StoreError as error:
            logger.error("A power cut was undone: %s", error)

    def report(self, message: str) -> None:
        with self.lock:
            self._tell(Notice(message))

    def execute(
        self,
        frame: Frame,
        raw: bytes = b"",
        warnings: Sequence[str] = (),
        *,
        paper_ends: bool = False,
        busy: Callable[[], None] = lambda: None,
    ) -> Answer:
        """Run one command. `raw` is the frame as it came by the line; without it, the line's last stands."""
        with self.lock:
            printer, keeper = self.printer, self._keeper
            keeper.begin()
            printer.effects.busy = busy
            keeper.last_exchange_id += 1
            rejection, fault = None, False
            try:
                try:
                    data = printer.run(frame)
                except Rejection as raised:
                    keeper.roll_back()
                    rejection, data = raised, printer.rejected(raised, frame)
                if paper_ends:
                    self._change_conditions({"paper_out": True}, "paper-ends")
                exchange, reply = self._conclude(frame, data, rejection, warnings, fault)
                keeper.commit(exchange, last=(raw, reply) if raw else None)
            except Exception as error:
                exchange, reply = self._fail(frame, error, warnings)
            effects = printer.effects
            self._tell(exchange, *effects.documents)
            if effects.auxiliary:
                self._tell(AuxiliaryOutput(effects.auxiliary))
            return Answer(reply, effects.lines_printed / self.profile.lines_per_second)

    def _fail(self, frame: Frame, error: Exception, warnings: Sequence[str]) -> tuple[Exchange, bytes]:
        """A full disk, or a bug of ours. The command did not happen, so the same frame again runs it."""
        if isinstance(error, StoreError):
            logger.error("Command %02X was undone: %s", frame.opcode, error)
            reason = f"undone, because {error}"
        else:
            logger.exception("Emulator fault in command %02X", frame.opcode)
            reason = f"emulator fault: {error!r}"
        self._keeper.roll_back()
        rejection = Rejection(Problem.WORKING_MEMORY, reason)
        exchange, reply = self._conclude(
            frame, self.printer.rejected(rejection, frame), rejection, warnings, True
        )
        try:
            self._keeper.commit(exchange)
        except StoreError:
            self._keeper.roll_back()
        return exchange, reply

    def _conclude(
        self, frame: Frame, data: Sequence[str], rejection: Rejection | None, warnings: Sequence[str],
        fault: bool,
    ) -> tuple[Exchange, bytes]:  # fmt: skip
        printer, opcode = self.printer, f"{frame.opcode:02X}"
        command = printer.table.get(frame.opcode)
        name = command.name if command else "Unknown"
        fields = (*printer.status_words(rejection), *data)
        reason = f"{name} (0x{opcode}): {rejection.reason}" if rejection else None
        exchange = Exchange(
            self._keeper.last_exchange_id, printer.now, opcode, name, frame.fields, fields, rejection is None,
            reason, (*warnings, *printer.effects.warnings), frame.escape, fault, frame.stray,
        )  # fmt: skip
        return exchange, Frame(frame.sequence, frame.opcode, fields, frame.escape).encode()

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
    ) -> Iterator[Printer[Any, Any]]:
        """Change the printer from outside the protocol: all of it is committed, or none."""
        with self.lock:
            printer, keeper = self.printer, self._keeper
            keeper.begin()
            was_open = printer.memory.document is not None
            try:
                yield printer
                # A reply about a document that is gone for good must not be repeated.
                lost = was_open and printer.memory.document is None
                keeper.commit(last=(b"", b"") if lost else None, model=model)
            except BaseException:
                keeper.roll_back()
                raise
            self._tell(Notice(notice, step), *printer.effects.documents)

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
        said = ", ".join(f"{name} is {'on' if value else 'off'}" for name, value in changes.items())
        self._tell(Notice(f"Conditions: {said}.", step))
