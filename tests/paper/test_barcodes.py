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


@pytest.mark.parametrize(("mechanism", "columns"), PAPERS[:3])
@pytest.mark.parametrize("symbology", ["ITF", "CODE39", "CODABAR"])
def test_every_length_that_fits_scans(mechanism, columns, symbology):
    """From the shortest that zxing reads, up to a line of 40 with its two barcode marks."""
    samples = {
        "ITF": [repeated("0918273645", length) for length in range(4, 39, 2)],
        "CODE39": [repeated("A1-Z.9 $/+%", length) for length in range(1, 39)],
        "CODABAR": [f"A{repeated('40156-$:/.+', length)}D" for length in range(2, 39)],
    }[symbology]
    for data in samples:
        assert scan(draw_page([Barcode(symbology, data)], columns, mechanism), symbology) == [data]


def test_the_longest_code_on_a_sheet_scans():
    data = repeated("CODE39", 108)
    assert scan(draw_page([Barcode("CODE39", data)], 137, "sheet"), "CODE39") == [data]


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
