"""Printers at work: any number on one event loop, and the control API over all of them."""

from collections.abc import Callable, Sequence
from contextlib import AsyncExitStack, ExitStack, closing
from typing import Any

from fiscalemu.emulator.config.address import Address
from fiscalemu.emulator.config.plan import Plan
from fiscalemu.emulator.core.config import ConfigError
from fiscalemu.emulator.serving.served_printer import ServedPrinter
from fiscalemu.emulator.transports.loop import LoopThread


class Server:
    """Once it is made, everything accepts input. `watch` gets each printer before any host can reach it."""

    def __init__(
        self,
        plans: Sequence[Plan],
        watch: Callable[[ServedPrinter], None] | None = None,
        *,
        http: Address | None = None,
        token: str | None = None,
    ) -> None:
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
            sites.append((self._control_app(http.host, token), listener))
            for served in self.printers:
                served.addresses["http"] = f"http://{http.reached_at(listener)}"
        stack.enter_context(closing(LoopThread("fiscalemu lines", self._open_lines)))
        if sites:
            from fiscalemu.emulator.transports.web import WebServer

            stack.enter_context(closing(WebServer(sites)))

    def _control_app(self, host: str, token: str | None) -> Any:
        from fiscalemu.emulator.control.app import control_app

        controllers = {served.plan.name: served.controller for served in self.printers}
        addresses = {served.plan.name: served.addresses for served in self.printers}
        return control_app(controllers, addresses, host=host, token=token)

    async def _open_lines(self, stack: AsyncExitStack) -> None:
        for served in self.printers:
            await served.open_lines(stack)

    @property
    def ready_line(self) -> dict[str, Any]:
        """The first printer's addresses and, if the printers have names, each one's under `printers`."""
        printers = {served.plan.name: served.addresses for served in self.printers}
        return self.printers[0].addresses | ({} if list(printers) == ["default"] else {"printers": printers})

    def stop(self) -> None:
        """Stop serving, and flush the files. The stores can still be read."""
        self._serving.close()

    def close(self) -> None:
        with self._stores:
            self.stop()
