"""Clients come and go; the printer stays."""

import fcntl
import os
import signal
import subprocess
import sys
import termios
from pathlib import Path

import pytest

from support.hasar import SELLING, SUBTOTAL, item
from support.served import PtyHost, Served
from support.wire import frame


def test_a_client_may_die_in_the_middle_of_a_frame():
    with Served("hasar-715f") as served:
        with PtyHost(served.port) as first:
            first.send(*SELLING)
            os.write(first.fd, frame(item())[:12])
        with PtyHost(served.port, sequence=0x40) as second:
            assert second.send(SUBTOTAL).startswith("C080|3600|1.000|121.00")


@pytest.mark.skipif(sys.platform != "linux", reason="asks with Linux's TIOCGEXCL")
def test_a_client_that_claimed_the_port_does_not_lock_out_the_next(fiscal_printer):
    with PtyHost(fiscal_printer.port) as first:
        fcntl.ioctl(first.fd, termios.TIOCEXCL)  # as many serial libraries do
        first.send("2A")
    with PtyHost(fiscal_printer.port) as second:  # EBUSY, but for root
        assert fcntl.ioctl(second.fd, 0x80045440, bytes(4)) == bytes(4)


def test_an_answered_command_survives_kill_9(tmp_path):
    with Served("hasar-715f", "--state", tmp_path) as served, PtyHost(served.port) as host:
        host.send(*SELLING, "45")
        served.process.send_signal(signal.SIGKILL)
    with Served("hasar-715f", "--state", tmp_path) as served, PtyHost(served.port) as host:
        assert host.send("67").startswith("C080|0600|0|0|1|1|0|121.00")


@pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="reads /proc")
def test_an_idle_printer_is_not_woken():
    def activity():
        status = Path(f"/proc/{served.process.pid}/status").read_text().splitlines()
        ticks = Path(f"/proc/{served.process.pid}/stat").read_text().split()[13:15]
        return [line for line in status if "ctxt_switches" in line], ticks

    with Served("hasar-715f") as served:
        with PtyHost(served.port) as host:
            host.send("2A")
        # A loop that spins or polls never leaves these counts alone for a third of a second.
        for _ in range(50):
            before = activity()
            with pytest.raises(subprocess.TimeoutExpired):
                served.process.wait(0.3)
            if activity() == before:
                return
        pytest.fail("the process keeps waking")
