"""RFC 2217: the TCP line with a serial port's settings and modem lines, for drivers that set DTR."""

import struct
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from serial.rfc2217 import COM_PORT_OPTION, IAC, PortManager

from fiscalemu.emulator.link.settings import LineSettings
from fiscalemu.emulator.transports.tcp import Raw

_LONGEST_OPTION = 1024
_SIGNATURE, _CONTROL, _MASKS, _ANSWER = 0, 5, (10, 11), 100
# Of each control: the value that asks for it, and those that set it, led by the one in force at first.
_CONTROLS = {0: (1, 2, 3, 17, 19), 4: (6, 5), 7: (8, 9), 10: (11, 12), 13: (14, 15, 16, 18)}


class _Port:
    """What pyserial's server side takes for a port. Any setting is accepted, and the printer is ready."""

    baudrate, bytesize, parity, stopbits = 9600, 8, "N", 1
    xonxoff = rtscts = break_condition = ri = False
    dtr = rts = cts = dsr = cd = True

    def reset_input_buffer(self) -> None:
        """Nothing waits here: bytes are passed on as they come."""

    reset_output_buffer = reset_input_buffer


class _Manager(PortManager):
    """Answers the requests that pyserial leaves unanswered."""

    def __init__(self, port: Any, connection: Any) -> None:
        self._controls = {query: values[0] for query, values in _CONTROLS.items()}
        super().__init__(port, connection)

    def _telnet_process_subnegotiation(self, suboption: bytes) -> None:
        request = suboption[1] if suboption[:1] == COM_PORT_OPTION and len(suboption) > 1 else None
        value = suboption[2:]
        if request == _SIGNATURE and not value:
            self._answer(request, b"fiscalemu")
        elif request == _CONTROL and len(value) == 1:
            for query, values in _CONTROLS.items():
                if value[0] in values:
                    self._controls[query] = value[0]
                if value[0] in (query, *values):
                    self._answer(request, bytes([self._controls[query]]))
        else:
            super()._telnet_process_subnegotiation(suboption)  # type: ignore[misc]
            if request in _MASKS:
                self._answer(request, value[:1])

    def _answer(self, request: int, value: bytes) -> None:
        self.rfc2217_send_subnegotiation(bytes([request + _ANSWER]), value)


class Telnet(Raw):
    def __init__(self, write: Callable[[bytes], None], baud: int) -> None:
        super().__init__(write, baud)
        self._port = _Port()
        self._port.baudrate = baud
        self._manager = _Manager(self._port, SimpleNamespace(write=write))

    def settings(self) -> LineSettings:
        return LineSettings(self._port.baudrate, self._port.bytesize, self._port.parity)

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
