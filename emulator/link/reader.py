"""Cutting a stream of bytes into frames and signals."""

import re
from enum import Enum
from typing import NamedTuple

from fiscalemu.emulator.link.frames import (
    ACK,
    DC2,
    DC4,
    ETX,
    MAX_FRAME,
    NAK,
    SEQUENCES,
    STX,
    XOFF,
    XON,
    checksum,
)


class Signal(Enum):
    ACK = ACK
    NAK = NAK
    XON = XON
    XOFF = XOFF
    DC2 = DC2
    DC4 = DC4

    def __init__(self, byte: bytes) -> None:
        self.byte = byte  # `value` is slow, and every command brings an ACK


class Damage(Enum):
    CHECKSUM = "its checksum is wrong"
    MALFORMED = "it lacks an opcode, or a sequence number from 0x20 to 0x7F"
    TOO_LONG = f"it is longer than {MAX_FRAME} bytes"


class Discarded(NamedTuple):
    """A damaged frame; or, without `damage`, noise or the start of a frame that another one cut short."""

    data: bytes
    damage: Damage | None = None


Event = bytes | Signal | Damage  # bytes: a whole, sound frame

_SIGNALS = {signal.value: signal for signal in Signal}
_FLOW = {XON: Signal.XON, XOFF: Signal.XOFF}
_TOKEN = re.compile(rb"\x02[^\x02\x03\x11\x13]*\x03[^\x02\x11\x13]{4}|[^\x02\x03\x06\x11-\x15]+|.", re.DOTALL)
# What a host nearly always sends: its ACK, its next frame, or both.
_USUAL = re.compile(rb"(?=.)(\x06?)(\x02[^\x02\x03\x11\x13]*\x03[^\x02\x11\x13]{4})?")
_ACKS = (Signal.ACK,)


class FrameReader:
    """STX always starts a new frame."""

    def __init__(self, sequences: range = SEQUENCES) -> None:
        self._sequences = sequences
        self.partial = b""  # the frame that is coming in

    def feed(self, data: bytes) -> list[Event]:
        """Noise between frames is ignored."""
        events = (each.damage if isinstance(each, Discarded) else each for each in self.cut(data))
        return [event for event in events if event]

    def cut(self, data: bytes) -> list[bytes | Signal | Discarded]:
        if not self.partial and len(data) <= MAX_FRAME and (usual := _USUAL.fullmatch(data)):
            return [*_ACKS[: len(usual[1])], self._judge(usual[2])] if usual[2] else [*_ACKS]
        events: list[bytes | Signal | Discarded] = []
        for token in _TOKEN.findall(data):
            if token[:1] == STX:
                if self.partial:
                    events.append(Discarded(self.partial))
                self.partial = token
            elif not self.partial:
                events.append(_SIGNALS.get(token) or Discarded(token))
                continue
            elif token in _FLOW:
                events.append(_FLOW[token])
                continue
            else:
                self.partial += token
            partial = self.partial
            end = partial.find(ETX) + 5
            whole = 4 < end <= len(partial)
            if (end if whole else len(partial)) > MAX_FRAME:
                events.append(Discarded(partial, Damage.TOO_LONG))
                self.partial = b""
            elif whole:
                events.append(self._judge(partial[:end]))
                if end < len(partial):
                    events.append(Discarded(partial[end:]))
                self.partial = b""
        return events

    def _judge(self, frame: bytes) -> bytes | Discarded:
        if frame[-4:].upper() != checksum(frame[:-4]):
            return Discarded(frame, Damage.CHECKSUM)
        return (
            frame if len(frame) >= 8 and frame[1] in self._sequences else Discarded(frame, Damage.MALFORMED)
        )
