"""A document's exemplars: their names, and making one from the first (3.7.2)."""

from collections.abc import Sequence

from fiscalemu.emulator.firmware.hasar.memory import HasarPrinter
from fiscalemu.render.layout import restyle
from fiscalemu.render.lines import Line, Style

_NAMES = ("ORIGINAL", "DUPLICADO", "TRIPLICADO", "CUADRUPLICADO")
LIMITED_KINDS = ("invoice", "debit-note", "credit-note")  # parameter 9 limits their copies

# Keys of a document's `details`. Each holds a place in its lines.
_NAME_LINE, _EXEMPLAR_LINES, _ORIGINAL_ONLY = "_copy_name_line", "_exemplar_lines", "_original_only"


def print_copy_name(printer: HasarPrinter) -> None:
    named = printer.document.kind in LIMITED_KINDS or printer.memory.settings.names_dnfh_copies
    if printer.profile.has_copies and named:
        name_exemplar(printer, 1)


def name_exemplar(printer: HasarPrinter, ordinal: int) -> None:
    printer.print(_NAMES[ordinal - 1])
    printer.document.details[_NAME_LINE] = str(len(printer.log.lines) - 1)


def keep_from_copies(printer: HasarPrinter, first_line: int) -> None:
    """What was printed from that line on is on the original alone."""
    printer.document.details[_ORIGINAL_ONLY] = f"{first_line}:{len(printer.log.lines)}"


def print_copies(printer: HasarPrinter, exemplars: int) -> None:
    """The automatic ones, which are part of the open document."""
    details, lines = printer.document.details, printer.log.lines
    details[_EXEMPLAR_LINES] = str(len(lines))
    for ordinal in range(2, exemplars + 1):
        printer.move_paper(*copy_of(lines, details, ordinal))


def copy_of(paper: Sequence[Line], details: dict[str, str], ordinal: int) -> list[Line]:
    """One more exemplar of a document whose first is `paper`; the original's ordinal is 1."""
    lines = list(paper[: int(details.get(_EXEMPLAR_LINES, len(paper)))])
    if _ORIGINAL_ONLY in details:
        del lines[slice(*map(int, details[_ORIGINAL_ONLY].split(":")))]
    if _NAME_LINE in details:
        place = int(details[_NAME_LINE])
        old = lines[place]
        name = _NAMES[ordinal - 1] if ordinal <= len(_NAMES) else "COPIA"
        lines[place] = name if isinstance(old, str) else restyle(name, Style.SECOND_COLOUR)
    return lines
