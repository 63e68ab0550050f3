"""What a serial port does and a pty does not: modem lines, parity and word size."""

import fcntl
import os
import struct
import termios

from .seccomp import Call
from .word_format import SLOT, hidden_in, to_hide

_TCGETS2, _TCSETS2, _TCSETSW2, _TCSETSF2 = 0x802C542A, 0x402C542B, 0x402C542C, 0x402C542D
_TERMIOS, _TERMIOS2 = 36, 44  # their sizes in the kernel
_CFLAG, _SLOT = slice(8, 12), 17 + SLOT
_GETS = {termios.TCGETS: _TERMIOS, _TCGETS2: _TERMIOS2}
_SETS = dict.fromkeys((termios.TCSETS, termios.TCSETSW, termios.TCSETSF), _TERMIOS) | dict.fromkeys(
    (_TCSETS2, _TCSETSW2, _TCSETSF2), _TERMIOS2
)
_MODEM = (termios.TIOCMGET, termios.TIOCMSET, termios.TIOCMBIS, termios.TIOCMBIC)
_HOST_LINES = termios.TIOCM_DTR | termios.TIOCM_RTS
_PRINTER_LINES = termios.TIOCM_CTS | termios.TIOCM_DSR | termios.TIOCM_CD
_PORT_16550A, _BAUD_BASE = 4, 115200
_FIXED = {
    # As much of struct serial_struct as 32-bit and 64-bit programs share.
    termios.TIOCGSERIAL: struct.pack("i16xi4xi16x", _PORT_16550A, 16, _BAUD_BASE),
    termios.TIOCGICOUNT: bytes(80),  # no line has changed, and no byte was damaged
    termios.TIOCSERGETLSR: struct.pack("i", termios.TIOCSER_TEMT),  # all has been sent
    termios.TIOCSSERIAL: b"",
    # A real port forgets the claim when it is closed. The pty, which the printer keeps open, would not.
    termios.TIOCEXCL: b"",
}
REQUESTS = (*_GETS, *_SETS, *_MODEM, *_FIXED)


class Terminal:
    def __init__(self, path: bytes) -> None:
        self.path = path
        # While this is open its number is given to no other terminal, even once the printer is gone.
        self._descriptor = os.open(path, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
        self.status = os.fstat(self._descriptor)
        self._lines = _HOST_LINES

    def open(self, flags: int) -> int:
        if not flags & os.O_EXCL:
            flags &= ~os.O_CREAT
        descriptor = os.open(self.path, flags & ~os.O_PATH | os.O_NOCTTY)
        self._lines = _HOST_LINES
        return descriptor

    def control(self, call: Call) -> int:
        request, address = call.arguments[1] & 0xFFFFFFFF, call.arguments[2]
        if request in _GETS:
            call.write(address, self._settings(request))
        elif request in _SETS:
            self._set(request, bytearray(call.read(address, _SETS[request])))
        elif request == termios.TIOCMGET:
            call.write(address, struct.pack("i", self._lines | _PRINTER_LINES))
        elif request in _MODEM:
            lines = struct.unpack("i", call.read(address, 4))[0] & _HOST_LINES
            kept = 0 if request == termios.TIOCMSET else self._lines
            self._lines = kept & ~lines if request == termios.TIOCMBIC else kept | lines
        elif answer := _FIXED[request]:
            call.write(address, answer)
        return 0

    def _settings(self, request: int) -> bytes:
        settings = bytearray(fcntl.ioctl(self._descriptor, request, bytes(_GETS[request])))
        if (asked := hidden_in(settings[_SLOT])) is not None:
            flags = int.from_bytes(settings[_CFLAG], "little") & ~termios.CSIZE | asked
            settings[_CFLAG], settings[_SLOT] = flags.to_bytes(4, "little"), 0
        return bytes(settings)

    def _set(self, request: int, settings: bytearray) -> None:
        settings[_SLOT] = to_hide(int.from_bytes(settings[_CFLAG], "little"))
        fcntl.ioctl(self._descriptor, request, settings)

    def forget_format(self) -> None:
        """The next host may be one whose requests nobody sees."""
        settings = bytearray(fcntl.ioctl(self._descriptor, _TCGETS2, bytes(_TERMIOS2)))
        if settings[_SLOT]:
            settings[_SLOT] = 0
            settings[_CFLAG] = (int.from_bytes(settings[_CFLAG], "little") & ~termios.PARODD).to_bytes(
                4, "little"
            )
            fcntl.ioctl(self._descriptor, _TCSETS2, settings)
