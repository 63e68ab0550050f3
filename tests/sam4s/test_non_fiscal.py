import pytest

from fiscalemu.render.lines import Barcode, Span, Styled
from support.sam4s import BENEFICIARY, CARRIER, DRIVER, MODEL, RECEIVER, SALE, item, numbers, subtotal


def test_48_49_4A_generic_and_internal_documents_have_their_own_numbers(wire):
    assert wire.send("48") == "0000|2600"
    assert wire.send("49|Hola") == "0000|2600"
    assert wire.send("4A") == "0000|0600|00000001|910"
    assert "Hola" in wire.paper
    assert wire.ok("48|||I", "4A") == "00000001|950"
    assert wire.ok("48|||G", "4A") == "00000002|910"


def test_styles_and_barcodes(connect):
    wire = connect(MODEL, strict=True)
    for text in ("Normal \xfcAncho \xf0Normal", "\xe97790396006252\xe0", "\xf1" + "N" * 40):
        wire.ok("48", f"49|{text}")
        assert not wire.exchange.warnings
        wire.ok("4A")
    styles, barcode, bold = (document.paper for document in wire.documents)
    assert Styled((Span("Normal "), Span("Ancho ", 12), Span("Normal"))) in styles
    assert Barcode("EAN13", "7790396006252") in barcode
    assert Styled((Span("N" * 40, 1),)) in bold


@pytest.mark.parametrize(("text", "name"), [("Ca\xc3\xb1a", "UTF-8"), ("Ca\xf1a", "Windows-1252")])
def test_text_in_another_encoding_is_named(wire, text, name):
    wire.ok("48", f"49|{text}")
    assert f"'Caña' in {name}" in wire.exchange.warnings[0]
    wire.ok("4A", "40", item(name=text))
    assert f"'Caña' in {name}" in wire.exchange.warnings[0]


@pytest.mark.parametrize(
    "code", [911, 912, 916, 917, 918, 919, 920, 922, 925, 935, 936, 938, 939, 943, 948, 949]
)
def test_80_a_text_dnfh_prints_its_lines_in_order(wire, code):
    wire.ok(*SALE)
    assert wire.send(f"80|{code}") == "0000|2600"
    assert wire.ok("49|Primera|2", "49|Segunda|1", "4A") == f"00000001|{code}"
    assert wire.paper.index("Segunda") == wire.paper.index("Primera") + 1
    assert ("Cód. 083 Nro. 00001-00000001" in wire.paper) == (code in (911, 912, 916, 925))


@pytest.mark.parametrize("code", [91, 901])
def test_81_a_remito_has_three_parties_and_no_amounts(wire, code):
    wire.ok(RECEIVER, BENEFICIARY, CARRIER, DRIVER, f"80|{code}", "41|Fragil")
    assert wire.ok(item(quantity="3000", more="|0|0|0|||1"), "4A") == f"00000001|{code:03}"
    wanted = {"Cliente Uno", "Fletes SA", "CUIT Nro.: 20-11111111-2", "Dominio: AC456EF", "Fragil"}
    assert wanted | {"Yerba 3,0000 kg"} < set(wire.squeezed)
    assert "Fundacion" not in wire.paper
    assert "121" not in wire.documents[-1].text
    wire.refused(f"80|{code}", "needs its receiver")


@pytest.mark.parametrize("quantity", ["3000", "0"])
@pytest.mark.parametrize("code", [902, 907])
def test_a_receipt_or_donation_ignores_quantity_and_taxes(wire, code, quantity):
    wire.ok(RECEIVER, BENEFICIARY, f"80|{code}", item(quantity=quantity, more="|0|0|0|||7|1|B"), "4A")
    assert "TOTAL 121,00" in wire.squeezed
    assert ("Fundacion" in wire.paper) == (code == 907)


def test_a_quote_adds_up_like_a_sale_and_leaves_the_day_alone(wire):
    assert wire.send("80|903") == "0000|2600"
    wire.ok(item(quantity="2000"), "44|Promo|12100|D", "66||07|500")
    assert subtotal(wire)[:2] == [12600, 2100]
    assert wire.ok("4A") == "00000001|903"
    assert "TOTAL 126,00" in wire.squeezed
    assert wire.ok("2A").split("|")[1] == "000000"
    assert numbers(wire.ok("39|Z"))[2:9] == [1, 0, 0, 0, 0, 0, 0]


@pytest.mark.parametrize(
    ("opening", "printed", "absent"),
    [
        ("80|917|tf", ["Firma:", "Teléfono:"], "Aclaración"),
        ("80|917|iad", ["Nro. de documento:", "Aclaración:", "Dirección:"], "Firma"),
        ("80|911", ["CAMBIO DE MERCADERÍA"], "Firma"),
        ("80|949", ["CONDICIONES DE CRÉDITO"], "Firma"),
        ("80|925", ["Medicina Prepaga"], "Obra Social"),
        ("80|925|o", ["Obra Social"], "Medicina Prepaga"),
        ("80|922|D", ["VOUCHER TARJETA DE DEBITO"], "CREDITO"),
        ("80|920|pvF", ["sin protesto", "Por igual valor recibido en", "La falta de pago"], "con protesto"),
        ("80|920|pPcC", ["con protesto", "Firma del codeudor", "Aclaración del codeudor"], "sin protesto"),
        ("80|917|p", [], "protesto"),
    ],
)
def test_attributes(wire, opening, printed, absent):
    wire.ok(*SALE, opening, "4A")
    text = wire.documents[-1].text
    assert [part for part in printed if part in text] == printed
    assert absent not in text


def test_4F_a_voucher_and_a_pharmacy_slip_come_whole(wire):
    voucher = "4F|01|Visa|4000|Titular|261231|77|12|5|AUT9|Compra|12150|3|Pesos|T1|L2|E3|S4|Caja|0001-8|P|N|P"
    assert wire.send(voucher) == "0000|0600"
    wanted = {"Tarjeta: Visa", "Vencimiento: 31/12/2026", "Importe: 121,50", "Doc. fiscal: 0001-8"}
    assert wanted | {"Cód. 922 - VOUCHER TARJETA DE CREDITO"} < set(wire.paper)
    assert [line.split(":")[0] for line in wire.paper if "..." in line] == ["Firma", "Teléfono"]
    wire.ok(*SALE, "4F|02|Mutual|Plan 1|||123|Afiliado Uno|261231|Vendedor||9|10|Extra||P|P|N|N|N")
    assert {"Obra Social: Mutual", "Coseguro: Plan 1", "Afiliado: Afiliado Uno"} < set(wire.paper)
    assert [line.split(":")[0] for line in wire.paper if "..." in line] == ["Dirección", "Nro. de documento"]
    assert wire.ok("80|922", "4A") == "00000002|922"


def test_an_epson_drivers_missing_expiry_is_a_warning(wire):
    wire.ok(*SALE, "4F|02|Mutual||||||000000")
    assert "000000" in wire.exchange.warnings[0]
    assert "Vencimiento" not in wire.documents[-1].text
