"""One command and its reply, as users see them."""

from datetime import datetime
from typing import Any

from msgspec import Struct, to_builtins


class Exchange(Struct, frozen=True):
    id: int
    at: datetime
    opcode: str  # two hex digits
    command: str
    fields: tuple[str, ...]
    reply: tuple[str, ...]  # the two status words first
    accepted: bool
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    escape: bool = False  # it came in an ESC frame
    emulator_fault: bool = False  # the emulator failed, not the host
    stray: str = ""  # what stood between the opcode and the first separator

    def to_json(self) -> dict[str, Any]:
        result: dict[str, Any] = to_builtins(self)
        del result["stray"]  # the reason shows it
        return {key: list(value) if isinstance(value, tuple) else value for key, value in result.items()}
