"""Hardware faults on demand."""

import math
import threading
from collections.abc import Callable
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
    "cable_pulled",
]
FAULT_KINDS: tuple[FaultKind, ...] = get_args(FaultKind)
# By the point of a command's way at which they strike.
ON_ARRIVAL: tuple[FaultKind, ...] = ("drop_request", "nak", "cable_pulled")
ON_RUNNING: tuple[FaultKind, ...] = ("power_cut", "paper_out_after")
ON_REPLYING: tuple[FaultKind, ...] = ("drop_reply", "corrupt_reply", "split_reply", "delay")
MAX_SECONDS = 3600
USUAL_SECONDS = 2.0


class Fault(Struct, eq=False):
    kind: FaultKind
    opcode: int | None = None  # None: any command
    times: int | None = 1  # strikes left; None: until it is removed
    seconds: float = USUAL_SECONDS  # how long the trouble lasts
    when: Literal["before", "after"] = "after"  # a power cut's or a pulled cable's place around the commit
    struck: int = 0
    at: int | None = None  # the first strike is on the Nth command that fits, counted from the arming
    name: str = ""  # in place of `opcode`, for a command that has none
    reload: bool = False  # paper that ends is loaded after `seconds`
    seen: int = 0  # commands that fitted

    def __post_init__(self) -> None:
        if self.kind not in FAULT_KINDS:
            raise ValueError(f"There is no fault {self.kind!r}. The kinds are {', '.join(FAULT_KINDS)}.")
        if self.opcode is not None and not 0 <= self.opcode <= 0xFF:
            raise ValueError(f"opcode must be from 0x00 to 0xFF, not {self.opcode!r}.")
        if self.times is not None and self.times < 1:
            raise ValueError(f"times must be 1 or more, not {self.times}.")
        if self.at is not None and (type(self.at) is not int or self.at < 1):
            raise ValueError(f"at counts commands from 1, and cannot be {self.at!r}.")
        if not (math.isfinite(self.seconds) and 0 <= self.seconds <= MAX_SECONDS):
            raise ValueError(f"seconds must be from 0 to {MAX_SECONDS}, not {self.seconds}.")
        if self.when not in ("before", "after"):
            raise ValueError(f"when must be 'before' or 'after', not {self.when!r}.")

    def fits(self, opcode: int | None, name: str) -> bool:
        return self.name == name if self.name else self.opcode in (None, opcode)


class Faults:
    """The faults that wait to strike. Safe to use from any thread."""

    def __init__(self) -> None:
        self.armed: list[Fault] = []
        self.commands = 0  # that have come by any way in, without retransmissions
        self.on_arrival: Callable[[int | None, str], None] | None = None  # gets each one that is counted
        self._last_frame = b""
        self.cable: tuple[Fault, float] | None = None  # and when it is plugged in again
        self._lock = threading.RLock()

    def add(self, fault: Fault) -> Fault:
        with self._lock:
            self.armed = [*self.armed, fault]
        return fault

    def remove(self, fault: Fault) -> None:
        with self._lock:
            self.armed = [other for other in self.armed if other is not fault]
            if self.cable and self.cable[0] is fault:
                self.cable = None

    def clear(self) -> None:
        with self._lock:
            self.armed, self.cable = [], None

    def arrive(self, opcode: int | None, name: str = "", frame: bytes = b"") -> bool:
        """Count a command. False, and not counted, if its frame is the last one again."""
        if frame and frame == self._last_frame:
            return False
        self._last_frame = frame
        self.commands += 1
        if self.on_arrival:
            self.on_arrival(opcode, name)
        for fault in self.armed:
            fault.seen += fault.fits(opcode, name)
        return True

    def strike(self, opcode: int | None, *kinds: FaultKind, name: str = "") -> Fault | None:
        """Use up one strike of the oldest fault that fits."""
        if not self.armed:
            return None
        with self._lock:
            for fault in self.armed:
                is_due = fault.at in (None, fault.seen) or fault.struck
                if fault.kind in kinds and fault.fits(opcode, name) and is_due:
                    fault.struck += 1
                    if fault.times is not None:
                        fault.times -= 1
                        if not fault.times:
                            self.remove(fault)
                    return fault
        return None

    def pull_cable(self, fault: Fault, now: float) -> None:
        self.cable = fault, now + fault.seconds

    def pulled_cable(self, now: float) -> Fault | None:
        """The fault that keeps the cable out at that time, if one does."""
        cable = self.cable
        return cable[0] if cable and now < cable[1] else None
