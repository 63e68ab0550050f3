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


@pytest.mark.parametrize(
    ("model", "driver", "unnoticed", "silences"),
    [
        ("hasar-715f", "hasar", "cable_pulled", {"drop_request", "power_cut_before", "power_cut"}),
        (
            "epson-tm-2000af+",
            "epson",
            "paper_out_after",
            {"drop_request", "drop_reply", "cable_pulled", "power_cut_before", "power_cut"},
        ),
    ],
)
def test_it_never_charges_twice_but_hangs_on_silence_and_can_miss_a_close(model, driver, unnoticed, silences):
    """It opens its port without a timeout, so its own limit of 10 seconds never comes to be checked."""
    python = shlex.split(os.environ.get("PYTHON2", "python2.7"))
    command = [
        PROGRAM,
        "sweep",
        "--model",
        model,
        *("--json", "--timeout", "15"),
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
    assert {each for each in bad if each[2] != "hung"} == {(unnoticed, "45", "unnoticed")}
    assert {kind for kind, _, verdict in bad if verdict == "hung"} == silences
