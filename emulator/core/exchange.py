"""One command and its reply, as users see them."""

from datetime import datetime
from typing import Any

from msgspec import Struct, structs

STATUS_NAMES = ("printer status", "fiscal status")


def hex_opcode(opcode: int | None) -> str:
    return "" if opcode is None else f"{opcode:02X}"


def command_title(name: str, opcode: str) -> str:
    return f"{name} (0x{opcode})" if opcode else name


class Exchange(Struct, frozen=True, omit_defaults=True):
    id: int
    at: datetime
    opcode: str  # two hex digits; empty for a command that is known only by its name
    command: str
    fields: tuple[str, ...]
    reply: tuple[str, ...]  # the two status words first
    accepted: bool
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    escape: bool = False  # it came in an ESC frame
    emulator_fault: bool = False  # the emulator failed, not the host
    stray: str = ""  # what stood between the opcode and the first separator
    data_names: tuple[str, ...] = ()  # of the reply's fields after the status words
    documents: tuple[int, ...] = ()  # the ids of those that it finished, and of the one that it left open
    excuse: str = ""  # why its rejection is no mistake of the host's

    @property
    def reply_names(self) -> tuple[str, ...]:
        """One for each field of `reply`. An exchange that release 0.1 stored has them numbered."""
        names = (*STATUS_NAMES, *self.data_names)
        return names + tuple(f"field {place - 1}" for place in range(len(names), len(self.reply)))

    @property
    def named_reply(self) -> dict[str, str]:
        return dict(zip(self.reply_names, self.reply, strict=True))

    @property
    def title(self) -> str:
        return command_title(self.command, self.opcode)

    def to_json(self) -> dict[str, Any]:
        result = structs.asdict(self) | {"at": self.at.isoformat()}
        for explained in ("stray", "data_names", "documents", "excuse"):
            del result[explained]
        return {key: list(value) if isinstance(value, tuple) else value for key, value in result.items()}
