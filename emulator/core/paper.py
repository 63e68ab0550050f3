"""What the brands put on paper alike."""

from collections.abc import Iterable
from typing import Any

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.machine import Machine

LOGO = "[ LOGO ]"  # a placeholder, so that nothing passes for a real fiscal document


def print_blanks(printer: Machine[Any, Any], labels: Iterable[str]) -> None:
    """Dotted lines to fill in by hand."""
    for label in labels:
        printer.print("", f"{label}: ".ljust(printer.document.columns, "."))


def open_copy(printer: Machine[Any, Any], original: Document) -> None:
    printer.open_document("copy", letter=original.letter).details["original"] = str(original.id)
