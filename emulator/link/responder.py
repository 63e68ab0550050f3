"""What the link needs from the printer behind it."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, Protocol

from msgspec import Struct

from fiscalemu.emulator.link.faults import Fault, Faults
from fiscalemu.emulator.link.frames import SEQUENCES, Frame

Direction = Literal["in", "out"]  # as the printer sees it
ProblemKind = Literal[
    "rejection",
    "damaged_frame",
    "unfinished_frame",
    "stray_bytes",
    "reused_sequence",
    "line_settings",
    "bad_request",
]


class Handshake(NamedTuple):
    """How a model's side of the line behaves."""

    acknowledges: bool = False  # sends ACK for a frame, and wants one for its reply
    flow_control: Literal["always", "after-xon", "never"] = "never"
    escapes: bool = False  # knows ESC frames
    status_opcode: int | None = None  # StatPRN, the query about a command that waits for paper
    keep_alive_seconds: float = 0.4  # between two DC2 or DC4
    repeats_by_sequence: bool = False  # the last sequence number gets the last reply, whatever the content
    sequences: range = SEQUENCES


class Answer(Struct, frozen=True):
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

    def hold(self, frame: Frame) -> float:
        """The most seconds for which the command must wait before it runs; infinite while paper is out."""

    def status_fields(self) -> tuple[str, ...]: ...

    def cut_power(self) -> None: ...

    def trace(self, direction: Direction, data: bytes, meaning: str = "") -> None:
        """A sound frame or a signal needs no meaning."""

    def struck(self, fault: Fault, what: str) -> None: ...

    def report_problem(self, kind: ProblemKind, message: str, data: bytes = b"") -> int:
        """Tell of a mistake of the host's. Returns its id."""

    def withdraw_problem(self, number: int) -> None: ...

    def report(self, message: str) -> None:
        """Tell the user of something on the line that ran no command."""
