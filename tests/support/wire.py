"""A host on a printer's line, in this process and on a made-up clock.

Frames are built and checked here, not with the emulator's own code.
"""

import re
from datetime import datetime

from fiscalemu.emulator.config.tables import clean_config
from fiscalemu.emulator.core.frame_codec import FrameResponder
from fiscalemu.emulator.firmware import switch_on
from fiscalemu.emulator.link.link import Link

START = datetime(2024, 3, 1, 10, 0)
ACK, NAK, DC2, DC4 = b"\x06", b"\x15", b"\x12", b"\x14"


def frame(command, sequence=0x20):
    """`42|a|b` or `ESC 42|a|b`. Characters are bytes: write é of code page 437 as \\x82."""
    opcode, *fields = command.removeprefix("ESC ").split("|")
    head = bytes([2, sequence]) + (b"\x1b" if command.startswith("ESC ") else b"") + bytes.fromhex(opcode)
    body = head + "".join(f"\x1c{field}" for field in fields).encode("latin-1") + b"\x03"
    return body + b"%04X" % (sum(body) & 0xFFFF)


def reply_in(data):
    """The fields of the one frame in `data`, joined by `|`."""
    body, checksum = re.fullmatch(rb"[\x06\x12\x14]*(\x02[^\x02]*\x03)(....)", data, re.DOTALL).groups()
    assert checksum == b"%04X" % (sum(body) & 0xFFFF)
    return body[:-1].decode("latin-1").split("\x1c", 1)[1].replace("\x1c", "|")


class Wire:
    def __init__(self, model, **options):
        self.model, self.options = model, {"clock": START, **options}
        self.sequence, self.time, self.last = 0x20, 0.0, b""
        self._start()

    def _start(self):
        config = clean_config(self.options.get("config") or {})
        self.controller = switch_on(self.model, **self.options | {"config": config})
        self.link = Link(FrameResponder(self.controller))

    def close(self):
        self.controller.close()

    def restart(self, **options):
        """Stop, and start again on the same `state`."""
        self.close()
        self.options |= options
        self._start()

    def write(self, data):
        """Send bytes; returns what comes back at once."""
        return self.link.receive(data, self.time)

    def wait(self, seconds):
        """Let time pass; returns what the printer sends in it."""
        end, heard = self.time + seconds, self.link.tick(self.time)
        while (deadline := self.link.deadline) is not None and deadline <= end:
            self.time = max(self.time, deadline)
            heard += self.link.tick(self.time)
        self.time = end
        return heard

    def frame(self, command):
        self.sequence = 0x20 + (self.sequence - 0x1E) % 0x60
        self.last = frame(command, self.sequence)
        return self.last

    def send(self, command):
        """The reply, as `C080|0600|...`."""
        self.frame(command)
        return self.resend()

    def resend(self):
        heard = self.write(self.last)
        if self.controller.handshake.acknowledges:
            assert heard[:1] == ACK
            heard = heard[1:]
            self.write(ACK)
        assert heard[:3] == self.last[:3]
        assert not self.exchange.emulator_fault, self.exchange.reason
        return reply_in(heard)

    def ok(self, *commands):
        """Send commands that must be accepted; returns the last reply without its status words."""
        for command in commands:
            reply = self.send(command)
            assert self.exchange.accepted, self.exchange.reason
        return "|".join(reply.split("|")[2:])

    def refused(self, command, reason=""):
        """Send a command that must be rejected for `reason`; returns the reply from its fiscal word on."""
        reply = self.send(command)
        assert not self.exchange.accepted, f"{command} was accepted"
        assert reason in self.exchange.reason, self.exchange.reason
        return reply.split("|", 1)[1]

    @property
    def exchange(self):
        return self.controller.journal.exchanges(limit=1, newest=True)[0]

    @property
    def documents(self):
        return self.controller.journal.documents()

    @property
    def paper(self):
        """The lines of the open document, or else of the last one."""
        journal = self.controller.journal
        return (journal.open_document() or journal.last_document()).lines

    @property
    def squeezed(self):
        """`paper`, with single spaces."""
        return [" ".join(line.split()) for line in self.paper]
