"""The host's mistakes, at every level from the byte to the command."""

from collections import deque
from datetime import datetime
from typing import Any

from msgspec import Struct

from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.link.frames import spell_bytes
from fiscalemu.emulator.link.responder import ProblemKind
from fiscalemu.models import Profile
from fiscalemu.models.dialects import foreign_dialect

_FIRST_KEPT, _LAST_KEPT = 100, 900
_BYTES_SHOWN = 160


class Problem(Struct, frozen=True):
    id: int
    at: datetime
    kind: ProblemKind
    message: str  # what happened, and its likely cause
    data: bytes = b""  # as the host sent them
    exchange: Exchange | None = None  # of a rejection

    @property
    def text(self) -> str:
        """The bytes, as `<STX> @<FS>T<ETX>00D5`."""
        return spell_bytes(self.data)

    def __str__(self) -> str:
        return f"{self.message} Bytes: {spell_bytes(self.data, _BYTES_SHOWN)}" if self.data else self.message

    def __repr__(self) -> str:
        return f"<Problem {self.kind}: {self}>"

    def to_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "at": self.at.isoformat(),
            "kind": self.kind,
            "message": self.message,
            "hex": self.data.hex(),
            "text": self.text,
            "exchange": self.exchange.id if self.exchange else None,
        }


class Problems:
    """Keeps the first, which often cause the rest, and the latest. Guarded by the controller's lock."""

    def __init__(self) -> None:
        self._first: list[Problem] = []
        self._latest: deque[Problem] = deque(maxlen=_LAST_KEPT)
        self.last_id = self._id_at_reset = 0

    def add(
        self,
        at: datetime,
        kind: ProblemKind,
        message: str,
        data: bytes = b"",
        exchange: Exchange | None = None,
    ) -> Problem:
        self.last_id += 1
        problem = Problem(self.last_id, at, kind, message, data, exchange)
        (self._first if self.last_id <= _FIRST_KEPT else self._latest).append(problem)
        return problem

    def withdraw(self, number: int) -> bool:
        for kept in (self._first, self._latest):
            for problem in kept:
                if problem.id == number:
                    kept.remove(problem)
                    return True
        return False

    def on_reset(self) -> None:
        self._id_at_reset = self.last_id

    @property
    def all(self) -> list[Problem]:
        return [*self._first, *self._latest]

    @property
    def since_reset(self) -> list[Problem]:
        return [problem for problem in self.all if problem.id > self._id_at_reset]


def dialect_hint(profile: Profile, opcode: str, fields: tuple[str, ...]) -> str:
    """A clause to append to a reason, if the command looks like another brand's."""
    whose = foreign_dialect(profile.family, "|".join((opcode, *fields)))
    if whose is None:
        return ""
    return (
        f"; the command looks like another brand's protocol ({whose}), and this printer is the {profile.id}"
    )
