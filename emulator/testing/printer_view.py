"""The reading half of `VirtualPrinter`. All of it still works once the printer is closed."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import get_args

from msgspec import Struct

from fiscalemu.emulator.core.conditions import Conditions
from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.history import EVENTS_KEPT, History
from fiscalemu.emulator.core.journal import Journal
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.memory import Kind
from fiscalemu.emulator.fiscal.money import rounded
from fiscalemu.emulator.fiscal.period import Period
from fiscalemu.emulator.output.narration import framed, narrate

_DOCUMENTS_REPORTED = 3
_REJECTIONS_REPORTED = 10  # from before the last events


class Totals(Struct, frozen=True, kw_only=True):
    """A fiscal day's figures, in cents as on paper."""

    sales: Decimal
    vat: Decimal
    vat_by_rate: dict[str, Decimal]
    credits: Decimal
    credit_vat: Decimal
    issued: dict[str, int]  # documents, by series
    cancelled: dict[str, int]


def _totals(day: Period) -> Totals:
    return Totals(
        sales=rounded(day.sales.total),
        vat=rounded(day.sales.amounts.vat),
        vat_by_rate={rate: rounded(amounts.vat) for rate, amounts in day.sales.by_rate.items()},
        credits=rounded(day.credits.total),
        credit_vat=rounded(day.credits.amounts.vat),
        issued=day.issued,
        cancelled=day.cancelled,
    )


class PrinterView:
    """Lists are copies, oldest first."""

    def __init__(self, controller: Controller, history: History) -> None:
        self._controller, self._history = controller, history
        self._left_in: Path | None = None  # the state folder, once it has been let go
        self._awaited = (0, controller.first_document_id - 1)  # resets, and the last id waited for

    @contextmanager
    def _reading(self) -> Iterator[Journal]:
        with self._controller.lock:
            if self._left_in is None:
                yield self._controller.journal
            else:
                with closing(Journal.of_folder(self._left_in)) as journal:
                    yield journal

    @property
    def model(self) -> str:
        """Its full id, such as `hasar-715f-4.03`."""
        return self._controller.profile.id

    @property
    def documents(self) -> list[Document]:
        """The finished ones: closed or cancelled."""
        with self._reading() as journal:
            return journal.documents()

    @property
    def open_document(self) -> Document | None:
        with self._reading() as journal:
            return journal.open_document()

    def wait_for_document(self, kind: Kind | None = None, *, timeout: float = 10.0) -> Document:
        """The first finished document after the one last waited for, even if it is there already."""
        if kind is not None and kind not in get_args(Kind):
            raise ValueError(f"There is no kind {kind!r}. They are {', '.join(get_args(Kind))}.")
        deadline = time.monotonic() + timeout
        equal = {"kind": kind} if kind else {}
        with self._reading() as journal:
            while True:
                resets, after = self._awaited
                documents = journal.each_document(after if resets == self._history.resets else 0, **equal)
                if document := next(documents, None):
                    self._awaited = self._history.resets, document.id
                    return document
                if not self._history.printed.wait(deadline - time.monotonic()):
                    why = "".join(f" Last rejection: {last.reason}." for last in self.rejections[-1:])
                    raise TimeoutError(f"No {kind or 'document'} was finished in {timeout:g} s.{why}")

    @property
    def totals(self) -> Totals:
        """Since the last Z."""
        with self._reading() as journal:
            return _totals(journal.memory().day)

    @property
    def closed_days(self) -> dict[int, Totals]:
        """What each Z in fiscal memory recorded, by its number."""
        with self._reading() as journal:
            return {record.number: _totals(record.period) for record in journal.records("z") if record.period}

    @property
    def fiscal_memory(self) -> list[Record]:
        with self._reading() as journal:
            return journal.records()

    @property
    def exchanges(self) -> list[Exchange]:
        """The commands that ran or were rejected: at least the last 5,000."""
        with self._reading() as journal:
            return journal.exchanges()

    @property
    def rejections(self) -> list[Exchange]:
        """Every one since the start, or the last reset."""
        with self._controller.lock:
            return self._history.rejections[self._history.rejections_at_reset :]

    @property
    def warnings(self) -> list[str]:
        """Every one since the start, or the last reset, each led by its command."""
        with self._controller.lock:
            return self._history.warnings[self._history.warnings_at_reset :]

    @property
    def emulator_faults(self) -> list[Exchange]:
        """Commands that failed through no fault of the host: a bug in fiscalemu, or a full disk."""
        with self._controller.lock:
            return list(self._history.emulator_faults)

    @property
    def audit_tape(self) -> list[str]:
        with self._reading() as journal:
            documents = [*journal.each_document(), journal.open_document()]
        return [line for document in documents if document for line in document.audit_lines]

    @property
    def display(self) -> list[str] | None:
        """The rows of the customer display; None if the model has none."""
        with self._controller.lock:
            return self._controller.printer.display

    @property
    def drawer_pulses(self) -> int:
        """How many times a drawer was told to open."""
        with self._reading() as journal:
            return sum(journal.memory().drawer_pulses.values())

    @property
    def conditions(self) -> Conditions:
        return self._controller.printer.conditions

    @property
    def now(self) -> datetime:
        return self._controller.now

    def report(self) -> str:
        """The end of the conversation, with its reasons, and the last of the paper."""
        with self._reading() as journal:
            events = list(self._history.recent)
            paper = [*journal.documents(limit=_DOCUMENTS_REPORTED, newest=True), journal.open_document()]
            earlier = [each for each in self.rejections[:_REJECTIONS_REPORTED] if each not in events]
        lines = [line for each in earlier for _, line in narrate(each)]
        if len(events) == EVENTS_KEPT:
            lines.append(f"... only the last {EVENTS_KEPT} events follow")
        lines += [line for event in events for _, line in narrate(event)] or ["No command arrived."]
        lines += [line for document in paper if document for line in ("", *framed(document))]
        return "\n".join(lines)
