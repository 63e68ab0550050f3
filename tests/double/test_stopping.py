"""Signals, kills and lost output: nothing is left behind, and nothing is lost in silence."""

import os
import shutil
import signal
import subprocess
import sys
import tty

import pytest

from fiscalemu.emulator import VirtualPrinter
from support.hasar import SALE
from support.program import eventually, execute, invoke
from support.served import PATIENCE, PROGRAM, PtyHost, Served
from support.wire import frame

SIGNALS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT]


@pytest.mark.parametrize("number", SIGNALS)
def test_run_passes_a_signal_on_and_leaves_no_child_or_link(tmp_path, number):
    command = [
        PROGRAM,
        "run",
        "--link",
        tmp_path / "link",
        "--",
        "sh",
        "-c",
        "ulimit -c 0; echo $$; exec sleep 60",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as process:
        child = int(process.stdout.readline())
        process.send_signal(number)
        assert process.wait(PATIENCE) == 128 + number
    assert not (tmp_path / "link").is_symlink()
    with pytest.raises(ProcessLookupError):
        os.kill(child, 0)


@pytest.mark.parametrize("number", SIGNALS)
def test_serve_flushes_and_leaves_no_link(tmp_path, number):
    with Served("hasar-715f", "--link", tmp_path / "link", "--out", tmp_path) as served:
        with PtyHost(served.port) as host:
            host.send(*SALE)
        served.process.send_signal(number)
        assert served.process.wait(PATIENCE) == 0
    assert not (tmp_path / "link").is_symlink() and (tmp_path / "000001-ticket.png").exists()


ENDLESS_PAPER = ["48", "49|Largo", *["50|999"] * 1000, "4A"]  # some 2,000 pages on a SAM4S


def interrupt_the_flush(process, folder):
    assert "second Ctrl-C" in process.stderr.readline()
    process.send_signal(signal.SIGINT)
    assert "the flush was interrupted" in process.stderr.read()
    process.wait(PATIENCE)
    assert "Largo" in (folder / "000001-non-fiscal.txt").read_text("utf-8")


def test_a_second_ctrl_c_ends_the_flush_of_serve_and_keeps_the_text(tmp_path):
    with Served("sam4s-ellix40f", "--out", tmp_path, stderr=subprocess.PIPE, text=True) as served:
        assert invoke("send", "--port", served.port, *ENDLESS_PAPER).exit_code == 0
        served.process.send_signal(signal.SIGINT)
        with served.process.stderr:
            interrupt_the_flush(served.process, tmp_path)
    assert served.process.returncode == 1


def test_a_second_ctrl_c_ends_the_flush_of_run_and_keeps_the_text(tmp_path):
    script = '"$0" send "$@" > /dev/null; echo sent; exec sleep 60'
    options = ["--model", "sam4s-ellix40f", "--out", tmp_path]
    command = [PROGRAM, "run", *options, "--", "sh", "-c", script, PROGRAM, *ENDLESS_PAPER]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, start_new_session=True, **pipes) as process:
        assert process.stdout.readline() == "sent\n"
        process.send_signal(signal.SIGINT)
        interrupt_the_flush(process, tmp_path)
    assert process.returncode == 128 + signal.SIGINT


def test_a_live_link_is_not_taken_and_a_dead_one_is(tmp_path):
    with Served("hasar-715f", "--link", tmp_path / "link") as served:
        os.chmod(tmp_path / "link", 0o666)
        with pytest.raises((OSError, ValueError), match="link"):
            VirtualPrinter(link=tmp_path / "link")
        served.process.kill()
    with VirtualPrinter(link=tmp_path / "link") as printer:
        assert os.path.realpath(tmp_path / "link") == os.path.realpath(printer.port)


def test_a_recording_has_all_that_was_answered_before_a_kill(tmp_path):
    with Served("hasar-715f", "--record", tmp_path / "day.txt") as served, PtyHost(served.port) as host:
        with pytest.raises(OSError, match="another printer"):
            VirtualPrinter(record=tmp_path / "day.txt")
        host.send(*SALE * 10)
        served.process.kill()
    assert (tmp_path / "day.txt").read_text().count("\n> ") == 30
    assert invoke("replay", tmp_path / "day.txt").exit_code == 0


def test_lost_output_fails_a_run(tmp_path):
    script = f'rm -r out; touch out; "{PROGRAM}" send "39|X"'
    result = execute("run", "--out", "out", "--", "sh", "-c", script, cwd=tmp_path)
    assert (result.returncode, "not written" in result.stderr) == (1, True)


def test_a_state_folder_stays_locked_after_a_copy_and_is_missed_when_it_goes(tmp_path):
    with pytest.warns(UserWarning, match="removed"), VirtualPrinter(state=tmp_path / "lane") as printer:
        shutil.copytree(tmp_path / "lane", tmp_path / "copy")
        assert execute("run", "--state", tmp_path / "lane", "--", "true").returncode == 2
        shutil.rmtree(tmp_path / "lane")
        assert "removed or replaced" in printer.send("40|T|T").reason


def test_a_device_that_came_back_is_opened_again(tmp_path):
    def plug():
        master, slave = os.openpty()
        (tmp_path / "usb").unlink(missing_ok=True)
        (tmp_path / "usb").symlink_to(os.ttyname(slave))
        return master, slave

    ends = plug()
    with VirtualPrinter(device=str(tmp_path / "usb")) as printer:
        gone, ends = ends, plug()
        for end in gone:
            os.close(end)
        tty.setraw(ends[1])
        assert eventually(lambda: os.write(ends[0], frame("2A")) and printer.exchanges)
    for end in ends:
        os.close(end)


def test_python_m_works():
    assert "hasar-715f" in subprocess.check_output([sys.executable, "-m", "fiscalemu", "models"], text=True)
