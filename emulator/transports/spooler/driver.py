"""The spooler's end of the line. It frames commands and retransmits, so faults strike as they would there."""

import asyncio
from collections.abc import Callable
from itertools import cycle

from msgspec import structs

from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.link.frames import ACK, CODE_PAGE, ETX, FS, MAX_FRAME, NAK, STX, XOFF, XON, Frame
from fiscalemu.emulator.link.reader import Damage, Event, FrameReader, Signal
from fiscalemu.emulator.transports.line import Line

_TRIES, _SILENCE_SECONDS = 12, 1.0
_FRAMING = 7  # bytes around the opcode and its fields


class Driver:
    """On the loop's thread. Whoever sends holds `turn`."""

    def __init__(self, controller: Controller) -> None:
        self.controller, self.turn = controller, asyncio.Lock()
        self._events: asyncio.Queue[Event] = asyncio.Queue()
        self._reader = FrameReader()
        self._line = Line(controller, self._hear)
        # Odd ones, since most drivers on the other ports count by twos from 0x20.
        every = controller.handshake.sequences
        self._sequences = cycle([number for number in every if number % 2] or every)

    def _hear(self, data: bytes) -> None:
        for event in self._reader.feed(data):
            self._events.put_nowait(event)

    def close(self) -> None:
        self._line.close()

    def frame_in(self, command: bytes) -> Frame | None:
        """From an opcode and its fields. What no frame can hold is a problem, and gives None."""
        if command.startswith(STX):
            cause = (
                "it is a whole frame, and the spooler takes the opcode and fields alone; --tcp takes frames"
            )
        elif any(byte in command for byte in (STX, ETX, XON, XOFF)):
            cause = "it has a byte that cannot be inside a frame"
        elif len(command) + _FRAMING > MAX_FRAME:
            cause = f"it is longer than a frame, which has {MAX_FRAME} bytes at most"
        else:
            stray, *fields = command[1:].decode(CODE_PAGE).split(FS)
            return Frame(0, command[0], tuple(fields), stray=stray)
        self.controller.report_problem("bad_request", f"The spooler dropped a command: {cause}.", command)
        return None

    async def send(
        self, command: Frame, waiting: Callable[[Signal], None] = lambda signal: None
    ) -> tuple[str, ...] | None:
        """The reply's fields, or None if the printer stays silent. `waiting` gets each DC2 and DC4."""
        last = self.controller.last_request[1:2]
        command = structs.replace(
            command, sequence=next(each for each in self._sequences if bytes([each]) != last)
        )
        while not self._events.empty():
            self._events.get_nowait()
        data = command.encode()
        for _ in range(_TRIES):
            self._line.receive(data)
            outcome = await self._outcome(command, waiting)
            if isinstance(outcome, Frame):
                return outcome.fields
            data = NAK if isinstance(outcome, Damage) else command.encode()
        self.controller.report(
            f"The spooler gave up command {command.opcode:02X}: no reply in {_TRIES} tries."
        )
        return None

    async def _outcome(self, command: Frame, waiting: Callable[[Signal], None]) -> Frame | Damage | None:
        while True:
            try:
                async with asyncio.timeout(_SILENCE_SECONDS):
                    event = await self._events.get()
            except TimeoutError:
                return None
            if isinstance(event, bytes):
                self._line.receive(ACK)
                if event[1] == command.sequence:
                    return Frame.decode(event, escapes=False)
            elif isinstance(event, Damage):
                return event
            elif event is Signal.NAK:
                return None
            elif event in (Signal.DC2, Signal.DC4):
                waiting(event)
