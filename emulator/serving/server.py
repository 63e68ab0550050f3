"""Printers at work: any number on one event loop, and the control API over all of them."""

import asyncio
import threading
from collections.abc import Callable, Sequence
from contextlib import AsyncExitStack, ExitStack, closing
from functools import cache, partial
from typing import Any

from fiscalemu.emulator.config.address import Address
from fiscalemu.emulator.config.plan import Plan
from fiscalemu.emulator.core.config import ConfigError
from fiscalemu.emulator.serving.served_printer import ServedPrinter
from fiscalemu.emulator.transports.loop import LoopThread

_TURNS_TO_READ = 4  # of the loop: a new TCP client is accepted, gets its transport, and is read


class _OnDemand:
    def __init__(self, make: Callable[[], Any]) -> None:
        self._app = cache(make)

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        await self._app()(scope, receive, send)


class Server:
    """Once it is made, everything accepts input. `watch` gets each printer before any host can reach it."""

    def __init__(
        self,
        plans: Sequence[Plan],
        watch: Callable[[ServedPrinter], None] | None = None,
        *,
        http: Address | None = None,
        token: str | None = None,
        on_demand: bool = False,
    ) -> None:
        """With `on_demand`, the control API is loaded by its first request, which most runs never make."""
        self._on_demand, self._stopping = on_demand, threading.Lock()
        self._lines: LoopThread | None = None
        self.printers: list[ServedPrinter] = []
        self._stores, self._serving = ExitStack(), ExitStack()
        try:
            self._open(plans, watch, http, token)
        except BaseException:
            self.close()
            raise

    def _open(
        self,
        plans: Sequence[Plan],
        watch: Callable[[ServedPrinter], None] | None,
        http: Address | None,
        token: str | None,
    ) -> None:
        stack = self._serving
        if http:
            from fiscalemu.emulator.control.guard import check_access

            check_access(http.host, token)
        listener = stack.enter_context(http.listen()) if http else None
        self.printers = [ServedPrinter(plan, stack) for plan in plans]
        for served in self.printers:
            try:
                served.power_on()
            except ConfigError as error:
                raise ConfigError(f"{served.plan.name}: {error}" if len(plans) > 1 else str(error)) from None
            self._stores.callback(served.controller.close)
            served.open_files(stack)
            if watch:
                watch(served)
        sites = [site for served in self.printers for site in served.sites()]
        if http and listener:
            make = partial(self._control_app, http.host, token)
            sites.append((_OnDemand(make) if self._on_demand else make(), listener))
            for served in self.printers:
                served.addresses["http"] = f"http://{http.reached_at(listener)}"
        self._lines = stack.enter_context(closing(LoopThread("fiscalemu lines", self._open_lines)))
        if sites:
            from fiscalemu.emulator.transports.web import WebServer

            stack.enter_context(closing(WebServer(sites)))
        for served in self.printers:
            stack.callback(served.controller.stop)

    def _control_app(self, host: str, token: str | None) -> Any:
        from fiscalemu.emulator.control.app import control_app

        controllers = {served.plan.name: served.controller for served in self.printers}
        addresses = {served.plan.name: served.addresses for served in self.printers}
        return control_app(controllers, addresses, host=host, token=token)

    async def _open_lines(self, stack: AsyncExitStack) -> None:
        for served in self.printers:
            await served.open_lines(stack)
        stack.push_async_callback(self._settle)

    async def _settle(self) -> None:
        for _ in range(_TURNS_TO_READ):
            await asyncio.sleep(0)
        for served in self.printers:
            for settle in tuple(served.controller.settlers):
                settle()

    def settle(self) -> None:
        """Read what the hosts have written so far, and tell now of bytes that made no frame."""
        with self._stopping:
            if self._lines:
                asyncio.run_coroutine_threadsafe(self._settle(), self._lines.loop).result()

    def hurry(self) -> None:
        for served in self.printers:
            served.hurry()

    @property
    def losses(self) -> list[str]:
        """Complete once it has stopped."""
        return [loss for served in self.printers for loss in served.losses]

    @property
    def ready_line(self) -> dict[str, Any]:
        """The first printer's addresses and, if the printers have names, each one's under `printers`."""
        printers = {served.plan.name: served.addresses for served in self.printers}
        return self.printers[0].addresses | ({} if list(printers) == ["default"] else {"printers": printers})

    def stop(self) -> None:
        """Stop serving, and flush the files. The stores can still be read."""
        with self._stopping:
            self._lines = None
            self._serving.close()

    def close(self) -> None:
        with self._stores:
            self.stop()
