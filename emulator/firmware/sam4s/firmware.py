"""A SAM4S printer: what its life and conditions allow, and the error field of its replies."""

from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from typing import Self

from fiscalemu.emulator.core.commands import Command, CommandTable
from fiscalemu.emulator.core.config import Config, ConfigError
from fiscalemu.emulator.core.fields import DEL
from fiscalemu.emulator.core.firmware import Firmware, ServiceEvent, configured_text
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.core.rejection import Blame, Rejection, blocked, wrong_state
from fiscalemu.emulator.core.web_service import WebService
from fiscalemu.emulator.firmware.sam4s import status
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.examples import SELLING
from fiscalemu.emulator.firmware.sam4s.fields import RichText
from fiscalemu.emulator.firmware.sam4s.memory import Sam4sMemory, Stage
from fiscalemu.emulator.firmware.sam4s.paper import notices
from fiscalemu.emulator.firmware.sam4s.printer import Sam4sPrinter
from fiscalemu.emulator.firmware.sam4s.replies import Failure
from fiscalemu.emulator.firmware.sam4s.tables import ADDRESS, HEADER_LINES, ISSUER_LETTERS
from fiscalemu.emulator.firmware.shared.rg3561 import events
from fiscalemu.emulator.firmware.shared.rg3561.series import SERIES
from fiscalemu.emulator.firmware.shared.status import shows_rejection
from fiscalemu.emulator.fiscal.money import ZERO
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
from fiscalemu.emulator.link.responder import Handshake
from fiscalemu.models.sam4s import Sam4sProfile

table = CommandTable(surplus="warn", missing_code=Error.MISSING)
command, variant = table.command, table.variant

_REGISTRY_LENGTH = 16  # in the ninth field of the status
_ADDRESS = "CALLE FICTICIA 123"
_WHEN_BLOCKED = {0x2D, 0x2E}  # beside the queries: the event log
_WHEN_RETIRED = _WHEN_BLOCKED | {0x24, 0x3A, 0x3B, 0x4B, 0x50, 0x8B, 0x8C, 0x8D}
_GENERAL_ERRORS = {
    Blame.UNKNOWN_COMMAND: Error.UNKNOWN,
    Blame.BAD_FIELD: Error.PARAMETER,
    Blame.WORKING_MEMORY: Error.RAM_DATA,
}


class Sam4s(Sam4sPrinter, Firmware[Sam4sProfile, Sam4sMemory]):
    title = "SAM4S"
    table = table
    memory_type = Sam4sMemory
    printer_bits, fiscal_bits = status.PRINTER_BITS, status.FISCAL_BITS

    @classmethod
    def handshake(cls, profile: Sam4sProfile) -> Handshake:
        return Handshake()

    @classmethod
    def sample_sale(cls, profile: Sam4sProfile) -> Sequence[str]:
        return *SELLING, "44|Efectivo|20000|T|08", "45"

    @classmethod
    def sample_report(cls, profile: Sam4sProfile) -> str:
        return "39|X|P"

    @classmethod
    def likeness(cls, acknowledges: bool, status: Sequence[str]) -> int:
        return 2 * (not acknowledges and len(status) > 8 and len(status[8]) == _REGISTRY_LENGTH)

    @classmethod
    def is_rejection(cls, opcode: int | None, reply: Sequence[str]) -> bool:
        return shows_rejection(opcode, reply, waits_for_paper=False)

    @classmethod
    def web_service(cls, profile: Sam4sProfile, printer: Callable[[], Self]) -> WebService:
        from fiscalemu.emulator.firmware.sam4s.web_service import PacketService  # XML is slow to import

        return PacketService(printer)

    def new_memory(self, config: Config) -> Sam4sMemory:
        headers = dict(self._header(line, text) for line, text in config.headers.items())
        if not any(line in ADDRESS for line in headers):
            headers[ADDRESS[0]] = _ADDRESS
        return Sam4sMemory(
            headers={line: text for line, text in headers.items() if text != DEL},
            password=config.password,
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
        if self.lifecycle.retired and command.opcode not in _WHEN_RETIRED:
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

    def rejected(self, rejection: Rejection, request: Request) -> Failure:
        return Failure(Error(rejection.code or _GENERAL_ERRORS.get(rejection.blame, Error.STATE)).message)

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
