"""Characters as a print head makes them, each drawn once and filling exactly one cell."""

import re
from functools import cache, lru_cache
from importlib.resources import files
from io import BytesIO

from PIL import Image, ImageChops, ImageDraw, ImageFont

from fiscalemu.render.inks import Ink, shades
from fiscalemu.render.lines import Span, Style
from fiscalemu.render.pages import Format

# Every character starts as an outline in this box. Of its 12 rows, a capital takes 7 and a descender 2.
_SIZE, _BOX, _BASELINE = 62, (38, 77), 64
_PIN_ROWS = 12
_UNDERLINE = (0, 71, _BOX[0], 76)
_DOT = 0.5  # a dot's radius, in rows
_BLEED = 150  # of 255: ink that spreads between the dots, and keeps a stroke whole for OCR
_FINE = 4  # dots are drawn this much larger, and scaled down
_INKED = re.compile(b"[\x68-\xff]+")  # where the outline covers two fifths of a row, or more


@cache
def font(size: int) -> ImageFont.FreeTypeFont:
    data = (files("barcode") / "fonts" / "DejaVuSansMono.ttf").read_bytes()
    # The other engine is not in every build of Pillow, and would move pixels.
    return ImageFont.truetype(BytesIO(data), size, layout_engine=ImageFont.Layout.BASIC)


def draw_span(span: Span, paper: Format) -> Image.Image:
    """In the page's colours. Glyphs are kept by columns of pixels, so a run of them is one join."""
    glyphs = _glyphs(paper.dotted, paper.cell, paper.line, span.style)
    width, height = glyphs.size
    pixels = b"".join(map(glyphs.__getitem__, span.text))
    return Image.frombytes("L", (height, width * len(span.text)), pixels).transpose(Image.Transpose.TRANSPOSE)


class _Glyphs(dict[str, bytes]):
    """The characters of one size and style."""

    def __init__(self, dotted: bool, cell: int, line: int, style: int) -> None:
        self._dotted, self._style = dotted, Style(style)
        self._tall = 2 if Style.DOUBLE_HEIGHT in self._style else 1
        self.size = cell * Span("", style).cell, line * self._tall

    def __missing__(self, character: str) -> bytes:
        shape = _outline(character if character.isprintable() else " ")
        if Style.UNDERLINE in self._style:
            shape.paste(255, _UNDERLINE)
        if self._dotted:
            shape = _strike(shape, self.size, _PIN_ROWS * self._tall)
        else:
            shape = shape.resize(self.size, Image.Resampling.BOX)
        if Style.BOLD in self._style:
            shape = _struck_twice(shape)
        ink = Ink.RED if Style.SECOND_COLOUR in self._style else Ink.BLACK
        self[character] = shape.point(shades(ink)).transpose(Image.Transpose.TRANSPOSE).tobytes()
        return self[character]


_glyphs = lru_cache(maxsize=64)(_Glyphs)


def _outline(character: str) -> Image.Image:
    shape = Image.new("L", _BOX)
    ImageDraw.Draw(shape).text((0, _BASELINE), character, 255, font(_SIZE), "ls")
    if "\u2500" <= character <= "\u259f":
        # Rules and blocks are stretched past the edges of the cell, so that they meet their neighbours.
        top = 4 if character < "\u2580" else 18  # the font's blocks are shorter than its rules
        return shape.resize(_BOX, Image.Resampling.NEAREST, (1, top, _BOX[0] - 2, _BOX[1]))
    if character in ".:":
        shape.paste(0, (0, 39, _BOX[0], 57))  # one row high: a point of two rows looks like a comma
    if character == "0":
        # The font's zero has a dot, which makes it look like an 8. Narrower, it is no O either.
        shape.paste(0, (12, 32, 25, 51))
        narrow = shape.resize((_BOX[0] - 4, _BOX[1]), Image.Resampling.BOX)
        shape = narrow.crop((-2, 0, _BOX[0] - 2, _BOX[1]))
    return shape


def _strike(shape: Image.Image, size: tuple[int, int], rows: int) -> Image.Image:
    """Each pin fires a row of round dots wherever it passes over the outline."""
    struck = Image.new("L", (size[0] * _FINE, size[1] * _FINE))
    draw, pitch = ImageDraw.Draw(struck), struck.height / rows
    passes = shape.resize((struck.width, rows), Image.Resampling.BOX).tobytes()
    radius = _DOT * pitch
    for row in range(rows):
        y = (row + 0.5) * pitch
        for run in _INKED.finditer(passes[row * struck.width : (row + 1) * struck.width]):
            length = run.end() - run.start()
            dots = max(round(length / pitch), 1)
            for dot in range(dots):
                x = run.start() + (dot + 0.5) * length / dots
                draw.ellipse((x - radius, y - radius, x + radius - 1, y + radius - 1), 255)
    bleed = shape.resize(size, Image.Resampling.BOX).point(lambda value: value * _BLEED // 255)
    return ImageChops.lighter(struck.reduce(_FINE), bleed)


def _struck_twice(shape: Image.Image) -> Image.Image:
    """Bold is a second pass, a little to the right and below."""
    for shift in ((1, 0), (0, 1)):
        again = Image.new("L", shape.size)
        again.paste(shape, shift)
        shape = ImageChops.add(shape, again)
    return shape
