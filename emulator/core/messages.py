"""What the core takes and gives. A frame, an XML packet, a JSON body and a spooler line are its codecs."""

from collections.abc import Sequence

from msgspec import Struct

from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.replies import ReplyField


class Request(Struct, frozen=True):
    """A command by `opcode` or by `name`. Its fields come in the declared order, unless they have `names`."""

    opcode: int | None
    fields: tuple[str, ...] = ()
    escape: bool = False  # it came in an ESC frame
    stray: str = ""  # what stood between the opcode and the first separator
    name: str = ""
    names: tuple[str, ...] = ()  # one for each field, in the manual's Spanish or in English

    @property
    def label(self) -> str:
        return self.name if self.opcode is None else f"{self.opcode:02X}"


class Response(Struct, frozen=True):
    exchange: Exchange
    declared: Sequence[ReplyField] = ()  # what each of `fields` is
    printing_seconds: float = 0.0

    @property
    def status(self) -> tuple[str, ...]:
        return self.exchange.reply[:2]

    @property
    def fields(self) -> tuple[str, ...]:
        return self.exchange.reply[2:]
