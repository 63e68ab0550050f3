"""The command that `run` and `attach` run."""

import signal
import subprocess
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress

import typer

from fiscalemu.emulator.cli.signals import Signals
from fiscalemu.emulator.core.real_time import monotonic, sleep
from fiscalemu.emulator.transports import processes

_GRACE_SECONDS = 2.0


class Child:
    """Until it is closed, signals go to the command. After its end, a second one calls `hurry`."""

    def __init__(self) -> None:
        self.hurry: Callable[[], None] = lambda: None
        self._process: subprocess.Popen[bytes] | None = None
        self._caught: list[int] = []
        self._family: set[int] = set()  # what the command had started when a signal came
        self._signals = Signals(self._pass_on, senders=True)

    def _pass_on(self, number: int, told_already: bool) -> None:
        self._caught.append(number)
        if (process := self._process) is None:
            return
        if process.returncode is not None:
            if len(self._caught) > 1:
                self.hurry()
            return
        self._family |= processes.descendants(process.pid)
        if not told_already:
            with suppress(OSError):
                process.send_signal(number)

    def run(self, command: list[str], environment: dict[str, str], ports: Mapping[str, str]) -> int:
        """Returns the exit code that a shell would give."""
        if self._caught:
            return 128 + self._caught[0]
        try:
            self._process = processes.start(command, environment, ports, preexec_fn=self._preparation())
        except OSError as error:
            typer.echo(f"fiscalemu: {command[0]} cannot be run: {error.strerror}.", err=True)
            return 127 if isinstance(error, FileNotFoundError) else 126
        if self._caught:
            self._pass_on(self._caught.pop(), False)
        code = self._process.wait()
        self._end_family()
        return processes.shell_code(code)

    def _preparation(self) -> Callable[[], None] | None:
        if sys.platform != "linux":
            return None
        from fiscalemu.emulator.transports.named_port.kernel import die_with_parent

        def prepare() -> None:
            self._signals.unblock()
            die_with_parent()

        return prepare

    def _end_family(self) -> None:
        """A shell that a signal ends leaves its children running."""
        if sys.platform == "linux":
            deadline = monotonic() + _GRACE_SECONDS
            processes.signal_all(set(filter(processes.is_running, self._family)), signal.SIGTERM)
            while (left := set(filter(processes.is_running, self._family))) and monotonic() < deadline:
                sleep(0.01)
            processes.signal_all(left, signal.SIGKILL)

    def close(self) -> None:
        self._signals.close()
