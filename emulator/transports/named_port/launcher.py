"""Starting a command that finds ptys under the names of serial ports. Safe to use from any thread."""

import errno
import marshal
import os
import platform
import re
import socket
import stat
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from fiscalemu.emulator.transports.named_port.abi import MACHINES

_OLDEST_LINUX = (5, 9)
_PTY_MAJORS = range(136, 144)
_START = (
    "import sys; sys.path.append(sys.argv[1]); from named_port.supervisor import main; main(int(sys.argv[2]))"
)
_OTHER_WAYS = (
    "The other ways: --link gives the pty a name that does not change, --tcp serves a driver that can use a "
    "socket, --rfc2217 one that needs modem lines, and --device serves one end of a null-modem pair (com0com "
    "on Windows)."
)


class Unsupported(ValueError):
    """This system cannot give a command a port."""

    def __init__(self, why: str) -> None:
        super().__init__(f"A command cannot be given a serial port here: {why}. {_OTHER_WAYS}")


def check_system() -> None:
    """Raises `Unsupported` for what is known without trying."""
    if sys.platform != "linux":
        raise Unsupported(f"that needs Linux, and this is {platform.system() or sys.platform}")
    if platform.machine() not in MACHINES or sys.maxsize < 2**32:
        raise Unsupported(f"that needs a 64-bit Python on {' or '.join(MACHINES)}")
    if tuple(map(int, re.findall(r"\d+", platform.release())[:2])) < _OLDEST_LINUX:
        raise Unsupported(f"that needs Linux 5.9, and this is {platform.release()}")


def port_name(given: str) -> str:
    """As `launch` takes it: an absolute path, or a bare name such as `COM1`. Raises `ValueError`."""
    if windows := re.fullmatch(r"(?:\\\\\.\\)?(com[1-9][0-9]*):?", given, re.IGNORECASE):
        return windows[1]
    if os.path.basename(given) in ("", ".", "..") or len(os.fsencode(os.path.basename(given))) > 255:
        raise ValueError(f"--as: expected the name of a port, such as /dev/ttyS0 or COM1, not {given!r}.")
    if os.path.isdir(given) or os.path.isfile(given):
        what = "folder" if os.path.isdir(given) else "file"
        raise ValueError(f"--as: {given} is a {what}. Expected the name of a port, such as /dev/ttyS0.")
    return os.path.abspath(given) if "/" in given else given


def _pty_path(given: str) -> bytes:
    try:
        found = os.stat(given)
    except OSError as error:
        raise ValueError(
            f"The port {given} cannot be used: {error.strerror}. Is its printer served?"
        ) from None
    if not stat.S_ISCHR(found.st_mode) or os.major(found.st_rdev) not in _PTY_MAJORS:
        raise ValueError(f"{given} is not a pty. Expected the port or the link that `fiscalemu serve` shows.")
    if not os.access(given, os.R_OK | os.W_OK):
        raise ValueError(f"The port {given} belongs to another user, who can open it up with chmod.")
    return os.fsencode(os.path.realpath(given))


def launch(
    command: Sequence[str], environment: Mapping[str, str], ports: Mapping[str, str], **popen_options: Any
) -> "subprocess.Popen[Any]":
    """`ports` has the pty for each name. One that is named by its own path gains only the modem lines.

    The process that is returned stands for the command: it passes on this process's signals, takes the
    command with it if it is killed, and ends as the command does. Raises `ValueError` if a port cannot be
    given, and what `Popen` would if the command cannot be run.
    """
    check_system()
    ptys = {name: _pty_path(pty) for name, pty in ports.items()}
    names = {os.fsencode(port_name(name)): pty for name, pty in ptys.items() if name != ports[name]}
    kept = list(popen_options.pop("pass_fds", ()))
    encoded = {os.fsencode(key): os.fsencode(value) for key, value in environment.items()}
    order = (os.getpid(), [os.fsencode(word) for word in command], encoded, set(ptys.values()), names, kept)
    ours, theirs = socket.socketpair()
    with ours:
        with theirs:
            start = [sys.executable, "-ISc", _START, str(Path(__file__).parents[1]), str(theirs.fileno())]
            process = subprocess.Popen(start, pass_fds=[theirs.fileno(), *kept], **popen_options)
        ours.settimeout(None)
        failure = b""
        with suppress(ConnectionError):  # a signal ended it as it started
            ours.sendall(marshal.dumps(order))
            ours.shutdown(socket.SHUT_WR)
            while more := ours.recv(256):
                failure += more
    if failure:
        process.communicate()
        raise _error(command[0], *marshal.loads(failure))
    return process


def _error(program: str, step: str, number: int) -> Exception:
    if step == "command":
        return OSError(number, os.strerror(number), program)
    if number == errno.EBUSY:
        return Unsupported(
            "its system calls are supervised already, as under another `run --as` or `attach` (repeat --as "
            "in one of them for several ports)"
        )
    return Unsupported(
        f"the kernel or the container does not let its calls be answered ({os.strerror(number)})"
    )
