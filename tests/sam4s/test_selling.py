"""Fiscal documents. A test's name starts with the opcodes whose effect it checks."""

import pytest
from msgspec import structs

from support.sam4s import MODEL, REGISTRY, SALE, invoice, item, subtotal


def test_40_42_45_a_ticket_is_laid_out_like_the_scanned_one(wire):
    assert wire.send("40||T") == "0000|3600"
    wire.ok(item("10500.00", quantity="295", name="Queso"), item("110.50", "1050", name="Pan"))
    assert wire.send("44||400000|T|08") == "0000|3600|000000000000|0|0"
    assert wire.send("45") == "0000|0600|00000001|083"
    assert [line for line in wire.squeezed if line.strip("-")] == [
        "COMERCIO DE PRUEBA S.A.",
        "CUIT Nro.: 30-00000000-7",
        "CALLE FICTICIA 123",
        "IVA RESPONSABLE INSCRIPTO",
        "A CONSUMIDOR FINAL",
        "Cód. 083 - TIQUE",
        "P.V. Nro. 00001 - Nro. T. 00000001",
        "Fecha 01/03/2024 Hora 10:00:00",
        "0,2950 x 10500,00",
        "Queso 3097,50",
        "Pan (10,50%) 110,50",
        "TOTAL 3208,00",
        "RECIBIMOS",
        "Efectivo 4000,00",
        "VUELTO 792,00",
        "[ LOGO ]",
        "V: 1.01",
        REGISTRY,
    ]


@pytest.mark.parametrize(("letter", "code"), [("T", "083"), ("F", "083"), ("N", "110"), ("M", "110")])
def test_a_tique_or_its_credit_note(wire, letter, code):
    assert wire.ok(f"40||{letter}", item(), "45") == f"00000001|{code}"
    assert wire.documents[-1].sale.credit == (code == "110")


def test_41_text_goes_with_the_next_item(wire):
    wire.ok("40", "41|Uno", "41|Dos")
    assert "Uno" not in wire.paper
    wire.ok(item(), "41|Tres", item(name="Pan"))
    assert wire.squeezed[-5:] == ["Uno", "Dos", "Yerba 121,00", "Tres", "Pan 121,00"]


def test_the_manuals_example_item_has_four_decimals(wire):
    wire.ok("40", "42|Item de venta|1234|999.9999|2100|M|0|0|0")
    assert wire.squeezed[-2:] == ["1,2340 x 999,9999", "Item de venta 1234,00"]


def test_43_63_the_subtotal_is_in_cents_and_printed_on_request(wire):
    wire.ok("40", item("12100"), item("60.5", "21.00", quantity="2.0"), "44||10000|T|08")
    reply = "S|00002|000000024200|000000004200|000000010000|000000000000|000000000000|000000020000"
    assert wire.ok("43") == wire.ok("63|N") == reply
    assert "SUBTOTAL 242,00" not in wire.squeezed
    wire.ok("63|P")
    assert wire.squeezed[-1] == "SUBTOTAL 242,00"


@pytest.mark.parametrize(
    ("opening", "basis", "total", "vat"),
    [
        ("40", "D", 12100, 2100),
        ("40", "T", 12100, 2100),
        ("40", "B", 14641, 2541),
        (invoice(), "D", 14641, 2541),
        (invoice(), "B", 14641, 2541),
        (invoice(), "T", 12100, 2100),
        (invoice(buyer="E"), "D", 12100, 2100),
    ],
)
def test_price_types(wire, opening, basis, total, vat):
    wire.ok(opening, item(more=f"|0|0|0|||7|1|{basis}"))
    assert subtotal(wire)[:2] == [total, vat]


def test_a_class_c_document_has_no_vat(wire):
    wire.ok(f"69|{REGISTRY}|M", invoice(), item(), item(more="|0|0|0|||7|1|B"))
    assert subtotal(wire)[:2] == [24200, 0]


@pytest.mark.parametrize(
    ("opening", "sold", "figures"),
    [
        # Net 100.00, internal tax 25.00 and VAT 21.00: 21 / 146, and 100 / 125.
        ("40", item("146.00", more="|0|14383562|0"), [14600, 2100, 0, 2500, 0, 10000]),
        (invoice(), item("100.00", more="|0|0.8|0"), [14600, 2100, 0, 2500, 0, 10000]),
        ("40", item("126.00", quantity="2000", more="|0|0|500000000"), [25200, 4200, 0, 0, 1000, 20000]),
        (invoice(), "62|Nafta|2000|10000|2100|M|0|0|||||5.0", [25200, 4200, 0, 0, 1000, 20000]),
        # No internal tax: 21 / 121, rounded up.
        ("40", item("121.00", more="|0|0.1736|0"), [12100, 2100, 0, 0, 0, 10000]),
    ],
)
def test_internal_taxes(wire, opening, sold, figures):
    wire.ok(opening, sold)
    assert subtotal(wire) == figures


def test_60_an_invoice_s_details_name_its_buyer(wire):
    wire.ok(invoice(), item(), "65")
    assert wire.documents[-1].details == {
        "buyer": "Comprador SA",
        "buyer_document": "20111111112",
        "buyer_status": "responsable-inscripto",
        "code": "081",
    }


def test_exempt_untaxed_and_zero_are_beyond_the_six_rates_and_a_z_frees_those(wire):
    wire.ok("40", *(item(rate=rate) for rate in ("E", "N", "0")))
    assert subtotal(wire)[:2] == [36300, 0]
    wire.ok(*(item(rate=f"{rate}00") for rate in range(1, 7)), "45", "40", item(rate="600"))
    wire.refused(item(rate="700"), "6 VAT rates")
    wire.ok("45", "39|Z", "40", item(rate="700"))


def test_each_operation_and_its_undoing(wire):
    wire.ok("40", item(quantity="2000"))
    for operation, price, total in [
        ("m", "121.00", 12100),
        ("R", "12.10", 10890),
        ("r", "12.10", 12100),
        ("S", "50.00", 17100),
        ("s", "50.00", 12100),
    ]:
        wire.ok(item(price, operation=operation))
        assert subtotal(wire)[0] == total


def test_62_codes_units_and_descriptions_reach_paper_and_journal(wire):
    wire.ok(invoice(), "62|Vino|3000|10000|2100|M||0|Tinto|\x7f|Reserva||0|||||V-1|7790396006252|05|6|D")
    assert wire.squeezed[-5:] == [
        "Tinto",
        "Reserva",
        "V-1 7790396006252 x6",
        "3,0000 x 100,00",
        "Vino [l] (21,00%) 300,00",
    ]
    wire.ok("65")
    (sold,) = wire.documents[-1].items
    assert sold.details == {"product_code": "V-1", "gtin": "7790396006252", "unit": "l", "units_inside": "6"}


def test_a_wrong_gtin_check_digit_is_only_a_warning(connect):
    wire = connect(MODEL, strict=True)
    wire.ok("40", item(more="|0|0|0||7790396006251"))
    assert "should end in 2" in wire.exchange.warnings[0]


def test_a_long_name_is_wrapped_and_no_figure_is_cut(wire):
    wire.ok("40", item("999999999.99", name="X" * 75))
    assert wire.squeezed[-3:] == ["X" * 40, "X" * 35, "999999999,99"]


@pytest.mark.parametrize(
    ("change", "buyer", "letter", "codes"),
    [
        ("", "I", "A", ("081", "112", "115", "004")),
        ("|2", "11", "A", ("081", "112", "115", "004")),
        ("|3", "1", "M", ("118", "119", "120", "054")),
        ("|3", "F", "B", ("082", "113", "116", "009")),
        ("", "M", "B", ("082", "113", "116", "009")),
        ("E", "I", "C", ("111", "114", "117", "015")),
    ],
)
def test_60_65_the_letter_follows_issuer_and_buyer_and_each_code_has_its_numbers(
    wire, change, buyer, letter, codes
):
    wire.ok(f"69|{REGISTRY}|{change}", *SALE)
    for kind, code in zip("TNDR", codes, strict=True):
        for number in (1, 2):
            assert wire.ok(invoice(kind, buyer), item(), "65") == f"{number:08}|{code}"
            assert wire.documents[-1].letter == letter
    assert ("PAGO EN CBU INFORMADA" in wire.squeezed) == (change == "|2")


def test_an_invoice_a_names_its_buyer_and_itemises_its_taxes(wire):
    wire.ok(
        "5D|81|Cliente desde 2020", invoice(), item("100.00"), item("50.00", "E"), item("20.00", "N"), "45"
    )
    for line in (
        "Cód. 081 - TIQUE FACTURA A",
        "Comprador SA",
        "CUIT Nro.: 20-11111111-2",
        "Cliente desde 2020",
        "NETO GRAVADO 100,00",
        "EXENTO 50,00",
        "NO GRAVADO 20,00",
        "IVA 21,00% 21,00",
        "TOTAL 191,00",
    ):
        assert line in wire.squeezed
    wire.ok(invoice(buyer="F", name="", id="|", address=""), item(), "45")
    assert "Cliente desde 2020" not in wire.squeezed


def test_the_issuers_field_counts_only_in_training(connect, wire):
    assert wire.ok(invoice(issuer="M"), item(), "65") == "00000001|081"
    training = connect(MODEL, setup="training")
    assert training.send(invoice(issuer="6")) == "0000|3200"
    assert training.ok(item(), "65") == "00000001|111"
    assert "MODO ENTRENAMIENTO - NO FISCAL" in training.squeezed


def test_93_references_are_printed_on_the_next_document_only(wire):
    wire.ok("93|2|91|2|8", "93|1|081|00001|00000007", invoice("N"), item(), "65")
    place = wire.squeezed.index("Comprobantes asociados:") + 1
    assert wire.squeezed[place : place + 2] == [
        "Cód. 081 Nro. 00001-00000007",
        "Cód. 091 Nro. 00002-00000008",
    ]
    wire.ok(*SALE)
    assert "Comprobantes asociados:" not in wire.squeezed


def test_the_tique_limit_is_for_tiques_alone(wire):
    wire.ok(f"69|{REGISTRY}||||||100", invoice(buyer="F", name="", id="|", address=""), item(), "65")
    wire.ok("40||N", item(), "45", "40")
    wire.refused(item(), "limit of 100.00")


def test_one_space_is_a_name(wire):
    wire.ok("40", item(name=" "))
    assert wire.squeezed[-1] == "121,00"


@pytest.mark.parametrize(
    ("id", "printed"), [("-|-", "Sin identificar Nro.: -"), ("PASAP|123", "Pasaporte Nro.: 123")]
)
def test_pyfiscalprinters_id_types_are_a_warning(wire, id, printed):
    wire.ok(f"60|M|C|B|1|P|17|E|F|Juan||{id}|N|-|||-||C")
    assert "not in the printer's list" in wire.exchange.warnings[0]
    assert printed in wire.paper


def test_del_leaves_a_buyers_field_empty(wire):
    assert wire.ok("60|T|C|B|1|P|10|I|F" + "|\x7f" * 8, item(), "65") == "00000001|082"


def test_a_general_discount_does_not_fill_a_document(wire):
    wire.controller.printer.profile = structs.replace(wire.controller.profile, max_items=2)
    wire.ok("40", item())
    assert wire.send("44|Promo|100|D").startswith("0000|3600|")


def test_a_full_document_shows_in_bit_11(wire):
    wire.controller.printer.profile = structs.replace(wire.controller.profile, max_items=2)
    wire.ok("40", item())
    assert wire.send(item()) == "0000|3E00"
    assert wire.refused(item()) == "BE00|401 EXCESO DE ITEMS EN DOCUMENTO"
    assert wire.send("45") == "0000|0600|00000001|083"


def test_working_memory_does_not_grow_with_items_or_tax_texts(wire):
    def sell(count):
        wire.ok("40", *(item(name=f"Articulo {n}") for n in range(count)), f"66|Tasa {count}|99|100")
        size = len(wire.controller.store.working().body)
        wire.ok("45")
        return size

    sell(1)
    sizes = [sell(count) for count in (2, 3, 4, 5, 80)]
    assert sizes[-1] - sizes[0] < 40
