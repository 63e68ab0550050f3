"""A fiscal printer for a test, in the test's own process."""

import warnings
import weakref
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from os import PathLike
from typing import Any, Literal, Self

from fiscalemu.emulator.config.files import make_plan
from fiscalemu.emulator.config.plan import SERVING_OPTIONS, Timing
from fiscalemu.emulator.config.values import read_table
from fiscalemu.emulator.core.aiming import aim
from fiscalemu.emulator.core.clock import checked_time
from fiscalemu.emulator.core.config import Config
from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.history import History
from fiscalemu.emulator.core.isolation import isolated
from fiscalemu.emulator.core.setups import Setup
from fiscalemu.emulator.fiscal.precision import with_own_decimals
from fiscalemu.emulator.link.faults import Fault, FaultKind
from fiscalemu.emulator.serving.served_printer import ServedPrinter
from fiscalemu.emulator.serving.server import Server
from fiscalemu.emulator.testing.printer_view import PrinterView
from fiscalemu.emulator.testing.scopes import ArmedFault, ChangedConditions
from fiscalemu.emulator.transcripts.notation import parse_either
from fiscalemu.fiscal_memory.rows import StoreError

AnyPath = str | PathLike[str]


@with_own_decimals
def _start(
    options: dict[str, Any], config: object, watch: Callable[[ServedPrinter], None], token: str | None
) -> Server:
    given = read_table(options, SERVING_OPTIONS)
    address = given.pop("http", None)
    return Server([make_plan(given, config)], watch, http=address, token=token)


class VirtualPrinter(PrinterView):
    """Serves from its own thread, from when it is made until it is closed. Safe to use from any thread.

    The options are those of `fiscalemu serve`. `config` is a `Config`, a mapping of its shape, or a file.
    """

    def __init__(
        self,
        model: str | None = None,
        *,
        clock: datetime | str | None = None,
        setup: Setup | None = None,
        config: Config | Mapping[str, Any] | AnyPath | None = None,
        no_limits: bool | None = None,
        strict: bool | None = None,
        timing: Timing | None = None,
        state: AnyPath | None = None,
        out: AnyPath | None = None,
        record: AnyPath | None = None,
        link: AnyPath | None = None,
        tcp: int | str | None = None,
        rfc2217: int | str | None = None,
        ethernet: int | str | None = None,
        device: str | None = None,
        http: int | str | None = None,
        token: str | None = None,
        spooler: int | str | None = None,
        spool_dir: AnyPath | None = None,
    ) -> None:
        options = dict(  # noqa: C408
            model=model,
            clock=clock,
            setup=setup,
            no_limits=no_limits,
            strict=strict,
            timing=timing,
            state=state,
            out=out,
            record=record,
            link=link,
            tcp=tcp,
            rfc2217=rfc2217,
            ethernet=ethernet,
            device=device,
            http=http,
            spooler=spooler,
            spool_dir=spool_dir,
        )
        histories: list[History] = []
        self._server = _start(
            options, config, lambda served: histories.append(History(served.controller)), token
        )
        (self._served,) = self._server.printers
        self._closed = False
        self._folder = self._served.plan.state and self._served.plan.state.absolute()
        super().__init__(self._served.controller, histories[0], self._server.settle)
        try:
            for remark in self._served.remarks:
                warnings.warn(remark, stacklevel=2)
        except Warning:
            self.close()
            raise

    def close(self) -> None:
        """Stop serving, flush the files and free the ports. What it printed can still be read."""
        for loss in self._stop():
            warnings.warn(loss, stacklevel=2)

    @isolated
    def _stop(self) -> list[str]:
        """Returns what was lost."""
        if self._closed:
            return []
        self._closed = True
        self._server.stop()
        losses = self._server.losses
        if self._folder:
            with self._controller.lock:
                self._left_in = self._folder
                self._controller.close()
        else:
            weakref.finalize(self, self._controller.close)
        return losses

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        """A failed assertion takes the report with it, as a note."""
        self.close()
        if isinstance(error, AssertionError):
            self._add_report(error)

    def _add_report(self, error: BaseException) -> None:
        with suppress(StoreError):
            error.add_note(f"\nfiscal printer {self.model}:\n{self.report()}")

    def __repr__(self) -> str:
        return f"<VirtualPrinter {self.model} {'closed' if self._closed else f'on {self.port}'}>"

    # Where it is

    @property
    def port(self) -> str:
        """The pty's path. On a system without ptys, a `socket://` URL for pyserial."""
        return self._served.addresses["port"]

    @property
    def aux_port(self) -> str:
        has_one = self._controller.profile.auxiliary_port
        return self._address(
            "aux_port", "it needs a pty, which this system lacks" if has_one else "it has no auxiliary port"
        )

    @property
    def tcp(self) -> str:
        """As `host:port`."""
        return self._address("tcp")

    @property
    def rfc2217(self) -> str:
        """As `host:port`."""
        return self._address("rfc2217")

    @property
    def ethernet(self) -> str:
        """The root URL of the printer's own web service."""
        return self._address("ethernet")

    @property
    def spooler(self) -> str:
        """As `host:port`."""
        return self._address("spooler")

    @property
    def http(self) -> str:
        """The URL of the control API and the inspector."""
        return self._address("http")

    def _address(self, key: str, why: str = "") -> str:
        if key not in self._served.addresses:
            raise AttributeError(f"This {self.model} has no {key}: {why or f'start it with {key}=0'}.")
        return self._served.addresses[key]

    # What can be done to it

    def _running(self) -> Controller:
        if self._closed:
            raise RuntimeError("The printer is closed.")
        return self._controller

    @isolated
    def send(self, command: str, *more: str) -> Exchange:
        """Run commands written as `40|T|T`. Returns the first that is rejected, or else the last.

        They do not travel by the line, so they disturb no driver on it, and no fault strikes them.
        """
        controller = self._running()
        for request in [parse_either(text) for text in (command, *more)]:
            exchange = controller.run_by_hand(request)
            if not exchange.accepted:
                break
        return exchange

    def set_conditions(self, **changes: bool) -> ChangedConditions:
        """Such as `paper_out=True`. At once, and until the end of the block if used in a `with`."""
        return ChangedConditions(self._running(), changes)

    def fault(
        self,
        kind: FaultKind,
        opcode: int | str | None = None,
        *,
        times: int | None = 1,
        seconds: float = 2.0,
        when: Literal["before", "after"] = "after",
        at: int | None = None,
        reload: bool = False,
    ) -> ArmedFault:
        """Arm a fault for the next `times` commands that fit `opcode`: `0x45`, `"45"`, a name, or any.

        `at` makes it wait for the Nth of those. `times=None` is until it is removed, as at the end of a
        `with`. `seconds` is how long the trouble lasts. `when` puts a `power_cut` or a `cable_pulled` before
        or after the command is committed. With `reload`, paper that ends is loaded after `seconds`.
        """
        controller = self._running()
        code, name = aim(controller.family, controller.profile, opcode)
        fault = Fault(kind, code, times, seconds, when, at=at, name=name, reload=reload)
        return ArmedFault(controller.faults, fault)

    def clear_faults(self) -> None:
        self._running().faults.clear()

    @isolated
    def block(self, code: int | None = None) -> None:
        """Fail a self-check. `code` is for SAM4S, which numbers its blocks."""
        self._running().block(code)

    @isolated
    def power_cycle(self) -> None:
        self._running().power_cycle()

    @isolated
    def reset(self) -> None:
        """Become a new printer again, on the same ports. Refused with `state`."""
        self._running().reset()

    @isolated
    def set_clock(self, to: datetime | str) -> None:
        self._running().set_clock(checked_time(to))

    @isolated
    def advance_clock(self, by: timedelta | float) -> None:
        """A number is seconds."""
        self._running().advance_clock(by.total_seconds() if isinstance(by, timedelta) else by)
