"""A measured ratio, and how two things are timed side by side."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from statistics import median
from typing import NamedTuple

from host import TWENTY_TICKETS, Host, started


class Figure(NamedTuple):
    what: str
    value: float
    most: float | None  # None: it moves with the machine, and is only shown
    basis: str


def side_by_side(rounds: int, *measures: Callable[[], float]) -> list[float]:
    """Medians, taken in turns so that a busy moment falls on all alike."""
    return [
        median(times) for times in zip(*([each() for each in measures] for _ in range(rounds)), strict=True)
    ]


def connected(stack: ExitStack, command: list[str]) -> Host:
    return stack.enter_context(closing(Host(stack.enter_context(started(command))[1]["port"])))


def timed_tickets(host: Host) -> Callable[[], float]:
    return lambda: host.time(TWENTY_TICKETS) / 20


def ratio(what: str, seconds: float, base: float, most: float | None) -> Figure:
    return Figure(what, seconds / base, most, f"{seconds * 1000:.2f} ms / {base * 1000:.2f} ms")
