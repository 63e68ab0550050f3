"""The host's end of a line, for any family: what `send` and `replay` talk through."""

from collections import deque
from collections.abc import Callable
from functools import cached_property

from msgspec import structs

from fiscalemu.emulator.core.frame_codec import frame_for
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.core.real_time import monotonic, sleep
from fiscalemu.emulator.firmware import Family, recognise
from fiscalemu.emulator.link.frames import ACK, FS, MAX_FRAME, NAK, Frame
from fiscalemu.emulator.link.reader import Damage, Event, FrameReader, Signal
from fiscalemu.emulator.transports.serial_port import open_port, present_speed

STATUS = 0x2A
TRIES = 4
_STAT_PRN = 0xA1
_POLL_SECONDS = 0.05
# The opening status request has a sequence number that no command uses, so none can look like a repeat.
_OPENING = 0x20
SEQUENCES = range(0x22, 0x80, 2)


class NoAnswerError(Exception):
    """The printer did not answer, or not in a way that can be understood."""


class Host:
    """`timeout` is the silence after which a frame is sent again; `patience`, how long to wait for paper."""

    def __init__(
        self,
        port: str,
        *,
        baud: int | None = None,
        timeout: float = 3.0,
        patience: float = 60.0,
        tell: Callable[[str], None] = lambda message: None,
    ) -> None:
        self._port = open_port(port, baud or present_speed(port) or 9600, _POLL_SECONDS)
        self._timeout, self._patience, self._tell = timeout, patience, tell
        self._reader = FrameReader()
        self._events: deque[Event] = deque()
        self._last = Frame(_OPENING, STATUS)
        self._opening: tuple[str, ...] = ()
        self._out_of_paper_at: float | None = None
        self.sequence = SEQUENCES[0]  # of the next command
        self.acknowledges = False  # known after the first reply

    def close(self) -> None:
        self._port.close()

    def set_speed(self, baud: int) -> None:
        if self._port.baudrate != baud:
            self._port.baudrate = baud

    def open_conversation(self) -> tuple[str, ...]:
        """Ask for the status. After it, the printer takes no command for one that it has already run."""
        self._last = Frame(_OPENING, STATUS)
        self._opening = self.resend()
        return self._opening

    @cached_property
    def family(self) -> Family:
        """A guess from the line and the opening status, to be asked for after the first reply."""
        return recognise(self.acknowledges, self._opening)

    def send(self, command: Request) -> tuple[str, ...]:
        """The reply's fields, status words first."""
        self._last = self._numbered(frame_for(self._by_opcode(command)))
        return self.resend()

    def _by_opcode(self, request: Request) -> Request:
        if request.opcode is not None:
            return request
        command = self.family.table.find(None, request.name)
        if command is None:
            raise ValueError(
                f"There is no {self.family.title} command {request.name}. `fiscalemu commands` lists them."
            )
        if command.opcode is None:
            raise ValueError(
                f"The opcode of {command.name} is not known, so it can be sent only to --ethernet."
            )
        fields, unknown = (
            command.arrange(request.names, request.fields) if request.names else (request.fields, [])
        )
        if unknown:
            raise ValueError(f"{command.name} has no field {unknown[0]!r}.")
        return Request(command.opcode, fields)

    def resend(self) -> tuple[str, ...]:
        self._out_of_paper_at = None
        reply = self._exchange(self._last)
        while reply.opcode == _STAT_PRN != self._last.opcode:  # the 441F holds the command, and must be asked
            self._wait_for_paper()
            sleep(4 * _POLL_SECONDS)
            reply = self._exchange(self._numbered(Frame(0, _STAT_PRN, escape=self._last.escape)))
        if len(reply.fields) < 2 or not all(map(_is_word, reply.fields[:2])):
            raise NoAnswerError(f"the reply {'|'.join(reply.fields)!r} does not start with two status words")
        return reply.fields

    def refuses_damaged(self, command: Request) -> bool:
        """Send it with a wrong checksum. True if the answer is NAK."""
        raw = self._numbered(frame_for(command)).encode()
        self._write(raw[:-4] + b"%04X" % (int(raw[-4:], 16) ^ 0xFFFF))
        return self._next_event() is Signal.NAK

    def _numbered(self, command: Frame) -> Frame:
        command = structs.replace(command, sequence=self.sequence)
        self.sequence = self.sequence + 2 if self.sequence + 2 < SEQUENCES.stop else SEQUENCES.start
        return command

    def _exchange(self, request: Frame) -> Frame:
        trouble, answer = "", request.encode()
        for _ in range(TRIES):
            if trouble:
                self._tell(f"{trouble}; trying again")
            self._write(answer)
            outcome = self._await_reply(request)
            if isinstance(outcome, Frame):
                return outcome
            if isinstance(outcome, Damage):
                trouble, answer = f"the reply is damaged: {outcome.value}", NAK
            else:
                trouble = "the printer sent NAK" if outcome else f"no answer in {self._timeout:g} s"
                answer = request.encode()
        raise NoAnswerError(f"{trouble}, after {TRIES} tries of command {request.opcode:02X}")

    def _await_reply(self, request: Frame) -> Frame | Damage | Signal | None:
        strays = 0
        while strays < MAX_FRAME and (event := self._next_event()) is not None:
            if isinstance(event, Damage) or event is Signal.NAK:
                return event
            if isinstance(event, bytes):
                # A model without ESC frames echoes the ESC as an opcode.
                reply = Frame.decode(event, escapes=event[3:4] != FS.encode())
                stale = reply.sequence != request.sequence
                if self.acknowledges or stale:  # an earlier host's reply is repeated until someone does
                    self._write(ACK)
                if not stale:
                    return reply
            elif event is Signal.ACK:
                self.acknowledges = True
            elif event is Signal.DC4:
                self._wait_for_paper()
            strays += event not in (Signal.DC2, Signal.DC4)
        return None

    def _wait_for_paper(self) -> None:
        if self._out_of_paper_at is None:
            self._out_of_paper_at = monotonic()
            self._tell(f"the printer is out of paper (DC4); waiting up to {self._patience:g} s")
        elif monotonic() - self._out_of_paper_at > self._patience:
            raise NoAnswerError(f"no paper after {self._patience:g} s; the printer may yet run the command")

    def _read(self) -> bytes:
        try:
            return self._port.read(self._port.in_waiting or 1)
        except OSError as error:
            raise self._gone(error) from None

    def _write(self, data: bytes) -> None:
        try:
            self._port.write(data)
        except OSError as error:
            raise self._gone(error) from None

    def _gone(self, error: OSError) -> NoAnswerError:
        busy = ", or another client has the line" * ("://" in str(self._port.name))
        return NoAnswerError(f"the printer has stopped{busy} ({error})")

    def _next_event(self) -> Event | None:
        deadline, heard = monotonic() + self._timeout, 0
        while not self._events:
            if data := self._read():
                self._events += self._reader.feed(data)
                heard += len(data)
            if data and heard <= MAX_FRAME:  # a slow frame is waited for, and endless noise is not
                deadline = monotonic() + self._timeout
            elif not self._events and monotonic() >= deadline:
                return None
        return self._events.popleft()


def _is_word(field: str) -> bool:
    return len(field) == 4 and not field.strip("0123456789abcdefABCDEF")
