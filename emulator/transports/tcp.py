"""The serial line over TCP, as a serial device server offers it: one client at a time."""

import asyncio
import socket
from collections.abc import Callable
from typing import cast

from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.link.settings import LineSettings
from fiscalemu.emulator.transports.line import Line

# A client that reconnects can be here before the news that it left.
_GRACE_SECONDS = 0.2
_MOST_UNREAD = 65536


class Raw:
    """How one connection wraps the line's bytes: here, not at all."""

    def __init__(self, write: Callable[[bytes], None], baud: int) -> None:
        self._write = write

    def settings(self) -> LineSettings | None:
        return None

    def send(self, data: bytes) -> None:
        self._write(data)

    def unwrap(self, data: bytes) -> bytes:
        return data


class TcpPort:
    """Open it and close it on the loop's thread."""

    def __init__(self, controller: Controller, wrapping: type[Raw] = Raw) -> None:
        self.controller, self.wrapping = controller, wrapping
        self.connections: set[_Connection] = set()
        self.queue: list[_Connection] = []  # the first has the line

    async def open(self, listener: socket.socket) -> None:
        self._server = await asyncio.get_running_loop().create_server(
            lambda: _Connection(self), sock=listener
        )

    async def close(self) -> None:
        self._server.close()
        await asyncio.sleep(0)  # a client that was just accepted gets its transport
        self.queue.clear()
        while self.connections:
            for connection in self.connections:
                connection.abort()
            await asyncio.sleep(0)

    def release(self, connection: "_Connection") -> None:
        if connection in self.queue:
            self.queue.remove(connection)
            if self.queue:
                self.queue[0].take_line()


class _Connection(asyncio.Protocol):
    def __init__(self, port: TcpPort) -> None:
        self._port = port
        self._transport: asyncio.Transport | None = None
        self._line: Line | None = None
        port.connections.add(self)

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        # A client that vanishes without a word must not keep the line for ever.
        transport.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        self._port.queue.append(self)
        if self._port.queue[0] is self:
            self.take_line()
        else:
            self._transport.pause_reading()
            asyncio.get_running_loop().call_later(_GRACE_SECONDS, self._turn_away)

    def take_line(self) -> None:
        if self._transport and not self._line:
            self._wrapping = self._port.wrapping(self._write, self._port.controller.baud)
            self._line = Line(self._port.controller, self._wrapping.send, self._wrapping.settings)
            self._transport.resume_reading()

    def _turn_away(self) -> None:
        if self._transport and not self._line:
            self._port.controller.report("A second TCP client was turned away: the line is in use.")
            self._transport.close()

    def _write(self, data: bytes) -> None:
        """What a client does not read is lost, as on a real line."""
        transport = self._transport
        if transport and not transport.is_closing() and transport.get_write_buffer_size() < _MOST_UNREAD:
            transport.write(data)

    def data_received(self, data: bytes) -> None:
        assert self._line
        try:
            data = self._wrapping.unwrap(data)
        except ValueError as error:
            self._port.controller.report(f"A TCP client was dropped: {error}.")
            self.abort()
        else:
            if data:
                self._line.receive(data)

    def eof_received(self) -> bool:
        """The client may still be listening, as `nc` is, for a reply that is on its way."""
        assert self._line and self._transport
        self._port.release(self)
        if seconds := self._line.seconds_to_send:
            asyncio.get_running_loop().call_later(seconds + _GRACE_SECONDS, self._transport.close)
        return bool(seconds)

    def abort(self) -> None:
        if self._transport:
            self._transport.abort()
        else:
            self._port.connections = self._port.connections - {self}

    def connection_lost(self, error: Exception | None) -> None:
        self._transport = None
        if self._line:
            self._line.close()
        self._port.connections.discard(self)
        self._port.release(self)
