"""An event loop on a thread of its own."""

import asyncio
import threading
from collections.abc import Awaitable, Callable
from concurrent.futures import Future
from contextlib import AsyncExitStack

from fiscalemu.emulator.core.real_time import monotonic
from fiscalemu.emulator.fiscal.precision import use_own_decimals


class _Loop(asyncio.SelectorEventLoop):
    """A selector loop on every system, since Windows' default one cannot watch a descriptor."""

    def time(self) -> float:
        return monotonic()  # timers run in a test that has frozen time


class LoopThread:
    """Runs `start` on the loop, and raises here what it raises. `close` unwinds what it put on the stack."""

    def __init__(self, name: str, start: Callable[[AsyncExitStack], Awaitable[None]]) -> None:
        self._started: Future[None] = Future()
        self._stop = asyncio.Event()
        self.loop = _Loop()
        self._thread = threading.Thread(target=self._run, args=(start,), name=name, daemon=True)
        self._thread.start()
        try:
            self._started.result()
        except BaseException:
            self.close()
            raise

    def _run(self, start: Callable[[AsyncExitStack], Awaitable[None]]) -> None:
        use_own_decimals()
        with asyncio.Runner(debug=False, loop_factory=lambda: self.loop) as runner:
            runner.run(self._serve(start))

    async def _serve(self, start: Callable[[AsyncExitStack], Awaitable[None]]) -> None:
        async with AsyncExitStack() as stack:
            try:
                await start(stack)
            except BaseException as error:
                self._started.set_exception(error)
            else:
                self._started.set_result(None)
            await self._stop.wait()

    def close(self) -> None:
        self.loop.call_soon_threadsafe(self._stop.set)
        self._thread.join()
