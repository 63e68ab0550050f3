"""A second-generation Hasar: its line, what its life allows, and its last error."""

from collections.abc import Callable, Collection, Sequence
from datetime import datetime
from typing import Self

from fiscalemu.emulator.core.commands import Command, CommandTable, Result
from fiscalemu.emulator.core.conditions import STOPS_PRINTING
from fiscalemu.emulator.core.config import Config, ConfigError
from fiscalemu.emulator.core.firmware import Firmware, ServiceEvent, Spooling, configured_text
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.core.rejection import Blame, Rejection, blocked, wrong_state
from fiscalemu.emulator.core.web_service import WebService
from fiscalemu.emulator.firmware.hasar_2g import status, values
from fiscalemu.emulator.firmware.hasar_2g.documents import OPENABLE, series_of
from fiscalemu.emulator.firmware.hasar_2g.errors import Error, Failure
from fiscalemu.emulator.firmware.hasar_2g.fields import Text
from fiscalemu.emulator.firmware.hasar_2g.memory import Hasar2gMemory, LastError, Stage, Styled
from fiscalemu.emulator.firmware.hasar_2g.paper import notices
from fiscalemu.emulator.firmware.hasar_2g.printer import Hasar2gPrinter
from fiscalemu.emulator.firmware.hasar_2g.settings import CONFIGURED_LINES
from fiscalemu.emulator.fiscal.money import ZERO
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
from fiscalemu.emulator.link.responder import Handshake
from fiscalemu.models.hasar_2g import Hasar2gProfile

table = CommandTable(surplus="warn", missing_code=Error.CMD_PARAM_NOT_PRESENT)
command = table.command

GUIDE, UNDESCRIBED = "the library's guide", "the library's requests"  # a command's source
WAITING = 0xA1
ISSUERS = {
    "IFResponsableInscripto": TaxStatus.REGISTERED,
    "IFNoResponsable": TaxStatus.NOT_LIABLE,
    "IFResponsableExento": TaxStatus.EXEMPT,
    "IFMonotributo": TaxStatus.MONOTRIBUTO,
    "IFMonotributoSocial": TaxStatus.SOCIAL_MONOTRIBUTO,
}

_SUBTOTAL, _STATUS_FIELDS = 0x43, 9
_READING = ("Obtener", "Reportar", "Copiar", "Consultar", "Continuar", "Avanzar")  # a retired printer's
_USUAL_ERRORS = {
    Blame.UNKNOWN_COMMAND: Error.CMD_UNRECOGNIZED_COMMAND,
    Blame.BAD_FIELD: Error.CMD_PARAM_SYNTAX_ERROR,
    Blame.OVERFLOW: Error.ARITHMETIC_TYPE_OVERFLOW,
    Blame.WORKING_MEMORY: Error.POS_BAD_WORKING_MEMORY_RECORD,
}


class Hasar2g(Hasar2gPrinter, Firmware[Hasar2gProfile, Hasar2gMemory]):
    title = "Hasar, second generation"
    spooling = Spooling(clearing=(Request(0x98),), opening=(0x40,), closing=(0x45, 0x98))
    table = table
    memory_type = Hasar2gMemory
    printer_bits, fiscal_bits = status.PRINTER_BITS, status.FISCAL_BITS

    previous_error: LastError | None = None  # of the command before this one
    connections: tuple[tuple[str, datetime], ...] = ()  # how and when the last two commands came

    @classmethod
    def handshake(cls, profile: Hasar2gProfile) -> Handshake:
        return Handshake(
            True, "always", True, WAITING, repeats_by_sequence=True, sequences=range(0x20, 0x100)
        )

    @classmethod
    def sample_sale(cls, profile: Hasar2gProfile) -> Sequence[str]:
        return "40|83", "42|Yerba 1 kg|2|60.50|7|21.00|M|0|0|0|T", "44|Efectivo|200.00|T|0||8", "45"

    @classmethod
    def sample_report(cls, profile: Hasar2gProfile) -> str:
        return "39|X"

    @classmethod
    def likeness(cls, acknowledges: bool, status: Sequence[str]) -> int:
        return 2 * (acknowledges and len(status) == _STATUS_FIELDS)

    @classmethod
    def is_rejection(cls, opcode: int | None, reply: Sequence[str]) -> bool:
        return bool(int(reply[1], 16) & 0x8000)

    @classmethod
    def web_service(cls, profile: Hasar2gProfile, printer: Callable[[], Self]) -> WebService:
        from fiscalemu.emulator.firmware.hasar_2g.web_service import FiscalService  # XML is slow to import

        return FiscalService(printer)

    def new_memory(self, config: Config) -> Hasar2gMemory:
        memory = Hasar2gMemory(invoice_limit=config.limits.invoice or ZERO, password=config.password)
        if config.limits.final_consumer:
            memory.variables["LimiteBC"] = f"{config.limits.final_consumer:f}"
        for number, text in config.headers.items():
            if number not in CONFIGURED_LINES:
                raise ConfigError(
                    f"headers.{number}: expected a line number from 1 to {len(CONFIGURED_LINES)}."
                )
            zone, line = CONFIGURED_LINES[number]
            with configured_text(f"headers.{number}"):
                memory.zones.setdefault(zone, {})[line] = Styled(Text().parse(text, self))
        return memory

    @property
    def series(self) -> Sequence[str]:
        return [*sorted(map(series_of, OPENABLE)), "z"]

    @property
    def issuer_statuses(self) -> Collection[TaxStatus]:
        return ISSUERS.values()

    @property
    def state(self) -> Stage:
        return self.memory.draft.stage if self.memory.draft else Stage.IDLE

    @property
    def baud(self) -> int:
        return self.memory.baud

    def status_words(self, rejection: Rejection | None) -> tuple[str, str]:
        return status.printer_word(self), status.fiscal_word(self, rejection)

    def run(self, request: Request) -> Result:
        self.connections = (*self.connections[-1:], ("HTTP" if request.name else "Serial", self.now))
        return super().run(request)

    def admit(self, command: Command) -> None:
        memory = self.memory
        if command.opcode != WAITING:
            self.previous_error, memory.last_error = memory.last_error, None
        if command.query:
            return
        if memory.blocked and not command.name.endswith("BloqueLog"):
            raise blocked(memory.blocked, Error.POS_BLOCKED)
        if self.lifecycle.retired and not command.name.startswith(_READING):
            reason = "the printer was retired, and only gives out what it has stored"
            raise wrong_state(reason, Error.POS_INVALID_STATE)

    def rejected(self, rejection: Rejection, request: Request) -> None:
        error = _USUAL_ERRORS.get(rejection.blame, Error.CMD_INVALID_STATE)
        error = next((each for each in Error if each == rejection.code), error)
        known = self.command(request)
        names = [parameter.spanish for parameter in known.parameters] if known else []
        position = names.index(rejection.field) + 1 if rejection.field in names else 0
        context = (
            rejection.context if isinstance(rejection, Failure) else known.name if known else request.label
        )
        self.memory.last_error = LastError(error.name, context[:200], rejection.field, position)

    def waits_for_paper(self, command: Command, request: Request) -> bool:
        if not any(getattr(self.conditions, condition) for condition in STOPS_PRINTING):
            return False
        if command.opcode == _SUBTOTAL:
            asked = values.SUBTOTAL_PRINTING.name_for(request.fields[0]) if request.fields else None
            return asked == "ImprimeSubtotal" and self.memory.draft is not None
        return command.prints and (command.states is None or self.state in command.states)

    def clears_line(self, request: Request) -> bool:
        """Its spooler and its library's samples cancel before a job, as the first generation's do."""
        return self.state is Stage.IDLE and request.opcode == 0x98

    def require_closed_day(self) -> None:
        if opened_at := self.memory.day.opened_at:
            raise wrong_state(f"a fiscal day is open since {opened_at}; close it with a Z first")

    def power_on(self) -> None:
        notices.power_on(self)

    def serviced(self, event: ServiceEvent) -> None:
        notices.serviced(self, event)
