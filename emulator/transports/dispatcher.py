"""Commands among the armed faults, for the ways in that have no frames."""

from collections.abc import Sequence

from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.messages import Request, Response
from fiscalemu.emulator.core.real_time import monotonic
from fiscalemu.emulator.core.web_service import Swallowed
from fiscalemu.emulator.link.faults import ON_ARRIVAL, ON_REPLYING, ON_RUNNING, Fault, FaultKind


class Dispatcher:
    """Runs the commands of one body or one line. `way` completes "Fault nak struck command 42, ..."."""

    def __init__(self, controller: Controller, way: str) -> None:
        self._controller, self._way = controller, way
        self.paced, self.status_words = controller.paced, controller.status_fields
        self.report, self.report_problem = controller.report, controller.report_problem
        self.fault: Fault | None = None  # the one that spoils the response, which the caller acts out
        self.printing_seconds = 0.0

    def now(self) -> float:
        return monotonic()

    def waits_for_paper(self, request: Request) -> bool:
        return self._controller.waits_for_paper(request)

    def check_cable(self) -> None:
        if fault := self._controller.faults.pulled_cable(self.now()):
            self._swallow(fault)

    def run(self, request: Request, warnings: Sequence[str] = ()) -> Response:
        controller = self._controller
        if controller.stopping:
            raise Swallowed
        self.check_cable()
        command = controller.family.table.find(request.opcode, request.name)
        target = (command.opcode, command.name) if command else (request.opcode, request.name)
        controller.faults.arrive(*target)
        fault = self._strike(request, target, ON_ARRIVAL) or self._strike(request, target, ON_RUNNING)
        if fault and fault.kind != "paper_out_after":
            runs = fault.kind in ("power_cut", "cable_pulled") and fault.when == "after"
            lost = controller.execute(request, warnings) if runs else None
            if fault.kind == "power_cut":
                controller.cut_power()
            elif fault.kind == "cable_pulled":
                controller.faults.pull_cable(fault, self.now())
            self._swallow(fault, lost)
        response = controller.execute(request, warnings, paper_ends=fault is not None)
        self.printing_seconds += response.printing_seconds
        self.fault = self.fault or self._strike(request, target, ON_REPLYING)
        return response

    def _swallow(self, fault: Fault, response: Response | None = None) -> None:
        self.fault, self.printing_seconds = fault, 0.0
        raise Swallowed(response)

    def _strike(
        self, request: Request, target: tuple[int | None, str], kinds: Sequence[FaultKind]
    ) -> Fault | None:
        if fault := self._controller.faults.strike(target[0], *kinds, name=target[1]):
            self._controller.struck(fault, f"command {request.label}, {self._way}")
        return fault
