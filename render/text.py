"""Paper seen as text."""

import unicodedata
from collections.abc import Iterable, Iterator
from textwrap import wrap

from fiscalemu.render.layout import centre
from fiscalemu.render.lines import Barcode, Cut, Line, Only, Styled


def on_paper(lines: Iterable[Line]) -> Iterator[str | Styled | Barcode | Cut]:
    """The lines that the customer gets."""
    for line in lines:
        if not isinstance(line, Only):
            yield line
        elif line.tape == "paper":
            yield line.text


def on_audit_tape(lines: Iterable[Line], *, copied: bool) -> Iterator[Line]:
    """The lines that the audit tape gets; `copied` if it repeats the customer's paper."""
    for line in lines:
        if isinstance(line, Only):
            if line.tape == "audit":
                yield line.text
        elif copied and not isinstance(line, Cut):
            yield line


def text_lines(lines: Iterable[Line], columns: int) -> list[str]:
    """One string a line. A cut shows as dashes, and only between two pieces of paper."""
    rows: list[str] = []
    cut = False
    for line in on_paper(lines):
        if isinstance(line, Cut):
            cut = bool(rows)
            continue
        if cut:
            rows.append(("- " * columns)[:columns].rstrip())
            cut = False
        if isinstance(line, Barcode):
            rows += [centre(row, columns) for row in wrap(f"[{line.symbology} {line.data}]", columns)]
        else:
            rows.append(plain_text(line).rstrip())
    return rows


def plain_text(line: str | Styled) -> str:
    """A double-width character is followed by a space."""
    if isinstance(line, str):
        return line
    return "".join(character.ljust(span.cell) for span in line.spans for character in span.text)


def folded(text: str) -> str:
    """Without case, accents or spaces, so that `total` finds a double-width `T O T A L`."""
    if not text.isascii():
        text = "".join(part for part in unicodedata.normalize("NFD", text) if not unicodedata.combining(part))
    return text.casefold().replace(" ", "").replace("\xa0", "")
