"""A Hasar printer: its handshake, what its life allows, and its start."""

from collections.abc import Collection, Sequence

from fiscalemu.emulator.core.commands import Command, CommandTable
from fiscalemu.emulator.core.config import Config, ConfigError
from fiscalemu.emulator.core.firmware import Firmware, ServiceEvent, Spooling, configured_text
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.core.rejection import Blame, Rejection, blocked, wrong_state
from fiscalemu.emulator.firmware.hasar import display, examples, status
from fiscalemu.emulator.firmware.hasar.fields import TAX_STATUSES, Text
from fiscalemu.emulator.firmware.hasar.memory import (
    BC,
    CREDIT_A,
    CREDIT_BC,
    A,
    Draft,
    Handover,
    HasarMemory,
    Settings,
    Stage,
)
from fiscalemu.emulator.firmware.hasar.paper import notices
from fiscalemu.emulator.firmware.shared.status import shows_rejection
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
from fiscalemu.emulator.link.responder import Handshake
from fiscalemu.models.hasar import HasarProfile

table = CommandTable(surplus="reject")
command = table.command

HEADER_LINES = 20
HEADER_TEXT = Text(lambda profile: profile.columns, wide="halves")
STAT_PRN, OPEN_SLIP, SET_DATE_TIME = 0xA1, 0x47, 0x58
_AFTER_Z = {0x39, 0x58, 0x63, 0x6E, 0x78, 0xB1}  # the close, and what must follow it at once
_ANY_STATE = {0x44, 0x45, 0x60, 0x64, 0x81, 0x97, 0x98}
# All that the manual lets follow (3.4.5 to 3.4.8). What drivers send beside these is a warning.
_CAN_FOLLOW = {
    Stage.ADJUSTED: _ANY_STATE | {0x54, 0x61, 0x6D},
    Stage.DISCOUNTED: _ANY_STATE,
    Stage.PERCEIVED: _ANY_STATE | {0x61},
}
_WHEN_RETIRED = {0x39, 0x3A, 0x3B, 0x3C, 0x50, 0x51, 0x52}  # beside the queries
_PRINTS_ON_REQUEST: dict[int | None, int] = {0x43: 0, 0x5A: 3}  # the field that asks for it


class Hasar(Firmware[HasarProfile, HasarMemory]):
    title = "Hasar"
    spooling = Spooling(
        clearing=(Request(0x44, (" ", "0.0", "C", "0")), Request(0x45), Request(0x4A)),
        opening=(0x40, 0x48, 0x47, 0x80),
        closing=(0x45, 0x4A, 0x81, 0x98),
    )
    table = table
    memory_type = HasarMemory
    printer_bits, fiscal_bits = status.PRINTER_BITS, status.FISCAL_BITS

    handed_over: Handover | None = None  # what the command before this one left

    @classmethod
    def handshake(cls, profile: HasarProfile) -> Handshake:
        query = STAT_PRN if STAT_PRN in profile.commands else None
        return Handshake(
            True, "always", profile.escapes, query, profile.keep_alive_seconds, repeats_by_sequence=True
        )

    @classmethod
    def sample_sale(cls, profile: HasarProfile) -> Sequence[str]:
        return *examples.SELLING, "44|Efectivo|200.00|T|0", "45"

    @classmethod
    def sample_report(cls, profile: HasarProfile) -> str:
        return "39|X"

    @classmethod
    def likeness(cls, acknowledges: bool, status: Sequence[str]) -> int:
        return int(acknowledges)

    @classmethod
    def is_rejection(cls, opcode: int | None, reply: Sequence[str]) -> bool:
        return shows_rejection(opcode, reply, waits_for_paper=True)

    def new_memory(self, config: Config) -> HasarMemory:
        memory = HasarMemory(settings=self.factory_settings(), preprinted_name={})
        if config.limits.final_consumer is not None:
            memory.settings.final_consumer_limit = config.limits.final_consumer
        if config.limits.invoice is not None:
            memory.settings.invoice_limit = config.limits.invoice
        for line, text in config.headers.items():
            if not 1 <= line <= HEADER_LINES:
                raise ConfigError(f"headers.{line}: expected a line number from 1 to {HEADER_LINES}.")
            with configured_text(f"headers.{line}"):
                memory.headers[line] = HEADER_TEXT.parse(text, self)
        return memory

    def factory_settings(self) -> Settings:
        profile = self.profile
        return Settings(
            final_consumer_limit=profile.final_consumer_limit, invoice_limit=profile.invoice_limit
        )

    @property
    def series(self) -> Sequence[str]:
        return (BC, A, CREDIT_BC, CREDIT_A, "z") if self.profile.has_notes else (BC, A, "z")

    @property
    def issuer_statuses(self) -> Collection[TaxStatus]:
        return [TAX_STATUSES[code] for code in self.profile.issuer_statuses]

    @property
    def state(self) -> Stage:
        return self.memory.draft.stage if self.memory.draft else Stage.IDLE

    @property
    def draft(self) -> Draft:
        assert self.memory.draft is not None, "no document is open"
        return self.memory.draft

    @property
    def baud(self) -> int:
        return self.memory.settings.baud

    @property
    def display(self) -> list[str] | None:
        return display.rows(self.memory.display) if self.profile.has_display else None

    def status_words(self, rejection: Rejection | None) -> tuple[str, str]:
        return status.printer_word(self), status.fiscal_word(self, rejection)

    def admit(self, command: Command) -> None:
        memory = self.memory
        self.handed_over, memory.handover = memory.handover, None
        if command.query:
            return
        if memory.blocked:
            raise blocked(memory.blocked)
        if self.lifecycle.retired and command.opcode not in _WHEN_RETIRED:
            raise wrong_state("the printer was retired (0xB1), and gives only queries and reports")
        if command.opcode not in _AFTER_Z:
            memory.busy_since_z = True
        state = self.state
        is_listed = state not in _CAN_FOLLOW or command.opcode in _CAN_FOLLOW[state]
        if not is_listed and (command.states is None or state in command.states):
            self.warn(f"the manual does not allow it while {state.meaning}", Blame.WRONG_STATE)

    def clears_line(self, request: Request) -> bool:
        cancels = request.opcode == 0x98 or (request.opcode == 0x44 and request.fields[2:3] == ("C",))
        if self.state is Stage.IDLE:
            return cancels or request.opcode in (0x45, 0x4A)
        return self.state is Stage.NON_FISCAL and (cancels or request.opcode == 0x45)

    def out_of_state(self) -> Rejection:
        if self.state is Stage.IDLE and self.memory.last_cancelled:
            return wrong_state(f"not allowed while {Stage.IDLE.meaning}; the last one was cancelled")
        return super().out_of_state()

    def rejected(self, rejection: Rejection, request: Request) -> None:
        if request.opcode != STAT_PRN:
            self.memory.handover = None
        if request.opcode == SET_DATE_TIME and rejection.blame & Blame.BIT_11:
            self.memory.bad_date = True

    def waits_for_paper(self, command: Command, request: Request) -> bool:
        conditions = self.conditions
        if not command.prints or (command.states is not None and self.state not in command.states):
            return False
        place = _PRINTS_ON_REQUEST.get(command.opcode)
        if place is not None and request.fields[place : place + 1] != ("P",):
            return False
        if command.opcode == OPEN_SLIP and not conditions.slip_inserted:
            return True
        stopped = request.escape and (conditions.offline or conditions.cover_open or conditions.printer_error)
        return conditions.paper_out or conditions.journal_out or stopped

    def require_closed_day(self) -> None:
        day = self.memory.day
        if day.opened_at or day.issued or day.cancelled:
            raise wrong_state("it must follow a Z close (0x39), and documents were issued since the last one")
        if self.memory.busy_since_z:
            self.warn(
                "it must come right after a Z close (0x39), and other commands came first", Blame.WRONG_STATE
            )

    def power_on(self) -> None:
        notices.power_on(self)

    def serviced(self, event: ServiceEvent) -> None:
        notices.serviced(self, event)
