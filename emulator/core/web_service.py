"""A family's Ethernet port, without the I/O: bodies in, requests to the core, bodies out."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, NamedTuple, Protocol

from fiscalemu.emulator.core.messages import Request, Response
from fiscalemu.emulator.link.responder import ProblemKind

MAX_BODY = 256 * 1024


class BodyError(ValueError):
    """The body holds no command. The message says why."""


class MalformedBody(BodyError):
    """It passes no limit, and is merely written wrong."""


class Swallowed(Exception):
    """A fault took a command, or its reply and all that follows. `response` is there if the command ran."""

    def __init__(self, response: Response | None = None) -> None:
        self.response = response


class Page(NamedTuple):
    content: bytes
    media_type: str


class Dispatcher(Protocol):
    @property
    def paced(self) -> bool:
        """Printing takes its real time."""

    def now(self) -> float:
        """Monotonic seconds."""

    def waits_for_paper(self, request: Request) -> bool: ...

    def status_words(self) -> tuple[str, ...]: ...

    def report(self, message: str) -> None:
        """Tell the user of something that ran no command."""

    def report_problem(self, kind: ProblemKind, message: str, data: bytes = b"") -> int: ...

    def run(self, request: Request, warnings: Sequence[str] = ()) -> Response:
        """Run one command. If a fault swallows it, this raises `Swallowed`, which the service lets pass."""


class WebService(ABC):
    """One for each served printer. Its requests come one at a time."""

    paths: ClassVar[tuple[str, ...]]  # the first is the one to show
    methods: ClassVar[tuple[str, ...]] = ("POST",)
    realm: ClassVar[str]
    password_advice: ClassVar[str]
    not_found: ClassVar[str] = ""  # the printer's own words for a wrong path
    keeps_time: ClassVar[bool] = False  # it answers at once, and itself says that it is busy printing

    @property
    @abstractmethod
    def password(self) -> str:
        """That of HTTP Basic; empty if none is asked for."""

    @abstractmethod
    def serve(self, path: str, body: bytes, dispatcher: Dispatcher) -> Page:
        """Raises `BodyError` before any command has run."""
