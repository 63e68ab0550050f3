"""The likely cause of bytes that made no command."""

import re
from collections.abc import Iterator
from functools import reduce
from operator import xor

from fiscalemu.emulator.link.frames import CODE_PAGE, ETX, STX, checksum, spell_bytes
from fiscalemu.emulator.link.reader import Damage

_EXTENDED = (
    "it looks like Epson's extended protocol (TM-T900FA, TM-U220AFII), which is another brand's or model's "
    "and is not emulated"
)
_LINE_END = "nothing follows a frame's checksum: send no line ending or NUL after it"
# Whole protocols that are not this line's. The first that fits is taken.
_FOREIGN = (
    (
        rb"^(GET|POST|PUT|HEAD|OPTIONS) \S+ HTTP/|^\s*(<\?xml|<[A-Za-z]{4,}>|\{\s*\")",
        "it looks like HTTP, XML or JSON, which a printer with a network port takes on --ethernet",
    ),
    (rb"^\xff[\xfa-\xfe]", "it looks like Telnet or RFC 2217, which is served on --rfc2217"),
    (rb"(?s)^\x02[\x81-\xff](\x1b?[\x00-\x1f]){2}", _EXTENDED),
    (
        rb"^[^\x02\x1c]*(\x1b[@!-2EGJMRadimpt]|\x1d[!BLVhkvw(]|\x10\x04)",
        "it looks like ESC/POS, for an ordinary receipt printer; a fiscal printer takes only frames",
    ),
)
# What has no STX.
_UNFRAMED = (
    (rb"^[\r\n\x00 ]+$", _LINE_END),
    (rb"\x03[0-9A-Fa-f]{4}", "there is no STX (0x02) before it, and a frame starts with one"),
    (
        rb"(?i)^\s*(<STX>|\[STX\]|STX|\\x02|0x02|02 ?[2-7][0-9a-f] ?[0-9a-f]{2})",
        "STX is spelt out as text; send the byte 0x02, and every other as a byte too",
    ),
    (
        rb"^([0-9A-Fa-f]{2}|[!-~])\|",
        "it is a command as people write it; on the line it needs a frame: STX, a sequence number, "
        "the opcode as one byte, 0x1C before each field, ETX and a checksum",
    ),
    (
        rb"^[*-\xfe](\x1c|[\r\n\x00]*$)",
        "it has no STX, and looks like the protocol of Hasar's spooler, which is served on --spooler "
        "and not on --tcp or a serial port",
    ),
    (
        rb"^[\x00\x80-\xff]{3}",
        "it has no STX, and looks like noise: check the port's speed, parity and word size",
    ),
)


def why_damaged(frame: bytes, damage: Damage, sequences: range) -> str:
    if cause := _first(_FOREIGN, frame):
        return cause
    if damage is Damage.TOO_LONG:
        return f"{damage.value}, or it has no ETX (0x03)"
    body, sent = frame[:-4], frame[-4:]
    if damage is Damage.CHECKSUM:
        return _why_checksum(body, sent)
    if len(body) < 4:
        return "it is too short: STX is followed by a sequence number and an opcode"
    allowed = f"from 0x{sequences[0]:02X} to 0x{sequences[-1]:02X}"
    return f"its sequence number is 0x{body[1]:02X}, and must be {allowed}"


def why_unframed(data: bytes) -> str:
    """For noise, and for frames that never ended."""
    if cause := _first(_FOREIGN, data):
        return cause
    if STX not in data:
        return _first(_UNFRAMED, data) or "they are outside any frame, which starts with STX (0x02)"
    body, end, rest = data[data.index(STX) :].partition(ETX)
    if not end or STX in body[1:]:
        return "there is no ETX (0x03), which ends the fields and is followed by four hex digits of checksum"
    if len(body) == 1:
        return "its sequence number is 0x03, which is ETX; it must be 0x20 or more"
    return _why_checksum(body + end, rest.partition(body)[0][:5])


def _first(patterns: tuple[tuple[bytes, str], ...], data: bytes) -> str:
    return next((cause for pattern, cause in patterns if re.search(pattern, data)), "")


def _why_checksum(body: bytes, sent: bytes) -> str:
    right = (
        f"it should be {checksum(body).decode()}: the sum of the bytes from STX to ETX, as four hex digits"
    )
    if not sent.strip(b"\r\n\x02"):
        return f"no checksum follows ETX; {right}"
    readings = (sent, sent.upper(), sent.upper().rstrip(b"\r\n\x00"), sent.rstrip(b"\r\n"))
    how = next((how for written, how in _mistaken(body) if written in readings), "is wrong")
    return f"its checksum {spell_bytes(sent)} {how}; {right}"


def _mistaken(body: bytes) -> Iterator[tuple[bytes, str]]:
    """Each checksum that a known mistake would give."""
    total = sum(body) & 0xFFFF
    for written in (b"%X" % total, b"%4X" % total, b"%-4X" % total):
        yield written, "is not padded with zeros"
    for written in (b"%d" % total, b"%04d" % total, (b"%05d" % total)[:4], (b"%d" % total)[:4]):
        yield written, "is in decimal"
    for size in (2, 4):
        yield total.to_bytes(size, "big"), "is in binary"
        yield total.to_bytes(size, "little"), "is in binary"
    yield bytes([total & 0xFF]), "is one byte, in binary"
    yield checksum(body)[::-1], "has its digits backwards"
    yield checksum(body)[2:] + checksum(body)[:2], "has its two bytes swapped"
    yield b"0X" + checksum(body)[:2], "starts with 0x"
    yield b"%02X" % (total & 0xFF), "has only the low byte"
    for value, how in _over_the_wrong_bytes(body):
        yield b"%04X" % (value & 0xFFFF), how


def _over_the_wrong_bytes(body: bytes) -> Iterator[tuple[int, str]]:
    total = sum(body)
    yield sum(body[1:]), "leaves out STX"
    yield sum(body[:-1]), "leaves out ETX"
    yield sum(body[1:-1]), "leaves out STX and ETX"
    yield total - sum(body[1:2]), "leaves out the sequence number"
    yield sum(body[2:]), "leaves out STX and the sequence number"
    yield sum(body[2:-1]), "leaves out STX, the sequence number and ETX"
    yield sum(body[3:-1]), "is over the fields alone"
    yield total - 0x1C * body.count(0x1C), "leaves out the field separators"
    yield total + 2, "counts STX twice, as it does if the sequence number is 0x02"
    yield total & 0xFF, "keeps only the sum's low byte"
    yield reduce(xor, body), "is an XOR, not a sum"
    yield total - 256 * sum(byte > 0x7F for byte in body), "adds bytes above 0x7F as negative numbers"
    for encoding in ("utf-8", CODE_PAGE):
        yield sum(map(ord, body.decode(encoding, "replace"))), "adds characters, not the bytes that were sent"
