"""Opening a port or a URL with pyserial."""

import os

import serial


def open_port(name: str, baud: int, timeout: float) -> serial.Serial:
    try:
        return serial.serial_for_url(name, baud, timeout=timeout)
    except (OSError, ValueError) as error:
        number = getattr(error, "errno", None) or getattr(error.__context__, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else str(error)
        raise OSError(number, f"The port {name} cannot be opened: {cause}.") from None
