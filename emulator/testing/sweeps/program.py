"""A sweep over a command line."""

import os
import shlex
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from msgspec import Struct, structs

from fiscalemu.emulator.config.address import Address
from fiscalemu.emulator.config.plan import LISTENERS, Plan
from fiscalemu.emulator.link.faults import USUAL_SECONDS
from fiscalemu.emulator.serving.server import Server
from fiscalemu.emulator.testing.sweeps.subjects import Attempt, Ending, Subject
from fiscalemu.emulator.transports import processes

_SHELL = ["cmd", "/c"] if os.name == "nt" else ["sh", "-c"]
_OUTPUT_READ = 2000  # bytes at its end


class Invocation(Struct, frozen=True, kw_only=True):
    command: Sequence[str]
    then: str | None  # a line for the shell
    names: Sequence[str]  # of --as
    http: Address
    token: str | None
    run: Sequence[str]  # `fiscalemu run` and its options


class Program(Subject):
    def __init__(self, plan: Plan, invocation: Invocation, timeout: float) -> None:
        self._plan, self.invocation, self.timeout = plan, invocation, timeout
        self.recovers = invocation.then is not None
        self._running: set[subprocess.Popen[bytes]] = set()
        self._stopped = False

    @property
    def runs_alone(self) -> bool:
        """Its printer is at a place that only one can have at a time."""
        plan = self._plan
        addresses = [self.invocation.http, *(getattr(plan, key) for key in LISTENERS)]
        return bool(
            plan.link or plan.device or plan.spool_dir or any(each and each.port for each in addresses)
        )

    @contextmanager
    def attempt(self, label: str) -> Iterator[Attempt]:
        with tempfile.TemporaryDirectory(prefix="fiscalemu-trial-", ignore_cleanup_errors=True) as name:
            plan, invocation = self._plan_for(label, Path(name)), self.invocation
            with closing(
                Server([plan], http=invocation.http, token=invocation.token, on_demand=True)
            ) as server:
                with closing(_Run(self, server, Path(name))) as attempt:
                    yield attempt
                server.stop()
                if losses := server.losses:
                    raise OSError(0, losses[0])

    def _plan_for(self, label: str, scratch: Path) -> Plan:
        plan = self._plan
        if plan.state and plan.state.exists():
            shutil.copytree(plan.state, scratch / "state")
        return structs.replace(
            plan,
            state=plan.state and scratch / "state",
            out=plan.out and plan.out / label,
            record=plan.record and plan.record.with_stem(f"{plan.record.stem}-{label}"),
        )

    def repeat(self, kind: str, at: int, seconds: float) -> str:
        invocation, time = self.invocation, f":{seconds:g}" * (seconds != USUAL_SECONDS)
        join = subprocess.list2cmdline if os.name == "nt" else shlex.join
        command = invocation.command
        if invocation.then is not None:
            command = [*_SHELL, f"{join(command)} || ({invocation.then})"]
        return join([*invocation.run, "--fault", f"{kind}@{at}{time}", "--", *command])

    @contextmanager
    def watching(self, process: "subprocess.Popen[bytes]") -> Iterator[None]:
        self._running.add(process)
        try:
            if self._stopped:
                processes.kill_session(process)
            yield
        finally:
            processes.kill_session(process)
            process.wait()
            self._running.discard(process)

    def stop(self) -> None:
        """End every trial that runs, or is about to."""
        self._stopped = True
        for process in self._running.copy():
            processes.kill_session(process)


class _Run:
    def __init__(self, program: Program, server: Server, scratch: Path) -> None:
        self._program, self._scratch, self._started = program, scratch, ExitStack()
        (served,) = server.printers
        self.controller = served.controller
        self._ports = dict.fromkeys(program.invocation.names, served.addresses["port"])
        (scratch / "till").mkdir()
        ready = server.ready_line | {"scratch": str(scratch / "till")}
        self._environment = processes.environment_for(ready, program.invocation.token)

    def run(self, *, recovery: bool) -> Ending:
        program, invocation = self._program, self._program.invocation
        command = (
            [*_SHELL, invocation.then] if recovery and invocation.then is not None else invocation.command
        )
        with (self._scratch / "output").open("w+b") as output:
            try:
                process = processes.start(
                    command,
                    self._environment,
                    self._ports,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=output,
                    start_new_session=True,
                )
            except OSError as error:
                return Ending(False, f"{command[0]} cannot be run: {error.strerror}")
            self._started.enter_context(program.watching(process))
            late = threading.Event()

            def end() -> None:
                late.set()
                processes.kill_session(process)

            # `wait` with a timeout would poll.
            timer = threading.Timer(program.timeout, end)
            timer.start()
            code = processes.shell_code(process.wait())
            timer.cancel()
            output.seek(max(0, output.seek(0, os.SEEK_END) - _OUTPUT_READ))
            last = output.read().decode(errors="replace").strip().splitlines()[-1:] if code else []
        said = "".join(f", saying: {line.strip().rstrip('.')}" for line in last)
        return program.hung() if late.is_set() else Ending(not code, f"exited with {code}{said}")

    def close(self) -> None:
        self._started.close()
