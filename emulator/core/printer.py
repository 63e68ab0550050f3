"""What a brand supplies, and one command's way through it."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any, ClassVar, Literal

from fiscalemu.emulator.core.commands import Command, CommandTable, State
from fiscalemu.emulator.core.config import Config, ConfigError
from fiscalemu.emulator.core.machine import M, Machine, P
from fiscalemu.emulator.core.memory import BAD_WORKING_MEMORY, Memory
from fiscalemu.emulator.core.rejection import Problem, Rejection, bad_field, wrong_state
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
from fiscalemu.emulator.link.device import Handshake
from fiscalemu.emulator.link.frames import Frame
from fiscalemu.models import Profile

ServiceEvent = Literal["format", "initialise", "mac", "firmware"]


class Printer(Machine[P, M], ABC):
    """A brand's package names its subclass `PRINTER`."""

    table: ClassVar[CommandTable]
    memory_type: ClassVar[type[Memory]]
    printer_bits: ClassVar[Mapping[int, str]]  # what each bit of the two status words means
    fiscal_bits: ClassVar[Mapping[int, str]]

    @classmethod
    @abstractmethod
    def handshake(cls, profile: P) -> Handshake: ...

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

    def rejected(self, rejection: Rejection, frame: Frame) -> Sequence[str]:
        """Called after the roll-back. Returns the fields that follow the status words."""
        return ()

    def waits_for_paper(self, command: Command, frame: Frame) -> bool:
        """Whether the command is held, with DC4, until the conditions change."""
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

    def command(self, opcode: int) -> Command | None:
        return self.table.get(opcode) if opcode in self.profile.commands else None

    def run(self, frame: Frame) -> Sequence[str]:
        """The reply's fields after the status words. Raises `Rejection`."""
        command = self.command(frame.opcode)
        if command is None:
            raise Rejection(Problem.UNKNOWN_COMMAND, self._why_unknown(frame.opcode))
        if frame.stray:
            raise bad_field(f"{frame.stray!r} follows the opcode without a field separator (0x1C)")
        values = command.parse(frame.fields, self)
        self.admit(command)
        if command.states is not None and self.state not in command.states:
            raise self.out_of_state()
        return command.handler(self, *values) or ()

    def out_of_state(self) -> Rejection:
        return wrong_state(f"not allowed while {self.state.meaning}")

    def _why_unknown(self, opcode: int) -> str:
        if opcode == 0x1B:
            return f"the {self.profile.id} knows no ESC frames, and takes ESC for an opcode"
        elsewhere = "; other models of the brand do" if opcode in self.table else ""
        return f"the {self.profile.id} does not have this command{elsewhere}"

    @classmethod
    def spell_status(cls, reply: Sequence[str]) -> tuple[list[str], list[str]]:
        """The meaning of each bit that is set in a reply's printer and fiscal words."""
        printer, fiscal = (
            [names.get(bit, f"bit {bit}") for bit in range(16) if int(word, 16) >> bit & 1]
            for word, names in zip(reply[:2], (cls.printer_bits, cls.fiscal_bits), strict=True)
        )
        return printer, fiscal


@contextmanager
def configured_text(setting: str) -> Iterator[None]:
    """A config's text is checked as a command's is, and what a command would reject is a `ConfigError`."""
    try:
        yield
    except Rejection as rejection:
        raise ConfigError(f"{setting}: the text {rejection.reason}.") from None


def printer_class(profile: Profile) -> type[Printer[Any, Any]]:
    """Only the brand in use is imported."""
    kind: type[Printer[Any, Any]] = import_module(f"fiscalemu.emulator.{profile.brand}").PRINTER
    return kind
