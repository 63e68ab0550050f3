"""What every printer's profile says. Each brand's module adds its own figures."""

from typing import Literal

from msgspec import Struct


class Profile(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    id: str
    brand: str
    family: str = ""  # the folder of its firmware, and the module of its figures
    name: str  # as on the case
    firmware: str = ""
    provisional: str = ""  # why its emulation is a best guess, if it is
    mechanism: Literal["impact", "thermal", "sheet"]
    columns: int
    capacity: int  # Z records
    almost_full: int  # free records at which the warning bit comes on
    registry: str  # the fictitious registry code of a new printer
    baud: int = 9600
    auxiliary_port: bool = False  # a second serial port, for a display or a scanner
    ethernet: bool = False
    lines_per_second: float
    commands: frozenset[int]
