"""The command that `run` runs."""

import shutil
import signal
import subprocess
import sys

import typer


class Child:
    """Until it is closed, SIGINT and SIGTERM go to the command, and never cut a flush short."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._early: int | None = None
        self._handlers = {
            each: signal.signal(each, self._pass_on) for each in (signal.SIGINT, signal.SIGTERM)
        }

    def _pass_on(self, number: int, _frame: object) -> None:
        if self._process is None:
            self._early = number
        elif number != signal.SIGINT or not (sys.stdin and sys.stdin.isatty()):  # a terminal tells it itself
            self._process.send_signal(number)

    def run(self, command: list[str], environment: dict[str, str]) -> int:
        """Returns the exit code that a shell would give."""
        if self._early:
            return 128 + self._early
        try:
            # Without `which`, Windows does not find npm.cmd by the name npm.
            self._process = subprocess.Popen(command, executable=shutil.which(command[0]), env=environment)
        except OSError as error:
            typer.echo(f"fiscalemu: {command[0]} cannot be run: {error.strerror}.", err=True)
            return 127 if isinstance(error, FileNotFoundError) else 126
        if self._early:
            self._process.send_signal(self._early)
        code = self._process.wait()
        return code if code >= 0 else 128 - code

    def close(self) -> None:
        for number, handler in self._handlers.items():
            signal.signal(number, handler)
