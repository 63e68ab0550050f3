"""Opening a port or a URL with pyserial."""

import os
import re
import sys
from contextlib import suppress

import serial

_SOCKET_ERRORS = 10_000  # where those of Windows begin, which `os.strerror` does not know


def open_port(name: str, baud: int, timeout: float) -> serial.Serial:
    try:
        return serial.serial_for_url(name, baud, timeout=timeout)
    except (OSError, ValueError) as error:
        number = getattr(error, "errno", None) or getattr(error.__context__, "errno", None) or 0
        cause = os.strerror(number) if 0 < number < _SOCKET_ERRORS else str(error)
        raise OSError(number, f"The port {name} cannot be opened: {cause}.") from None


def present_speed(name: str) -> int | None:
    """That of a pty, which an emulated printer starts at its own. None for any other port."""
    if sys.platform == "win32" or not re.fullmatch(r"/dev/(pts/|ttys)\d+", os.path.realpath(name)):
        return None
    from fiscalemu.emulator.transports.pty_settings import read_settings

    with suppress(OSError):
        descriptor = os.open(name, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
        try:
            return read_settings(descriptor).baud
        finally:
            os.close(descriptor)
    return None
