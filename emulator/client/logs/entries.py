"""What a log tells of one command."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from msgspec import Struct

from fiscalemu.emulator.core.messages import Request


class NamedAnswer(Struct):
    """One in XML, whose status is a list of names."""

    status: list[str]
    fields: Mapping[str, str]
    is_error: bool  # the printer did not understand the request at all


class Logged(Struct):
    line: int
    request: Request | None  # None for an answer whose command the file does not have
    reply: tuple[str, ...] | NamedAnswer | None = None  # the hardware's
    errors_ignored: bool = False  # by the driver
    damage: str = ""  # why its frame would get NAK


Lines = Iterable[tuple[int, str]]


class Shape(NamedTuple):
    name: str
    example: str
    read: Callable[[Lines], Iterator[Logged]]
    is_bare: bool = False  # it has no other lines, and starts at the start of a job
