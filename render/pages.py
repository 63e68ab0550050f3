"""How large things are on paper, in pixels, and where one image ends and the next begins."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fiscalemu.render.bars import qr_module, qr_rows
from fiscalemu.render.lines import Barcode, Cut, Line, Mechanism, Style, Styled
from fiscalemu.render.text import on_paper

Row = str | Styled | Barcode | Cut

TALLEST_PRINT = 16_000  # of one page: it bounds memory, and browsers and OCR engines refuse much more
HEAD = 72  # the top margin of each piece of paper, which carries the simulation mark
FOOT = 36
GAP = 14  # around the paper, and in a cut
_BARCODE_LINES = 3
_NARROWEST = 32  # columns; the mark needs that much paper
_SHEET_PRINT, _SHEET_LINES = 1680, 66  # 8 by 11 inches, at 210 pixels to the inch


class Format(NamedTuple):
    """A document's character grid, and the paper around it."""

    columns: int
    cell: int  # the width of a character
    line: int  # its height, with the space between lines
    margin: int
    print_width: int
    least_print: int = 0  # a sheet is as long as this, however little is on it
    dotted: bool = True

    @staticmethod
    def of(columns: int, mechanism: Mechanism) -> "Format":
        if columns < 1:
            raise ValueError(f"Paper needs at least one column, not {columns}.")
        if mechanism == "sheet":
            # More columns are narrower characters, on the same sheet.
            cell = max(_SHEET_PRINT // max(columns, 80), 10)
            return Format(columns, cell, 36, 52, max(_SHEET_PRINT, columns * cell), _SHEET_LINES * 36)
        cell, line = (22, 48) if mechanism == "impact" else (15, 32)
        return Format(columns, cell, line, 36, max(columns, _NARROWEST) * cell, dotted=mechanism == "impact")

    @property
    def paper_width(self) -> int:
        return self.print_width + 2 * self.margin

    def height(self, row: Row) -> int:
        if isinstance(row, str):
            return self.line
        if isinstance(row, Styled):
            tall = any(span.style & Style.DOUBLE_HEIGHT.value for span in row.spans)
            return self.line * (2 if tall else 1)
        if isinstance(row, Barcode) and row.symbology == "QR":
            return len(qr_rows(row.data)) * qr_module(row.data, self.columns * self.cell)
        if isinstance(row, Barcode):
            return self.line * (_BARCODE_LINES + row.caption)
        return FOOT + GAP + HEAD


def paginate(lines: Iterable[Line], paper: Format) -> Iterator[list[Row]]:
    """The rows of each page; there is always one. A cut with no paper before it is dropped."""
    page: list[Row] = []
    used, has_paper = 0, False
    for row in on_paper(lines):
        is_cut = isinstance(row, Cut)
        if is_cut and not has_paper:
            continue
        height, has_paper = paper.height(row), not is_cut
        if page and not is_cut and (used + height > TALLEST_PRINT or _ends_sheet(page[-1], paper)):
            yield page
            page, used = [], 0
        page.append(row)
        used += height
    yield page


def _ends_sheet(row: Row, paper: Format) -> bool:
    return isinstance(row, Cut) and (row.kind == "sheet" or paper.least_print > 0)
