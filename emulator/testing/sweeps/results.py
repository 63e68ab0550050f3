"""What a sweep found, and its forms: a grid, stories, JSON and JUnit XML."""

from collections import Counter
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from msgspec import Struct, structs

from fiscalemu.emulator.core.exchange import command_title
from fiscalemu.emulator.testing.sweeps.books import MEANINGS, PASSES, Verdict
from fiscalemu.emulator.transcripts.notation import plain

_MARKS: dict[Verdict, str] = {
    "ok": ".",
    "reported": "r",
    "overcharged": "O",
    "lost": "L",
    "unnoticed": "U",
    "hung": "H",
    "not_struck": "-",
    "unrepeatable": "?",
}
_STORIES_SHOWN = 20  # by `check`


class SweepError(Exception):
    """The clean run failed, so there is nothing to compare a trial with."""


class Trial(Struct, frozen=True, kw_only=True):
    kind: str
    at: int  # the command that was struck, from 1
    opcode: str  # two hex digits; empty for a command that is known only by its name
    command: str
    verdict: Verdict
    repeat: str  # what does it again
    story: tuple[str, ...] = ()  # only of a bad one

    @property
    def passed(self) -> bool:
        return self.verdict in PASSES

    @property
    def name(self) -> str:
        return f"{self.kind}@{self.at}"

    def __str__(self) -> str:
        title = command_title(self.command, self.opcode)
        heading = f"{self.verdict}: {self.name}, {title}: {MEANINGS[self.verdict]}."
        return "\n".join([heading, *(f"  {line}" for line in self.story), f"  repeat: {self.repeat}"])

    def __repr__(self) -> str:
        return f"<Trial {self.name} {self.command}: {self.verdict}>"


class Sweep(Struct, frozen=True):
    model: str
    trials: list[Trial]  # by command, and then by kind
    remark: str = ""  # why the program is not repeatable, if it is not

    @property
    def failures(self) -> list[Trial]:
        """Those that are neither `ok` nor `reported`."""
        return [trial for trial in self.trials if not trial.passed]

    @property
    def passed(self) -> bool:
        return not self.failures

    def __bool__(self) -> bool:
        return self.passed

    def check(self) -> None:
        """Raises `AssertionError` with the grid and the first stories, unless every trial passed."""
        __tracebackhide__ = True
        if not self.passed:
            raise AssertionError(self.report(_STORIES_SHOWN))

    def __repr__(self) -> str:
        return f"<Sweep of {self.model}: {self.summary}>"

    def __str__(self) -> str:
        return self.report()

    @property
    def summary(self) -> str:
        counts = Counter(trial.verdict for trial in self.trials)
        return f"{len(self.trials)} trials: " + ", ".join(
            f"{counts[each]} {each}" for each in _MARKS if counts[each]
        )

    def report(self, most: int | None = None) -> str:
        stories = [str(trial) for trial in self.failures[:most]]
        return "\n\n".join(filter(None, [*stories, "\n".join(self._grid()), self.remark, self.summary]))

    def _grid(self) -> Iterator[str]:
        kinds = list(dict.fromkeys(trial.kind for trial in self.trials))
        rows: dict[str, list[str]] = {}
        for trial in self.trials:
            title = f"{trial.at:>3} {command_title(trial.command, trial.opcode)}"
            rows.setdefault(title, []).append(_MARKS[trial.verdict])
        width = max(map(len, rows), default=0) + 2
        for place, kind in enumerate(kinds):
            yield " " * width + "|  " * place + kind
        yield from (f"{title:<{width}}{'  '.join(marks)}" for title, marks in rows.items())
        seen = {trial.verdict for trial in self.trials}
        yield ""
        yield from (f"  {mark}  {each}: {MEANINGS[each]}" for each, mark in _MARKS.items() if each in seen)

    def to_json(self) -> dict[str, Any]:
        trials = [structs.asdict(trial) | {"story": list(trial.story)} for trial in self.trials]
        return {"model": self.model, "passed": self.passed, "remark": self.remark, "trials": trials}

    def to_junit(self) -> str:
        counts = {"tests": str(len(self.trials)), "failures": str(len(self.failures)), "errors": "0"}
        root = ElementTree.Element("testsuites", counts)
        suite = ElementTree.SubElement(root, "testsuite", counts, name=f"fiscalemu sweep of {self.model}")
        for trial in self.trials:
            case = ElementTree.SubElement(
                suite, "testcase", classname=f"sweep.{trial.at}-{trial.command}", name=trial.name
            )
            if not trial.passed:
                failure = ElementTree.SubElement(
                    case, "failure", type=trial.verdict, message=f"{trial.verdict}: {MEANINGS[trial.verdict]}"
                )
                failure.text = "\n".join(map(plain, str(trial).split("\n")))
        ElementTree.indent(root)
        return ElementTree.tostring(root, "unicode", xml_declaration=False) + "\n"
