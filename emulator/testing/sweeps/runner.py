"""A sweep from its clean run to its last trial."""

import os
import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from msgspec import structs

from fiscalemu.emulator.core.aiming import checked_kind, fault_of
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.fiscal.precision import use_own_decimals, with_own_decimals
from fiscalemu.emulator.testing.sweeps.books import Verdict, judge
from fiscalemu.emulator.testing.sweeps.observation import Observation
from fiscalemu.emulator.testing.sweeps.results import Sweep, SweepError, Trial
from fiscalemu.emulator.testing.sweeps.subjects import Subject

KINDS = (
    "drop_request",
    "nak",
    "drop_reply",
    "corrupt_reply",
    "split_reply",
    "delay",
    "cable_pulled",
    "power_cut_before",
    "power_cut",
    "paper_out_after",
)
MOST_AT_ONCE = 16  # most trials spend their time waiting
_SLOW_START = 2.0  # seconds after which a program that has sent nothing no longer holds the others back
_BY_THE_BOOKS = ("overcharged", "lost", "unnoticed")

Progress = Callable[[int, int, int], None]  # trials done, all, and bad ones


def checked_kinds(kinds: str | Iterable[str] | None) -> list[str]:
    if kinds is None:
        return list(KINDS)
    names = [name for name in (kinds.split(",") if isinstance(kinds, str) else kinds) if name.strip()]
    if not names:
        raise ValueError(f"Expected at least one kind of fault: {', '.join(KINDS)}.")
    return list(dict.fromkeys(map(checked_kind, names)))


class Runner:
    """Without `jobs`, as many programs start at once as there are processors, and more may be running."""

    def __init__(
        self,
        subject: Subject,
        kinds: Sequence[str],
        seconds: float,
        jobs: int | None,
        progress: Progress = lambda done, total, bad: None,
    ) -> None:
        fault_of(kinds[0], 1, seconds)  # refuses a wrong time before anything runs
        self._subject, self._kinds, self._seconds, self._progress = subject, kinds, seconds, progress
        processors = os.cpu_count() or 1
        self._jobs = jobs or max(MOST_AT_ONCE, processors)
        self._starting = threading.Semaphore(jobs or processors)
        self._lock = threading.Lock()
        self._trials: list[Trial] = []
        self._bad = 0
        self._strayed: dict[int, Exchange] = {}  # by place: what a trial sent unlike the clean run
        self.stopping = False

    @with_own_decimals
    def run(self) -> Sweep:
        clean = self._clean = self._run_clean("clean")
        if not clean.commands:
            raise SweepError(
                "The clean run sent the printer no command by any line, so there is nothing to strike."
            )
        self._total = len(clean.commands) * len(self._kinds)
        self._waiting = ((kind, at) for at in range(1, len(clean.commands) + 1) for kind in self._kinds)
        self._progress(0, self._total, 0)
        if self._jobs == 1:
            self._work()
        else:
            with ThreadPoolExecutor(self._jobs, "fiscalemu sweep", use_own_decimals) as pool:
                try:
                    for worker in [pool.submit(self._work) for _ in range(min(self._jobs, self._total))]:
                        worker.result()
                except BaseException:
                    self.stopping = True
                    raise
        trials = sorted(self._trials, key=lambda trial: (trial.at, self._kinds.index(trial.kind)))
        if remark := self._why_unrepeatable() if self._bad and not self.stopping else "":
            trials = [
                structs.replace(each, verdict="unrepeatable") if each.verdict in _BY_THE_BOOKS else each
                for each in trials
            ]
        return Sweep(self._model, trials, remark)

    def _run_clean(self, label: str) -> Observation:
        with self._subject.attempt(label) as attempt:
            self._model = attempt.controller.profile.id
            seen = Observation(attempt, None, lambda: None)
            ending = seen.run(recovers=False)
        if not ending.succeeded:
            last = f" The last rejection was {seen.rejection}." if seen.rejection else ""
            raise SweepError(f"The clean run failed: the program {ending.how}.{last}")
        return seen

    def _work(self) -> None:
        while not self.stopping:
            with self._lock:
                if (waiting := next(self._waiting, None)) is None:
                    return
            try:
                trial = self._try(*waiting)
            except BaseException:
                self.stopping = True
                raise
            with self._lock:
                self._trials.append(trial)
                self._bad += not trial.passed
                self._progress(len(self._trials), self._total, self._bad)

    def _try(self, kind: str, at: int) -> Trial:
        with ExitStack() as stack:
            turn = [self._starting] * self._starting.acquire(timeout=_SLOW_START)

            def started() -> None:
                with self._lock:
                    if turn:
                        turn.pop().release()

            stack.callback(started)
            attempt = stack.enter_context(self._subject.attempt(f"{kind}-{at}"))
            seen = Observation(attempt, fault_of(kind, at, self._seconds), started)
            ending = seen.run(self._subject.recovers)
        if seen.emulator_fault:
            raise SweepError(f"The emulator itself failed in {kind}@{at}: {seen.emulator_fault}.")
        verdict: Verdict = judge(self._clean.books, seen.books, ending.succeeded)
        if seen.recovered and verdict == "lost":  # a recovery need not finish the sale
            verdict = judge(self._clean.books, seen.books, succeeded=False)
        verdict = "hung" if ending.hung else verdict if seen.struck else "not_struck"
        opcode, command = self._clean.commands[at - 1]
        repeat = self._subject.repeat(kind, at, self._seconds)
        trial = Trial(kind=kind, at=at, opcode=opcode, command=command, verdict=verdict, repeat=repeat)
        if trial.passed:
            return trial
        with self._lock:
            self._strayed |= dict(_differences(self._clean.orders, seen.orders))
        return structs.replace(trial, story=seen.story(self._clean.books))

    def _why_unrepeatable(self) -> str:
        """A field that varies between clean runs and leaves the books alike, as a time does, is let be."""
        lead = "The program is not repeatable, so its bad trials prove nothing:"
        try:
            again = self._run_clean("clean-again")
        except SweepError as error:
            return f"{lead} a second time, t{str(error)[1:]}"
        if again.books != self._clean.books:
            return f"{lead} a second clean run closed other documents or items than the first."
        varying = {place for place, _ in _differences(self._clean.orders, again.orders)}
        for place, sent in sorted(self._strayed.items()):
            if place not in varying and sent.documents:
                return (
                    f"{lead} before any fault struck, a trial sent another {sent.title} than the clean run."
                )
        return ""


def _differences(clean: Sequence[Exchange], other: Sequence[Exchange]) -> Iterable[tuple[int, Exchange]]:
    for place, (first, second) in enumerate(zip(clean, other, strict=False)):
        if (first.command, first.fields) != (second.command, second.fields):
            yield place, second
