"""A SAM4S printer: what its life and conditions allow, and the error field of its replies."""

from collections.abc import Collection, Sequence
from decimal import Decimal

from fiscalemu.emulator.core.commands import Command, CommandTable
from fiscalemu.emulator.core.config import Config, ConfigError
from fiscalemu.emulator.core.fields import DEL
from fiscalemu.emulator.core.printer import Printer, ServiceEvent, configured_text
from fiscalemu.emulator.core.rejection import Problem, Rejection, blocked, wrong_state
from fiscalemu.emulator.fiscal.money import ZERO
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
from fiscalemu.emulator.link.device import Handshake
from fiscalemu.emulator.link.frames import Frame
from fiscalemu.emulator.sam4s import events, notices, status
from fiscalemu.emulator.sam4s.errors import Error
from fiscalemu.emulator.sam4s.fields import RichText
from fiscalemu.emulator.sam4s.machine import Sam4sMachine
from fiscalemu.emulator.sam4s.memory import Sam4sMemory, Stage
from fiscalemu.emulator.sam4s.series import SERIES
from fiscalemu.emulator.sam4s.tables import ADDRESS, HEADER_LINES, ISSUER_LETTERS
from fiscalemu.models.sam4s import Sam4sProfile

table = CommandTable(surplus="warn", missing_code=Error.MISSING)
command, variant = table.command, table.variant

_ADDRESS = "CALLE FICTICIA 123"
_WHEN_BLOCKED = {0x2D, 0x2E}  # beside the queries: the event log
_WHEN_RETIRED = _WHEN_BLOCKED | {0x24, 0x3A, 0x3B, 0x4B, 0x50, 0x8B, 0x8C, 0x8D}
_GENERAL_ERRORS = {
    Problem.UNKNOWN_COMMAND: Error.UNKNOWN,
    Problem.BAD_FIELD: Error.PARAMETER,
    Problem.WORKING_MEMORY: Error.RAM_DATA,
}


class Sam4s(Sam4sMachine, Printer[Sam4sProfile, Sam4sMemory]):
    table = table
    memory_type = Sam4sMemory
    printer_bits, fiscal_bits = status.PRINTER_BITS, status.FISCAL_BITS

    @classmethod
    def handshake(cls, profile: Sam4sProfile) -> Handshake:
        return Handshake()

    def new_memory(self, config: Config) -> Sam4sMemory:
        headers = dict(self._header(line, text) for line, text in config.headers.items())
        if not any(line in ADDRESS for line in headers):
            headers[ADDRESS[0]] = _ADDRESS
        return Sam4sMemory(
            headers={line: text for line, text in headers.items() if text != DEL},
            ticket_limit=self._limit("final_consumer", config.limits.final_consumer),
            invoice_limit=self._limit("invoice", config.limits.invoice),
        )

    def _header(self, line: int, text: str) -> tuple[int, str]:
        if line not in HEADER_LINES:
            raise ConfigError(f"headers.{line}: expected a line number in 1-20, 50-54, 63-65 or 71-90.")
        with configured_text(f"headers.{line}"):
            return HEADER_LINES[line], RichText().parse(text, self)

    def _limit(self, name: str, limit: Decimal | None) -> Decimal:
        if limit and limit != int(limit):
            raise ConfigError(f"limits.{name}: expected whole pesos for the {self.profile.id}, not {limit}.")
        return limit or ZERO

    @property
    def series(self) -> Sequence[str]:
        return sorted(SERIES.values())

    @property
    def issuer_statuses(self) -> Collection[TaxStatus]:
        return ISSUER_LETTERS.keys()

    @property
    def state(self) -> Stage:
        return self.memory.draft.stage if self.memory.draft else Stage.IDLE

    def status_words(self, rejection: Rejection | None) -> tuple[str, str]:
        return status.printer_word(self), status.fiscal_word(self, rejection)

    def admit(self, command: Command) -> None:
        if command.query:
            return
        if self.memory.blocked and command.opcode not in _WHEN_BLOCKED:
            raise blocked(self.memory.blocked, status.blocking_error(self))
        if self.life.retired and command.opcode not in _WHEN_RETIRED:
            raise wrong_state("the printer was retired, and only gives out what it has stored", Error.RETIRED)
        if command.prints:
            self.require_paper()

    def require_closed_day(self) -> None:
        if opened_at := self.memory.day.opened_at:
            reason = f"a fiscal day is open since {opened_at}; close it with a Z (0x39) first"
            raise wrong_state(reason, Error.DAY_OPEN)

    def require_fiscalised(self, what: str) -> None:
        if self.training:
            reason = f"{what} needs fiscal memory, which training mode leaves empty; see `fiscalemu service`"
            raise wrong_state(reason, Error.NOT_FISCALISED)

    def out_of_state(self) -> Rejection:
        rejection = super().out_of_state()
        rejection.code = Error.NO_DOCUMENT if self.state is Stage.IDLE else Error.STATE
        return rejection

    def rejected(self, rejection: Rejection, frame: Frame) -> Sequence[str]:
        return [Error(rejection.code or _GENERAL_ERRORS.get(rejection.problem, Error.STATE)).message]

    def block(self, code: int | None) -> None:
        codes = [error.value for error in Error if error.blocks]
        if code is not None and code not in codes:
            raise ValueError(f"{code} is no blocking code. They are {', '.join(map(str, codes))}.")
        self.memory.blocked = Error(code or Error.RAM_DATA).message
        events.add(self, f"BLOQUEO {self.memory.blocked}")

    def power_on(self) -> None:
        notices.power_on(self)

    def serviced(self, event: ServiceEvent) -> None:
        notices.serviced(self, event)
