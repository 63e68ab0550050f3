"""ASGI apps under uvicorn's protocol, on a thread apart from the one that answers the serial lines.

uvicorn's own server is left out: it reads the environment, and rewires loggers that may be the user's.
"""

import asyncio
import logging
import socket
import threading
from collections.abc import Sequence
from contextlib import AsyncExitStack
from functools import partial
from typing import Any

from uvicorn import Config
from uvicorn.protocols.http.h11_impl import H11Protocol
from uvicorn.server import ServerState

from fiscalemu.emulator.transports.loop import LoopThread

Site = tuple[Any, socket.socket]  # an app, and the socket that listens for it
# For `FastAPI(...)`, which would report to the user's OpenTelemetry providers, and make some.
NO_TELEMETRY: dict[str, Any] = {
    "telemetry": {"tracing": False, "metrics": False, "logs": False, "auto_configure": False}
}

_GRACE_SECONDS = 2
_logger = logging.getLogger("fiscalemu.web")
_logger.setLevel(logging.WARNING)


class _Config(Config):
    def configure_logging(self) -> None:
        pass


class _Protocol(H11Protocol):
    def __init__(self, config: Config, state: ServerState) -> None:
        super().__init__(config=config, server_state=state, app_state={})
        self.logger, self.access_log = _logger, False


class WebServer:
    def __init__(self, sites: Sequence[Site]) -> None:
        self._sites, self._state = sites, ServerState()
        self._servers: list[asyncio.Server] = []
        self._thread = LoopThread("fiscalemu web", self._start)

    async def _start(self, stack: AsyncExitStack) -> None:
        stack.push_async_callback(self._stop)
        for app, listener in self._sites:
            config = _Config(
                app,
                http=H11Protocol,
                ws="none",
                lifespan="off",
                interface="asgi3",
                workers=1,
                proxy_headers=False,
                forwarded_allow_ips="",
                server_header=False,
            )
            connect = partial(_Protocol, config, self._state)
            self._servers.append(await asyncio.get_running_loop().create_server(connect, sock=listener))

    async def _stop(self) -> None:
        for server in self._servers:
            server.close()
        for _ in range(2):  # a client that was just accepted gets its transport
            await asyncio.sleep(0)
        # A request that waits for a change would never end by itself.
        for connection in list(self._state.connections):
            connection.transport.abort()
        await asyncio.sleep(0)
        if self._state.tasks:
            await asyncio.wait(self._state.tasks, timeout=_GRACE_SECONDS)

    def close(self) -> None:
        """Returns when no request is at work, so that the store can be closed."""
        self._thread.close()
        # FastAPI's workers are told to end with their loop, but nobody waits for them.
        for thread in threading.enumerate():
            if getattr(thread, "loop", None) is self._thread.loop:
                thread.join()
        self._sites = ()
