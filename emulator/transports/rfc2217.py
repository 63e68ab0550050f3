"""RFC 2217: the TCP line with a serial port's settings and modem lines, for drivers that set DTR."""

import struct
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from serial.rfc2217 import IAC, PortManager

from fiscalemu.emulator.transports.tcp import Raw

_LONGEST_OPTION = 1024


class _Port:
    """What pyserial's server side takes for a port. Any setting is accepted, and the printer is ready."""

    baudrate, bytesize, parity, stopbits = 9600, 8, "N", 1
    xonxoff = rtscts = break_condition = ri = False
    dtr = rts = cts = dsr = cd = True

    def reset_input_buffer(self) -> None:
        """Nothing waits here: bytes are passed on as they come."""

    reset_output_buffer = reset_input_buffer


class Telnet(Raw):
    def __init__(self, write: Callable[[bytes], None]) -> None:
        super().__init__(write)
        port: Any = _Port()
        connection: Any = SimpleNamespace(write=write)
        self._manager = PortManager(port, connection)

    def send(self, data: bytes) -> None:
        super().send(data.replace(IAC, IAC + IAC))

    def unwrap(self, data: bytes) -> bytes:
        try:
            data = b"".join(self._manager.filter(data))
        except (TypeError, KeyError, struct.error) as error:
            raise ValueError("it sent a malformed RFC 2217 option") from error
        if len(self._manager.suboption or b"") > _LONGEST_OPTION:
            raise ValueError(f"it sent an RFC 2217 option of more than {_LONGEST_OPTION} bytes")
        return data
