"""The reading half of `VirtualPrinter`. All of it still works once the printer is closed."""

import asyncio
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import datetime
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import get_args

from msgspec import Struct

from fiscalemu.emulator.core.conditions import Conditions
from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.history import History
from fiscalemu.emulator.core.isolation import isolated
from fiscalemu.emulator.core.journal import Journal
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.memory import Kind
from fiscalemu.emulator.core.problems import Problem
from fiscalemu.emulator.core.real_time import monotonic
from fiscalemu.emulator.core.wire import WireEvent
from fiscalemu.emulator.fiscal.money import rounded
from fiscalemu.emulator.fiscal.period import Period
from fiscalemu.emulator.testing.report import DOCUMENTS_REPORTED, write_report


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

    def __init__(self, controller: Controller, history: History, settle: Callable[[], None]) -> None:
        self._controller, self._history, self._settle = controller, history, settle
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
    @isolated
    def documents(self) -> list[Document]:
        """The finished ones: closed or cancelled."""
        with self._reading() as journal:
            return journal.documents()

    @property
    @isolated
    def open_document(self) -> Document | None:
        with self._reading() as journal:
            return journal.open_document()

    def wait_for_document(self, kind: Kind | None = None, *, timeout: float = 10.0) -> Document:
        """The first finished document after the one last waited for, even if it is there already."""
        deadline, woken = monotonic() + timeout, threading.Event()
        with self._waking(kind, woken.set):
            while (document := self._next_document(kind)) is None:
                if not woken.wait(deadline - monotonic()):
                    raise self._timed_out(kind, timeout)
                woken.clear()
        return document

    async def wait_for_document_async(self, kind: Kind | None = None, *, timeout: float = 10.0) -> Document:
        """`wait_for_document`, for a till that runs on the test's own asyncio loop."""
        loop, woken = asyncio.get_running_loop(), asyncio.Event()
        deadline = monotonic() + timeout

        def wake() -> None:
            with suppress(RuntimeError):  # the loop has closed
                loop.call_soon_threadsafe(woken.set)

        timer = threading.Timer(timeout, wake)  # the loop's own clock may be frozen
        timer.daemon = True
        with self._waking(kind, wake), ExitStack() as stack:
            timer.start()
            stack.callback(timer.cancel)
            while (document := self._next_document(kind)) is None:
                if monotonic() >= deadline or not timer.is_alive():
                    raise self._timed_out(kind, timeout)
                await woken.wait()
                woken.clear()
        return document

    @contextmanager
    def _waking(self, kind: Kind | None, wake: Callable[[], None]) -> Iterator[None]:
        if kind is not None and kind not in get_args(Kind):
            raise ValueError(f"There is no kind {kind!r}. They are {', '.join(get_args(Kind))}.")
        self._history.waiters.append(wake)
        try:
            yield
        finally:
            self._history.waiters.remove(wake)

    @isolated
    def _next_document(self, kind: Kind | None) -> Document | None:
        equal = {"kind": kind} if kind else {}
        with self._reading() as journal:
            resets, after = self._awaited
            documents = journal.each_document(after if resets == self._history.resets else 0, **equal)
            if document := next(documents, None):
                self._awaited = self._history.resets, document.id
        return document

    def _timed_out(self, kind: Kind | None, timeout: float) -> TimeoutError:
        why = "".join(f" Last rejection: {last.reason}." for last in self.rejections[-1:]) or "".join(
            f" Last problem: {last}" for last in self.problems[-1:]
        )
        return TimeoutError(f"No {kind or 'document'} was finished in {timeout:g} s.{why}")

    @isolated
    def says(self, text: str) -> bool:
        """Whether any document, the open one too, says it. See `Document.says`."""
        with self._reading() as journal:
            documents = chain(journal.each_document(), [journal.open_document()])
            return any(document.says(text) for document in documents if document)

    @property
    @isolated
    def totals(self) -> Totals:
        """Since the last Z."""
        with self._reading() as journal:
            return _totals(journal.memory().day)

    @property
    @isolated
    def closed_days(self) -> dict[int, Totals]:
        """What each Z in fiscal memory recorded, by its number."""
        with self._reading() as journal:
            return {record.number: _totals(record.period) for record in journal.records("z") if record.period}

    @property
    @isolated
    def fiscal_memory(self) -> list[Record]:
        with self._reading() as journal:
            return journal.records()

    @property
    @isolated
    def exchanges(self) -> list[Exchange]:
        """The commands that ran or were rejected: at least the last 5,000."""
        with self._reading() as journal:
            return journal.exchanges()

    @property
    @isolated
    def problems(self) -> list[Problem]:
        """The host's mistakes since the start, or the last reset: from stray bytes to rejections."""
        self._settle()
        with self._controller.lock:
            return self._controller.problems.since_reset

    @property
    @isolated
    def wire(self) -> list[WireEvent]:
        """The last 2,000 frames, signals and bodies, in both directions."""
        self._settle()
        return self._controller.wire.events()

    @property
    @isolated
    def rejections(self) -> list[Exchange]:
        """Every one since the start, or the last reset."""
        with self._controller.lock:
            return self._history.rejections[self._history.rejections_at_reset :]

    @property
    @isolated
    def warnings(self) -> list[str]:
        """Every one since the start, or the last reset, each led by its command."""
        self._settle()
        with self._controller.lock:
            return self._history.warnings[self._history.warnings_at_reset :]

    @property
    @isolated
    def emulator_faults(self) -> list[Exchange]:
        """Commands that failed through no fault of the host: a bug in fiscalemu, or a full disk."""
        with self._controller.lock:
            return list(self._history.emulator_faults)

    @property
    @isolated
    def audit_tape(self) -> list[str]:
        with self._reading() as journal:
            documents = [*journal.each_document(), journal.open_document()]
        return [line for document in documents if document for line in document.audit_lines]

    @property
    @isolated
    def display(self) -> list[str] | None:
        """The rows of the customer display; None if the model has none."""
        with self._controller.lock:
            return self._controller.printer.display

    @property
    @isolated
    def drawer_pulses(self) -> int:
        """How many times a drawer was told to open."""
        with self._reading() as journal:
            return sum(journal.memory().drawer_pulses.values())

    @property
    def conditions(self) -> Conditions:
        return self._controller.printer.conditions

    @property
    @isolated
    def now(self) -> datetime:
        return self._controller.now

    @isolated
    def report(self) -> str:
        """The host's mistakes, the end of the conversation, and the last of the paper. It is bounded."""
        problems = self.problems
        with self._reading() as journal:
            events = list(self._history.recent)
            paper = [*journal.documents(limit=DOCUMENTS_REPORTED, newest=True), journal.open_document()]
            wire = self._controller.wire.events()
        return write_report(problems, self.rejections, events, wire, [each for each in paper if each])
