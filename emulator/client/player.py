"""Playing a transcript's case, on a new emulated printer or on any port."""

import re
from collections.abc import Callable, Iterator
from contextlib import closing
from datetime import datetime
from typing import NamedTuple

from msgspec import structs

from fiscalemu.emulator.client.host import Host, NoAnswerError
from fiscalemu.emulator.config.files import make_plan
from fiscalemu.emulator.core.conditions import Conditions
from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.link.faults import Fault
from fiscalemu.emulator.link.frames import FS, MAX_FRAME
from fiscalemu.emulator.serving.server import Server
from fiscalemu.emulator.transcripts.cases import START, Case, Step, reply_matches
from fiscalemu.emulator.transcripts.notation import spell_fields

_MOST_IN_A_FRAME = MAX_FRAME - 10
_PAPER_CHECKS = ("~", "!~", "width")


class Difference(NamedTuple):
    step: Step
    expected: str
    got: str
    notes: tuple[str, ...] = ()


class Player:
    """Takes the steps that travel by the line. The others, which need hands or eyes, go to `by_hand`."""

    def __init__(
        self,
        host: Host,
        by_hand: Callable[[Step], Difference | None],
        explain: Callable[[], list[str]] = list,
    ) -> None:
        self._host, self._by_hand, self._explain = host, by_hand, explain
        self._opcode: int | None = 0

    def _send(self, request: Request, expected: Step | None) -> tuple[str, ...]:
        return self._host.send(request)

    def play(self, steps: list[Step]) -> Iterator[Difference]:
        """It goes on after a differing reply, and stops if there is none."""
        for step, following in zip(steps, [*steps[1:], None], strict=False):
            try:
                difference = self._take(step, following if following and following.verb == "<" else None)
            except NoAnswerError as error:
                yield Difference(step, "a reply", str(error), ("The rest of this case was not played.",))
                return
            if difference:
                yield difference

    def _take(self, step: Step, expected: Step | None) -> Difference | None:
        if step.verb == "<":
            return None
        if step.verb == "corrupt":
            return None if self._host.refuses_damaged(step.argument) else Difference(step, "NAK", "none")
        if step.verb == ">":
            self._opcode, reply = step.argument.opcode, self._send(step.argument, expected)
        elif step.verb == "resend":
            reply = self._host.resend()
        else:
            return self._by_hand(step)
        if expected and not reply_matches(reply, expected.argument):
            wanted = expected.text[1:].strip()
        elif not expected and self._host.family.is_rejection(self._opcode, reply):
            wanted = "no rejection"
        else:
            return None
        padded = [each for each in (step, expected) if each and "|" in each.text and each.text[-1].isspace()]
        notes = (f"Line {each.number} ends in a space, which is part of its last field." for each in padded)
        return Difference(step, wanted, spell_fields(reply), (*self._explain(), *notes))


class _EmulatedPlayer(Player):
    """Follows a change of speed, and hands the printer what a recording got by HTTP and no frame holds."""

    def __init__(self, host: Host, controller: Controller, clock: datetime) -> None:
        hands = _Hands(controller, clock)
        super().__init__(host, hands.take, hands.last_reason)
        self._controller, host.family = controller, controller.family

    def _send(self, request: Request, expected: Step | None) -> tuple[str, ...]:
        controller = self._controller
        longest = max(len(FS.join(request.fields)), len(expected.text) if expected else 0)
        if request.opcode is not None and longest < _MOST_IN_A_FRAME:
            self._host.set_speed(controller.baud)
            return self._host.send(request)
        ends = controller.faults.strike(request.opcode, "paper_out_after") is not None
        return controller.execute(request, paper_ends=ends).exchange.reply


def play_emulated(case: Case, timeout: float) -> Iterator[Difference]:
    options = {"clock": START} | case.options
    with closing(Server([make_plan(options, options.pop("config", None))])) as server:
        (served,) = server.printers
        with closing(Host(served.addresses["port"], timeout=timeout, patience=timeout)) as host:
            yield from _EmulatedPlayer(host, served.controller, options["clock"]).play(case.steps)


class _Hands:
    """Does to an emulated printer what a person would do to a real one."""

    def __init__(self, controller: Controller, clock: datetime) -> None:
        self._controller, self._started_at = controller, clock
        self._paper: list[str] = []
        self._last_id = 0

    def last_reason(self) -> list[str]:
        return [
            last.reason for last in self._controller.journal.exchanges(limit=1, newest=True) if last.reason
        ]

    def take(self, step: Step) -> Difference | None:
        controller, argument = self._controller, step.argument
        if step.verb in _PAPER_CHECKS:
            return self._look(step)
        if step.verb == "restart":
            self._started_at = argument or self._started_at
            controller.set_clock(self._started_at)
            controller.set_conditions(**structs.asdict(Conditions()))
            controller.power_cycle()
        elif step.verb == "clock":
            controller.set_clock(argument)
        elif step.verb == "set":
            controller.set_conditions(**argument)
        elif step.verb == "paper-ends":
            controller.faults.add(Fault("paper_out_after"))
        elif step.verb == "block":
            controller.block(argument)
        elif controller.profile.auxiliary_port:
            controller.receive_auxiliary(argument)
        else:
            return Difference(step, "an auxiliary port", f"the {controller.profile.id}, which has none")
        return None

    def _look(self, step: Step) -> Difference | None:
        for document in self._controller.journal.each_document(after=self._last_id):
            self._paper += document.lines
            self._last_id = document.id
        if step.verb == "width":
            widest = max(map(len, self._paper), default=0)
            return None if widest == step.argument else Difference(step, str(step.argument), str(widest))
        pattern: re.Pattern[str] = step.argument
        found = next((line for line in self._paper if pattern.search(line.replace(" ", ""))), None)
        if not self._paper:
            return Difference(step, "a finished document", "no paper")
        if step.verb == "~":
            return Difference(step, "such a line on the paper", "none") if found is None else None
        return None if found is None else Difference(step, "no such line on the paper", found)
