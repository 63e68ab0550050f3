import subprocess
import sys
from io import BytesIO

import pytest
from PIL import Image, ImageChops

from fiscalemu.render.image import draw_page, each_png, page_count, page_png
from fiscalemu.render.layout import styled
from fiscalemu.render.lines import Cut, Only, Span, Style, Styled
from fiscalemu.render.pages import Format

PAPERS = [("impact", 40), ("impact", 80), ("thermal", 42), ("sheet", 80), ("sheet", 96), ("sheet", 137)]
ROLLS = ["impact", "thermal"]
WHITE, RED, BLUE = (255, 255, 255), (200, 24, 32), (32, 88, 176)


def ink(image):
    """Where there is black print: neither the grey backdrop nor the blue mark counts."""
    return image.getchannel("B").point(lambda blue: 255 * (blue < 140))


def ink_of(line, mechanism="impact", columns=40):
    return ink(draw_page([line], columns, mechanism))


def size_of(mask):
    left, top, right, bottom = mask.getbbox()
    return right - left, bottom - top


def amount(mask):
    return mask.histogram()[255]


def colours(image):
    return {colour: count for count, colour in image.getcolors()}


@pytest.mark.parametrize(("mechanism", "columns"), PAPERS)
def test_every_column_and_line_is_on_one_grid(mechanism, columns):
    paper = Format.of(columns, mechanism)
    first = ink_of("X", mechanism, columns).getbbox()
    image = ink(draw_page(["", "", "i" * (columns - 2) + " X"], columns, mechanism))
    across, down = (columns - 1) * paper.cell, 2 * paper.line
    moved = (first[0] + across, first[1] + down, first[2] + across, first[3] + down)
    assert image.crop(moved).tobytes() == ink_of("X", mechanism, columns).crop(first).tobytes()
    assert image.getbbox()[2] == moved[2] < image.width - paper.margin


def test_text_past_the_last_column_is_not_drawn():
    assert ink_of("W" * 60) == ink_of("W" * 40)
    assert ink_of(styled("W" * 30, Style.DOUBLE_WIDTH)) == ink_of(styled("W" * 20, Style.DOUBLE_WIDTH))


@pytest.mark.parametrize("mechanism", [*ROLLS, "sheet"])
def test_styles(mechanism):
    plain = ink_of("HH HH", mechanism)
    width, height = size_of(plain)

    def drawn(style):
        return ink_of(styled("HH HH", style), mechanism)

    assert drawn(Style.PLAIN) == plain
    assert amount(drawn(Style.BOLD)) > 1.2 * amount(plain)
    assert size_of(drawn(Style.DOUBLE_WIDTH)) == pytest.approx((2 * width, height), abs=3)
    assert size_of(drawn(Style.DOUBLE_HEIGHT)) == pytest.approx((width, 2 * height), abs=3)
    rule = ImageChops.difference(drawn(Style.UNDERLINE), plain)
    assert rule.getbbox()[1] > plain.getbbox()[3]
    assert size_of(rule)[0] == pytest.approx(5 * Format.of(40, mechanism).cell, abs=2)


def test_tall_and_plain_text_share_a_baseline():
    plain = ink_of(Styled((Span("H"), Span(" ", Style.DOUBLE_HEIGHT))))
    assert plain.getbbox()[3] == pytest.approx(ink_of(styled("H", Style.DOUBLE_HEIGHT)).getbbox()[3], abs=1)


def test_the_second_colour_is_red():
    red = draw_page([styled("TOTAL", Style.SECOND_COLOUR)], 40, "impact")
    assert RED in colours(red)
    assert red.getchannel("R").getextrema()[0] == BLUE[0]  # nothing black
    assert RED not in colours(draw_page(["TOTAL"], 40, "impact"))


def test_an_impact_capital_is_seven_dots_high_and_a_thermal_one_is_solid():
    def dots(mechanism):
        mask = ink_of("H", mechanism)
        left, top, _, bottom = mask.getbbox()
        stem = "".join(".#"[mask.getpixel((left, y)) > 0] for y in range(top, bottom))
        return len(stem.replace(".", " ").split())

    assert (dots("impact"), dots("thermal")) == (7, 1)


@pytest.mark.parametrize("mechanism", ROLLS)
def test_each_character_of_code_page_437_has_a_shape_of_its_own(mechanism):
    characters = bytes([*range(0x21, 0x7F), *range(0x80, 0xFF)]).decode("cp437")
    shapes = {draw_page([each], 1, mechanism).tobytes() for each in [*characters, " ", "\u4e00"]}
    assert len(shapes) == len(characters) + 2  # nor is any blank, or the font's box for what it lacks


def test_control_characters_leave_a_blank_cell():
    assert ink_of("a\x00\n\x7fb") == ink_of("a   b")


@pytest.mark.parametrize("mechanism", [*ROLLS, "sheet"])
def test_rules_join_across_cells(mechanism):
    across, down = ink_of("───", mechanism), ink(draw_page(["│"] * 3, 40, mechanism))
    paper = Format.of(40, mechanism)
    assert sum(across.getprojection()[0]) == 3 * paper.cell
    assert sum(down.getprojection()[1]) == 3 * paper.line


def test_the_audit_tape_is_not_on_the_paper():
    lines = [Only("audit", "cinta"), Only("paper", "papel")]
    assert draw_page(lines, 40, "impact") == draw_page(["papel"], 40, "impact")


@pytest.mark.parametrize("mechanism", ROLLS)
def test_a_full_cut_parts_the_paper_and_a_partial_one_leaves_a_bridge(mechanism):
    def least_paper_across(*lines):
        image = draw_page(lines, 40, mechanism)
        rows = (image.crop((0, y, image.width, y + 1)) for y in range(20, image.height))
        return min(colours(row).get(WHITE, 0) for row in rows)

    assert least_paper_across("a", "b") > 300
    assert least_paper_across("a", Cut("full"), "b") == least_paper_across("a", Cut("full")) == 0
    assert 0 < least_paper_across("a", Cut("partial"), "b") == least_paper_across("a", Cut("partial")) < 50


def test_a_cut_with_no_paper_before_it_is_not_drawn():
    assert draw_page([Cut(), "a", Cut(), Cut()], 40, "impact") == draw_page(["a", Cut()], 40, "impact")


def test_a_sheet_has_one_size_at_every_pitch_and_each_is_a_page():
    assert len({draw_page(["x"] * 66, columns, "sheet").size for columns in (80, 96, 137)}) == 1
    lines = ["uno", Cut("sheet"), "dos", Cut("sheet")]
    assert page_count(lines, 80, "sheet") == 2
    assert draw_page(lines, 80, "sheet", 2) == draw_page(["dos"], 80, "sheet")
    assert draw_page(lines, 80, "sheet").size == draw_page(["x"] * 66, 80, "sheet").size


@pytest.mark.parametrize(("mechanism", "columns"), [*PAPERS, ("thermal", 10)])
def test_the_mark_is_whole_above_the_print_on_every_page_and_piece(mechanism, columns):
    def marked(image):
        return colours(image)[BLUE]

    whole = marked(draw_page([], 80, "impact"))
    lines = ["█" * columns, Cut("sheet"), "█" * columns, Cut("sheet")]
    for page in (1, 2):
        image = draw_page(lines, columns, mechanism, page)
        assert marked(image.crop((0, 0, image.width, ink(image).getbbox()[1]))) == whole > 500
    assert marked(draw_page(["a", Cut(), "b"], 40, "impact")) == 2 * whole


def test_a_long_document_is_paged_with_no_line_lost():
    lines = ["█"] * 1200
    pages = [Image.open(BytesIO(png)).convert("RGB") for png in each_png(lines, 1, "thermal")]
    assert len(pages) == page_count(lines, 1, "thermal") == 3
    assert sum(size_of(ink(page))[1] for page in pages) == 1200 * Format.of(1, "thermal").line
    assert all(BLUE in colours(page) for page in pages)


def test_an_audit_of_a_full_memory_has_pages_of_bounded_size():
    lines = [f"Z {number}" for number in range(80_000)]
    assert page_count(lines, 40, "impact") == 241  # of 333 lines
    assert draw_page(lines, 40, "impact", 120).height < 16_384
    assert draw_page(lines, 40, "impact", 241) == draw_page(lines[-80:], 40, "impact")


@pytest.mark.parametrize("page", [0, -1, 2])
def test_a_page_that_does_not_exist(page):
    with pytest.raises(ValueError, match=rf"no page {page}: the document has 1 page\."):
        draw_page(["a"], 40, "impact", page)


def test_another_process_draws_the_same_bytes():
    code = (
        "import sys; from fiscalemu.render.image import page_png;"
        "sys.stdout.buffer.write(page_png(['Caf\\xe9 10.50'], 40, 'impact'))"
    )
    drawn = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    assert drawn == page_png(["Café 10.50"], 40, "impact")


def test_a_document_gives_its_pages_as_images_and_as_png(connect):
    wire = connect("hasar-715f")
    wire.ok("48", *["49|linea|0"] * 400, "4A")
    document = wire.documents[-1]
    assert document.pages == 2
    assert Image.open(BytesIO(document.png(2))).convert("RGB") == document.image(2) != document.image()
    with pytest.raises(ValueError, match="has 2 pages"):
        document.png(3)


def test_a_slip_is_80_columns_wide_and_has_a_bottom_edge(connect):
    wire = connect("hasar-950f")
    wire.controller.set_conditions(slip_inserted=True)
    wire.ok("47", "49|Cheque|0", "4A")
    slip = wire.documents[-1].image()
    assert slip.width == draw_page([], 80, "impact").width
    assert WHITE not in colours(slip.crop((0, slip.height - 1, slip.width, slip.height)))
