"""ASGI apps under uvicorn, on a thread apart from the one that answers the serial lines."""

import asyncio
import socket
import threading
from collections.abc import Sequence
from contextlib import AsyncExitStack
from typing import Any

import uvicorn

from fiscalemu.emulator.transports.loop import LoopThread

Site = tuple[Any, socket.socket]  # an app, and the socket that listens for it


class _Server(uvicorn.Server):
    """Waits to be stopped, where uvicorn's own wakes ten times a second."""

    def __init__(self, app: Any) -> None:
        config = uvicorn.Config(
            app,
            http="h11",
            ws="none",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=2,
        )
        super().__init__(config)
        self.serving, self.stopping = asyncio.Event(), asyncio.Event()

    async def main_loop(self) -> None:
        self.serving.set()
        await self.stopping.wait()
        # An inspector's stream of events would never end by itself.
        for connection in list(self.server_state.connections):
            connection.transport.abort()


class WebServer:
    def __init__(self, sites: Sequence[Site]) -> None:
        self._sites = sites
        self._servers: dict[_Server, asyncio.Task[None]] = {}
        self._thread = LoopThread("fiscalemu web", self._start)

    async def _start(self, stack: AsyncExitStack) -> None:
        stack.push_async_callback(self._stop)
        for app, listener in self._sites:
            server = _Server(app)
            task = self._servers[server] = asyncio.create_task(server.serve([listener]))
            serving = asyncio.create_task(server.serving.wait())
            await asyncio.wait([task, serving], return_when=asyncio.FIRST_COMPLETED)
            if task.done():
                del self._servers[server]
                task.result()

    async def _stop(self) -> None:
        for server in self._servers:
            server.stopping.set()
        await asyncio.gather(*self._servers.values())

    def close(self) -> None:
        self._thread.close()
        # FastAPI's workers are told to end with their loop, but nobody waits for them.
        for thread in threading.enumerate():
            if getattr(thread, "loop", None) is self._thread.loop:
                thread.join(2)
