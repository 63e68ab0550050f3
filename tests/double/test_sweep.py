"""Sweeps of a program and of a function, with the example's two tills."""

import json
import os
import shlex
import signal
import subprocess
import sys
from itertools import count
from pathlib import Path
from xml.etree import ElementTree

import httpx
import pytest

from fiscalemu.emulator import SweepError, sweep
from support import hasar_2g
from support.hasar import SALE, item
from support.ports import absent_port
from support.program import ON_PATH, eventually, execute
from support.served import PATIENCE, PROGRAM, PtyHost
from support.tills import ONE_PER_FAMILY, till_for

EXAMPLES = Path(__file__).parents[2] / "examples"
CARELESS = [sys.executable, "-B", EXAMPLES / "careless_till.py"]


def bad(result):
    trials = json.loads(result.stdout)["trials"]
    return {(each["kind"], each["at"], each["opcode"], each["verdict"]) for each in trials if each["story"]}


def alive(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout
    return state.strip()[:1] not in ("", "Z")


def test_a_program_s_bug_is_found_and_can_be_repeated(tmp_path):
    result = execute("sweep", "--kinds", "nak", "--json", "--junit", tmp_path / "out.xml", "--", *CARELESS)
    assert (result.returncode, bad(result)) == (1, {("nak", 3, "42", "lost"), ("nak", 4, "42", "lost")})
    suite = ElementTree.parse(tmp_path / "out.xml")
    assert (len(suite.findall(".//testcase")), len(suite.findall(".//failure"))) == (7, 2)
    repeat = json.loads(result.stdout)["trials"][2]["repeat"]
    again = subprocess.run(
        repeat, shell=True, capture_output=True, text=True, env=os.environ | ON_PATH, timeout=PATIENCE
    )
    assert "nak struck command 42" in again.stderr


def test_then_recovers_before_the_books_are_judged():
    till = [sys.executable, "-B", "-c", GIVES_UP]
    arguments = ["sweep", "--kinds", "drop_reply", "--json"]
    assert bad(execute(*arguments, "--", *till, cwd=EXAMPLES)) == {("drop_reply", 6, "45", "unnoticed")}
    rings_again = shlex.join(till)
    assert bad(execute(*arguments, "--then", rings_again, "--", *till, cwd=EXAMPLES)) == {
        ("drop_reply", 6, "45", "overcharged")
    }


GIVES_UP = """
import os
from till import Till
Till.exchange.__defaults__ = (1,)
with Till(os.environ["FISCALEMU_PORT"], timeout=0.7) as till:
    till.sell(("Yerba", 1, "1.21"))
"""


def test_it_works_under_another_port_name():
    till = ["env", f"FISCALEMU_PORT={absent_port()}", *CARELESS]
    result = execute("sweep", "--as", absent_port(), "--kinds", "nak", "--json", "--", *till)
    assert {each[3] for each in bad(result)} == {"lost"}


@pytest.mark.parametrize("command", ["false", "true"])
def test_a_clean_run_that_fails_or_sends_nothing(command):
    assert execute("sweep", "--", command).returncode == 2


HANGS = """
import os, subprocess
port = os.open(os.environ["FISCALEMU_PORT"], os.O_RDWR | os.O_NOCTTY)
os.write(port, b"\\x02 *\\x03004F")
if os.read(port, 1) == b"\\x15":
    child = subprocess.Popen(["sleep", "60"])
    open("pid", "w").write(str(child.pid))
    child.wait()
"""


def test_a_hung_trial_is_ended_with_its_children(tmp_path):
    result = execute(
        "sweep", "--kinds", "nak", "--timeout", 2, "--json", "--", sys.executable, "-c", HANGS, cwd=tmp_path
    )
    assert bad(result) == {("nak", 1, "2A", "hung")}
    assert not alive((tmp_path / "pid").read_text())


def test_ctrl_c_leaves_nothing_behind(tmp_path):
    (scratch := tmp_path / "tmp").mkdir()
    command = [PROGRAM, "sweep", "--kinds", "nak", "--", sys.executable, "-c", HANGS]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | {"TMPDIR": str(scratch)}) as process:
        pid = eventually(lambda: (tmp_path / "pid").exists() and (tmp_path / "pid").read_text())
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 130
    assert not alive(pid) and not list(scratch.iterdir())


@pytest.mark.parametrize("model", ONE_PER_FAMILY)
def test_a_till_that_ignores_statuses_loses_sales_on_every_family(model):
    till = till_for(model)

    def sell(printer):
        with PtyHost(printer.port, model.startswith("hasar")) as host:
            host.send(till.open, till.item("Yerba", "1.21"), till.close)

    found = sweep(sell, model, kinds="paper_out_after,delay", seconds=0.2, jobs=6)
    waits = model.startswith("hasar")  # the others reject what they cannot print
    expected = ["ok", "ok"] if waits else ["lost", "lost"]
    assert [each.verdict for each in found.trials if each.kind == "paper_out_after"] == [*expected, "ok"]
    assert [each.verdict for each in found.trials if each.kind == "delay"] == ["ok"] * 3


def test_a_json_client_that_posts_again_without_a_secuencia_charges_twice():
    def sell(printer):
        with httpx.Client(trust_env=False, verify=False) as client:
            for name, fields in map(hasar_2g.parts, hasar_2g.SALE):
                any(
                    client.post(f"{printer.ethernet}/fiscal.json", json={name: fields}).is_success
                    for _ in range(2)
                )

    found = sweep(sell, hasar_2g.MODEL, kinds=["drop_reply"], seconds=0, ethernet=0)
    assert [(each.command, each.verdict) for each in found.failures] == [("ImprimirItem", "overcharged")]


def test_a_program_that_is_not_repeatable_is_told_from_a_bug():
    prices = count(1)

    def sell(printer):
        with PtyHost(printer.port) as host:
            host.send(SALE[0], item(f"{next(prices)}.00"), "45")

    found = sweep(sell, kinds=["delay"], seconds=0)
    assert {each.verdict for each in found.trials} == {"unrepeatable"} and found.remark


def test_a_fault_that_never_struck_is_no_pass():
    runs = count()

    def poll(printer):
        with PtyHost(printer.port) as host:
            host.send(*["2A"] * (1 if next(runs) else 2))

    found = sweep(poll, kinds=["delay"], seconds=0)
    assert (found.passed, found.trials[1].verdict) == (False, "not_struck")


def test_a_function_that_fails_on_a_clean_printer():
    with pytest.raises(SweepError, match="ZeroDivisionError"):
        sweep(lambda printer: 1 / 0)
