"""Whole frames in hex, with or without offsets and a text column."""

import re
from collections.abc import Iterator

from fiscalemu.emulator.client.logs.entries import Lines, Logged, Shape
from fiscalemu.emulator.core.frame_codec import request_in
from fiscalemu.emulator.link.diagnosis import why_damaged
from fiscalemu.emulator.link.frames import FS, Frame
from fiscalemu.emulator.link.reader import Damage, FrameReader

_PAIR = r"(?:0x)?[0-9A-Fa-f]{2}(?=[\s,\]-]|$)"
_RUN = rf"{_PAIR}(?:(?:,? {{1,2}}|[,\t-]){_PAIR})"
_AT_THE_START = re.compile(rf"\s*(?:(?:0x)?[0-9A-Fa-f]{{4,8}}h?:?\s+)?({_RUN}*)")
_AFTER_A_LABEL = re.compile(rf"[:<>\])=]\s*\[?(?<![0-9]:)({_RUN}{{2,}})")
_IN_GROUPS = re.compile(r"\s*[0-9A-Fa-f]{6,8}: ((?:[0-9A-Fa-f]{4} )*[0-9A-Fa-f]{2,4})(?:  |$)")
_UNSPACED = re.compile(r"(?:^|[\s:<>])((?:06)?02(?:[0-9A-Fa-f]{2}){7,})\s*$")
_NOT_HEX = re.compile(r"0x|[\s,-]")
_STATUS = re.compile("[0-9A-F]{4}")
_SEQUENCES = range(0x20, 0x100)


def _bytes_in(line: str) -> bytes:
    found = (
        _IN_GROUPS.match(line)
        or _AT_THE_START.match(line)
        or _AFTER_A_LABEL.search(line)
        or _UNSPACED.search(line)
    )
    if not found:
        return b""
    run, start = found[1], found.start(1)
    for gap in re.finditer("  ", run):  # a text column can start as hex does
        data = _unhexed(run[: gap.start()])
        if (
            line[start + gap.end() :].strip()
            == "".join(chr(each) if 32 <= each < 127 else "." for each in data).strip()
        ):
            return data
    # A word after one space shows that it is prose, such as "05 de marzo".
    return b"" if len(run) < 6 and re.match(r" \w|-", line[found.end(1) :]) else _unhexed(run)


def _unhexed(text: str) -> bytes:
    digits = _NOT_HEX.sub("", text)
    return bytes.fromhex(digits[: len(digits) & ~1])


def _read(lines: Lines) -> Iterator[Logged]:
    reader, start = FrameReader(_SEQUENCES), 0
    last: Logged | None = None
    sent = b""
    for number, line in lines:
        if not (data := _bytes_in(line)):
            continue
        start = start if reader.partial else number
        for event in reader.cut(data):
            if isinstance(event, bytes) and event != sent:
                frame = Frame.decode(event, escapes=event[3:4] != FS.encode())
                if _is_reply(frame, event, sent):
                    if last:
                        last.reply = frame.fields
                else:
                    yield from [last] if last else ()
                    last, sent = Logged(start, request_in(frame)), event
            elif isinstance(event, tuple) and event.damage and not _is_damaged_reply(event.data, sent):
                yield from [last] if last else ()
                last = None
                yield _damaged(start, event.data, event.damage)
            start = number
    if last:
        yield last


def _is_reply(frame: Frame, raw: bytes, sent: bytes) -> bool:
    words = frame.fields[:2]
    if len(words) < 2 or not all(map(_STATUS.fullmatch, words)):
        return False
    # A dump may start with one; and an audit's request starts with two numbers of four digits.
    return raw[1:2] == sent[1:2] or not (
        frame.fields[0].isdigit() and len(frame.fields) == 3 and frame.fields[2].isalpha()
    )


def _is_damaged_reply(data: bytes, sent: bytes) -> bool:
    return data[:3] == sent[:3] and bool(re.match(rb"\x1c[0-9A-F]{4}\x1c", data[3:]))


def _damaged(line: int, data: bytes, damage: Damage) -> Logged:
    return Logged(line, None, damage=why_damaged(data, damage, _SEQUENCES))


DUMP = Shape("a hex dump of frames", "0000 02 20 2A 03 30 30 34 46", _read)
