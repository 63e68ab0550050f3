"""The frame that all three brands use: STX, sequence, opcode, fields, ETX, checksum."""

from typing import NamedTuple

STX, ETX, ACK, NAK = b"\x02", b"\x03", b"\x06", b"\x15"
XON, DC2, XOFF, DC4 = b"\x11", b"\x12", b"\x13", b"\x14"
ESC, FS = b"\x1b", "\x1c"
CODE_PAGE = "cp437"
MAX_FRAME = 2048  # bytes, from STX to the checksum


class Frame(NamedTuple):
    """Fields are code page 437, which maps every byte to one character and back."""

    sequence: int
    opcode: int
    fields: tuple[str, ...] = ()
    escape: bool = False
    stray: str = ""  # what stood between the opcode and the first separator

    def encode(self) -> bytes:
        text = FS.join((self.stray, *self.fields))
        data = text.encode() if text.isascii() else text.encode(CODE_PAGE, "replace")
        body = b"\x02%c%b%c%b\x03" % (self.sequence, ESC if self.escape else b"", self.opcode, data)
        return body + checksum(body)

    @staticmethod
    def decode(raw: bytes, *, escapes: bool) -> "Frame":
        """`raw` is a whole frame. Unless the model has `escapes`, ESC is an opcode like any other."""
        escape = escapes and raw[2:3] == ESC and len(raw) > 8
        data = raw[3 + escape : -5]
        stray, *fields = (data.decode() if data.isascii() else data.decode(CODE_PAGE)).split(FS)
        return Frame(raw[1], raw[2 + escape], tuple(fields), escape, stray)


def checksum(body: bytes) -> bytes:
    return b"%04X" % (sum(body) & 0xFFFF)
