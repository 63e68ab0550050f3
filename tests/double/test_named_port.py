"""`run --as` and `attach`, under a name that the machine does not have."""

import os
import sys

import pytest

from support.ports import absent_port
from support.program import execute
from support.served import PROGRAM

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs seccomp")

DRIVER = """
import os, stat, sys, serial
port = sys.argv[1]
assert stat.S_ISCHR(os.stat(port).st_mode) and os.access(port, os.R_OK | os.W_OK)
with serial.Serial(port, 9600, timeout=30, parity=sys.argv[2]) as line:
    line.dtr = line.rts = True
    assert line.cts and line.dsr
    line.write(b"\\x02 *\\x03004F")
    assert line.read(1) == b"\\x06"
"""


def test_a_child_of_the_command_finds_the_port_with_its_modem_lines():
    port = absent_port()
    child = ["sh", "-c", '"$@"; exit $?', "sh", sys.executable, "-c", DRIVER, port, "N"]
    result = execute("run", "--as", port, "--fail-on-problem", "--", *child)
    assert result.returncode == 0, result.stderr
    assert not os.path.lexists(port)


def test_parity_counts_there():
    port = absent_port()
    result = execute("run", "--as", port, "--fail-on-problem", "--", sys.executable, "-c", DRIVER, port, "E")
    assert (result.returncode, "even parity" in result.stderr) == (1, True)


def test_other_files_and_terminals_are_as_they_were(tmp_path):
    script = """
import fcntl, os, termios
open("note", "w").write("kept")
assert not os.path.exists("absent")
try:
    fcntl.ioctl(os.openpty()[1], termios.TIOCMGET, bytes(4))
except OSError:
    raise SystemExit(7)
"""
    assert (
        execute("run", "--as", absent_port(), "--", sys.executable, "-c", script, cwd=tmp_path).returncode
        == 7
    )
    assert (tmp_path / "note").read_text() == "kept"


@pytest.mark.parametrize("renamed", [True, False])
def test_attach(fiscal_printer, renamed):
    port = absent_port() if renamed else fiscal_printer.port
    options = ["--port", fiscal_printer.port, *["--as", port] * renamed]
    result = execute("attach", *options, "--", sys.executable, "-c", DRIVER, port, "N")
    assert result.returncode == 0, result.stderr
    assert [each.opcode for each in fiscal_printer.exchanges] == ["2A"]


def test_where_it_cannot_be_done_the_other_ways_are_named():
    result = execute("run", "--as", absent_port(), "--", PROGRAM, "run", "--as", absent_port(), "--", "true")
    assert (result.returncode, "--rfc2217" in result.stderr) == (2, True)
