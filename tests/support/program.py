"""The `fiscalemu` command, in this process where that will do and in its own where it will not."""

import os
import subprocess
import time
from pathlib import Path

from typer.testing import CliRunner

from fiscalemu.emulator.cli import app
from support.served import PATIENCE, PROGRAM

# For a shell that calls `fiscalemu` by its name.
ON_PATH = {"PATH": f"{Path(PROGRAM).parent}{os.pathsep}{os.environ['PATH']}"}


def invoke(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def execute(*arguments, **options):
    command = [PROGRAM, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=2 * PATIENCE, **options)


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never came about"
        time.sleep(0.01)
    return found


def sale(till, price="121.00"):
    return [till.open, till.item("Yerba", price), till.pay(price), till.close]
