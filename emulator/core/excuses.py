"""Telling the rejections that are no mistake of the host's."""

from typing import Any

from fiscalemu.emulator.core.firmware import Firmware
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.core.rejection import Blame, Rejection


class Excuses:
    def __init__(self) -> None:
        self.power_was_cut = False  # by a fault, and the host has not yet got going again
        self.paper_was_ended = False  # by a fault, and none has been loaded

    def of(self, printer: Firmware[Any, Any], request: Request, rejection: Rejection | None) -> str:
        if rejection is None:
            if self.power_was_cut and (command := printer.command(request)):
                self.power_was_cut = command.query
            return ""
        if rejection.blame == Blame.WRONG_STATE and self.power_was_cut:
            return "a fault had cut the power"
        if rejection.blame == Blame.NONE and self.paper_was_ended:
            return "a fault had ended the paper"
        if rejection.blame == Blame.WRONG_STATE and printer.clears_line(request):
            return "the vendor advises sending it to clear the line"
        return ""
