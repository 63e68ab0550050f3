"""The spooler over TCP: one read is one command, and one client is served at a time."""

import asyncio
import re
import socket
from contextlib import suppress

from fiscalemu.emulator.link.frames import CODE_PAGE, FS
from fiscalemu.emulator.link.reader import Signal
from fiscalemu.emulator.transports.spooler.driver import Driver

_MOST_UNREAD = 65536


class SpoolerPort:
    """Open it and close it on the loop's thread."""

    def __init__(self, driver: Driver) -> None:
        self._driver, self._one_client = driver, asyncio.Lock()
        self._clients: set[asyncio.Task[None]] = set()

    async def open(self, listener: socket.socket) -> None:
        self._server = await asyncio.start_server(self._accept, sock=listener)

    async def close(self) -> None:
        self._server.close()
        for _ in range(2):  # a client that was just accepted gets its task
            await asyncio.sleep(0)
        for client in self._clients:
            client.cancel()
        await asyncio.gather(*self._clients, return_exceptions=True)

    def _accept(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        writer.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        client = asyncio.create_task(self._serve(reader, writer))
        self._clients.add(client)
        client.add_done_callback(self._clients.discard)
        client.add_done_callback(lambda _: writer.close())

    async def _serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        def write(text: str) -> None:
            if not writer.is_closing() and writer.transport.get_write_buffer_size() < _MOST_UNREAD:
                writer.write(text.encode(CODE_PAGE, "replace"))

        def waiting(signal: Signal) -> None:
            write(signal.name)

        async with self._one_client:
            with suppress(OSError):
                while data := await reader.read(_MOST_UNREAD):
                    command = self._first_line(data)
                    if command and (frame := self._driver.frame_in(command)):
                        async with self._driver.turn:
                            reply = await self._driver.send(frame, waiting)
                        write(FS.join(reply or ()))

    def _first_line(self, data: bytes) -> bytes:
        first, *rest = re.split(rb"[\r\n\0]+", data, maxsplit=1)
        if any(rest):
            self._driver.controller.report_problem(
                "stray_bytes",
                "The spooler dropped all but the first line of a write. It takes one command at a time.",
                rest[0],
            )
        return first
