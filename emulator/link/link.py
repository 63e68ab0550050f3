"""The printer's end of one line: handshake, retransmission, waiting for paper, and faults.

Time is an argument. The caller passes what arrives to `receive`, calls `tick` at `deadline` and whenever
the printer's conditions change, and sends what both return.
"""

from collections.abc import Callable

from msgspec import Struct

from fiscalemu.emulator.link.frames import ACK, DC2, DC4, NAK, Frame
from fiscalemu.emulator.link.outbox import Outbox
from fiscalemu.emulator.link.reader import Damage, FrameReader, Signal
from fiscalemu.emulator.link.responder import Answer, Responder

REPEAT_SECONDS = 1.0  # an unacknowledged reply is sent again
STATUS_SECONDS = 2.0  # of DC4, before StatPRN
_BITS_PER_BYTE = 10

_NO_ACK = "the host sent this frame without acknowledging the reply before it"
_SAME_SEQUENCE = "the sequence number repeats the last command's; hardware appears to send the old reply"
_HELD = "the host sent XOFF, and no XON since"
_ABANDONED = "an earlier command was still waiting for paper, and was dropped for this one"


class _Waiting(Struct):
    """A command that cannot run until there is paper."""

    frame: Frame
    raw: bytes
    warnings: list[str]
    since: float
    signal_at: float | None  # the next DC4; None once the host has stopped waiting for the reply


class Link:
    def __init__(self, printer: Responder, busy: Callable[[], None] = lambda: None) -> None:
        """A command that computes for long calls `busy` often; its caller can then send `keep_alive`."""
        self._printer, self._busy = printer, busy
        self._handshake = printer.handshake
        self._restart()

    def _restart(self) -> None:
        self._power_ons = self._printer.power_ons
        self._reader, self._outbox = FrameReader(), Outbox()
        self._flow_control = self._handshake.flow_control == "always"
        self._sent = b""
        self._repeat_at: float | None = None  # set while the host owes an ACK
        self._unserved: bytes | None = None  # strict: a frame that came before that ACK
        self._waiting: _Waiting | None = None
        self._unclaimed: bytes | None = None  # a reply that only StatPRN can fetch

    @property
    def deadline(self) -> float | None:
        if self._outbox.held:
            return None
        times = (self._outbox.deadline, self._repeat_at, self._waiting.signal_at if self._waiting else None)
        return min((time for time in times if time is not None), default=None)

    @property
    def sent_by(self) -> float:
        """When all that is on its way to the host will have left."""
        return self._outbox.free_at

    def receive(self, data: bytes, now: float) -> bytes:
        if self._power_ons != self._printer.power_ons:
            self._restart()
        for event in self._reader.feed(data):
            if isinstance(event, bytes):
                self._on_frame(event, now)
            elif isinstance(event, Damage):
                self._printer.report(f"A frame got NAK: {event.value}.")
                self._send(NAK, now)
            else:
                self._on_signal(event, now)
        return self._outbox.take(now)

    def tick(self, now: float) -> bytes:
        if self._power_ons != self._printer.power_ons:
            self._restart()
        if self._waiting:
            self._keep_waiting(self._waiting, now)
        if self._repeat_at is not None and self._repeat_at <= now and not self._outbox.held:
            self._reply(self._sent, now)
        return self._outbox.take(now)

    def keep_alive(self, now: float) -> bytes:
        self._send(DC2, now)
        return self._outbox.take(now)

    def _on_signal(self, signal: Signal, now: float) -> None:
        if signal is Signal.ACK:
            self._repeat_at = None
            if self._unclaimed and self._sent[2:-4] == self._unclaimed[2:-4]:
                self._unclaimed = None
            if self._unserved:
                raw, self._unserved = self._unserved, None
                self._on_frame(raw, now)
        elif signal is Signal.NAK:
            if reply := self._sent or self._printer.last_reply:
                self._reply(reply, now)
        elif signal is Signal.XON:
            self._flow_control = self._handshake.flow_control != "never"
            self._outbox.held = False
        elif signal is Signal.XOFF:
            self._outbox.held = self._flow_control

    def _on_frame(self, raw: bytes, now: float) -> None:
        printer = self._printer
        frame = Frame.decode(raw, escapes=self._handshake.escapes)
        if printer.paced:
            now += len(raw) * self._byte_seconds
        if fault := printer.faults.strike(frame.opcode, "drop_request", "nak"):
            printer.report(f"Fault {fault.kind} struck command {frame.opcode:02X}.")
            if fault.kind == "nak":
                self._send(NAK, now)
            return
        if self._outbox.held:
            printer.report(f"The reply to {frame.opcode:02X} is held back: {_HELD}.")
        again = raw[:-4] == printer.last_request[:-4]
        warnings = []
        if self._repeat_at is not None and not again:
            if printer.strict:
                printer.report(f"Command {frame.opcode:02X} is not served yet (strict): {_NO_ACK}.")
                self._unserved = raw
                return
            warnings.append(_NO_ACK)
        self._repeat_at = None
        if self._handshake.acknowledges:
            self._send(ACK, now)
        if frame.opcode == self._handshake.status_opcode and (self._waiting or self._unclaimed):
            self._reply(self._follow_up(frame), now)
            return
        if not again and raw[1:2] == printer.last_request[1:2]:
            if printer.strict:
                printer.report(f"Command {frame.opcode:02X} did not run (strict): {_SAME_SEQUENCE}.")
                again = True
            warnings.append(_SAME_SEQUENCE)
        if again:
            self._reply(printer.last_reply, now)
        else:
            self._serve(frame, raw, warnings, now)

    def _serve(self, frame: Frame, raw: bytes, warnings: list[str], now: float) -> None:
        self._unclaimed = None
        if self._printer.waits_for_paper(frame):
            if self._waiting and self._waiting.frame != frame:
                warnings.append(_ABANDONED)
            self._printer.report(f"Command {frame.opcode:02X} waits for paper.")
            self._waiting = _Waiting(frame, raw, warnings, now, now)
            self._keep_waiting(self._waiting, now)
            return
        if self._waiting:
            self._waiting.signal_at = None
        if answer := self._run(frame, raw, warnings):
            self._answer(answer, now)

    def _run(self, frame: Frame, raw: bytes, warnings: list[str]) -> Answer | None:
        printer = self._printer
        fault = printer.faults.strike(frame.opcode, "power_cut", "paper_out_after")
        if fault is None:
            return printer.execute(frame, raw, warnings, paper_ends=False, busy=self._busy)
        printer.report(f"Fault {fault.kind} struck command {frame.opcode:02X}.")
        if fault.kind == "paper_out_after":
            return printer.execute(frame, raw, warnings, paper_ends=True, busy=self._busy)
        if fault.when == "after":
            printer.execute(frame, raw, warnings, paper_ends=False, busy=self._busy)
        printer.cut_power()
        outbox = self._outbox  # the ACK left before the power did
        self._restart()
        self._outbox, outbox.held = outbox, False
        return None

    def _keep_waiting(self, waiting: _Waiting, now: float) -> None:
        status_opcode = self._handshake.status_opcode
        if not self._printer.waits_for_paper(waiting.frame):
            self._waiting = None
            answer = self._run(waiting.frame, waiting.raw, waiting.warnings)
            if answer and waiting.signal_at is not None:
                self._answer(answer, now)
            elif answer:
                self._unclaimed = answer.reply
        elif waiting.signal_at is None or now < waiting.signal_at:
            return
        elif status_opcode and waiting.frame.escape and now >= waiting.since + STATUS_SECONDS:
            waiting.signal_at = None
            self._reply(self._follow_up(waiting.frame._replace(opcode=status_opcode)), now)
        else:
            self._send(DC4, now)
            waiting.signal_at = now + self._handshake.keep_alive_seconds

    def _follow_up(self, query: Frame) -> bytes:
        """StatPRN's answer: the status while the trouble lasts, then the reply that was held up."""
        if self._unclaimed:
            return Frame.decode(self._unclaimed, escapes=True)._replace(sequence=query.sequence).encode()
        if self._waiting:
            self._waiting.signal_at = None
        return Frame(query.sequence, query.opcode, self._printer.status_fields(), query.escape).encode()

    def _answer(self, answer: Answer, now: float) -> None:
        if self._printer.paced:
            pause = self._handshake.keep_alive_seconds
            for beat in range(1, int(answer.printing_seconds / pause) + 1):
                self._send(DC2, now + beat * pause)
            now += answer.printing_seconds
        self._reply(answer.reply, now)

    def _reply(self, reply: bytes, now: float) -> None:
        self._sent = reply
        if self._printer.faults.armed:
            self._reply_with_faults(reply, now)
        else:
            self._send(reply, now)
        if self._handshake.acknowledges:
            self._repeat_at = max(now, self._outbox.free_at) + REPEAT_SECONDS

    def _reply_with_faults(self, reply: bytes, now: float) -> None:
        opcode = Frame.decode(reply, escapes=self._handshake.escapes).opcode
        fault = self._printer.faults.strike(opcode, "drop_reply", "corrupt_reply", "split_reply", "delay")
        if fault is None:
            self._send(reply, now)
            return
        self._printer.report(f"Fault {fault.kind} struck the reply to {opcode:02X}.")
        if fault.kind == "corrupt_reply":
            self._send(reply[:-4] + b"%04X" % (int(reply[-4:], 16) ^ 1), now)
        elif fault.kind == "split_reply":
            self._send(reply[: len(reply) // 2], now)
            self._send(reply[len(reply) // 2 :], self._outbox.free_at + fault.seconds)
        elif fault.kind == "delay":
            self._send(reply, now + fault.seconds)

    @property
    def _byte_seconds(self) -> float:
        return _BITS_PER_BYTE / self._printer.baud

    def _send(self, data: bytes, at: float) -> None:
        self._outbox.put(data, at, self._byte_seconds if self._printer.paced else 0.0)
