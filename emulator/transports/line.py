"""A link on an event loop: what every byte transport puts between its host and the printer."""

import asyncio
from collections.abc import Callable

from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.events import Event, Notice
from fiscalemu.emulator.core.frame_codec import FrameResponder
from fiscalemu.emulator.link.frames import ACK
from fiscalemu.emulator.link.link import Link
from fiscalemu.emulator.link.settings import LineSettings, mismatch

_BURST = 0.002  # seconds
_MOST_SILENCE = 0.3  # seconds; a Hasar driver waits 0.5 for a byte


class Line:
    """Make it, use it and close it on the loop's thread. `write` must not block."""

    def __init__(
        self,
        controller: Controller,
        write: Callable[[bytes], None],
        settings: Callable[[], LineSettings | None] = lambda: None,
    ) -> None:
        """`settings` gives those of the host's port, where they can be known."""
        self._controller, self._write, self._settings = controller, write, settings
        self._told: tuple[LineSettings, int, int] | None = None
        self._link = Link(FrameResponder(controller), self._on_busy)
        self._quiet_since = 0.0
        self._loop = asyncio.get_running_loop()
        self._timer: asyncio.TimerHandle | None = None
        self._closed = False
        controller.listeners.append(self._on_event)
        controller.settlers.append(self._link.settle)

    def receive(self, data: bytes) -> None:
        controller, now = self._controller, self._loop.time()
        # Within a burst, settings that cannot silence the printer are looked at once the reply has left.
        baud, looks_first = controller.baud, controller.strict or now > self._quiet_since + _BURST
        is_ack = data == ACK  # that of a change of speed may have left at either
        if looks_first and not is_ack and not self._is_heard(data, baud):
            return
        self._quiet_since = self._quiet_since if is_ack else now
        self._send(self._link.receive(data, now))
        if not (looks_first or is_ack) and baud == controller.baud:
            self._is_heard(data, baud)
        controller.rest()

    def _is_heard(self, data: bytes, baud: int) -> bool:
        controller, host = self._controller, self._settings()
        if host is None or host == (baud, 8, "N") or not host.baud:
            self._told = None
            return True
        if self._told != (news := (host, baud, controller.power_ons)):
            self._told = news
            controller.report_problem(
                "line_settings", mismatch(host, LineSettings(baud), controller.strict), data
            )
        if controller.strict:
            controller.wire.note("in", data, f"noise: it was sent at {host}")
        return not controller.strict

    @property
    def seconds_to_send(self) -> float:
        return max(0.0, self._link.sent_by - self._loop.time())

    def close(self) -> None:
        self._closed = True
        self._link.settle()
        with self._controller.lock:
            self._controller.listeners.remove(self._on_event)
        self._controller.settlers.remove(self._link.settle)
        if self._timer:
            self._timer.cancel()

    def _on_event(self, event: Event) -> None:
        # Paper may be back, or the power gone; the news can come from any thread.
        if isinstance(event, Notice):
            self._loop.call_soon_threadsafe(self._tick)

    def _on_busy(self) -> None:
        if (now := self._loop.time()) > self._quiet_since + _MOST_SILENCE:
            self._quiet_since = now
            self._write(self._link.keep_alive(now))

    def _on_timer(self) -> None:
        self._timer = None
        self._tick()

    def _tick(self) -> None:
        if not self._closed:
            self._quiet_since = self._loop.time()
            self._send(self._link.tick(self._quiet_since))

    def _send(self, data: bytes) -> None:
        if data:
            self._write(data)
        deadline = self._link.deadline
        # A timer that is early is left to fire: that is cheaper than moving it for every command.
        if (
            deadline is not None
            and not self._closed
            and (self._timer is None or deadline < self._timer.when())
        ):
            if self._timer:
                self._timer.cancel()
            self._timer = self._loop.call_at(deadline, self._on_timer)
