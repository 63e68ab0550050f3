import json
import os
import re
import resource
import signal
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from importlib.metadata import version

import httpx
import pytest

from fiscalemu.emulator import VirtualPrinter
from fiscalemu.emulator.firmware import firmware_of
from fiscalemu.models import load_profile
from support.program import execute, invoke, sale
from support.served import PATIENCE, PROGRAM, PtyHost, Served
from support.tills import MODELS, till_for
from support.wire import frame

HASAR = till_for("hasar-715f")
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


@contextmanager
def watching(*options, **popen):
    """`serve` without --json, and its first lines."""
    command = [PROGRAM, "serve", *map(str, options)]
    with subprocess.Popen(command, encoding="utf-8", **PIPES, **popen) as process:
        try:
            banner = ""
            while "Ctrl-C" not in banner:
                banner += (line := process.stdout.readline())
                assert line, process.stderr.read()
            yield process, banner
        finally:
            process.kill()


def port_in(banner):
    return re.search(r"Port +(\S+)", banner)[1]


@pytest.mark.parametrize("model", MODELS)
def test_the_sample_sale_is_clean_on_every_model(model):
    with VirtualPrinter(model, strict=True) as printer:
        assert printer.send(*firmware_of(load_profile(model)).sample_sale(load_profile(model))).reason is None
    assert (printer.totals.sales, printer.totals.vat) == (121, 21)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_the_line_to_paste_sells_and_a_signal_ends_cleanly(tmp_path, stop):
    link, out = tmp_path / "printer", tmp_path / "out"
    with watching("--link", link, "--out", out) as (process, banner):
        assert os.readlink(link) == port_in(banner)
        pasted = re.search(r".* send .*", banner)[0]
        subprocess.run(pasted, shell=True, check=True, env={"PATH": os.defpath}, capture_output=True)
        with PtyHost(str(link)) as host:
            host.send("5D|1|\x1b[2J[bold]\xa4")
        process.send_signal(stop)
        shown, errors = process.communicate(timeout=PATIENCE)
    assert (process.returncode, errors) == (0, "")
    assert re.search(r"^  \| Yerba 1 kg +121\.00 \|$", shown, re.MULTILINE)
    assert "> 5D|1|\\x1b[2J[bold]ñ" in shown
    assert "rejected: SetHeaderTrailer (0x5D)" in shown
    assert "\x1b" not in shown
    assert sorted(file.suffix for file in out.iterdir()) == [".json", ".png", ".txt"]
    assert not link.is_symlink()


@pytest.mark.parametrize("closed", [False, True])
def test_output_that_nobody_reads_stops_nothing(closed):
    with watching() as (process, banner), PtyHost(port_in(banner)) as host:
        if closed:
            process.stdout.close()
        assert host.send(*sale(HASAR) * 200) == "C080|0600|00000200"  # several times what a pipe holds
        process.terminate()
        assert process.wait(PATIENCE) == 0
        assert process.stderr.read() == ""


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_full_disk_stops_nothing_and_its_recording_replays(tmp_path):
    def fill_disk():
        resource.prlimit(served.process.pid, resource.RLIMIT_FSIZE, (most := log.stat().st_size, most))

    log, recording = tmp_path / "printer.sqlite3-wal", tmp_path / "session.txt"
    options = ("--state", tmp_path, "--record", recording, "--http", 0)
    with Served("hasar-715f", *options, stderr=subprocess.PIPE) as served, PtyHost(served.port) as host:
        host.send(*sale(HASAR) * 40)
        fill_disk()
        httpx.post(f"{served.ready['http']}/api/printers/default/faults", json={"kind": "power_cut"})
        os.write(host.fd, frame("59", 0x7F))
        assert host.send(*["59"] * 1000) == "C080|8602"  # more errors than a pipe holds
        assert served.stop() == 0
        with served.process.stderr as stream:
            errors = stream.read().decode()
    assert f"fiscalemu: A power cut was undone: the store in {tmp_path} cannot be written" in errors
    assert "Traceback" not in errors
    assert invoke("replay", recording).exit_code == 0


@pytest.mark.parametrize("module", ["typer", "sqlalchemy"])
def test_ctrl_c_while_a_command_loads_shows_no_traceback(module):
    script = f"""
import os, sys
sys.addaudithook(lambda event, what: event == "import" and what[0] == "{module}" and os.kill(os.getpid(), 2))
from fiscalemu.emulator.cli import main
main()
"""
    result = subprocess.run([sys.executable, "-c", script, "documents", "--state", "x"], capture_output=True)
    assert (result.returncode, result.stderr) == (130, b"")


def test_the_version_is_the_package_s():
    assert invoke("--version").output == f"fiscalemu {version('fiscalemu')}\n"


def test_paper_is_shown_on_a_terminal_that_lacks_its_letters(tmp_path):
    with VirtualPrinter(state=tmp_path) as printer:
        printer.send("48", "49|Ñandú|0", "4A")
    result = execute("show", "--state", tmp_path, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert "?and?" in result.stdout, result.stderr


def test_a_technician_s_clock_is_checked_like_any_other(tmp_path):
    result = invoke("service", "format", "--state", tmp_path / "lane", "--clock", "1900-01-01")
    assert (result.exit_code, "1996 to 2095" in result.output) == (2, True)


def test_a_stored_printer_says_what_is_damaged_and_what_cannot_apply(tmp_path):
    VirtualPrinter(state=tmp_path).close()
    with closing(sqlite3.connect(tmp_path / "printer.sqlite3")) as database, database:
        database.execute("UPDATE working_memory SET checksum = checksum + 1")
    with Served("hasar-715f", "--state", tmp_path, "--setup", "training", stderr=subprocess.PIPE) as served:
        served.stop()
        with served.process.stderr as stream:
            errors = stream.read().decode()
    assert "is damaged: working memory failed its check" in errors
    assert "--setup can only shape a new one" in errors


def test_a_shop_has_a_store_for_each_lane_and_one_api(tmp_path):
    config = tmp_path / "shop.toml"
    config.write_text('[[printer]]\nname = "a"\n[[printer]]\nname = "b"\nmodel = "hasar-615f"\n')
    options = ("--config", config, "--state", tmp_path / "state", "--http", 0, "--tcp", 0)
    with Served("hasar-441f", *options, env=os.environ | {"FISCALEMU_TOKEN": "test"}) as served:
        lanes, api = served.ready["printers"], f"{served.ready['http']}/api/printers"
        assert [lane["model"] for lane in lanes.values()] == ["hasar-441f-2.01", "hasar-615f"]
        assert lanes["a"]["tcp"] != lanes["b"]["tcp"]
        with PtyHost(lanes["b"]["port"]) as host:
            host.send(*sale(HASAR))
        assert httpx.get(f"{api}/b/documents").status_code == 401
        with httpx.Client(headers={"Authorization": "Bearer test"}) as client:
            assert [len(client.get(f"{api}/{name}/documents").json()) for name in "ab"] == [0, 1]
    assert sorted(os.listdir(tmp_path / "state")) == ["a", "b"]
    assert f"Give one of {tmp_path}/state/a, " in invoke("documents", "--state", tmp_path / "state").output


def test_two_hundred_printers_sell_at_once(tmp_path):
    (tmp_path / "shop.toml").write_text("[[printer]]\n" * 200)
    with Served("hasar-715f", "--config", tmp_path / "shop.toml") as served:

        def sell(price, lane):
            with PtyHost(lane["port"]) as host:
                return host.send(HASAR.open, HASAR.item("Yerba", f"{price}.00"), HASAR.subtotal).split("|")[3]

        with ThreadPoolExecutor(20) as cashiers:
            totals = list(cashiers.map(sell, range(1, 201), served.ready["printers"].values()))
    assert totals == [f"{price}.00" for price in range(1, 201)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--tcp", "70000"), "--tcp: expected [HOST:]PORT"),
        (("--clock", "1/3/2024"), "--clock: Expected an ISO time"),
        (("--setup", "new"), "--setup: expected one of ready, training"),
        (("--ethernet", "0"), "Ethernet"),
    ],
)
def test_a_wrong_option_gets_one_line(options, message):
    result = execute("serve", *options)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr
    assert result.stderr.count("\n") == 1


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("link", "notes.txt", "is not a link"),
        ("link", "shortcut", "is a link to notes.txt"),
        ("link", "nowhere/printer", "there is no folder nowhere"),
        ("out", "notes.txt", "it is a file"),
        ("record", "notes.txt", "is not a recording"),
        ("device", "nowhere", "cannot be opened"),
        ("ethernet", 0, "has no Ethernet port"),
        ("http", "0.0.0.0:0", "needs a token"),
    ],
)
def test_a_start_that_fails_makes_no_printer(tmp_path, monkeypatch, option, value, message):
    """Or the corrected command would find the folder taken by the wrong model."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    (tmp_path / "shortcut").symlink_to("notes.txt")
    with pytest.raises((OSError, ValueError), match=message):
        VirtualPrinter(state="lane", **{option: value})
    assert sorted(os.listdir(tmp_path)) == ["notes.txt", "shortcut"]
    assert (tmp_path / "shortcut").read_text() == "mine"


def test_a_link_may_be_in_a_state_folder_that_is_still_to_be_made(tmp_path):
    with VirtualPrinter(state=tmp_path / "lane", link=tmp_path / "lane" / "tty") as printer:
        assert os.readlink(tmp_path / "lane" / "tty") == printer.port


@pytest.mark.parametrize("written", ["2024-03-01 10:30", "20240301T1030", "2024-03-01T10:30:00.25-03:00"])
def test_the_clock_takes_any_iso_form(written):
    with VirtualPrinter(clock=written) as printer:
        assert printer.send("59").reply[2:] == ("240301", "103000")


def test_the_command_line_imports_nothing_heavy_by_itself():
    script = "import json, sys, fiscalemu.emulator.cli; print(json.dumps(list(sys.modules)))"
    imported = json.loads(subprocess.check_output([sys.executable, "-c", script]))
    assert not {"sqlalchemy", "asyncio", "serial", "PIL", "fastapi", "uvicorn"} & set(imported)
