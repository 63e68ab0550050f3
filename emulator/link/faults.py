"""Hardware faults on demand."""

import math
import threading
from typing import Literal, get_args

from msgspec import Struct

FaultKind = Literal[
    "drop_request",
    "nak",
    "drop_reply",
    "corrupt_reply",
    "split_reply",
    "delay",
    "power_cut",
    "paper_out_after",
]
FAULT_KINDS: tuple[FaultKind, ...] = get_args(FaultKind)
MAX_SECONDS = 3600


class Fault(Struct, eq=False):
    kind: FaultKind
    opcode: int | None = None  # None: any command
    times: int | None = 1  # strikes left; None: until it is removed
    seconds: float = 2.0  # how late the reply is, or its second half
    when: Literal["before", "after"] = "after"  # a power cut's place around the commit
    struck: int = 0

    def __post_init__(self) -> None:
        if self.kind not in FAULT_KINDS:
            raise ValueError(f"There is no fault {self.kind!r}. The kinds are {', '.join(FAULT_KINDS)}.")
        if self.opcode is not None and not 0 <= self.opcode <= 0xFF:
            raise ValueError(f"opcode must be from 0x00 to 0xFF, not {self.opcode!r}.")
        if self.times is not None and self.times < 1:
            raise ValueError(f"times must be 1 or more, not {self.times}.")
        if not (math.isfinite(self.seconds) and 0 <= self.seconds <= MAX_SECONDS):
            raise ValueError(f"seconds must be from 0 to {MAX_SECONDS}, not {self.seconds}.")
        if self.when not in ("before", "after"):
            raise ValueError(f"when must be 'before' or 'after', not {self.when!r}.")


class Faults:
    """The faults that wait to strike. Safe to use from any thread."""

    def __init__(self) -> None:
        self.armed: list[Fault] = []
        self._lock = threading.RLock()

    def add(self, fault: Fault) -> Fault:
        with self._lock:
            self.armed = [*self.armed, fault]
        return fault

    def remove(self, fault: Fault) -> None:
        with self._lock:
            self.armed = [other for other in self.armed if other is not fault]

    def clear(self) -> None:
        with self._lock:
            self.armed = []

    def strike(self, opcode: int | None, *kinds: FaultKind) -> Fault | None:
        """Use up one strike of the oldest fault that fits."""
        if not self.armed:
            return None
        with self._lock:
            for fault in self.armed:
                if fault.kind in kinds and fault.opcode in (None, opcode):
                    fault.struck += 1
                    if fault.times is not None:
                        fault.times -= 1
                        if not fault.times:
                            self.remove(fault)
                    return fault
        return None
