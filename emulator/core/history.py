"""What a test judges a run by, kept apart from the journal, which forgets old exchanges."""

from collections import deque
from collections.abc import Callable

from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.events import Event, Notice
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.problems import Problem

EVENTS_KEPT = 200


class History:
    """Its attributes are guarded by the controller's lock. Its lists outlast a reset."""

    def __init__(self, controller: Controller) -> None:
        self.rejections: list[Exchange] = []
        self.warnings: list[str] = []
        self.emulator_faults: list[Exchange] = []
        self.recent: deque[Event] = deque(maxlen=EVENTS_KEPT)  # without the documents
        self._problems, self._lock = controller.problems, controller.lock
        self.resets = 0
        self.rejections_at_reset = self.warnings_at_reset = 0
        self.waiters: list[Callable[[], None]] = []  # each is called when a document is finished
        controller.listeners.append(self._on_event)

    @property
    def problems(self) -> list[Problem]:
        with self._lock:
            return self._problems.all

    def _on_event(self, event: Event) -> None:
        if isinstance(event, Document):
            for wake in tuple(self.waiters):
                wake()
            return
        self.recent.append(event)
        if isinstance(event, Exchange):
            if not event.accepted:
                self.rejections.append(event)
            if event.emulator_fault:
                self.emulator_faults.append(event)
            for warning in event.warnings:
                self.warnings.append(f"{event.title}: {warning}")
        elif isinstance(event, Notice) and event.problem and event.problem.kind == "line_settings":
            self.warnings.append(event.message)
        elif isinstance(event, Notice) and event.step == "reset":
            self.rejections_at_reset, self.warnings_at_reset = len(self.rejections), len(self.warnings)
            self.resets += 1
