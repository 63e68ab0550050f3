import pytest

from fiscalemu.render.layout import clip, spread, spread_wide
from fiscalemu.render.lines import Barcode, Cut, Only, Span, Style, Styled
from fiscalemu.render.text import on_audit_tape, text_lines


def test_the_left_text_gives_way_to_the_figure():
    assert spread("Pan", "1.00", 10) == "Pan   1.00"
    assert spread("Pan de campo", "1.00", 10) == "Pan d 1.00"


@pytest.mark.parametrize(
    ("columns", "text"), [(14, "T O T     1 0"), (15, "T O T      1 0"), (10, "TOT     10")]
)
def test_a_wide_figure_ends_at_the_margin_or_is_printed_narrow(columns, text):
    assert text_lines([spread_wide("TOT", "10", columns)], columns) == [text]


def test_half_a_wide_character_is_not_printed():
    line = Styled((Span("ab"), Span("cd", Style.DOUBLE_WIDTH), Span("e")))
    assert text_lines([clip(line, 5)], 5) == ["abc"]


def test_a_cut_shows_only_between_two_pieces():
    assert text_lines([Cut(), "a", Cut(), Cut("partial"), "b", Cut()], 6) == ["a", "- - -", "b"]


def test_a_long_barcode_wraps_within_the_columns():
    assert text_lines([Barcode("ITF", "123456789012")], 10) == ["[ITF 12345", " 6789012]"]


def test_each_tape_gets_its_own_lines():
    lines = ["both", Only("paper", "paper"), Only("audit", "audit"), Cut()]
    assert text_lines(lines, 10) == ["both", "paper"]
    assert list(on_audit_tape(lines, copied=True)) == ["both", "audit"]
    assert list(on_audit_tape(lines, copied=False)) == ["audit"]
