"""What a host has set on a pty."""

import fcntl
import platform
import re
import struct
import sys
import termios
from functools import lru_cache

from fiscalemu.emulator.link.settings import LineSettings
from fiscalemu.emulator.transports.named_port.word_format import SLOT, hidden_in

# Only this request gives a speed that has no constant, such as 14400.
_HAS_TERMIOS2 = sys.platform == "linux" and platform.machine() in ("x86_64", "aarch64", "i686", "armv7l")
_TCGETS2, _TERMIOS2 = 0x802C542A, struct.Struct("8xI5x19s4xI")
_BLANK = bytes(_TERMIOS2.size)
_CMSPAR = 0o10000000000
_SPEEDS = {getattr(termios, name): int(name[1:]) for name in dir(termios) if re.fullmatch(r"B\d+", name)}
_BITS = {termios.CS5: 5, termios.CS6: 6, termios.CS7: 7, termios.CS8: 8}


def read_settings(descriptor: int) -> LineSettings:
    if _HAS_TERMIOS2:
        return _decoded(fcntl.ioctl(descriptor, _TCGETS2, _BLANK))
    _, _, flags, _, _, speed, _ = termios.tcgetattr(descriptor)
    return _settings(_SPEEDS.get(speed) or speed, flags)


@lru_cache(64)
def _decoded(termios2: bytes) -> LineSettings:
    flags, characters, speed = _TERMIOS2.unpack(termios2)
    if (asked := hidden_in(characters[SLOT])) is not None:
        flags = flags & ~termios.CSIZE | asked
    elif flags & termios.PARODD:  # all that Linux keeps of a pty's parity
        flags |= termios.PARENB
    return _settings(speed, flags)


def _settings(speed: int, flags: int) -> LineSettings:
    parities = "SM" if flags & _CMSPAR else "EO"
    parity = parities[bool(flags & termios.PARODD)] if flags & termios.PARENB else "N"
    return LineSettings(speed, _BITS[flags & termios.CSIZE], parity)


def set_speed(descriptor: int, baud: int) -> None:
    """A speed that the system has no constant for is left to the host to set."""
    if (speed := getattr(termios, f"B{baud}", None)) is not None:
        attributes = termios.tcgetattr(descriptor)
        attributes[4:6] = speed, speed
        termios.tcsetattr(descriptor, termios.TCSANOW, attributes)
