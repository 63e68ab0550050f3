"""Routes: the host's mistakes, and the bytes."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from fiscalemu.emulator.control.lists import json_array, page_of
from fiscalemu.emulator.control.requests import Page, WireQuery
from fiscalemu.emulator.control.responses import Shape, Time
from fiscalemu.emulator.control.watch import Watched
from fiscalemu.emulator.link.responder import Direction, ProblemKind

router = APIRouter(tags=["Conversation"])


class Bytes(Shape):
    id: int
    at: Time
    hex: str
    text: str
    """The bytes, as `<STX> @<FS>T<ETX>00D5`."""
    exchange: int | None
    """The id of its exchange, if it has one."""


class Problem(Bytes):
    kind: ProblemKind
    message: str
    """What happened, and its likely cause."""


class WireEvent(Bytes):
    direction: Direction
    """`in` is from the host."""
    meaning: str


@router.get("/problems", response_model=list[Problem])
def list_problems(watch: Watched, page: Annotated[Page, Query()]) -> Response:
    """The host's mistakes, from stray bytes to rejections. Of more than 1,000, the first and the latest."""
    with watch.controller.lock:
        problems = watch.controller.problems.since_reset
    return json_array(problem.to_json() for problem in page_of(problems, page))


@router.get("/wire", response_model=list[WireEvent])
def list_wire(watch: Watched, page: Annotated[WireQuery, Query()]) -> Response:
    """The last 2,000 frames, signals and bodies, in both directions. `at` is the machine's time."""
    events = [each for each in watch.controller.wire.events() if page.exchange in (None, each.exchange)]
    return json_array(event.to_json() for event in page_of(events, page))
