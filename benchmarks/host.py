"""A plain host on a pty, and its servers. Run as a script, this is the one that only echoes."""

import json
import os
import select
import subprocess
import sys
import time
import tty
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PROGRAM = str(Path(sys.executable).with_name("fiscalemu"))
STX, ETX, ACK = b"\x02", b"\x03", b"\x06"
OPEN, ITEM, CLOSE = "40|T|T", "42|Yerba mate 1 kg|1.0|1.21|21.00|M|0.0|0|T", "45"
TICKET = [
    OPEN,
    *(ITEM.replace("1 kg", f"{size} kg") for size in range(1, 11)),
    "44|Efectivo|20.00|T|0",
    CLOSE,
]


def _varied(number: int) -> list[str]:
    items = (
        f"42|Producto {each}|1.0|{1 + each / 100:.2f}|21.00|M|0.0|0|T"
        for each in range(10 * number, 10 * number + 10)
    )
    return [OPEN, *items, "44|Efectivo|50.00|T|0", CLOSE]


# No description or price comes twice in these, so that no cache of them can help.
TWENTY_TICKETS = [command for number in range(20) for command in _varied(number)]


class Host:
    """Reads a Hasar's reply byte by byte, checks it and acknowledges it, as a simple driver does."""

    def __init__(self, port: str) -> None:
        self.fd = os.open(port, os.O_RDWR | os.O_NOCTTY)
        tty.setraw(self.fd)
        self._poll = select.poll()
        self._poll.register(self.fd, select.POLLIN)
        self._sequence, self._pending = 0x20, b""

    def close(self) -> None:
        os.close(self.fd)

    def _byte(self) -> bytes:
        if not self._pending:
            assert self._poll.poll(30_000), "no reply"
            self._pending = os.read(self.fd, 4096)
        first, self._pending = self._pending[:1], self._pending[1:]
        return first

    def write(self, command: str) -> None:
        opcode, *fields = command.split("|")
        self._sequence = 0x20 + (self._sequence - 0x1E) % 0x5E
        self._head = STX + bytes([self._sequence]) + bytes.fromhex(opcode)
        body = self._head + b"".join(b"\x1c" + field.encode("latin-1") for field in fields) + ETX
        os.write(self.fd, body + b"%04X" % (sum(body) & 0xFFFF))

    def read(self) -> list[str]:
        assert self._byte() == ACK
        body = self._byte()
        while not body.endswith(ETX):
            body += self._byte()
        assert b"".join(self._byte() for _ in range(4)) == b"%04X" % (sum(body) & 0xFFFF)
        assert body.startswith(self._head)
        os.write(self.fd, ACK)
        reply = body[4:-1].decode("latin-1").split("\x1c")
        assert reply[0] != "C080" or reply[1][0] in "03", f"rejected: {reply}"
        return reply

    def time(self, commands: list[str]) -> float:
        start = time.perf_counter()
        for command in commands:
            self.write(command)
            self.read()
        return time.perf_counter() - start


@contextmanager
def started(command: list[str]) -> Iterator[tuple[subprocess.Popen[bytes], dict]]:
    """A server, and its ready line."""
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            yield process, json.loads(process.stdout.readline())
        finally:
            process.terminate()


def serve(*options: object) -> list[str]:
    return [PROGRAM, "serve", "--json", *map(str, options)]


ECHO = [sys.executable, __file__]


def resident_megabytes(process: subprocess.Popen[bytes]) -> float:
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(process.pid)])) / 1024


def _echo() -> None:
    master, slave = os.openpty()
    tty.setraw(slave)
    print(json.dumps({"port": os.ttyname(slave)}), flush=True)
    while True:
        if frame := os.read(master, 4096).lstrip(ACK):
            os.write(master, ACK + frame)


if __name__ == "__main__":
    _echo()
