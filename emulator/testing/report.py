"""What a failing test is told. However long the run was, it stays within a few screens."""

from collections.abc import Iterator, Sequence

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.events import Event, Notice
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.history import EVENTS_KEPT
from fiscalemu.emulator.core.problems import Problem
from fiscalemu.emulator.core.wire import WireEvent
from fiscalemu.emulator.output.narration import framed, narrate, narrate_problem

DOCUMENTS_REPORTED = 3
_EARLIER = 10  # problems and rejections from before the last events
_WIRE_EVENTS = 12
_PAPER_ENDS = 30  # lines at each end of a long document
_WIDEST, _MOST_CHARACTERS = 600, 40_000


def write_report(
    problems: Sequence[Problem],
    rejections: Sequence[Exchange],
    events: Sequence[Event],
    wire: Sequence[WireEvent],
    paper: Sequence[Document],
) -> str:
    told = [event.problem if isinstance(event, Notice) else event for event in events]
    below = [problem for problem in problems if not problem.exchange]
    lines = [f"The host made {len(problems)} mistake{'s' * (len(problems) > 1)}: see `problems`."] * bool(
        problems
    )
    lines += [line for each in below[:_EARLIER] if each not in told for _, line in narrate_problem(each)]
    lines += [line for each in rejections[:_EARLIER] if each not in told for _, line in narrate(each)]
    lines += _conversation(events) or ["No command arrived."]
    if below:
        lines += ["", "The last bytes (> is from the host):", *map(str, wire[-_WIRE_EVENTS:])]
    for document in paper:
        lines += ["", *_shortened(framed(document))]
    return "\n".join(map(_clipped, lines))


def _clipped(line: str) -> str:
    return line if len(line) <= _WIDEST else f"{line[: _WIDEST // 2]} ... {line[-_WIDEST // 2 :]}"


def _conversation(events: Sequence[Event]) -> list[str]:
    kept: list[str] = []
    size = count = 0
    for event in reversed(events):
        lines = [_clipped(line) for _, line in narrate(event)][:_EARLIER]
        if (size := size + sum(map(len, lines))) > _MOST_CHARACTERS:
            break
        kept[:0], count = lines, count + 1
    cut = count < len(events) or count == EVENTS_KEPT
    return [f"... only the last {count} events follow"] * cut + kept


def _shortened(lines: list[str]) -> Iterator[str]:
    if len(lines) <= 3 * _PAPER_ENDS:
        yield from lines
    else:
        yield from (
            *lines[:_PAPER_ENDS],
            f"  ... {len(lines) - 2 * _PAPER_ENDS} lines",
            *lines[-_PAPER_ENDS:],
        )
