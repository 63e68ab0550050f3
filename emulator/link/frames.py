"""The frame that all three brands use: STX, sequence, opcode, fields, ETX, checksum."""

from msgspec import Struct

STX, ETX, ACK, NAK = b"\x02", b"\x03", b"\x06", b"\x15"
XON, DC2, XOFF, DC4 = b"\x11", b"\x12", b"\x13", b"\x14"
ESC, FS = b"\x1b", "\x1c"
CODE_PAGE = "cp437"
SEQUENCES = range(0x20, 0x80)
MAX_FRAME = 2048  # bytes, from STX to the checksum

_NAMES = {
    0x02: "<STX>",
    0x03: "<ETX>",
    0x06: "<ACK>",
    0x0A: "<LF>",
    0x0D: "<CR>",
    0x11: "<XON>",
    0x12: "<DC2>",
    0x13: "<XOFF>",
    0x14: "<DC4>",
    0x15: "<NAK>",
    0x1B: "<ESC>",
    0x1C: "<FS>",
}


class Frame(Struct, frozen=True):
    """Fields are code page 437, which maps every byte to one character and back."""

    sequence: int
    opcode: int
    fields: tuple[str, ...] = ()
    escape: bool = False
    stray: str = ""  # what stood between the opcode and the first separator

    def encode(self) -> bytes:
        return self._around(FS.join((self.stray, *self.fields)))

    def answered(self, reply: tuple[str, ...]) -> bytes:
        """The frame of its reply."""
        return self._around(FS + FS.join(reply))

    def _around(self, text: str) -> bytes:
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


def spell_bytes(data: bytes, most: int = MAX_FRAME) -> str:
    """Such as `<STX> @<FS>T<ETX>00D5`."""
    shown = "".join(
        _NAMES.get(byte) or (chr(byte) if 0x20 <= byte < 0x7F else f"<{byte:02X}>") for byte in data[:most]
    )
    return shown if len(data) <= most else f"{shown}... ({len(data)} bytes)"


def checksum(body: bytes) -> bytes:
    return b"%04X" % (sum(body) & 0xFFFF)
