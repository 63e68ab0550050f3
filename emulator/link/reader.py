"""Cutting a stream of bytes into frames and signals."""

import re
from enum import Enum

from fiscalemu.emulator.link.frames import ACK, DC2, DC4, ETX, MAX_FRAME, NAK, STX, XOFF, XON, checksum


class Signal(Enum):
    ACK = ACK
    NAK = NAK
    XON = XON
    XOFF = XOFF
    DC2 = DC2
    DC4 = DC4


class Damage(Enum):
    CHECKSUM = "its checksum is wrong"
    MALFORMED = "it lacks an opcode, or a sequence number from 0x20 to 0x7F"
    TOO_LONG = f"it is longer than {MAX_FRAME} bytes"


Event = bytes | Signal | Damage  # bytes: a whole, sound frame

_SIGNALS = {signal.value: signal for signal in Signal}
_FLOW = {XON: Signal.XON, XOFF: Signal.XOFF}
_TOKEN = re.compile(rb"\x02[^\x02\x03\x11\x13]*\x03[^\x02\x11\x13]{4}|[^\x02\x03\x06\x11-\x15]+|.", re.DOTALL)


class FrameReader:
    """Noise between frames is ignored, and STX always starts a new frame."""

    def __init__(self) -> None:
        self._partial = b""

    def feed(self, data: bytes) -> list[Event]:
        events: list[Event] = []
        for token in _TOKEN.findall(data):
            if token[:1] == STX:
                self._partial = token
            elif not self._partial:
                if token in _SIGNALS:
                    events.append(_SIGNALS[token])
                continue
            elif token in _FLOW:
                events.append(_FLOW[token])
                continue
            else:
                self._partial += token
            end = self._partial.find(ETX) + 5
            whole = 4 < end <= len(self._partial)
            if (end if whole else len(self._partial)) > MAX_FRAME:
                events.append(Damage.TOO_LONG)
                self._partial = b""
            elif whole:
                events.append(_judge(self._partial[:end]))
                self._partial = b""
        return events


def _judge(frame: bytes) -> Event:
    if frame[-4:].upper() != checksum(frame[:-4]):
        return Damage.CHECKSUM
    return frame if len(frame) >= 8 and 0x20 <= frame[1] <= 0x7F else Damage.MALFORMED
