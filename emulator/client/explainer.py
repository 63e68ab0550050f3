"""Playing a shop's log on a new printer."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from typing import NamedTuple

from msgspec import structs

from fiscalemu.emulator.client.comparison import DOCUMENT_OPEN, as_words, difference
from fiscalemu.emulator.client.logs.entries import Logged
from fiscalemu.emulator.config.plan import Plan
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.rejection import Blame
from fiscalemu.emulator.firmware import switch_on
from fiscalemu.emulator.transcripts.cases import START
from fiscalemu.models import all_profiles, load_profile

COMMANDS_RANKED = 500
_TIDY_EVERY, _DOCUMENTS_KEPT, _LONGEST_DOCUMENT = 2000, 500, 100_000  # commands, documents, lines
_BLAMED = 0x0078


class Played(NamedTuple):
    logged: Logged
    exchange: Exchange | None  # None for a damaged frame
    excuse: str = ""  # why its rejection does not count
    difference: str = ""  # from the hardware's reply
    renewed: bool = False  # the printer was made new after it

    @property
    def reason(self) -> str:
        """Of a rejection that counts."""
        if self.exchange is None:
            return f"The frame would get NAK: {self.logged.damage}"
        return "" if self.excuse else self.exchange.reason or ""


class Explainer:
    """`from_the_start`: the log cannot begin in the middle of a sale."""

    def __init__(self, plan: Plan, *, from_the_start: bool) -> None:
        self.controller = switch_on(
            plan.model,
            clock=plan.clock or START,
            setup=plan.setup or "ready",
            config=plan.settings,
            strict=plan.strict,
        )
        self._in_an_unseen_document = not from_the_start

    def close(self) -> None:
        self.controller.close()

    def play(self, entries: Iterable[Logged]) -> Iterator[Played]:
        for count, entry in enumerate(entries, 1):
            played = self._play(entry)
            if played.renewed or (not count % _TIDY_EVERY and self._is_too_full()):
                self.controller.reset()
                played = played._replace(renewed=True)
            yield played

    def _play(self, entry: Logged) -> Played:
        controller = self.controller
        if entry.request is None:
            return Played(entry, None)
        response = controller.execute(entry.request)
        exchange, is_open = response.exchange, controller.printer.memory.document is not None
        theirs = as_words(controller.family, entry.reply) if entry.reply else None
        excuse = exchange.excuse
        if not exchange.accepted and int(exchange.reply[1], 16) & _BLAMED & ~0x08 == Blame.WRONG_STATE:
            if self._in_an_unseen_document and not (theirs and int(theirs[1], 16) & Blame.WRONG_STATE):
                self._in_an_unseen_document = not (theirs and not int(theirs[1], 16) & DOCUMENT_OPEN)
                return Played(entry, exchange, excuse or "the log begins in the middle of a document")
            excuse = excuse or ("the driver ignores its errors" if entry.errors_ignored else "")
        if self._in_an_unseen_document and not is_open and theirs and int(theirs[1], 16) & DOCUMENT_OPEN:
            return Played(entry, exchange, excuse)
        self._in_an_unseen_document &= not exchange.documents and not theirs
        if not (entry.reply and theirs):
            return Played(entry, exchange, excuse)
        # Or one disagreement would spoil all that follows.
        astray = (
            is_open
            and not int(theirs[1], 16) & DOCUMENT_OPEN
            and bool(int(exchange.reply[1], 16) & DOCUMENT_OPEN)
        )
        return Played(
            entry,
            exchange,
            excuse,
            difference(controller.family, controller.profile, response, entry.reply),
            astray,
        )

    def _is_too_full(self) -> bool:
        printer = self.controller.printer
        self.controller.store.forget_documents(printer.last_document_id - _DOCUMENTS_KEPT)
        old = printer.lifecycle.closes > printer.profile.capacity // 2 and printer.memory.document is None
        return old or len(printer.log.lines) > _LONGEST_DOCUMENT


class Fit(NamedTuple):
    """The lower, the better."""

    disagreements: int
    rejections: int
    model: str


def rank_models(plan: Plan, entries: Sequence[Logged], *, from_the_start: bool) -> list[Fit]:
    """Best first. Among equals, the plan's model leads."""
    fits = []
    for model in dict.fromkeys([load_profile(plan.model).id, *(profile.id for profile in all_profiles())]):
        # A config's headers and series are one model's.
        own = (
            plan if model == load_profile(plan.model).id else structs.replace(plan, model=model, config=None)
        )
        with closing(Explainer(own, from_the_start=from_the_start)) as explainer:
            played = list(explainer.play(entries))
        fits.append(
            Fit(
                sum(bool(each.difference) for each in played),
                sum(bool(each.reason) for each in played),
                model,
            )
        )
    return sorted(fits, key=lambda fit: fit[:2])
