"""Paper seen as an image. The same lines always give the same pixels."""

from collections.abc import Iterable, Iterator
from functools import cache
from io import BytesIO

from PIL import Image, ImageDraw

from fiscalemu.render import bars
from fiscalemu.render.glyphs import draw_span, font
from fiscalemu.render.inks import BACKDROP, PALETTE, PAPER, Ink, shades
from fiscalemu.render.layout import centre, clip
from fiscalemu.render.lines import Barcode, Cut, Line, Mechanism, Span, Styled
from fiscalemu.render.pages import FOOT, GAP, HEAD, Format, Row, paginate

MARK = "SIMULADO - SIN VALIDEZ FISCAL"
_BRIDGE = 28  # the paper that a partial cut leaves


def page_count(lines: Iterable[Line], columns: int, mechanism: Mechanism) -> int:
    return sum(1 for _ in paginate(lines, Format.of(columns, mechanism)))


def draw_page(lines: Iterable[Line], columns: int, mechanism: Mechanism, page: int = 1) -> Image.Image:
    """An RGB image. Pages count from 1, and one that does not exist is a `ValueError`."""
    return _draw_one(lines, Format.of(columns, mechanism), page).convert("RGB")


def page_png(lines: Iterable[Line], columns: int, mechanism: Mechanism, page: int = 1) -> bytes:
    return _encode(_draw_one(lines, Format.of(columns, mechanism), page))


def each_png(lines: Iterable[Line], columns: int, mechanism: Mechanism) -> Iterator[bytes]:
    """Every page, with one in memory at a time."""
    paper = Format.of(columns, mechanism)
    return (_encode(_draw(rows, paper)) for rows in paginate(lines, paper))


def _encode(image: Image.Image) -> bytes:
    file = BytesIO()
    image.save(file, "PNG", compress_level=3)
    return file.getvalue()


def _draw_one(lines: Iterable[Line], paper: Format, page: int) -> Image.Image:
    number = 0
    for number, rows in enumerate(paginate(lines, paper), 1):
        if number == page:
            return _draw(rows, paper)
    raise ValueError(f"There is no page {page}: the document has {number} page{'s' * (number > 1)}.")


def _draw(rows: list[Row], paper: Format) -> Image.Image:
    """A roll that was not cut runs off the bottom of the image; a partial cut leaves a stub there."""
    ending = rows[-1] if rows and isinstance(rows[-1], Cut) else None
    rows = rows[:-1] if ending else rows
    bottom = GAP + HEAD + max(sum(map(paper.height, rows)), paper.least_print) + FOOT
    if paper.least_print:
        ending = Cut("sheet")
    below = 0 if ending is None else 2 * GAP if ending.kind == "partial" else GAP
    image = Image.new("L", (paper.paper_width + 2 * GAP, bottom + below), BACKDROP)
    image.paste(PAPER, (GAP, GAP, GAP + paper.paper_width, image.height))
    _stamp(image, GAP)
    top = GAP + HEAD
    for row in rows:
        if isinstance(row, Cut):
            _cut(image, row, top + FOOT)
            _stamp(image, top + FOOT + GAP)
        elif isinstance(row, Barcode) and row.symbology == "QR":
            _print_qr(image, row, top, paper)
        elif isinstance(row, Barcode):
            _print_barcode(image, row, top, paper)
        else:
            _print_text(image, row, top + paper.height(row), paper)
        top += paper.height(row)
    if ending:
        _cut(image, ending, bottom)
    image.putpalette(PALETTE)
    return image


def _print_text(image: Image.Image, row: str | Styled, bottom: int, paper: Format) -> None:
    line, left = clip(row, paper.columns), GAP + paper.margin
    spans = line.spans if isinstance(line, Styled) else (Span(str(line).rstrip(" ")),)
    tallest = paper.height(row)
    for span in spans:
        if span.text:
            drawn = draw_span(span, paper)
            # Double height doubles the room under the baseline too, and the others are raised to match.
            image.paste(drawn, (left, bottom - drawn.height - (tallest - drawn.height) // 6))
            left += drawn.width


def _print_barcode(image: Image.Image, barcode: Barcode, top: int, paper: Format) -> None:
    """One that cannot be drawn is named instead: part of its bars might scan as something else."""
    pattern = bars.modules(barcode)
    module = bars.module_width(len(pattern), paper.paper_width) if pattern else 0
    bottom = top + paper.height(barcode)
    if barcode.caption:
        _print_text(image, centre(barcode.data, paper.columns), bottom, paper)
        bottom -= paper.line
    if not pattern or not module:
        notice = f"[{barcode.symbology} {'DEMASIADO LARGO' if pattern else 'INVALIDO'}]"
        _print_text(image, centre(notice, paper.columns), bottom - paper.line, paper)
        return
    strip = Image.frombytes("L", (len(pattern), 1), bytes(Ink.BLACK * int(bit) for bit in pattern))
    inset = paper.line // 4
    drawn = strip.resize((strip.width * module, bottom - top - inset), Image.Resampling.NEAREST)
    middle = GAP + paper.margin + paper.columns * paper.cell // 2
    fits = drawn.width <= paper.columns * paper.cell
    image.paste(drawn, ((middle if fits else image.width // 2) - drawn.width // 2, top + inset))


def _print_qr(image: Image.Image, code: Barcode, top: int, paper: Format) -> None:
    rows, side = bars.qr_rows(code.data), paper.height(code)
    square = Image.frombytes("L", (len(rows), len(rows)), bytes(Ink.BLACK * dark for dark in b"".join(rows)))
    middle = GAP + paper.margin + paper.columns * paper.cell // 2
    image.paste(square.resize((side, side), Image.Resampling.NEAREST), (middle - side // 2, top))


def _cut(image: Image.Image, cut: Cut, top: int) -> None:
    image.paste(BACKDROP, (0, top, image.width, top + GAP))
    if cut.kind == "partial":
        left = (image.width - _BRIDGE) // 2
        image.paste(PAPER, (left, top, left + _BRIDGE, top + GAP))


def _stamp(image: Image.Image, top: int) -> None:
    mark = _mark()
    image.paste(mark, ((image.width - mark.width) // 2, top + (HEAD - mark.height) // 2))


@cache
def _mark() -> Image.Image:
    face = font(25)
    mark = Image.new("L", (round(face.getlength(MARK)), 30))
    ImageDraw.Draw(mark).text((0, 0), MARK, 255, face)
    return mark.point(shades(Ink.MARK))
