from decimal import Decimal as D

import pytest

from fiscalemu.emulator.core.config import Config, Limits
from fiscalemu.emulator.fiscal.taxpayer import Owner, TaxStatus
from support.epson import DEL, SALE, TM, factura, figures, invoice, line

LETTERS = {"I": "A", "R": "A", "N": "B", "E": "B", "M": "B", "F": "B"}


def subtotal(wire):
    return figures(wire.ok("63"))


@pytest.mark.parametrize("issuer", "IRNEM")
def test_the_letters_of_appendix_k(connect, issuer):
    wire = connect(TM, setup="training")
    for buyer, letter in LETTERS.items():
        right = letter if issuer == "I" else "C"
        for wrong in set("ABC") - {right}:
            assert wire.refused(invoice(wrong, buyer, issuer=issuer), f"must be '{right}'") == "8210"
        wire.ok(invoice(right, buyer, issuer=issuer), "64|||C")


def test_the_issuer_field_counts_only_in_training(wire, connect):
    wire.ok(invoice(issuer="E"))
    assert connect(TM, setup="training").refused(invoice(issuer="F"), "field 7 (issuer)") == "8210"


def test_capital_goods_go_to_a_no_inscripto_on_a_b(wire):
    wire.refused(invoice("B", "R"), "field 13")
    wire.ok(invoice("B", "R", capital_goods="B"))
    assert "VTA. BIENES DE USO" in wire.paper
    wire.ok("64|||C", invoice("A", "R", capital_goods="B"))
    assert "VTA. BIENES DE USO" not in wire.paper


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        (invoice(id_type="DNI", id="11111111"), "must be 11 digits"),
        (invoice(id="20-11111111-2"), "without dashes"),
        (invoice("B", "F", id_type="CUIL", id="20111111110"), "check digit"),
        (invoice(buyer="X"), "field 8"),
        (factura(), "must be 'T'"),
    ],
)
def test_a_bad_opening_takes_no_number(wire, command, reason):
    assert wire.refused(command, reason) == "8610"
    assert wire.ok(invoice(), line(), "65|T|A|") == "00000001"


def test_the_whole_paper_of_an_a(wire):
    wire.ok(*(f"5D|{n}|Fija {n}" for n in (1, 6, 11, 50, 55, 56, 57, 62, 63)))
    wire.ok(invoice(buyer="R", name="TOTAL SA"), line(5000, units=2000, more=f"|Extra 1|{DEL}||1050|0"))
    wire.ok(line(20000, "Pan", rate=1050, more="||||525"), "63|P|Parcial", "64|Descuento|3000|D")
    wire.ok("64|Cheque|40000|T", "65|T|A|FINAL")
    rule = "-" * 40
    assert wire.squeezed == [
        "Fija 1",
        "COMERCIO DE PRUEBA S.A.",
        "C.U.I.T. Nro: 30-00000000-7",
        "Fija 57",
        "Fija 50",
        "Fija 55",
        "Fija 62",
        "IVA RESPONSABLE INSCRIPTO",
        "Fija 63",
        rule,
        'TIQUE FACTURA "A" Nro. 0001-00000001',
        "FECHA: 01/03/24",
        "HORA: 10:00",
        rule,
        "TOTAL SA",
        "C.U.I.T. Nro: 20-11111111-2",
        "IVA RESPONSABLE NO INSCRIPTO",
        "Calle 1",
        "Remito 1",
        rule,
        "CANT./PRECIO UNIT. (%IVA)",
        "DESCRIPCION [%BI]",
        rule,
        "Extra 1",
        "2,000 X 50,00",
        "Caja 100,00",
        "1,000 X 200,00 (10.50)",
        "Pan 200,00",
        "",
        "Descuento -30.00",
        "",
        "NETO SIN IVA 270,00",
        "IVA 21.00 % 18,90",
        "IVA 10.50 % 18,90",
        "IVA NO INSCRIPTO 18,90",
        "",
        "TOTAL 326,70",
        rule,
        "Cheque 400,00",
        "SUMA DE SUS PAGOS 400,00",
        "SU VUELTO 73,30",
        "Fija 11",
        "REGISTRO Nro: SIM0000001",
        "[ LOGO ]",
    ]


@pytest.mark.parametrize(("buyer", "total", "vat"), [("I", 12100, 2100), ("R", 13150, 3150)])
def test_the_increase_is_for_a_no_inscripto_alone(wire, buyer, total, vat):
    wire.ok(invoice(buyer=buyer), line(more="||||1050"))
    assert subtotal(wire)[1:3] == [total, vat]


def test_the_adjustment_rate_of_an_a_is_net_over_net_and_tax(wire):
    wire.ok(invoice(), line(adjust=80000000))
    assert subtotal(wire) == [1, 14600, 2100, 0, 2500, 0, 10000]
    wire.ok("64|Descuento|2000|D")
    assert subtotal(wire) == [1, 11680, 1680, 0, 2000, 0, 8000]
    assert {"Caja [80.00] 100,00", "Descuento [80.00] -20.00"} <= set(wire.squeezed)


def test_a_fixed_tax_comes_on_top_of_an_a(wire):
    wire.ok(invoice(), line(5000, units=2000, more="|||||1250000000"), "64|Descuento|5000|D")
    assert subtotal(wire) == [1, 8550, 1050, 0, 0, 2500, 5000]


def test_a_b_has_gross_prices_and_the_tickets_numbers(wire):
    wire.ok(
        *SALE, invoice("B", "F", id_type="DNI", id="11111111"), line(14000, adjust=15000000), "63|P|Parcial"
    )
    assert subtotal(wire) == [1, 14000, 2100, 0, 1900, 0, 10000]
    assert wire.ok("2A|D") == "I|B"
    assert wire.ok("65|T|B|") == "00000002"
    assert {"DNI 11111111", "Parcial 140.00", "TOTAL 140,00"} <= set(wire.squeezed)
    assert "NETO" not in wire.documents[-1].text


def test_a_c_prints_no_rate(connect):
    wire = connect(TM, config=Config(owner=Owner(tax_status=TaxStatus.MONOTRIBUTO)))
    wire.ok(invoice("C", "I"), line(rate=0), "65|T|C|")
    assert {"RESPONSABLE MONOTRIBUTO", "1,000 X 100,00", "TOTAL 100,00"} <= set(wire.squeezed)


def test_perceptions_reach_the_total_and_the_z(wire):
    for _ in range(2):
        wire.ok(invoice(), line(), "66|RG 3337|O|300", "66|IIBB|O|150")
        assert wire.refused(line(), "after a perception") == wire.refused("64|x|1|D") == "B620"
        assert wire.refused("66|IVA|I|100", "must be 'O'") == "B610"
        wire.ok("65|T|A|")
    assert {"PERCEPCION RG 3337 3,00", "TOTAL 125,50"} <= set(wire.squeezed)
    assert wire.ok("39|Z").endswith("|00002|00000000|00000000025100|00000000004200|00000000000900|00000002")
    assert {"TOT. PERCEPCIONES 9,00", "RG 3337 6.00", "IIBB 3.00"} <= set(wire.squeezed)


def test_no_perception_follows_a_payment(wire):
    wire.ok(invoice(), line(), "64|Efectivo|100|T")
    assert wire.refused("66|IIBB|O|100", "being paid") == "B620"


def test_over_its_limit_an_invoice_can_only_be_discounted_or_cancelled(wire):
    wire.ok(invoice(), line(500000))
    for command in (line(), line(500000, sign="m"), "64|Efectivo|100|T", "66|IIBB|O|100", "65|T|A|"):
        assert wire.refused(command, "limits.invoice") == "B640"
    assert wire.ok("64|Descuento|100000|D") == "00000484000"
    assert wire.refused("66|IIBB|O|16000", "comes to 5000.00") == "B640"
    assert wire.ok("66|IIBB|O|15999", "65|T|A|") == "00000001"


def test_at_exactly_its_limit_an_invoice_can_be_paid_but_not_closed(wire):
    wire.ok(invoice("B", "E"), line(500000))
    assert wire.refused(line(1), "must stay under 5000.00") == "B640"
    wire.ok("64|Efectivo|500000|T")
    assert wire.refused("65|T|B|", "must stay under 5000.00") == "B640"


def test_a_return_takes_off_no_more_increase_than_was_charged(wire):
    wire.ok(invoice(buyer="R"), line(units=2000))
    assert wire.refused(line(sign="m", more="||||1050"), "more than was sold") == "B640"


def test_a_huge_surcharge_on_a_tiny_net_overflows(lx):
    lx.ok(factura(), line(1, adjust=1))
    assert lx.refused("64|x|99999999999|R", "999999999.99") == "F640"


def test_the_items_of_appendix_s(wire):
    zeros = "0" * 15
    wire.ok(
        invoice(),
        f"62|Producto 1|00001000|000004000|2100|M|00001|73610600|LINEA EXTRA 1|LINEA EXTRA 2||1050|{zeros}",
        f"62|Producto 2|00002000|000003000|2100|M|00001|68649890|{DEL}|#Linea EXTRA 2|{DEL}|1050|{zeros}",
        f"62|Producto A1A|00001000|000005185|2100|M|00001|00000000|{DEL}|{DEL}|{DEL}|1050|{zeros}",
    )
    assert [str(item.total) for item in wire.controller.journal.open_document().items] == [
        "62.74",
        "100.00",
        "62.74",
    ]
    assert wire.send("64|\xf2DESCUENTO|000001000|D") == "0080|3600|00000021063"  # 225.4785 x 141.85 / 151.85
    assert wire.send("64|\xf6TARJ VISO|000009500|T") == "0080|3600|00000011563"


def test_only_a_power_cut_prints_the_number_in_the_banner(wire):
    wire.ok(invoice(), "64|||C", invoice())
    wire.controller.power_cycle()
    by_user, _, by_cut, _ = wire.documents
    assert "* COMPROBANTE CANCELADO *" in by_user.text
    assert "COMPROBANTE CANCELADO NUM. 00000002" in by_cut.text


def test_the_config_lifts_the_invoice_limit(connect):
    wire = connect(TM, config=Config(limits=Limits(invoice=D(25000))))
    assert wire.ok(invoice(), line(2000000), "65|T|A|") == "00000001"
    assert wire.ok("2A|C").split("|")[4] == "000025000"


@pytest.mark.parametrize(
    ("commands", "warning"),
    [
        ([invoice(name=DEL)], "a name (field 9)"),
        ([invoice("B", "F", id_type="", id=""), line(100000), "65|T|B|"], "a document (field 12)"),
        ([invoice(), line(), "66|IIBB|O|100", "64|Efectivo|100|T"], "follow a perception"),
    ],
)
def test_what_the_manual_forbids_and_may_work_is_a_warning(wire, connect, commands, warning):
    wire.ok(*commands)
    assert warning in wire.exchange.warnings[0]
    strict = connect(TM, strict=True)
    for command in commands[:-1]:
        strict.ok(command)
    strict.refused(commands[-1], warning)


def test_an_invoice_s_details_name_its_buyer(wire):
    wire.ok(invoice(), line(), "65|T|A|")
    assert wire.documents[-1].details == {
        "buyer": "Comprador SA",
        "buyer_document": "20111111112",
        "buyer_status": "responsable-inscripto",
    }
