"""What the brands put on paper alike."""

from collections.abc import Iterable
from typing import Any

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.printer import Printer

LOGO = "[ LOGO ]"  # a placeholder, so that nothing passes for a real fiscal document


def print_blanks(printer: Printer[Any, Any], labels: Iterable[str]) -> None:
    """Dotted lines to fill in by hand."""
    for label in labels:
        printer.print("", f"{label}: ".ljust(printer.document.columns, "."))


def open_copy(printer: Printer[Any, Any], original: Document) -> None:
    printer.open_document("copy", letter=original.letter).details["original"] = str(original.id)
