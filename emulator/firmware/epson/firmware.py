"""An Epson printer: its handshake, what its life allows, and its start."""

from collections.abc import Collection, Sequence
from datetime import timedelta

from fiscalemu.emulator.core.commands import Command, CommandTable
from fiscalemu.emulator.core.config import Config
from fiscalemu.emulator.core.fields import is_digits
from fiscalemu.emulator.core.firmware import Firmware, ServiceEvent
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.core.rejection import Blame, Rejection, blocked, wrong_state
from fiscalemu.emulator.firmware.epson import fixed_lines, status
from fiscalemu.emulator.firmware.epson.examples import TICKET
from fiscalemu.emulator.firmware.epson.fields import ISSUERS
from fiscalemu.emulator.firmware.epson.memory import (
    BC,
    CREDIT_A,
    CREDIT_BC,
    IN_INVOICE,
    A,
    EpsonMemory,
    Preferences,
    Stage,
)
from fiscalemu.emulator.firmware.epson.paper import notices
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter, NoSheet
from fiscalemu.emulator.firmware.shared.status import shows_rejection
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
from fiscalemu.emulator.link.responder import Handshake
from fiscalemu.models.epson import EpsonProfile

table = CommandTable(surplus="warn")
command = table.command

MOST_AUXILIARY_BYTES, RECEIVE_MILLISECONDS = 128, 1000
_OPEN_TICKET, _RECEIVE = 0x40, 0x6B
_AUDITS = {0x3A, 0x3B}
_BATTERY_LIFE = timedelta(days=30)  # once it is low
_AUXILIARY_BUFFER = 1024  # bytes


class Epson(EpsonPrinter, Firmware[EpsonProfile, EpsonMemory]):
    title = "Epson"
    table = table
    memory_type = EpsonMemory
    printer_bits, fiscal_bits = status.PRINTER_BITS, status.FISCAL_BITS

    @classmethod
    def handshake(cls, profile: EpsonProfile) -> Handshake:
        return Handshake(flow_control="after-xon")

    @classmethod
    def sample_sale(cls, profile: EpsonProfile) -> Sequence[str]:
        if _OPEN_TICKET in profile.commands:
            return *TICKET, "44|Efectivo|20000|T", "45"
        return (
            "60|F|C|B|1|P|10|I|F|Cliente||DNI|11111111|N|Calle 1|||Remito 1||C",
            "62|Yerba 1 kg|2000|6050|2100|M|1|0",
            "64|Efectivo|20000|T",
            "65|F|B|Total",
        )

    @classmethod
    def sample_report(cls, profile: EpsonProfile) -> str:
        return "39|X|P"

    @classmethod
    def likeness(cls, acknowledges: bool, status: Sequence[str]) -> int:
        return int(not acknowledges)

    @classmethod
    def is_rejection(cls, opcode: int | None, reply: Sequence[str]) -> bool:
        return shows_rejection(opcode, reply, waits_for_paper=False)

    def new_memory(self, config: Config) -> EpsonMemory:
        profile, limits = self.profile, config.limits
        consumer, invoice = limits.final_consumer, limits.invoice
        return EpsonMemory(
            final_consumer_limit=profile.final_consumer_limit if consumer is None else consumer,
            invoice_limit=profile.invoice_limit if invoice is None else invoice,
            preferences=Preferences(loose_sheet=not profile.has_roll),
            headers=fixed_lines.configured(self, self.lifecycle.owner or config.owner, config.headers),
        )

    @property
    def series(self) -> Sequence[str]:
        credits = (CREDIT_BC, CREDIT_A) if self.profile.credit_types else ()
        return (BC, A, *credits, "z") if self.profile.invoice_types else (BC, "z")

    @property
    def issuer_statuses(self) -> Collection[TaxStatus]:
        return ISSUERS.values()

    @property
    def state(self) -> Stage:
        return self.memory.draft.stage if self.memory.draft else Stage.IDLE

    def status_words(self, rejection: Rejection | None) -> tuple[str, str]:
        return status.printer_word(self, rejection), status.fiscal_word(self, rejection)

    def admit(self, command: Command) -> None:
        if command.query:
            return
        if self.lifecycle.retired:
            if command.opcode not in _AUDITS:
                raise wrong_state("the printer was retired, and gives only queries and audit reports")
        elif self.memory.blocked and not (self.software_blocked and command.opcode in _AUDITS):
            raise blocked(self.memory.blocked)
        if self.has_lasted("battery_low", _BATTERY_LIFE):
            raise wrong_state("the battery has been low for over 30 days; clear the condition battery_low")
        if command.prints:
            self.require_paper()

    def rejected(self, rejection: Rejection, request: Request) -> None:
        if rejection.blame & Blame.BIT_11 and self.state is Stage.IDLE:
            self.memory.z_due = True
        if isinstance(rejection, NoSheet) and self.state in IN_INVOICE:
            rejection.reason = "the factura's sheet ended under it (slip_inserted is off), so it is cancelled"
            notices.cancel(self, "FIN DE PAPEL")

    ever_holds = True

    def holds_for(self, command: Command, request: Request) -> float:
        """0x6B waits until its bytes have come."""
        if command.opcode != _RECEIVE:
            return 0.0
        count, timeout = (*request.fields, "", "")[:2]
        if not (is_digits(count) and len(count) <= 5 and is_digits(timeout or "0") and len(timeout) <= 8):
            return 0.0  # it will be rejected
        has_come = len(self.memory.port.received) >= min(int(count), MOST_AUXILIARY_BYTES)
        return 0.0 if has_come else int(timeout or RECEIVE_MILLISECONDS) / 1000

    def auxiliary_received(self, data: bytes) -> None:
        port = self.memory.port
        port.received = (port.received + data)[:_AUXILIARY_BUFFER]

    def power_on(self) -> None:
        notices.power_on(self)

    def serviced(self, event: ServiceEvent) -> None:
        notices.serviced(self, event)
