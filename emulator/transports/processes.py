"""Starting a user's command in front of a printer, and ending all that it started."""

import json
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any


def environment_for(ready: Mapping[str, Any], token: str | None = None) -> dict[str, str]:
    """Ours, with a printer's ready line as FISCALEMU_PORT and the like."""
    values = {"url" if key == "http" else key: value for key, value in ready.items()}
    return os.environ | {
        f"FISCALEMU_{key.upper()}": value if isinstance(value, str) else json.dumps(value)
        for key, value in (values | ({"token": token} if token else {})).items()
    }


def start(
    command: Sequence[str], environment: Mapping[str, str], ports: Mapping[str, str], **options: Any
) -> "subprocess.Popen[bytes]":
    """`ports` has the pty that the command finds under each name."""
    if ports:
        from fiscalemu.emulator.transports.named_port.launcher import launch

        return launch(command, environment, ports, **options)
    # Without `which`, Windows does not find npm.cmd by the name npm.
    return subprocess.Popen(command, executable=shutil.which(command[0]), env=environment, **options)


def shell_code(code: int) -> int:
    return code if code >= 0 else 128 - code


def descendants(process: int) -> set[int]:
    """As far as the system tells: Linux does."""
    found: set[int] = set()
    with suppress(OSError):
        for children in Path(f"/proc/{process}/task").glob("*/children"):
            with suppress(OSError):
                found.update(map(int, children.read_text().split()))
    return found.union(*map(descendants, found))


def is_running(process: int) -> bool:
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(") ")[2][:1] != "Z"
    except OSError:
        return False


def signal_all(processes: set[int], number: int) -> None:
    for process in processes:
        with suppress(OSError):
            os.kill(process, number)


def kill_session(leader: "subprocess.Popen[bytes]") -> None:
    """A process that was started in a session of its own, and all that it has started."""
    if sys.platform == "win32":
        if leader.poll() is None:
            subprocess.run(["taskkill", "/T", "/F", "/PID", str(leader.pid)], capture_output=True)
    else:
        strays = descendants(leader.pid) if leader.returncode is None else set()
        with suppress(OSError):
            os.killpg(leader.pid, signal.SIGKILL)
        signal_all(strays, signal.SIGKILL)
