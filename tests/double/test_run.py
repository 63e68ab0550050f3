import subprocess
import sys

from support.program import execute, invoke
from support.served import PATIENCE, PROGRAM

REJECTED = """
import os
from urllib.request import urlopen
port = os.open(os.environ["FISCALEMU_PORT"], os.O_RDWR | os.O_NOCTTY)
os.write(port, b"\\x02 E\\x03006A")
os.read(port, 1)
urlopen(os.environ["FISCALEMU_URL"] + "/api/printers/default/reset", b"{}")
"""


def test_the_command_gets_the_addresses_and_its_exit_code_is_passed_on():
    script = 'echo "$FISCALEMU_MODEL $FISCALEMU_URL $FISCALEMU_TCP"; test -c "$FISCALEMU_PORT" && exit 7'
    result = execute("run", "--model", "hasar-615f", "--tcp", "0", "--", "sh", "-c", script)
    model, url, tcp = result.stdout.split()
    assert (result.returncode, model) == (7, "hasar-615f")
    assert url.startswith("http://127.0.0.1:") and tcp.startswith("127.0.0.1:")


def test_a_rejection_fails_the_run_only_when_asked_and_even_before_a_reset():
    assert invoke("run", "--", sys.executable, "-c", REJECTED).exit_code == 0
    result = invoke("run", "--fail-on-rejection", "--", sys.executable, "-c", REJECTED)
    assert result.exit_code == 1
    assert "CloseFiscalReceipt (0x45): not allowed while no document is open" in result.stderr


def test_a_command_that_does_not_exist():
    result = invoke("run", "--", "./no-such-program")
    assert result.exit_code == 127
    assert "./no-such-program cannot be run" in result.stderr


def test_sigterm_reaches_the_command(tmp_path):
    link = tmp_path / "printer"
    command = [PROGRAM, "run", "--link", link, "--", "sh", "-c", "echo started; exec sleep 60"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.terminate()
        assert process.wait(PATIENCE) == 128 + 15
    assert not link.is_symlink()
