"""What the link needs from the printer behind it."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, Protocol

from fiscalemu.emulator.link.faults import Faults
from fiscalemu.emulator.link.frames import Frame


class Handshake(NamedTuple):
    """How a model's side of the line behaves."""

    acknowledges: bool = False  # sends ACK for a frame, and wants one for its reply
    flow_control: Literal["always", "after-xon", "never"] = "never"
    escapes: bool = False  # knows ESC frames
    status_opcode: int | None = None  # StatPRN, the query about a command that waits for paper
    keep_alive_seconds: float = 0.4  # between two DC2 or DC4
    repeats_by_sequence: bool = False  # the last sequence number gets the last reply, whatever the content
    sequences: range = range(0x20, 0x80)


class Answer(NamedTuple):
    reply: bytes
    printing_seconds: float = 0.0


class Responder(Protocol):
    faults: Faults
    strict: bool
    paced: bool  # bytes and printing take their real time

    @property
    def power_ons(self) -> int: ...

    @property
    def handshake(self) -> Handshake: ...

    @property
    def last_request(self) -> bytes: ...

    @property
    def last_reply(self) -> bytes: ...

    @property
    def baud(self) -> int: ...

    def execute(
        self, frame: Frame, raw: bytes, warnings: Sequence[str], *, paper_ends: bool, busy: Callable[[], None]
    ) -> Answer: ...

    def waits_for_paper(self, frame: Frame) -> bool: ...

    def status_fields(self) -> tuple[str, ...]: ...

    def cut_power(self) -> None: ...

    def report(self, message: str) -> None:
        """Tell the user of something on the line that ran no command."""
