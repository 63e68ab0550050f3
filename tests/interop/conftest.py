import json
import os
import shlex
import subprocess
from pathlib import Path

import pytest

from support.served import Served

HERE = Path(__file__).parent


@pytest.fixture
def drive(tmp_path):
    """`drive(model, script, *arguments)` runs a Python 2 script of this folder against a new printer.

    The script gets the port and the arguments, and prints JSON. Returns that, and the documents printed.
    """

    def run(model, script, *arguments):
        out = tmp_path / model
        python = shlex.split(os.environ.get("PYTHON2", "python2.7"))
        environment = {**os.environ, "PYTHONPATH": str(HERE.parents[1] / "build" / "interop")}
        with Served(model, "--out", out) as served:
            command = [*python, "-B", str(HERE / script), served.port, *arguments]
            done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout), [
            json.loads(file.read_text("utf-8")) for file in sorted(out.glob("*.json"))
        ]

    return run
