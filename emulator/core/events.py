"""What a running printer tells its listeners."""

from collections.abc import Callable

from msgspec import Struct

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.problems import Problem


class Notice(Struct, frozen=True):
    """Something that ran no command: a NAK, a fault, a power cycle, a change of conditions."""

    message: str
    step: str = ""  # the transcript directive that would do it again, if it changed the printer
    problem: Problem | None = None  # if it is a mistake of the host's


class AuxiliaryOutput(Struct, frozen=True):
    data: bytes


Event = Exchange | Document | Notice | AuxiliaryOutput
Listener = Callable[[Event], None]
