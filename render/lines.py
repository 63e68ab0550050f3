"""What can be on paper. These structures are stored, so their tags and field names are a format."""

from enum import IntFlag
from typing import Literal

from msgspec import Struct

Mechanism = Literal["impact", "thermal", "sheet"]
Symbology = Literal["EAN13", "EAN8", "UPCA", "ITF", "CODE39", "CODABAR", "QR"]


class Style(IntFlag):
    """The low four bits are those of the Epson and SAM4S style bytes."""

    PLAIN = 0
    BOLD = 1
    DOUBLE_HEIGHT = 2
    DOUBLE_WIDTH = 4
    UNDERLINE = 8
    SECOND_COLOUR = 16


WIDE_BIT = Style.DOUBLE_WIDTH.value


class Span(Struct, frozen=True, array_like=True):
    text: str
    style: int = 0

    @property
    def cell(self) -> int:
        """Columns that one character takes."""
        return 2 if self.style & WIDE_BIT else 1


class Styled(Struct, frozen=True, tag="styled"):
    spans: tuple[Span, ...]


class Barcode(Struct, frozen=True, tag="barcode"):
    """`data` is what a scanner reads, with the check digit if the symbology has one."""

    symbology: Symbology
    data: str
    caption: bool = True


class Cut(Struct, frozen=True, tag="cut"):
    """The end of a piece of paper; `sheet` is the end of a page."""

    kind: Literal["full", "partial", "sheet"] = "full"


class Only(Struct, frozen=True, tag="only"):
    """A line that reaches the customer's paper or the audit tape, but not both."""

    tape: Literal["paper", "audit"]
    text: str = ""


Line = str | Styled | Barcode | Cut | Only
