"""A Hasar printer: its handshake, what its life allows, and its start."""

from collections.abc import Collection, Sequence

from fiscalemu.emulator.core.commands import Command, CommandTable, Undeclared
from fiscalemu.emulator.core.config import Config, ConfigError
from fiscalemu.emulator.core.firmware import Firmware, ServiceEvent, configured_text
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.core.rejection import Blame, Rejection, blocked, wrong_state
from fiscalemu.emulator.firmware.hasar import display, status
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
_WHEN_RETIRED = {0x3A, 0x3B, 0x3C, 0x50, 0x51, 0x52}  # beside the queries
_PRINTS_ON_REQUEST: dict[int | None, int] = {0x43: 0, 0x5A: 3}  # the field that asks for it


class Hasar(Firmware[HasarProfile, HasarMemory]):
    title, has_spooler = "Hasar", True
    table = table
    memory_type = HasarMemory
    printer_bits, fiscal_bits = status.PRINTER_BITS, status.FISCAL_BITS

    handed_over: Handover | None = None  # what the command before this one left

    @classmethod
    def handshake(cls, profile: HasarProfile) -> Handshake:
        query = STAT_PRN if STAT_PRN in profile.commands else None
        return Handshake(True, "always", profile.escapes, query, profile.keep_alive_seconds)

    @classmethod
    def sample_sale(cls, profile: HasarProfile) -> Sequence[str]:
        return "40|T|T", "42|Yerba 1 kg|2.0|60.50|21.00|M|0.0|0|T", "44|Efectivo|200.00|T|0", "45"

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
        memory = HasarMemory(settings=self.factory_settings())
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
        return (BC, A, "z") if self.profile.first_edition else (BC, A, CREDIT_BC, CREDIT_A, "z")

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
            raise wrong_state("the printer was retired (0xB1), and gives only queries and audit reports")

    def rejected(self, rejection: Rejection, request: Request) -> Undeclared:
        if request.opcode == SET_DATE_TIME and rejection.blame & Blame.BIT_11:
            self.memory.bad_date = True
        return ()

    def waits_for_paper(self, command: Command, request: Request) -> bool:
        conditions = self.conditions
        if not command.prints or (command.states is not None and self.state not in command.states):
            return False
        place = _PRINTS_ON_REQUEST.get(command.opcode)
        if place is not None and request.fields[place : place + 1] != ("P",):
            return False
        if command.opcode == OPEN_SLIP and not conditions.slip_inserted:
            return True
        stopped = request.escape and (conditions.offline or conditions.cover_open)
        return conditions.paper_out or conditions.journal_out or stopped

    def require_closed_day(self) -> None:
        day = self.memory.day
        if day.opened_at or day.issued or day.cancelled:
            raise wrong_state("it must follow a Z close (0x39), and documents were issued since the last one")

    def power_on(self) -> None:
        notices.power_on(self)

    def serviced(self, event: ServiceEvent) -> None:
        notices.serviced(self, event)
