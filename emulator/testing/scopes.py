"""Trouble that has begun, and that ends with a `with` block if it is used in one."""

import warnings
from typing import Self

from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.isolation import isolated
from fiscalemu.emulator.link.faults import Fault, Faults


class ArmedFault:
    def __init__(self, faults: Faults, fault: Fault) -> None:
        self._faults, self._fault = faults, faults.add(fault)

    @property
    def struck(self) -> int:
        """How many times it has happened."""
        return self._fault.struck

    def remove(self) -> None:
        self._faults.remove(self._fault)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *_: object) -> None:
        self.remove()
        if not (self.struck or error):
            warnings.warn(
                f"The fault {self._fault.kind} never struck, so this block tested nothing of it: "
                f"{self._fault.seen} of the commands that came by a line fitted it.",
                stacklevel=2,
            )

    def __repr__(self) -> str:
        return f"<ArmedFault {self._fault.kind}, struck {self.struck} times>"


class ChangedConditions:
    @isolated
    def __init__(self, controller: Controller, changes: dict[str, bool]) -> None:
        self._controller = controller
        with controller.lock:
            before = controller.printer.conditions
            controller.set_conditions(**changes)
        self._before = {name: getattr(before, name) for name in changes}

    @isolated
    def restore(self) -> None:
        """Put back the conditions that were changed, and only those."""
        self._controller.set_conditions(**self._before)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.restore()
