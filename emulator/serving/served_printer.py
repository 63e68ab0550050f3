"""One printer with its transports and the files that it writes."""

import socket
from contextlib import AsyncExitStack, ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from fiscalemu.emulator.config.address import LOOPBACK, Address
from fiscalemu.emulator.config.plan import LISTENERS, Plan
from fiscalemu.emulator.firmware import firmware_of, switch_on
from fiscalemu.emulator.transports.line import Line
from fiscalemu.emulator.transports.tcp import Raw, TcpPort
from fiscalemu.models import all_profiles, load_profile

if TYPE_CHECKING:
    from fiscalemu.emulator.output.out_folder import OutFolder
    from fiscalemu.emulator.transports.web import Site

try:
    from fiscalemu.emulator.transports.auxiliary import AuxiliaryPort
    from fiscalemu.emulator.transports.pty import Pty
    from fiscalemu.emulator.transports.pty_link import check_link

    HAS_PTY = True
except ImportError:
    HAS_PTY = False


class _Output(Protocol):
    @property
    def failure(self) -> str:
        """What it has lost, if anything."""


class ServedPrinter:
    """Closing `stack` flushes its files and frees its ports. The controller is left open, to be read."""

    def __init__(self, plan: Plan, stack: ExitStack) -> None:
        """Tries all that can be refused, so that a start that fails makes no printer and is no power-on."""
        self.plan = plan
        self._out: OutFolder | None = None
        self._outputs: list[_Output] = []
        if plan.link and not HAS_PTY:
            raise ValueError("--link needs a pty, which this system lacks. Use --tcp, --rfc2217 or --device.")
        wanted: dict[str, Address] = {key: getattr(plan, key) for key in LISTENERS if getattr(plan, key)}
        if not HAS_PTY:
            wanted.setdefault("tcp", Address(LOOPBACK, 0))
        self._sockets: dict[str, socket.socket] = {
            key: stack.enter_context(address.listen()) for key, address in wanted.items()
        }
        self.addresses = {"model": load_profile(plan.model).id, "port": ""}  # its ready line
        for key, address in wanted.items():
            reached = address.reached_at(self._sockets[key])
            self.addresses[key] = f"http://{reached}" if key == "ethernet" else str(reached)
        if plan.ethernet and not (profile := load_profile(plan.model)).ethernet:
            having = ", ".join(each.id for each in all_profiles() if each.ethernet)
            raise ValueError(f"The {profile.id} has no Ethernet port. --ethernet is for {having}.")
        if (plan.spooler or plan.spool_dir) and not firmware_of(profile := load_profile(plan.model)).spooling:
            having = ", ".join(
                dict.fromkeys(each.brand for each in all_profiles() if firmware_of(each).spooling)
            )
            raise ValueError(
                f"The {profile.id} has no spooler. --spooler and --spool-dir are for {having} models."
            )
        if plan.device:
            from fiscalemu.emulator.transports.serial_device import open_device

            self._device = stack.enter_context(open_device(plan.device))
        self._try_paths(stack)

    def _try_paths(self, stack: ExitStack) -> None:
        plan = self.plan
        if plan.out:
            from fiscalemu.emulator.output.out_files import OutFiles

            OutFiles(plan.out)
        if plan.record:
            from fiscalemu.emulator.output.recording_file import RecordingFile

            self._recording = stack.enter_context(closing(RecordingFile(plan.record)))
        if plan.spool_dir:
            from fiscalemu.emulator.transports.spooler.job_files import check_folder

            _check_own_folder(plan, plan.spool_dir)
            check_folder(plan.spool_dir)
        if link := plan.link:
            made_with_the_state = plan.state and plan.state.is_relative_to(link.parent)
            if link.parent.exists() or not made_with_the_state:
                check_link(link)

    def power_on(self) -> None:
        plan = self.plan
        self.controller = switch_on(
            plan.model,
            state=plan.state,
            clock=plan.clock,
            setup=plan.setup or "ready",
            config=plan.settings,
            strict=plan.strict,
            paced=plan.timing == "real",
        )
        self.remarks = self._remarks()

    def _remarks(self) -> list[str]:
        """What the user should hear about this start."""
        plan, remarks = self.plan, []
        if self.controller.damage:
            remarks.append(
                f"The store in {plan.state} is damaged: {self.controller.damage}. The printer is blocked, "
                "and runs on a copy; the folder is left as it is."
            )
        unused = [
            f"--{key.replace('_', '-')}" for key in ("setup", "config", "no_limits") if getattr(plan, key)
        ]
        if unused and not self.controller.is_new:
            remarks.append(
                f"{plan.state} has a printer already, which keeps its own condition and settings: "
                f"{' and '.join(unused)} can only shape a new one."
            )
        return remarks

    def open_files(self, stack: ExitStack) -> None:
        if self.plan.out:
            from fiscalemu.emulator.output.out_folder import OutFolder

            self._out = stack.enter_context(closing(OutFolder(self.controller, self.plan.out)))
            self._outputs.append(self._out)
        if self.plan.record:
            from fiscalemu.emulator.output.recorder import Recorder

            recorder = stack.enter_context(closing(Recorder(self.controller, self.plan, self._recording)))
            self.remarks += recorder.remarks
            self._outputs.append(self._recording)

    def hurry(self) -> None:
        """Give up the images that are not drawn soon. From any thread."""
        if self._out:
            self._out.hurry()

    @property
    def losses(self) -> list[str]:
        """What it was told to keep, and did not."""
        return [output.failure for output in (*self._outputs, self.controller.store) if output.failure]

    def sites(self) -> list["Site"]:
        if "ethernet" not in self._sockets:
            return []
        from fiscalemu.emulator.transports.ethernet import ethernet_app

        return [(ethernet_app(self.controller), self._sockets["ethernet"])]

    async def open_lines(self, stack: AsyncExitStack) -> None:
        """On the loop's thread."""
        if HAS_PTY:
            self._open_ptys(stack)
        else:
            self.addresses["port"] = f"socket://{self.addresses['tcp']}"
        if "tcp" in self._sockets:
            await self._open_tcp(stack, "tcp", Raw)
        if "rfc2217" in self._sockets:
            from fiscalemu.emulator.transports.rfc2217 import Telnet

            await self._open_tcp(stack, "rfc2217", Telnet)
        if self.plan.device:
            from fiscalemu.emulator.transports.serial_device import SerialDevice

            stack.enter_context(closing(SerialDevice(self.controller, self._device)))
            self.addresses["device"] = self.plan.device
        if self.plan.spooler or self.plan.spool_dir:
            await self._open_spooler(stack)

    async def _open_spooler(self, stack: AsyncExitStack) -> None:
        from fiscalemu.emulator.transports.spooler.driver import Driver
        from fiscalemu.emulator.transports.spooler.folder import SpoolFolder
        from fiscalemu.emulator.transports.spooler.network import SpoolerPort

        driver = stack.enter_context(closing(Driver(self.controller)))
        if self.plan.spool_dir and (spooling := self.controller.family.spooling):
            folder = SpoolFolder(driver, spooling, self.plan.spool_dir)
            await folder.open()
            stack.push_async_callback(folder.close)
            self._outputs.append(folder)
            self.addresses["spool_dir"] = str(self.plan.spool_dir.absolute())
        if "spooler" in self._sockets:
            port = SpoolerPort(driver)
            await port.open(self._sockets["spooler"])
            stack.push_async_callback(port.close)

    def _open_ptys(self, stack: AsyncExitStack) -> None:
        line = stack.enter_context(
            closing(Line(self.controller, lambda data: pty.write(data), lambda: pty.settings()))
        )
        pty: Pty = stack.enter_context(closing(Pty(line.receive, self.plan.link, self.controller.baud)))
        self.addresses["port"] = pty.path
        if self.plan.link:
            self.addresses["link"] = str(self.plan.link.absolute())
        if self.controller.profile.auxiliary_port:
            self.addresses["aux_port"] = stack.enter_context(closing(AuxiliaryPort(self.controller))).path

    async def _open_tcp(self, stack: AsyncExitStack, key: str, wrapping: type[Raw]) -> None:
        port = TcpPort(self.controller, wrapping)
        await port.open(self._sockets[key])
        stack.push_async_callback(port.close)


def _check_own_folder(plan: Plan, spool: Path) -> None:
    """Every file in it would be taken for a job, and deleted."""
    for key, folder in {
        "state": plan.state,
        "out": plan.out,
        "record": plan.record and plan.record.parent,
    }.items():
        if folder and folder.resolve() == spool.resolve():
            raise ValueError(f"The spool folder {spool} is also used by --{key}. Give it one of its own.")
