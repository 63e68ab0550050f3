"""pyfiscalprinter under every fault, at every command of a ticket."""

import json
import os
import shlex
import subprocess
from pathlib import Path

import pytest

from support.served import PROGRAM

pytestmark = pytest.mark.interop

HERE = Path(__file__).parent


@pytest.mark.parametrize(("model", "driver"), [("hasar-715f", "hasar"), ("epson-tm-2000af+", "epson")])
def test_it_never_charges_twice_but_misses_a_close_whose_reply_is_lost(model, driver):
    python = shlex.split(os.environ.get("PYTHON2", "python2.7"))
    command = [
        PROGRAM,
        "sweep",
        "--model",
        model,
        "--json",
        "--",
        *python,
        "-B",
        HERE / "one_ticket.py",
        driver,
    ]
    environment = os.environ | {"PYTHONPATH": str(HERE.parents[1] / "build" / "interop")}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=600)
    trials = json.loads(done.stdout)["trials"]
    bad = {(each["kind"], each["opcode"], each["verdict"]) for each in trials if each["story"]}
    assert done.returncode == 1
    assert ("drop_reply", "45", "unnoticed") in bad
    assert {verdict for _, _, verdict in bad} == {"unnoticed"}
