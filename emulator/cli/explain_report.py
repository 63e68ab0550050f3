"""What `fiscalemu explain` prints."""

import json
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

import typer

from fiscalemu.emulator.cli.reading import PATIENCE, say
from fiscalemu.emulator.client.explainer import Explainer, Fit, Played
from fiscalemu.emulator.client.explanation import Explanation, case_heading, transcript_lines
from fiscalemu.emulator.client.logs.shapes import Log
from fiscalemu.emulator.config.plan import Plan
from fiscalemu.emulator.core.real_time import monotonic
from fiscalemu.emulator.firmware import firmware_of
from fiscalemu.emulator.output.recording_file import RecordingFile
from fiscalemu.emulator.transcripts.cases import RECORDING_HEADING
from fiscalemu.models import load_profile

_MOST_LISTED = 1000  # rejections and disagreements, in JSON's summary
_MODELS_SHOWN = 6


def progress(doing: str, file: Path) -> Callable[[int], None]:

    due = monotonic() + PATIENCE

    def show(position: int) -> None:
        nonlocal due
        if monotonic() >= due:
            typer.echo(f"{doing}: {position / 2**20:.1f} of {file.stat().st_size / 2**20:.1f} MB", err=True)
            due = monotonic() + 2 * PATIENCE

    return show


class Report:
    """Written as it is found, so that memory stays bounded."""

    def __init__(self, brief: bool, as_json: bool) -> None:
        self._brief, self._as_json = brief, as_json
        self.counts = Counter(commands=0, rejected=0, excused=0, compared=0, disagreements=0)
        self._lists: dict[str, list[dict[str, Any]]] = {"rejections": [], "disagreements": []}

    def _write(self, log: Log, model: str, found: Iterable[Any], fits: list[Fit]) -> None:
        if not self._as_json:
            pair = f", answered in {log.answers}" if log.answers else ""
            say(
                [
                    f"{log.path} is {log.shape.name}{pair}. Model: {model}.",
                    "",
                ]
            )
            say(line for lines in found for line in lines)
            say(["", *self._summary(log, model, fits)])
            return
        head = json.dumps({"file": str(log.path), "shape": log.shape.name, "model": model})
        sys.stdout.write(f'{head[:-1]}, "commands": [')
        sys.stdout.writelines(
            f"{',' * bool(place)}\n  {json.dumps(each)}" for place, each in enumerate(found)
        )
        tail = self._lists | {"counts": self.counts, "models": [fit._asdict() for fit in fits]}
        sys.stdout.write(f"\n], {json.dumps(tail)[1:]}\n")

    def _list(self, name: str, **entry: Any) -> None:
        if len(self._lists[name]) < _MOST_LISTED:
            self._lists[name].append(entry)

    def _summary(self, log: Log, model: str, fits: list[Fit]) -> Iterator[str]:
        counts = self.counts
        excused = f", and {counts['excused']} more that do not count" * bool(counts["excused"])
        yield f"Commands: {counts['commands']}. Rejected: {counts['rejected']}{excused}."
        if not log.has_commands:
            yield "For the reasons, put the command file beside this one, under the same name."
        if counts["compared"]:
            yield f"We disagree with {counts['disagreements']} of {counts['compared']} logged replies."
        if fits:
            best = [fit.model for fit in fits if fit[:2] == fits[0][:2]]
            names = ", ".join(best[:_MODELS_SHOWN]) + f" and {len(best) - _MODELS_SHOWN} more" * (
                len(best) > _MODELS_SHOWN
            )
            measure = (
                f"{fits[0].disagreements} disagreements"
                if counts["compared"]
                else f"{fits[0].rejections} rejections"
            )
            yield f"Models that agree best, with {measure} at the log's start: {names}."

    def read_answers(self, log: Log, plan: Plan) -> None:

        profile = load_profile(plan.model)
        explanation = Explanation(firmware_of(profile), profile)

        def found() -> Iterator[Any]:
            for each in map(explanation.answer, log.entries(progress("Reading", log.path))):
                bits = ", ".join(each["fiscal_status"])
                self.counts.update(commands=1, rejected=int(not each["accepted"]))
                if not each["accepted"]:
                    self._list("rejections", line=each["line"], command=each["command"], reason=bits)
                if not (self._brief and each["accepted"]):
                    words = [
                        f"line {each['line']}:",
                        each["command"],
                        "|".join(each["logged_reply"]),
                        f"({bits})",
                    ]
                    yield (
                        each
                        if self._as_json
                        else [" ".join(filter(None, words)) + "  REJECTED" * (not each["accepted"])]
                    )

        self._write(log, profile.id, found(), [])

    def play(self, log: Log, plan: Plan, fits: list[Fit], transcript: Path | None) -> None:

        with ExitStack() as stack:
            explainer = stack.enter_context(closing(Explainer(plan, from_the_start=log.shape.is_bare)))
            profile = explainer.controller.profile
            played = explainer.play(log.entries(progress("Playing", log.path)))
            if transcript:
                played = _written_out(played, transcript, plan, profile.id, stack)
            explanation = Explanation(explainer.controller.family, profile)
            tell = explanation.to_json if self._as_json else explanation.lines
            self._write(log, profile.id, map(tell, filter(self._count, played)), fits)

    def _count(self, played: Played) -> bool:
        """Whether it is to be shown."""
        counts, line, reason = self.counts, played.logged.line, played.reason
        counts["commands"] += 1
        counts["compared"] += bool(played.logged.reply)
        counts["excused"] += bool(played.excuse)
        command = played.exchange.command if played.exchange else ""
        if reason:
            counts["rejected"] += 1
            self._list("rejections", line=line, command=command, reason=reason)
        if played.difference:
            counts["disagreements"] += 1
            self._list("disagreements", line=line, command=command, difference=played.difference)
        return not self._brief or bool(reason or played.difference)


def _written_out(
    played: Iterator[Played], path: Path, plan: Plan, model: str, stack: ExitStack
) -> Iterator[Played]:
    """The file is opened at once, so that a refusal comes before any output."""

    file = stack.enter_context(closing(RecordingFile(path, "--transcript")))
    heading = "".join(f"{line}\n" for line in case_heading(plan, model))
    file.add((RECORDING_HEADING if file.is_empty else "\n") + heading)

    def passing() -> Iterator[Played]:
        for each in played:
            file.add("".join(f"{line}\n" for line in transcript_lines(each)) + heading * each.renewed)
            if file.failure:
                raise OSError(0, file.failure)
            yield each

    return passing()
