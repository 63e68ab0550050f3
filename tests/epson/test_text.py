import pytest

from fiscalemu.emulator.core.config import Config, ConfigError
from fiscalemu.emulator.fiscal.taxpayer import Owner, TaxStatus
from fiscalemu.render.lines import Barcode, Span, Styled
from support.epson import DEL, FIRST, SALE, TM, invoice, item


@pytest.mark.parametrize(
    ("sent", "printed"),
    [
        ("TOTAL 5", "TOT.. 5"),
        ("Subtotales", "Subtot..es"),
        ("T O T A L", "T O T . ."),
        ("T0Tal T@Tal T0T\xa0l", "T0T.. T@T.. T0T.."),
        ("Tot\xf0Al", "Tot.."),
        ("Tomate al natural", "Tomate al natural"),
    ],
)
def test_only_the_printer_says_total(wire, sent, printed):
    wire.ok(f"5D|1|{sent}", "48", f"49|{sent}")
    assert wire.paper.count(printed) == 2


@pytest.mark.parametrize(("model", "fixed", "extra"), [(TM, 40, 22), ("epson-tm-t285f", 42, 23)])
def test_long_text_is_cut_as_in_appendix_n(connect, model, fixed, extra):
    wire = connect(model)
    assert wire.ok("5D|1|" + "f" * 50, "5E|1") == "00001|" + "f" * fixed
    wire.ok("40", "41|" + "e" * 50, item(text="i" * 50), item(text="j" * 50, rate=1050, adjust=5000000))
    wire.ok(f"43|P|{'s' * 50}", f"44|{'d' * 50}|100|D", f"44|{'p' * 50}|100|T", "45")
    runs = {row[0]: len(row) - len(row.lstrip(row[0])) for row in wire.paper if row}
    assert [runs[letter] for letter in "feijsdp"] == [fixed, extra, 20, 12, 25, 19, 25]


def test_styles_mix_and_double_width_halves_the_room(wire):
    wire.ok("48", "49|a\xf1b\xfbc\xf0d")
    spans = (Span("a"), Span("b", 1), Span("c", 11), Span("d"))
    assert wire.controller.journal.open_document().paper[-1] == Styled(spans)
    wire.ok("4A", "40", item(text="\xf4ABCDEFGHIJKL"), "45")
    assert f"{'A B C D E F G H I J':<34}121.00" in wire.paper
    assert wire.documents[-1].items[0].description == "ABCDEFGHIJ"


@pytest.mark.parametrize(
    ("text", "barcode"),
    [
        ("\xe2123\xe0", Barcode("CODE39", "123")),
        ("\xe1*AB-1*\xe0", Barcode("CODE39", "AB-1")),
        ("\xe312345\xe0", Barcode("ITF", "123457")),
        ("\xe41234\xe0", Barcode("ITF", "123480", caption=False)),
        ("\xe503600029145\xe0", Barcode("UPCA", "036000291452")),
        ("\xe7400638133393\xe0", Barcode("EAN13", "4006381333931")),
        ("\xea9638507\xe0", Barcode("EAN8", "96385074")),
        ("\xecA123B\xe0", Barcode("CODABAR", "A123B")),
    ],
)
def test_barcodes_go_in_trailers_and_non_fiscal_text(wire, text, barcode):
    wire.ok("48", f"49|{text}", "4A", f"5D|20|{text}", *SALE)
    assert [barcode in document.paper for document in wire.documents] == [True, True]
    assert wire.ok("5E|20") == f"00020|{text}"


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("5D|10|\xe1123\xe0", "only in the trailer"),
        ("5D|11|x\xe1123\xe0", "stands alone"),
        ("5D|11|\xe1123\xe0x", "must end with 0xE0"),
        ("5D|11|\xe11\xe0\xe12\xe0", "no CODE39"),
        ("5D|11|\xed123\xe0", "0xED"),
        ("5D|11|\xe74006381333930\xe0", "should end in 1"),
        ("41|\xe1123\xe0", "stands alone"),
        ("41|a\nb", "control characters"),
        ("41|Caf\xe9", "'Café' in Windows-1252"),
    ],
)
def test_text_that_is_refused(wire, command, reason):
    wire.ok("40")
    assert wire.refused(command, reason) == "B610"


def test_the_first_model_prints_no_barcode(connect):
    assert connect(FIRST).refused("5D|11|\xe1123\xe0", "prints none") == "8610"


@pytest.mark.parametrize(
    ("text", "hint"), [("Caf\xc3\xa9", "UTF-8"), ("A\xf1o", "Windows-1252"), ("Caf\x82 \xf1A\xa4o", None)]
)
def test_another_encoding_is_pointed_out(connect, text, hint):
    wire = connect(TM, strict=True)  # each byte is legal text
    wire.ok("48", f"49|{text}")
    assert [hint in warning for warning in wire.exchange.warnings] == [True] * bool(hint)


def test_del_erases_a_fixed_line(wire):
    assert wire.ok("5D|1|Kiosco", f"5D|1|{DEL}", "5E|1") == f"00001|{DEL}"
    wire.ok("40")
    assert wire.paper[0] == "COMERCIO DE PRUEBA S.A."


def test_the_config_sets_owner_lines_and_numbers(connect):
    owner = Owner(name="Kiosco Ñandú", cuit="20111111112", point_of_sale=12, gross_income="901-123")
    config = Config(owner, first_numbers={"bc": 31, "a": 7, "z": 12}, headers={1: "Café", 62: "Desde 1999"})
    wire = connect(TM, config=config)
    assert wire.ok("2A|A").startswith("00011|00000030|00000030|00000006|00000006|")
    wire.ok(invoice())
    assert wire.paper[:5] == [
        "Café",
        owner.name,
        "C.U.I.T. Nro: 20-11111111-2",
        "Ing. Brutos: 901-123",
        "Desde 1999",
    ]
    assert 'TIQUE FACTURA "A" Nro. 0012-00000007' in wire.paper


@pytest.mark.parametrize(
    ("config", "message"),
    [
        (Config(headers={66: "x"}), "from 1 to 65"),
        (Config(headers={1: "5 €"}), "headers.1"),
        (Config(headers={1: "a\tb"}), "headers.1"),
        (Config(owner=Owner(tax_status=TaxStatus.SOCIAL_MONOTRIBUTO)), "owner.tax_status"),
    ],
)
def test_a_bad_config_is_named(connect, config, message):
    with pytest.raises(ConfigError, match=message):
        connect(TM, config=config)
