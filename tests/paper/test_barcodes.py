from itertools import cycle, islice

import pytest
import zxingcpp

from fiscalemu.render.image import draw_page
from fiscalemu.render.layout import centre
from fiscalemu.render.lines import Barcode

PAPERS = [("impact", 40), ("thermal", 40), ("sheet", 80), ("sheet", 137)]
FORMATS = {
    "EAN13": zxingcpp.BarcodeFormat.EAN13,
    "EAN8": zxingcpp.BarcodeFormat.EAN8,
    "UPCA": zxingcpp.BarcodeFormat.UPCA,
    "ITF": zxingcpp.BarcodeFormat.ITF,
    "CODE39": zxingcpp.BarcodeFormat.Code39Std,
    "CODABAR": zxingcpp.BarcodeFormat.Codabar,
}


def scan(image, symbology=None):
    only = {"formats": FORMATS[symbology]} if symbology else {}
    top = image.crop((0, 0, image.width, 400)) if symbology else image
    return [found.text for found in zxingcpp.read_barcodes(top.convert("L"), **only)]


def repeated(alphabet, length):
    return "".join(islice(cycle(alphabet), length))


@pytest.mark.parametrize(("mechanism", "columns"), PAPERS)
@pytest.mark.parametrize("caption", [True, False])
def test_retail_codes_scan(mechanism, columns, caption):
    for symbology, data in [("EAN13", "7790396006252"), ("EAN8", "96385074"), ("UPCA", "036000291452")]:
        image = draw_page(["antes", Barcode(symbology, data, caption), "despues"], columns, mechanism)
        # A scanner may give a UPC-A as the EAN-13 that it also is.
        assert [text.zfill(13) for text in scan(image, symbology)] == [data.zfill(13)]


# With bars of 1 and 3 pixels and 10 of quiet on each side, on paper of 952, 672 and 1784 pixels:
# an ITF pair takes 18 pixels, a Code 39 character 16 and a Codabar digit 12.
@pytest.mark.parametrize(
    ("mechanism", "columns", "symbology", "most"),
    [
        ("impact", 40, "ITF", 102),
        ("impact", 40, "CODE39", 56),
        ("impact", 40, "CODABAR", 75),
        ("thermal", 40, "ITF", 70),
        ("thermal", 40, "CODE39", 38),
        ("thermal", 40, "CODABAR", 52),
        ("sheet", 80, "ITF", 194),
        ("sheet", 80, "CODE39", 108),
        ("sheet", 80, "CODABAR", 144),
    ],
)
def test_every_length_that_fits_scans(mechanism, columns, symbology, most):
    """From the shortest that zxing reads."""
    lengths, alphabet, form = {
        "ITF": (range(4, most + 3, 2), "0918273645", "{}"),
        "CODE39": (range(1, most + 2), "A1-Z.9 $/+%", "{}"),
        "CODABAR": (range(2, most + 2), "40156-$23789", "A{}D"),
    }[symbology]
    for length in lengths:
        data = form.format(repeated(alphabet, length))
        found = scan(draw_page([Barcode(symbology, data)], columns, mechanism), symbology)
        assert found == ([data] if length <= most else [])


def test_codabar_has_its_signs_and_other_ends():
    assert scan(draw_page([Barcode("CODABAR", "B1:/.+2C")], 40, "thermal")) == ["B1:/.+2C"]


def test_the_caption_is_the_data_under_the_bars():
    def foot(*lines):
        image = draw_page(lines, 40, "thermal")
        return image.crop((0, image.height - 68, image.width, image.height))

    assert foot(Barcode("EAN8", "96385074")) == foot(centre("96385074", 40))
    assert foot(Barcode("EAN8", "96385074", caption=False)) != foot(centre("96385074", 40))


@pytest.mark.parametrize(
    ("symbology", "data", "notice"),
    [
        ("CODE39", "A" * 200, "DEMASIADO LARGO"),
        ("EAN13", "7790396006253", "INVALIDO"),
        ("EAN13", "779039600625", "INVALIDO"),
        ("UPCA", "036000291453", "INVALIDO"),
        ("EAN8", "9638507x", "INVALIDO"),
        ("ITF", "12345", "INVALIDO"),
        ("CODE39", "abc", "INVALIDO"),
        ("CODABAR", "1234", "INVALIDO"),
        ("CODABAR", "", "INVALIDO"),
    ],
)
def test_what_cannot_be_drawn_is_named_and_never_mended(symbology, data, notice):
    image = draw_page([Barcode(symbology, data, caption=False)], 40, "impact")
    assert image == draw_page(["", centre(f"[{symbology} {notice}]", 40), ""], 40, "impact")


def test_a_barcode_from_the_wire_scans_on_the_whole_document(connect):
    wire = connect("hasar-715f")
    wire.ok("48", "49|Cupon|0", "5A|1|779039600625|N|P", "4A")
    assert scan(wire.documents[-1].image()) == ["7790396006252"]
