"""What a family supplies, and one command's way through it."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import ClassVar, Literal, NamedTuple, Self

from fiscalemu.emulator.core.commands import Command, CommandTable, Result, State
from fiscalemu.emulator.core.config import Config, ConfigError
from fiscalemu.emulator.core.memory import BAD_WORKING_MEMORY, Memory
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.core.printer import M, P, Printer
from fiscalemu.emulator.core.rejection import Blame, Rejection, bad_field, wrong_state
from fiscalemu.emulator.core.web_service import WebService
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
from fiscalemu.emulator.link.frames import FS
from fiscalemu.emulator.link.responder import Handshake
from fiscalemu.models.loader import models_that

ServiceEvent = Literal["format", "initialise", "mac", "firmware"]


class Spooling(NamedTuple):
    """What a spooler knows of its printer."""

    clearing: Sequence[Request]  # they end whatever document is open
    opening: Collection[int]
    closing: Collection[int]


class Firmware(Printer[P, M], ABC):
    """All that is known about a family. Its package names its subclass `FIRMWARE`."""

    title: ClassVar[str]
    spooling: ClassVar[Spooling | None] = None  # if its vendor ships a spooler
    ever_holds: ClassVar[bool] = False  # it overrides `holds_for`
    table: ClassVar[CommandTable]
    memory_type: ClassVar[type[Memory]]
    printer_bits: ClassVar[Mapping[int, str]]  # what each bit of the two status words means
    fiscal_bits: ClassVar[Mapping[int, str]]

    @classmethod
    @abstractmethod
    def handshake(cls, profile: P) -> Handshake: ...

    @classmethod
    @abstractmethod
    def sample_sale(cls, profile: P) -> Sequence[str]:
        """Two items at 60.50, paid with 200.00. It is an invoice on a model that prints no tickets."""

    @classmethod
    @abstractmethod
    def sample_report(cls, profile: P) -> str:
        """The command that prints an X report."""

    @classmethod
    @abstractmethod
    def likeness(cls, acknowledges: bool, status: Sequence[str]) -> int:
        """How many marks of the family a reply to 0x2A has, and its line; 0 if it cannot be of it."""

    @classmethod
    @abstractmethod
    def is_rejection(cls, opcode: int | None, reply: Sequence[str]) -> bool:
        """As a host tells, from the reply alone."""

    @classmethod
    def web_service(cls, profile: P, printer: Callable[[], Self]) -> WebService:
        """For a model with an Ethernet port. `printer` gives the present one, as a reset replaces it."""
        raise NotImplementedError

    @abstractmethod
    def new_memory(self, config: Config) -> M:
        """Factory settings, with the config's limits and headers. May raise `ConfigError`."""

    @property
    @abstractmethod
    def series(self) -> Sequence[str]:
        """The numberings whose first number a config may set."""

    @property
    @abstractmethod
    def issuer_statuses(self) -> Collection[TaxStatus]:
        """Those that a config may give the owner."""

    @property
    @abstractmethod
    def state(self) -> State: ...

    @abstractmethod
    def status_words(self, rejection: Rejection | None) -> tuple[str, str]: ...

    @abstractmethod
    def admit(self, command: Command) -> None:
        """Reject a command that the device's life or conditions rule out. Runs before every handler."""

    @abstractmethod
    def power_on(self) -> None:
        """Deal with an open document, and print what a start prints. `memory.blocked` is already set."""

    @abstractmethod
    def serviced(self, event: ServiceEvent) -> None:
        """Print what a technician's work prints."""

    def rejected(self, rejection: Rejection, request: Request) -> Result:
        """Called after the roll-back. Returns what follows the status words."""
        return None

    def waits_for_paper(self, command: Command, request: Request) -> bool:
        """Whether the command is held, with DC4, until the conditions change."""
        return False

    def holds_for(self, command: Command, request: Request) -> float:
        """The most seconds that the line holds the command, with DC2. It runs as soon as this is zero."""
        return 0.0

    def clears_line(self, request: Request) -> bool:
        """Asked after a rejection: whether the vendor advises sending this, so that it is no mistake."""
        return False

    def auxiliary_received(self, data: bytes) -> None:
        """Bytes from what is attached to the auxiliary port. Only for a profile that has one."""
        raise NotImplementedError

    def block(self, code: int | None) -> None:
        """Fail a self-check. `code` is for brands that number their blocks; they override this."""
        if code is not None:
            raise ValueError(f"The {self.profile.id} has no blocking codes.")
        self.memory.blocked = BAD_WORKING_MEMORY

    @property
    def baud(self) -> int:
        return self.profile.baud

    @property
    def display(self) -> list[str] | None:
        """The rows of the customer display, if the model has one."""
        return None

    @classmethod
    def has(cls, profile: P, command: Command) -> bool:
        return command.opcode is None or command.opcode in profile.commands

    @classmethod
    def commands_of(cls, profile: P) -> list[Command]:
        """By opcode, and then those that have none."""
        nameless = (command for command in cls.table.named.values() if command.opcode is None)
        every = (*(command for _, command in sorted(cls.table.items())), *nameless)
        return [command for command in every if cls.has(profile, command)]

    def command(self, request: Request) -> Command | None:
        command = self.table.find(request.opcode, request.name)
        return command if command and self.has(self.profile, command) else None

    def run(self, request: Request) -> Result:
        """Raises `Rejection`. The request's fields are in their order."""
        command = self.command(request)
        if command is None:
            raise Rejection(Blame.UNKNOWN_COMMAND, _misframed(request) or self._why_unknown(request))
        if request.stray:
            raise bad_field(
                _misframed(request)
                or f"{request.stray!r} follows the opcode without a field separator (0x1C)"
            )
        values = command.parse(request.fields, self)
        self.admit(command)
        if command.states is not None and self.state not in command.states:
            raise self.out_of_state()
        return command.handler(self, *values)

    def out_of_state(self) -> Rejection:
        advice = f"; {self.state.advice}" if self.state.advice else ""
        return wrong_state(f"not allowed while {self.state.meaning}{advice}")

    def _why_unknown(self, request: Request) -> str:
        if request.opcode == 0x1B:
            return f"the {self.profile.id} knows no ESC frames, and takes ESC for an opcode"
        command = self.table.find(request.opcode, request.name)
        others = models_that(self.profile, lambda other: self.has(other, command)) if command else ""
        elsewhere = f"; other models of the brand do: {others}" if others else ""
        return f"the {self.profile.id} does not have this command{elsewhere}"

    @classmethod
    def spell_status(cls, reply: Sequence[str]) -> tuple[list[str], list[str]]:
        """The meaning of each bit that is set in a reply's printer and fiscal words."""
        printer, fiscal = (
            [names.get(bit, f"bit {bit}") for bit in range(16) if int(word, 16) >> bit & 1]
            for word, names in zip(reply[:2], (cls.printer_bits, cls.fiscal_bits), strict=True)
        )
        return printer, fiscal


def _misframed(request: Request) -> str:
    """Why a sound frame's opcode is hardly what the host meant, if it is not."""
    if request.opcode == ord(FS):
        return "the opcode is the field separator (0x1C), so the sequence number or the opcode is missing"
    text = chr(request.opcode or 0) + request.stray
    if re.fullmatch("(0x)?[0-9A-Fa-f]{2}|[0-9]{3}", text):
        return f"the opcode was sent as the text {text!r}; it is one byte, such as 0x40, which is '@'"
    if request.stray[:1] in ("|", ",", ";", "\t"):
        return f"{request.stray[0]!r} follows the opcode, and the field separator is the byte 0x1C"
    return ""


@contextmanager
def configured_text(setting: str) -> Iterator[None]:
    """A config's text is checked as a command's is, and what a command would reject is a `ConfigError`."""
    try:
        yield
    except Rejection as rejection:
        raise ConfigError(f"{setting}: the text {rejection.reason}.") from None
