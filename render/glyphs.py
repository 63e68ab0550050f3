"""Characters as a print head makes them, each drawn once and filling exactly one cell."""

from functools import cache, lru_cache
from importlib.resources import files
from io import BytesIO

from PIL import Image, ImageChops, ImageDraw, ImageFont

from fiscalemu.render.inks import Ink, shades
from fiscalemu.render.lines import Span, Style
from fiscalemu.render.pages import Format

# Font size, and the grid that it fills. At 12 the font's hinting makes a capital nine dots high.
_PINS = 12, (7, 15)
_THERMAL = 24, (15, 31)
_DOT = 0.56  # a dot's radius, in pin pitches: dots just touch, so that strokes stay whole
_FINE = 6  # dots are drawn this much larger, and scaled down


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
        self._wide = 2 if Style.DOUBLE_WIDTH in self._style else 1
        self._tall = 2 if Style.DOUBLE_HEIGHT in self._style else 1
        self.size = cell * self._wide, line * self._tall

    def __missing__(self, character: str) -> bytes:
        size, grid = _PINS if self._dotted else _THERMAL
        shape = _shape(character if character.isprintable() else " ", size, grid, self._dotted)
        if Style.UNDERLINE in self._style:
            bottom = grid[1] - 1
            ImageDraw.Draw(shape).rectangle((0, bottom - grid[1] // 15, grid[0], bottom - 1), 255)
        shape = shape.resize((grid[0] * self._wide, grid[1] * self._tall), Image.Resampling.NEAREST)
        shape = _strike(shape, self.size) if self._dotted else shape
        if Style.BOLD in self._style:
            shape = _struck_twice(shape)
        ink = Ink.RED if Style.SECOND_COLOUR in self._style else Ink.BLACK
        self[character] = shape.point(shades(ink)).transpose(Image.Transpose.TRANSPOSE).tobytes()
        return self[character]


_glyphs = lru_cache(maxsize=64)(_Glyphs)


def _shape(character: str, size: int, grid: tuple[int, int], hard: bool) -> Image.Image:
    """Ink coverage, one pixel for each dot of the head; `hard` leaves no greys."""
    face, left, top = font(size), 0, 0
    baseline, box = grid[1] * 4 // 5, grid
    if "\u2500" <= character <= "\u259f":
        # Rules and blocks are stretched to the edges of the cell, so that they meet their neighbours.
        left, top, box = _rule_box(size, hard)
        baseline = -top
    shape = Image.new("L", box)
    draw = ImageDraw.Draw(shape)
    draw.fontmode = "1" if hard else "L"
    draw.text((-left, baseline), character, 255, face, "ls")
    if character == "0":
        _hollow(shape)
    return shape.resize(grid, Image.Resampling.NEAREST)


@cache
def _rule_box(size: int, hard: bool) -> tuple[int, int, tuple[int, int]]:
    """Where a cross has solid ink, from the start of its baseline: left, top and size."""
    cross = Image.new("L", (3 * size, 3 * size))
    draw = ImageDraw.Draw(cross)
    draw.fontmode = "1" if hard else "L"
    draw.text((size, 2 * size), "┼", 255, font(size), "ls")
    left, top, right, bottom = cross.point(lambda value: 255 * (value > 200)).getbbox() or (0, 0, 1, 1)
    return left - size, top - 2 * size, (right - left, bottom - top)


def _hollow(zero: Image.Image) -> None:
    """Take out the dot in the font's zero, which makes it look like an 8."""
    left, top, right, bottom = zero.getbbox() or (0, 0, 0, 0)
    across, down = round((right - left) * 0.27), round((bottom - top) * 0.3)
    zero.paste(0, (left + across, top + down, right - across, bottom - down))


def _strike(shape: Image.Image, size: tuple[int, int]) -> Image.Image:
    """A round dot for each pixel of `shape`."""
    struck = Image.new("L", (size[0] * _FINE, size[1] * _FINE))
    across, down = struck.width / shape.width, struck.height / shape.height
    radius = _DOT * max(min(across, down), 2.3 * _FINE)
    draw = ImageDraw.Draw(struck)
    for place, inked in enumerate(shape.tobytes()):
        if inked:
            x, y = (place % shape.width + 0.5) * across, (place // shape.width + 0.5) * down
            draw.ellipse((x - radius, y - radius, x + radius - 1, y + radius - 1), 255)
    return struck.reduce(_FINE)


def _struck_twice(shape: Image.Image) -> Image.Image:
    """Bold is a second pass, a little to the right and below."""
    for shift in ((1, 0), (0, 1)):
        again = Image.new("L", shape.size)
        again.paste(shape, shift)
        shape = ImageChops.add(shape, again)
    return shape
