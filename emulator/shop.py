"""Printers at work: any number on one event loop, and the control API over all of them."""

from collections.abc import Callable, Sequence
from contextlib import AsyncExitStack, ExitStack, closing
from typing import Any

from fiscalemu.emulator.core.config import ConfigError
from fiscalemu.emulator.lane import Lane
from fiscalemu.emulator.plan import Plan
from fiscalemu.emulator.transports.address import Address
from fiscalemu.emulator.transports.loop import LoopThread


class Shop:
    """Once it is made, everything accepts input. `watch` gets each lane before any host can reach it."""

    def __init__(
        self, plans: Sequence[Plan], watch: Callable[[Lane], None] | None = None, *,
        http: Address | None = None, token: str | None = None,
    ) -> None:  # fmt: skip
        self.lanes: list[Lane] = []
        self._stores, self._serving = ExitStack(), ExitStack()
        try:
            self._open(plans, watch, http, token)
        except BaseException:
            self.close()
            raise

    def _open(
        self, plans: Sequence[Plan], watch: Callable[[Lane], None] | None, http: Address | None,
        token: str | None,
    ) -> None:  # fmt: skip
        stack = self._serving
        if http:
            from fiscalemu.emulator.control.guard import check_access

            check_access(http.host, token)
        listener = stack.enter_context(http.listen()) if http else None
        self.lanes = [Lane(plan, stack) for plan in plans]
        for lane in self.lanes:
            try:
                lane.power_on()
            except ConfigError as error:
                raise ConfigError(f"{lane.plan.name}: {error}" if len(plans) > 1 else str(error)) from None
            self._stores.callback(lane.controller.close)
            lane.open_files(stack)
            if watch:
                watch(lane)
        sites = [site for lane in self.lanes for site in lane.sites()]
        if http and listener:
            sites.append((self._control_app(http.host, token), listener))
            for lane in self.lanes:
                lane.addresses["http"] = f"http://{http.reached_at(listener)}"
        stack.enter_context(closing(LoopThread("fiscalemu lines", self._open_lines)))
        if sites:
            from fiscalemu.emulator.transports.web import WebServer

            stack.enter_context(closing(WebServer(sites)))

    def _control_app(self, host: str, token: str | None) -> Any:
        from fiscalemu.emulator.control.app import control_app

        controllers = {lane.plan.name: lane.controller for lane in self.lanes}
        addresses = {lane.plan.name: lane.addresses for lane in self.lanes}
        return control_app(controllers, addresses, host=host, token=token)

    async def _open_lines(self, stack: AsyncExitStack) -> None:
        for lane in self.lanes:
            await lane.open_lines(stack)

    @property
    def ready_line(self) -> dict[str, Any]:
        """The first printer's addresses and, if the printers have names, each one's under `printers`."""
        printers = {lane.plan.name: lane.addresses for lane in self.lanes}
        return self.lanes[0].addresses | ({} if list(printers) == ["default"] else {"printers": printers})

    def stop(self) -> None:
        """Stop serving, and flush the files. The stores can still be read."""
        self._serving.close()

    def close(self) -> None:
        with self._stores:
            self.stop()
