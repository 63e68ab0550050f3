"""Layouts, written out from chapter 4 and section 3.4.3."""

import pytest

from support.hasar import BUYER_A, CARD, OPERATION, SALE, SELLING, TICKET, item, pay


def test_a_ticket(p715):
    p715.ok("5F|1|Kiosco", "39|X", "5D|1|Calle 1", "5D|5|Caja 2", "5D|20|Gracias", TICKET, "41|Oferta|0")
    p715.ok(item("60.50", quantity="2.0"), item("146.00", text="Vino", tax="0.8"), "55|Promo|14.60|m|0|T")
    p715.ok("44|Tarjeta|300.00|T|0|1234", "45")
    assert p715.paper == [
        "Kiosco",
        "COMERCIO DE PRUEBA S.A.",
        "C.U.I.T. Nro.: 30-00000000-7",
        "Ing. Brutos: 000-000000-0",
        "Calle 1",
        "IVA RESPONSABLE INSCRIPTO",
        "A CONSUMIDOR FINAL",
        "Caja 2",
        "P.V. 0001",
        "Nº. T. 00000001",
        "FECHA : 01-03-24         HORA : 10:00:00",
        "",
        "Oferta",
        "2.000x60.5000        (21.00)",
        "Yerba                             121.00",
        "Vino                 (21.00)",
        "                     [14.38]      146.00",
        "Descuento sobre última venta",
        "Promo                (21.00)",
        "                     [14.38]      -14.60",
        "",
        "T O T A L                   2 5 2 . 4 0",
        "TRJ 1234",
        "Tarjeta                           300.00",
        "C A M B I O                   4 7 . 6 0",
        "Gracias",
        "SIM0000001                      V: 04.03",
        "                [ LOGO ]",
    ]


def test_an_invoice_a_shows_net_prices_and_its_taxes(p715):
    p715.ok(
        BUYER_A, "40|A|T", "41|Tinto|0", item("146.00", text="Vino", tax="0.8"), "60|21.00|Percep.|5.00", "45"
    )
    assert p715.squeezed[3:-2] == [
        "INICIO DE ACTIVIDADES: 01-01-00",
        "IVA RESPONSABLE INSCRIPTO",
        'TIQUE FACTURA "A" Nro. 0001-00000001',
        "FECHA : 01-03-24",
        "HORA : 10:00:00",
        "Comprador SA",
        "C.U.I.T: 20-11111111-2",
        "IVA RESPONSABLE INSCRIPTO",
        "Calle 1",
        "",
        "CANT/PR. UNIT. (%IVA)",
        "DESCRIPCION [%B.I.] IMPORTE",
        "1.000 / 100.0000 (21.00)",
        "Tinto",
        "Vino [80.00] 100.00",
        "",
        "NETO SIN IVA 100.00",
        "IVA 21.00% 21.00",
        "CONCEPTOS NO GRAVADOS 25.00",
        "Percep. (21.00) 5.00",
        "T O T A L 1 5 1 . 0 0",
        "RECIBI/MOS :",
        "Cuenta Corriente 151.00",
    ]


@pytest.mark.parametrize(
    ("model", "quantity", "printed"),
    [
        ("615f", "0.1234567890", "0.123"),
        ("715f", "0.1234567890", "0.12346"),
        ("441f", ".1234567890", "0.1234568"),
    ],
)
def test_a_quantity_is_rounded_to_fit(connect, model, quantity, printed):
    wire = connect(f"hasar-{model}")
    wire.ok(TICKET, item(quantity=quantity))
    assert wire.paper[-2].startswith(f"{printed}x")


def test_older_models_print_a_payment_at_once(p615, p715):
    for wire in (p615, p715):
        wire.ok(*SELLING, pay("21.00"))
    assert p615.squeezed[-1] == "Efectivo 21.00"
    assert p715.squeezed[-1] == "Yerba (21.00) 121.00"


def test_optional_legends_can_be_left_out(p715):
    p715.ok("64|5|N", *SALE)
    assert not {"", "A CONSUMIDOR FINAL", "IVA RESPONSABLE INSCRIPTO", "Ing. Brutos: 000-000000-0"} & set(
        p715.paper
    )


def test_the_non_fiscal_legend_comes_every_four_lines(p715):
    p715.ok("48", *[f"49|{number}|0" for number in range(1, 6)])
    assert p715.squeezed[-7:] == ["*** NO FISCAL ***", "1", "2", "3", "4", "*** NO FISCAL ***", "5"]


def test_training_paper_cannot_pass_for_a_ticket(connect):
    wire = connect("hasar-715f", setup="training")
    assert wire.send("2A").startswith("C080|0000|00000000|8002")
    wire.ok(*SALE)
    assert wire.squeezed[5] == "*** NO FISCAL ***"
    assert all(" " not in line for line in wire.paper if "NO FISCAL" not in line and "T O T" not in line)
    assert not any(word in wire.documents[-1].text for word in ("C.U.I.T", "LOGO"))


@pytest.mark.parametrize(("close", "names"), [("45", 2), ("45|1", 1), ("45|4", 2)])
def test_the_441f_prints_no_more_copies_than_are_configured(p441, close, names):
    p441.ok(BUYER_A, "40|A|T", item(), close)
    assert [line for line in p441.paper if line.endswith(("ORIGINAL", "PLICADO"))] == [
        "ORIGINAL",
        "DUPLICADO",
    ][:names]
    if names == 1:
        p441.ok("99")
    p441.refused("99", "2 copies")


def test_a_report_can_be_reprinted_at_will_and_a_ticket_never(p441):
    p441.ok("39|Z", "99", "99", "99")
    assert p441.documents[-1].lines == p441.documents[0].lines
    p441.ok(*SALE)
    p441.refused("99", "ticket")


def test_a_dnfh_takes_its_fields_in_order(p441):
    p441.refused("80|.|T", "identifier")
    assert p441.ok("80|.|T|E-1") == "00000000"
    assert p441.ok("2A").split("|")[1::2] == ["0017", "6300", "00000000"]
    p441.refused("85|2|AB123CD", "part 1")
    p441.ok(f"85|1|{'1' * 40}")
    p441.refused("85|1|Otra", "takes 1 line")
    p441.refused("81", "part 2")
    p441.refused("85|4|x", "has 3")
    p441.ok("85|2|AB123CD", "81")
    assert p441.paper[-3:-1] == ["Fecha y Hora: " + "1" * 30, "Patente: AB123CD"]


@pytest.mark.parametrize(
    ("code", "parts", "line"),
    [
        ("<", 3, "Vencimiento:"),
        (",", 1, "PRESUPUESTO"),
        ("-", 3, "RETIRADO POR:"),
        ("/", 4, "Servicio: x"),
        ("0", 2, "Monto: x"),
        ("1", 1, "RETIRO DE DINERO"),
        ("2", 2, "3 x"),
        ("3", 1, "3 x"),
        ("4", 1, "3 x"),
        ("5", 4, "Saldo: x"),
        ("6", 8, "Primer vencimiento: x"),
        ("7", 1, "x"),
        ("8", 12, "Recibi(mos):"),
        ("!", 1, "x"),
    ],
)
def test_each_dnfh_has_its_legends(p441, code, parts, line):
    p441.ok(f"80|{code}|T|1", *[f"85|{part}|x|0|3" for part in range(1, parts + 1)], "81")
    assert line in p441.squeezed
    assert p441.ok("39|X").split("|")[2] == "1"


def test_a_signature_can_be_turned_off(p441):
    p441.ok("80|3|T|1", "85|1|Caja", "86|N", "81")
    assert "Firma" not in p441.documents[-1].text


@pytest.mark.parametrize(
    ("model", "code"), [("715f-2.01", "x"), ("715f-3.02", "-"), ("715f", "."), ("441f-1.00", "!")]
)
def test_a_dnfh_type_needs_its_firmware(connect, model, code):
    assert connect(f"hasar-{model}").refused(f"80|{code}|T|1", "document type") == "8610"


def test_a_recibo_x_needs_text_and_adds_nothing_to_the_day(p715):
    p715.ok("80|x|T|R1", item("5000.00"))
    p715.refused("81", "0x97")
    p715.ok("97|Alquiler")
    p715.refused(item())
    p715.ok("81")
    assert "I M P O R T E 5 0 0 0 . 0 0" in p715.squeezed
    assert set(p715.ok("67").split("|")) == {"0", "0.00"}


def test_only_the_first_voucher_is_signed(p715):
    p715.ok(CARD, OPERATION, "6C|2")
    assert ["Firma" in document.text for document in p715.documents] == [True, False]


@pytest.mark.parametrize(("model", "count"), [("615f", "3"), ("715f", "1")])
def test_only_older_models_count_copies_of_a_dnfh(connect, model, count):
    assert connect(f"hasar-{model}").ok(*SALE, "69|3", "39|X").split("|")[2] == count


def test_a_reprinted_voucher_is_the_next_copy_and_unsigned(p441):
    p441.ok(CARD, OPERATION, "6C|2", "99")
    assert "TRIPLICADO" in p441.paper
    assert "Firma" not in p441.documents[-1].text


def test_an_audit_adds_up_the_whole_pesos_that_it_lists(p715):
    p715.ok(*[TICKET, item("10.50"), "45", "39|Z"] * 2, "3B|1|2|D")
    assert [line.split()[-1] for line in p715.paper if line.startswith("TOTAL VENTAS")] == ["11", "11", "22"]


def test_barcodes_follow_the_payments_and_die_with_a_cancelled_sale(p715):
    p715.ok(*SELLING, pay("121.00"), "5A|2|1234567|N|P", "5A|4|12|N|P", "45")
    assert p715.squeezed[-5:-2] == ["Efectivo 121.00", "[EAN8 12345670]", "[ITF 12]"]
    p715.ok(*SELLING, pay("121.00"), "5A|4|12|N|x", "98", *SALE)
    assert "ITF" not in p715.documents[-1].text


def test_an_invoice_a_of_the_2001_edition(p615):
    p615.ok(
        "62|Comprador SA|20111111112|I|C", "40|A|T", item(), "55|Promo|10.00|m|0|B", "60|21.00|RG|5.00", "45"
    )
    assert "C.U.I.T. 20-11111111-2" in p615.paper
    assert p615.squeezed[-12:-4] == [
        "Yerba $ 100.00",
        "Promo (21.00) $ -10.00",
        "",
        "RG (21.00) $ 5.00",
        "NETO SIN IVA 90.00",
        "IVA 21.00% 18.90",
        "IMPUESTOS INTERNOS 0.00",
        "Percepción IVA 5.00",
    ]
