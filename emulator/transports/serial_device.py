"""A real serial port, for a host on another machine or a virtual null-modem pair."""

import asyncio
import logging
import threading
from contextlib import suppress

from serial import Serial

from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.transports.background_writer import BackgroundWriter
from fiscalemu.emulator.transports.line import Line
from fiscalemu.emulator.transports.serial_port import open_port

logger = logging.getLogger("fiscalemu")

_READ_SECONDS = 0.5  # how long closing takes on a port whose read cannot be cancelled
_MOST_UNSENT = 4096  # writes


def open_device(name: str) -> Serial:
    return open_port(name, 9600, _READ_SECONDS)


class SerialDevice:
    """Make it and close it on the loop's thread. pyserial blocks, so each direction has a thread."""

    def __init__(self, controller: Controller, port: Serial) -> None:
        self._controller, self._port = controller, port
        if port.baudrate != controller.baud:
            port.baudrate = controller.baud
        self._loop = asyncio.get_running_loop()
        self._closing, self._in_use = threading.Event(), threading.Lock()
        self._writer = BackgroundWriter("fiscalemu device writer", self._write, most=_MOST_UNSENT)
        self._line = Line(controller, self._writer.put)
        self._reader = threading.Thread(target=self._read, name="fiscalemu device reader", daemon=True)
        self._reader.start()

    def _read(self) -> None:
        while not self._closed:
            try:
                if data := self._port.read(self._port.in_waiting or 1):
                    self._loop.call_soon_threadsafe(self._receive, data)
            except OSError as error:
                if not self._closed:
                    logger.error(
                        "The device %s is gone, and is served again if it comes back: %s",
                        self._port.name,
                        error,
                    )
                    self._reopen()

    def _reopen(self) -> None:
        with self._in_use, suppress(OSError):
            self._port.close()  # or an adapter that is plugged in again would get another name
        while not self._closing.wait(_READ_SECONDS):
            with self._in_use, suppress(OSError):
                self._port.open()
                logger.warning("The device %s is back.", self._port.name)
                return

    @property
    def _closed(self) -> bool:
        return self._closing.is_set()

    def _receive(self, data: bytes) -> None:
        if not self._closed:
            self._line.receive(data)

    def _write(self, chunks: list[bytes], _dropped: int) -> None:
        with self._in_use, suppress(OSError):  # the reader tells of a port that is gone
            self._port.write(b"".join(chunks))
            if self._port.baudrate != self._controller.baud and not self._line.seconds_to_send:
                self._port.flush()  # the reply to a change of speed leaves at the old one
                self._port.baudrate = self._controller.baud

    def close(self) -> None:
        self._closing.set()
        self._line.close()
        for cancel in ("cancel_read", "cancel_write"):
            if hasattr(self._port, cancel):
                with suppress(OSError, TypeError):  # it may be closed, and awaited
                    getattr(self._port, cancel)()
        self._reader.join()
        self._writer.close(_READ_SECONDS)
