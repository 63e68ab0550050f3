"""The serial frame as a codec: what stands between a link and a controller."""

from collections.abc import Callable, Sequence

from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.link.frames import Frame
from fiscalemu.emulator.link.responder import Answer, Handshake


def request_in(frame: Frame) -> Request:
    return Request(frame.opcode, frame.fields, frame.escape, frame.stray)


def frame_for(request: Request, sequence: int = 0x20) -> Frame:
    if request.opcode is None or request.names:
        raise ValueError(f"A frame takes an opcode and fields in their order, and {request.label} has names.")
    return Frame(sequence, request.opcode, request.fields, request.escape, request.stray)


class FrameResponder:
    def __init__(self, controller: Controller) -> None:
        self._controller = controller
        self.faults, self.strict, self.paced = controller.faults, controller.strict, controller.paced
        self.trace, self.struck = controller.wire.note, controller.struck
        self.report_problem, self.withdraw_problem = controller.report_problem, controller.withdraw_problem

    def status_fields(self) -> tuple[str, ...]:
        return self._controller.status_fields()

    def cut_power(self) -> None:
        self._controller.cut_power()

    def report(self, message: str) -> None:
        self._controller.report(message)

    @property
    def power_ons(self) -> int:
        return self._controller.power_ons

    @property
    def handshake(self) -> Handshake:
        return self._controller.handshake

    @property
    def baud(self) -> int:
        return self._controller.baud

    @property
    def last_request(self) -> bytes:
        return self._controller.last_request

    @property
    def last_reply(self) -> bytes:
        return self._controller.last_reply

    def hold(self, frame: Frame) -> float:
        return self._controller.hold(request_in(frame)) if self._controller.may_hold else 0.0

    def execute(
        self, frame: Frame, raw: bytes, warnings: Sequence[str], *, paper_ends: bool, busy: Callable[[], None]
    ) -> Answer:
        controller = self._controller
        with controller.lock:
            response = controller.execute(
                request_in(frame), warnings, paper_ends=paper_ends, busy=busy, kept=(raw, frame.answered)
            )
            undone = response.exchange.emulator_fault
            reply = frame.answered(response.exchange.reply) if undone else controller.last_reply
        return Answer(reply, response.printing_seconds)
