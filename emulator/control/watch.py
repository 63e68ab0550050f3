"""What the API keeps beside a printer: its notices, ids for its faults, and who waits for a change."""

import asyncio
import secrets
from collections import deque
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from itertools import count
from typing import Annotated, Any, TypeVar

from fastapi import Depends, HTTPException, Path, Request

from fiscalemu.emulator.control.responses import Notice
from fiscalemu.emulator.core import controller as core
from fiscalemu.emulator.core import events
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.link.faults import Fault

T = TypeVar("T")
NOTICES_KEPT = 500
WATCHES = "fiscalemu.watches"  # the key of a request's scope that has them, by name
_DEFAULT: dict[str, Any] = {"A single printer": {"value": "default"}}


class Watch:
    """Its attributes are guarded by the controller's lock."""

    def __init__(
        self, name: str, controller: core.Controller, addresses: Mapping[str, Mapping[str, str]]
    ) -> None:
        self.name, self.controller, self._addresses = name, controller, addresses
        self._events = 0
        self._waiting: deque[asyncio.Future[None]] = deque()
        self._fault_ids: dict[Fault, int] = {}
        self._fault_count = count(1)
        with controller.lock:
            self._begin_run()
            controller.listeners.append(self._on_event)

    def _begin_run(self) -> None:
        self.run = secrets.token_hex(8)
        self.notices: deque[Notice] = deque(maxlen=NOTICES_KEPT)
        self.last_notice_id = 0
        self._printer = self.controller.printer
        self.last_exchange_id = self.controller.store.last_exchange_id()

    @property
    def revision(self) -> str:
        return f"{self.run}.{self._events}"

    @property
    def addresses(self) -> dict[str, str]:
        return dict(self._addresses.get(self.name, {}))

    def _on_event(self, event: events.Event) -> None:
        if isinstance(event, Exchange):
            self.last_exchange_id = event.id
        elif isinstance(event, events.Notice):
            if self._printer is not self.controller.printer:  # a reset: ids start again
                self._begin_run()
            self.last_notice_id += 1
            notice = Notice(
                id=self.last_notice_id,
                at=self.controller.now,
                after_exchange=self.last_exchange_id,
                message=event.message,
                problem=event.problem.kind if event.problem else None,
                text=event.problem.text if event.problem else "",
            )
            self.notices.append(notice)
        self._events += 1
        # Waiters come and go without the lock, so that the event loop never waits for a command.
        with suppress(IndexError):
            while self._waiting:
                change = self._waiting.popleft()
                with suppress(RuntimeError):  # its loop has closed
                    change.get_loop().call_soon_threadsafe(_settle, change)

    async def until(self, look: Callable[[], Awaitable[T]], seconds: float, request: Request) -> T:
        """Look after each change, until something is found, the time is up or the client leaves."""
        loop = asyncio.get_running_loop()
        deadline = loop.time() + seconds
        gone = asyncio.ensure_future(_disconnection(request))
        try:
            while True:
                change: asyncio.Future[None] = loop.create_future()
                self._waiting.append(change)
                try:
                    found = await look()
                    if found or gone.done() or loop.time() >= deadline:
                        return found
                    await asyncio.wait(
                        (change, gone), timeout=deadline - loop.time(), return_when=asyncio.FIRST_COMPLETED
                    )
                finally:
                    with suppress(ValueError, IndexError):
                        self._waiting.remove(change)
        finally:
            gone.cancel()

    def arm(self, fault: Fault) -> int:
        with self.controller.lock:
            self.faults()  # older ones get their ids first
            self._fault_ids[fault] = number = next(self._fault_count)
            self.controller.faults.add(fault)
            return number

    def faults(self) -> dict[int, Fault]:
        """The armed faults by id, however they were armed."""
        with self.controller.lock:
            self._fault_ids = {
                fault: self._fault_ids.get(fault) or next(self._fault_count)
                for fault in self.controller.faults.armed
            }
            return {number: fault for fault, number in self._fault_ids.items()}


def _settle(change: asyncio.Future[None]) -> None:
    change.set_result(None)


async def _disconnection(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass


async def _named(
    request: Request,
    name: Annotated[str, Path(description="A single printer is named `default`.", openapi_examples=_DEFAULT)],
) -> Watch:
    watches: dict[str, Watch] = request.scope[WATCHES]
    if name not in watches:
        raise HTTPException(404, f"There is no printer {name!r}. The printers are {', '.join(watches)}.")
    return watches[name]


Watched = Annotated[Watch, Depends(_named)]
