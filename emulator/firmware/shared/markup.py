"""Styles and barcodes inside a text field, as Epson and SAM4S write them."""

import re

from fiscalemu.emulator.link.frames import CODE_PAGE
from fiscalemu.render.lines import Barcode, Span, Styled, Symbology

STYLE_CHARACTERS = bytes(range(0xF0, 0x100)).decode(CODE_PAGE)  # the low four bits are the style
BARCODE_CHARACTERS = bytes(range(0xE0, 0xED)).decode(CODE_PAGE)  # 0xE0 ends a barcode; the others start one

_SYMBOLOGIES: tuple[Symbology, ...] = (
    "CODE39",
    "CODE39",
    "ITF",
    "ITF",
    "UPCA",
    "UPCA",
    "EAN13",
    "EAN13",
    "EAN13",
    "EAN8",
    "CODABAR",
    "CODABAR",
)
_STYLE = re.compile(f"([{STYLE_CHARACTERS}])")
_PATTERNS: dict[Symbology, tuple[str, str]] = {
    "CODE39": (r"[0-9A-Z \-.$/+%]+", "digits, capitals and - . $ / + % or space"),
    "ITF": (r"([0-9]{2})+", "an even number of digits"),
    "UPCA": (r"[0-9]{11,12}", "11 digits, or 12 with the check digit"),
    "EAN13": (r"[0-9]{12,13}", "12 digits, or 13 with the check digit"),
    "EAN8": (r"[0-9]{7,8}", "7 digits, or 8 with the check digit"),
    "CODABAR": (
        r"[A-D][0-9\-$:/.+]+[A-D]|[0-9\-$:/.+]+",
        "digits and - $ : / . +, between two of A to D if any",
    ),
}
_FULL_LENGTHS = {"UPCA": 12, "EAN13": 13, "EAN8": 8}


def styled_line(text: str) -> str | Styled:
    """Each style character sets the style of what follows it."""
    first, *rest = _STYLE.split(text)
    if not rest:
        return text
    spans = [Span(first)]
    spans += [
        Span(part, STYLE_CHARACTERS.index(mark)) for mark, part in zip(rest[::2], rest[1::2], strict=True)
    ]
    return Styled(tuple(span for span in spans if span.text))


def without_styles(text: str) -> str:
    return _STYLE.sub("", text)


def barcode_in(text: str) -> Barcode | None:
    """The barcode that `text` is, if it starts like one. Raises `ValueError` with what it must be."""
    if not text or text[0] not in BARCODE_CHARACTERS[1:]:
        return None
    if text[-1] != BARCODE_CHARACTERS[0]:
        raise ValueError("starts a barcode, and must end with 0xE0")
    return checked_barcode(_SYMBOLOGIES[BARCODE_CHARACTERS.index(text[0]) - 1], text[1:-1])


def checked_barcode(symbology: Symbology, data: str, *, caption: bool = True) -> Barcode:
    """Adds a missing check digit, and refuses a wrong one."""
    pattern, expected = _PATTERNS[symbology]
    if not re.fullmatch(pattern, data):
        raise ValueError(f"is no {symbology} barcode, which takes {expected}")
    if length := _FULL_LENGTHS.get(symbology):
        from stdnum.ean import calc_check_digit

        whole = data[: length - 1] + calc_check_digit(data[: length - 1])
        if not whole.startswith(data):
            raise ValueError(f"has a wrong {symbology} check digit: it should end in {whole[-1]}")
        data = whole
    if symbology == "CODABAR" and data[0] not in "ABCD":
        data = f"A{data}A"
    return Barcode(symbology, data, caption)
