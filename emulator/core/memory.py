"""Working memory. It is stored whole after every command, so nothing in it may grow with a document.

A stored structure is a format: a field may be added with a default, but not renamed or given another type.
"""

from datetime import datetime
from typing import Literal

from msgspec import Struct, field

from fiscalemu.emulator.fiscal.period import Period
from fiscalemu.emulator.fiscal.sale import Sale
from fiscalemu.render.lines import Line

Kind = Literal[
    "ticket",
    "invoice",
    "debit-note",
    "credit-note",
    "receipt",
    "non-fiscal",
    "dnfh",
    "x-report",
    "z-report",
    "audit",
    "notice",
    "copy",
]
Station = Literal["receipt", "slip", "sheet"]

# Values of `Memory.blocked` that power-on sets.
BAD_WORKING_MEMORY = "working memory failed its check"
BAD_FISCAL_MEMORY = "fiscal memory failed its check"


class OpenDocument(Struct, omit_defaults=True):
    """The head of the document being printed. Its lines and items are in its log."""

    kind: Kind
    series: str  # documents of a series share a numbering; empty if it has no number
    number: int | None
    opened_at: datetime
    columns: int
    letter: str | None = None
    station: Station = "receipt"
    sale: Sale | None = None
    details: dict[str, str] = {}  # those that start with `_` are the brand's own, and not shown
    filing: dict[str, str] = {}  # what only the tax reports need
    legend: str = ""  # printed after every `legend_every` lines
    legend_every: int = 0
    since_legend: int = 0
    space: str = " "  # training mode prints another character
    style: int = 0  # added to every line


class Memory(Struct, kw_only=True, omit_defaults=True):
    """Each brand extends it, with `kw_only=True` and a default for every field."""

    document: OpenDocument | None = None
    day: Period = field(default_factory=Period)
    shift: Period = field(default_factory=Period)
    numbers: dict[str, int] = {}  # the last number given, by series; "z" and "x" are the reports'
    completed: dict[str, int] = {}  # the last number closed and not cancelled
    headers: dict[int, str] = {}
    loose_lines: list[Line] = []  # feeds and cuts since the last document, which head the next
    clock_offset: float = 0.0  # seconds
    blocked: str = ""  # why only a technician can bring it back
    drawer_pulses: dict[int, int] = {}  # by drawer
