"""`fiscalemu serve` in a process of its own, and a host on its pty."""

import json
import os
import select
import subprocess
import sys
import tty
from pathlib import Path

from support.wire import ACK, START, frame, reply_in

PROGRAM = str(Path(sys.executable).with_name("fiscalemu"))
PATIENCE = 30


class Served:
    def __init__(self, model, *options, program=PROGRAM, **popen):
        command = [
            program,
            "serve",
            "--model",
            model,
            "--json",
            "--clock",
            START.isoformat(),
            *map(str, options),
        ]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, **popen)
        assert select.select([self.process.stdout], [], [], PATIENCE)[0], "no ready line"
        self.ready = json.loads(self.process.stdout.readline())
        self.port = self.ready["port"]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self):
        self.process.terminate()
        self.process.stdout.close()
        return self.process.wait(PATIENCE)


class PtyHost:
    def __init__(self, port, acknowledges=True, sequence=0x20):
        self.fd = os.open(port, os.O_RDWR | os.O_NOCTTY)
        tty.setraw(self.fd)
        self.acknowledges, self.sequence = acknowledges, sequence

    def __enter__(self):
        return self

    def __exit__(self, *_):
        os.close(self.fd)

    def send(self, *commands):
        """The last one's reply, as `C080|0600|...`."""
        for command in commands:
            self.sequence = 0x20 + (self.sequence - 0x1E) % 0x60
            os.write(self.fd, frame(command, self.sequence))
            heard = b""
            while heard[-5:-4] != b"\x03":
                assert select.select([self.fd], [], [], PATIENCE)[0], f"no reply to {command}"
                if not (more := os.read(self.fd, 4096)):
                    raise OSError("the port closed")
                heard += more
            if self.acknowledges:
                os.write(self.fd, ACK)
        return reply_in(heard)
