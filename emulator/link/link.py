"""The printer's end of one line: handshake, retransmission, waiting for paper, and faults.

Time is an argument. The caller passes what arrives to `receive`, calls `tick` at `deadline` and whenever
the printer's conditions change, and sends what both return.
"""

from collections.abc import Callable
from math import inf

from msgspec import Struct, structs

from fiscalemu.emulator.link.diagnosis import why_damaged
from fiscalemu.emulator.link.faults import ON_ARRIVAL, ON_REPLYING, ON_RUNNING
from fiscalemu.emulator.link.frames import ACK, DC2, DC4, NAK, Frame
from fiscalemu.emulator.link.leftovers import Leftovers
from fiscalemu.emulator.link.outbox import Outbox
from fiscalemu.emulator.link.reader import Discarded, FrameReader, Signal
from fiscalemu.emulator.link.responder import Answer, Responder

REPEAT_SECONDS = 1.0  # an unacknowledged reply is sent again
STATUS_SECONDS = 2.0  # of DC4, before StatPRN
_BITS_PER_BYTE = 10

_NO_ACK = "the host sent this frame without acknowledging the reply before it"
_SAME_SEQUENCE = "the sequence number repeats the last command's; hardware appears to send the old reply"
_CABLE_OUT = "lost: the cable is pulled"
_HELD = "the host sent XOFF, and no XON since"
_ABANDONED = "an earlier command was still waiting for paper, and was dropped for this one"


class _Waiting(Struct):
    """A command that cannot run yet."""

    frame: Frame
    raw: bytes
    warnings: list[str]
    since: float
    until: float  # when it runs all the same; infinite while it waits for paper
    signal_at: float | None  # the next DC4 or DC2; None once the host has stopped waiting for the reply


class Link:
    def __init__(self, printer: Responder, busy: Callable[[], None] = lambda: None) -> None:
        """A command that computes for long calls `busy` often; its caller can then send `keep_alive`."""
        self._printer, self._busy = printer, busy
        self._handshake = printer.handshake
        self._leftovers = Leftovers(printer)
        self._restart()

    def _restart(self) -> None:
        self._power_ons = self._printer.power_ons
        self._reader, self._outbox = FrameReader(self._handshake.sequences), Outbox(self._printer.trace)
        self._flow_control = self._handshake.flow_control == "always"
        self._sent = b""
        self._repeat_at: float | None = None  # set while the host owes an ACK
        self._unserved: bytes | None = None  # strict: a frame that came before that ACK
        self._waiting: _Waiting | None = None
        self._unclaimed: bytes | None = None  # a reply that only StatPRN can fetch

    @property
    def deadline(self) -> float | None:
        if self._leftovers.deadline is None and not (self._waiting or self._outbox.chunks):
            return None if self._outbox.held else self._repeat_at
        times = [self._leftovers.deadline]
        if not self._outbox.held:
            times += (
                self._outbox.deadline,
                self._repeat_at,
                self._waiting.signal_at if self._waiting else None,
            )
        due = [time for time in times if time is not None]
        return min(due) if due else None

    @property
    def sent_by(self) -> float:
        """When all that is on its way to the host will have left."""
        return self._outbox.free_at

    def receive(self, data: bytes, now: float) -> bytes:
        printer, leftovers = self._printer, self._leftovers
        if self._power_ons != printer.power_ons:
            self._restart()
        if printer.faults.cable and printer.faults.pulled_cable(now):
            printer.trace("in", data, _CABLE_OUT)
            return self._take(now)
        events = self._reader.cut(data)
        for event in events:
            if isinstance(event, bytes):
                if leftovers.pending:
                    leftovers.framed(event, sound=True)
                self._on_arrival(event, now, is_last=event is events[-1])
            elif isinstance(event, Signal):
                printer.trace("in", event.byte)
                self._on_signal(event, now)
            else:
                self._on_discarded(event, now)
        if self._reader.partial:
            leftovers.wait(now)
        return self._take(now)

    def tick(self, now: float) -> bytes:
        if self._power_ons != self._printer.power_ons:
            self._restart()
        if (quiet_at := self._leftovers.deadline) is not None and quiet_at <= now:
            self.settle()
        if self._waiting:
            self._keep_waiting(self._waiting, now)
        if self._repeat_at is not None and self._repeat_at <= now and not self._outbox.held:
            self._reply(self._sent, now, "the reply again, since no ACK came")
        return self._take(now)

    def keep_alive(self, now: float) -> bytes:
        self._send(DC2, now)
        return self._take(now)

    def settle(self) -> None:
        """Tell now of bytes that made no frame, as when the host has left."""
        self._leftovers.tell(self._reader.partial)

    def _take(self, now: float) -> bytes:
        faults = self._printer.faults
        if faults.cable and faults.pulled_cable(now):
            self._outbox.take(now, _CABLE_OUT)
            return b""
        return self._outbox.take(now)

    def _on_discarded(self, discarded: Discarded, now: float) -> None:
        data, damage = discarded
        if damage is None:
            self._leftovers.add(data, now)
            return
        self._leftovers.framed(data, sound=False)
        self._printer.trace("in", data, f"a damaged frame: {damage.value}")
        if not self._leftovers.excused:
            cause = why_damaged(data, damage, self._handshake.sequences)
            self._printer.report_problem("damaged_frame", f"A frame got NAK: {cause}.", data)
        self._send(NAK, now)

    def _on_signal(self, signal: Signal, now: float) -> None:
        if signal is Signal.ACK:
            self._repeat_at = None
            if self._unclaimed and self._sent[2:-4] == self._unclaimed[2:-4]:
                self._unclaimed = None
            if self._unserved:
                raw, self._unserved = self._unserved, None
                self._on_frame(Frame.decode(raw, escapes=self._handshake.escapes), raw, now)
        elif signal is Signal.NAK:
            if reply := self._sent or self._printer.last_reply:
                self._reply(reply, now, "the reply again, for a NAK")
        elif signal is Signal.XON:
            self._flow_control = self._handshake.flow_control != "never"
            self._outbox.held = False
        elif signal is Signal.XOFF:
            self._outbox.held = self._flow_control

    def _on_arrival(self, raw: bytes, now: float, is_last: bool) -> None:
        """Unless it `is_last` of what came together, an XOFF behind it may yet hold its reply."""
        printer = self._printer
        frame = Frame.decode(raw, escapes=self._handshake.escapes)
        if printer.faults.arrive(frame.opcode, "", raw):
            printer.trace("in", raw)
        else:
            printer.trace("in", raw, "a retransmission")
            printer.report(f"Command {frame.opcode:02X} came again, in the same frame: a retransmission.")
        if is_last and self._is_routine(raw) and not printer.hold(frame):
            self._serve_at_once(frame, raw, now)
            return
        if printer.paced:
            now += len(raw) * self._byte_seconds
        if printer.faults.armed and (fault := printer.faults.strike(frame.opcode, *ON_ARRIVAL)):
            printer.struck(fault, f"command {frame.opcode:02X}")
            if fault.kind == "nak":
                self._send(NAK, now, "NAK, by a fault")
            elif fault.kind == "cable_pulled":
                printer.faults.pull_cable(fault, now)
                self._leftovers.excused = True
            if fault.kind != "cable_pulled" or fault.when == "before":
                return
        self._on_frame(frame, raw, now)

    def _is_routine(self, raw: bytes) -> bool:
        """A new command, on a line where nothing is armed, owed, waiting or slow."""
        printer, outbox = self._printer, self._outbox
        return not (
            printer.faults.armed
            or printer.faults.cable
            or printer.paced
            or outbox.chunks
            or outbox.held
            or self._waiting
            or self._unclaimed
            or self._repeat_at is not None
            or raw[1:2] == printer.last_request[1:2]
        )

    def _serve_at_once(self, frame: Frame, raw: bytes, now: float) -> None:
        """All that `_on_frame` would do for a routine command. A test holds the two together."""
        if self._handshake.acknowledges:
            self._outbox.send(ACK)
            self._repeat_at = now + REPEAT_SECONDS
        self._sent = self._printer.execute(frame, raw, (), paper_ends=False, busy=self._busy).reply
        self._outbox.send(self._sent)

    def _on_frame(self, frame: Frame, raw: bytes, now: float) -> None:
        printer = self._printer
        if self._outbox.held:
            printer.report(f"The reply to {frame.opcode:02X} is held back: {_HELD}.")
        last = printer.last_request
        again = raw[:-4] == last[:-4]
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
        if not again and raw[1:2] == last[1:2]:
            again = self._on_reused_sequence(frame, raw)
            warnings.append(_SAME_SEQUENCE)
        if again:
            self._reply(printer.last_reply, now, "the last reply again: the command did not run again")
        else:
            self._serve(frame, raw, warnings, now)

    def _on_reused_sequence(self, frame: Frame, raw: bytes) -> bool:
        """Whether it passes for a retransmission."""
        repeats = self._handshake.repeats_by_sequence or self._printer.strict
        outcome = (
            "did not run, and got the last command's reply"
            if repeats
            else "runs here, and may not on hardware"
        )
        self._printer.report_problem(
            "reused_sequence",
            f"Command {frame.opcode:02X} {outcome}: its sequence number, 0x{frame.sequence:02X}, repeats "
            "that of the last command. Give each new command another number.",
            raw,
        )
        return repeats

    def _serve(self, frame: Frame, raw: bytes, warnings: list[str], now: float) -> None:
        self._unclaimed = None
        if seconds := self._printer.hold(frame):
            if self._waiting and self._waiting.frame != frame and self._waiting.until == inf:
                warnings.append(_ABANDONED)
            if seconds == inf:
                self._printer.report(f"Command {frame.opcode:02X} waits for paper.")
            first_signal = now if seconds == inf else now + min(seconds, self._handshake.keep_alive_seconds)
            self._waiting = _Waiting(frame, raw, warnings, now, now + seconds, first_signal)
            self._keep_waiting(self._waiting, now)
            return
        if self._waiting and self._waiting.until != inf:
            self._waiting = None  # the host has given up a wait that was not for paper
        if self._waiting:
            self._waiting.signal_at = None
        if answer := self._run(frame, raw, warnings):
            self._answer(answer, now)

    def _run(self, frame: Frame, raw: bytes, warnings: list[str]) -> Answer | None:
        printer = self._printer
        fault = printer.faults.strike(frame.opcode, *ON_RUNNING) if printer.faults.armed else None
        if fault is None:
            return printer.execute(frame, raw, warnings, paper_ends=False, busy=self._busy)
        printer.struck(fault, f"command {frame.opcode:02X}")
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
        if now >= waiting.until or not self._printer.hold(waiting.frame):
            self._waiting = None
            answer = self._run(waiting.frame, waiting.raw, waiting.warnings)
            if answer and waiting.signal_at is not None:
                self._answer(answer, now)
            elif answer:
                self._unclaimed = answer.reply
        elif waiting.signal_at is None or now < waiting.signal_at:
            return
        elif waiting.until != inf:
            self._send(DC2, now)
            waiting.signal_at = min(waiting.until, now + self._handshake.keep_alive_seconds)
        elif status_opcode and waiting.frame.escape and now >= waiting.since + STATUS_SECONDS:
            waiting.signal_at = None
            self._reply(self._follow_up(structs.replace(waiting.frame, opcode=status_opcode)), now)
        else:
            self._send(DC4, now)
            waiting.signal_at = now + self._handshake.keep_alive_seconds

    def _follow_up(self, query: Frame) -> bytes:
        """StatPRN's answer: the status while the trouble lasts, then the reply that was held up."""
        if self._unclaimed:
            return structs.replace(
                Frame.decode(self._unclaimed, escapes=True), sequence=query.sequence
            ).encode()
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

    def _reply(self, reply: bytes, now: float, meaning: str = "") -> None:
        self._sent = reply
        if self._printer.faults.armed:
            self._reply_with_faults(reply, now, meaning)
        else:
            self._send(reply, now, meaning)
        if self._handshake.acknowledges:
            self._repeat_at = max(now, self._outbox.free_at) + REPEAT_SECONDS

    def _reply_with_faults(self, reply: bytes, now: float, meaning: str) -> None:
        opcode = Frame.decode(reply, escapes=self._handshake.escapes).opcode
        fault = self._printer.faults.strike(opcode, *ON_REPLYING)
        if fault is None:
            self._send(reply, now, meaning)
            return
        self._printer.struck(fault, f"the reply to {opcode:02X}")
        if fault.kind == "corrupt_reply":
            self._send(
                reply[:-4] + b"%04X" % (int(reply[-4:], 16) ^ 1), now, "a reply that a fault has damaged"
            )
        elif fault.kind == "split_reply":
            self._send(reply[: len(reply) // 2], now, "the first half of a reply")
            self._send(reply[len(reply) // 2 :], self._outbox.free_at + fault.seconds, "its second half")
        elif fault.kind == "delay":
            self._send(reply, now + fault.seconds, "a reply that a fault has delayed")

    @property
    def _byte_seconds(self) -> float:
        return _BITS_PER_BYTE / self._printer.baud

    def _send(self, data: bytes, at: float, meaning: str = "") -> None:
        self._outbox.put(data, at, self._byte_seconds if self._printer.paced else 0.0, meaning)
