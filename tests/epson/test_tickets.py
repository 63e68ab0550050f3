from decimal import Decimal as D

import pytest

from fiscalemu.emulator.core.config import Config, Limits
from support.epson import FIRST, SALE, TM, figures, item


def subtotal(wire):
    return figures(wire.ok("43"))


def test_the_whole_paper(wire):
    wire.ok(*(f"5D|{n}|Fija {n}" for n in (1, 5, 6, 8, 9, 10, 11, 20, 21, 50)))
    wire.ok(
        "40", "41|Oferta", item(6050, units=2000), item(11050, "Pan", rate=1050), item(500, "Libro", rate=0)
    )
    wire.ok(item(1210, "Promo", sign="R"), "43|P|Subtotal", "44|Jubilado|440|D", "44|Efectivo|25000|T", "45")
    assert wire.squeezed == [
        "Fija 1",
        "Fija 5",
        "COMERCIO DE PRUEBA S.A.",
        "C.U.I.T. Nro: 30-00000000-7",
        "P.V. Nro: 0001",
        "Fija 6",
        "Fija 8",
        "IVA RESPONSABLE INSCRIPTO",
        "A CONSUMIDOR FINAL",
        "Fija 9",
        "Fija 10",
        "No T. 00000001",
        "FECHA 01/03/24 HORA 10:00",
        "Oferta",
        "2.000 @ 60.50",
        "Yerba 121.00",
        "1.000 @ 110.50",
        "Pan (10.50) 110.50",
        "1.000 @ 5.00",
        "Libro (0) 5.00",
        "BONIF. Promo -12.10",
        "Subtot.. 224.40",
        "Jubilado -4.40",
        "",
        "TOTAL 220.00",
        "Efectivo 250.00",
        "SUMA de sus Pagos 250.00",
        "Su vuelto 30.00",
        "CANTIDAD DE PRODUCTOS 3",
        "Fija 11",
        "Fija 20",
        "REGISTRO Nro: SIM0000001",
        "[ LOGO ]",
    ]


def test_the_date_is_that_of_the_first_line(wire):
    wire.ok("40")
    wire.controller.advance_clock(300)
    wire.ok(item())
    assert "FECHA 01/03/24 HORA 10:05" in wire.squeezed


def test_the_first_model_replies_as_in_appendix_r(connect):
    wire = connect(FIRST)
    wire.ok("40", "42|Naranjas|00001000|000000100|2100|M|00001|00000000")
    assert wire.send("43|P|Subtot.") == "0080|3600|S|00001|000000000100|000000000017|000000000000"
    assert wire.send("44|EFECTIVO|000010000|T") == "0080|3600|000000000000"
    assert wire.ok("2A|N").startswith("00000001|")
    wire.ok("45", "40", item(23000), "45")
    assert wire.ok("39|Z") == "00001|00000|00000|00000|00002|00000|00000002|00000000023100|00000000004009"


def test_the_adjustment_rate_is_vat_over_price(wire):
    wire.ok("40", item(14000, adjust=15000000))  # 100 net, 21 VAT, 19 internal
    assert subtotal(wire) == [1, 14000, 2100, 0, 1900, 0, 10000]
    assert "Yerba [15.00] 140.00" in wire.squeezed


def test_an_adjustment_rate_worked_out_as_for_an_a_is_pointed_out(connect):
    wire = connect(TM, strict=True)  # the manual does not forbid it
    wire.ok("40", item(10000, adjust=80000000))
    assert "only on A" in wire.exchange.warnings[0]
    assert subtotal(wire)[1:3] == [10000, 8000]


def test_a_fixed_tax_is_per_unit_and_takes_no_discount(wire):
    wire.ok("40", item(1410, units=10000, more="|200000000"))  # 10 x (10 net, 2.10 VAT, 2 fixed)
    assert subtotal(wire) == [1, 14100, 2100, 0, 0, 2000, 10000]
    wire.ok("44|Descuento|1210|D")
    assert subtotal(wire) == [1, 12890, 1890, 0, 0, 2000, 9000]


def test_the_first_model_has_no_fixed_tax(connect):
    wire = connect(FIRST)
    wire.ok("40", item(more="|200000000"))
    assert "does not exist" in wire.exchange.warnings[0]
    assert subtotal(wire) == [1, 12100, 2100, 0]


@pytest.mark.parametrize(
    ("command", "word", "reason"),
    [
        (item(adjust=1, more="|1"), "B610", "not both"),
        (item(100, more="|200000000"), "B610", "more than the price"),
        (item(999999999, units=2000), "B640", "the most for one line"),
        (item(87901), "B640", "limits.final_consumer"),
        (item(text="Otra", sign="m"), "B620", "was not sold"),
        (item(units=2000, sign="m"), "B620", "left to return"),
        (item(12200, sign="R"), "B640", "more than was sold"),
        (item(100, rate=1050, sign="R"), "B640", "at 10.50 %"),
        (item(100, sign="r"), "B620", "undoes a bonus"),
        (item(rate=""), "B610", "is empty"),
        (item(rate=10000), "B610", "field 4"),
        ("42|Yerba|1000|100|2100|M|1", "B610", "field 7 (adjustment rate) is missing"),
        ("44|x|12100|D", "B640", "must be less than"),
        ("44|x|87901|R", "B640", "limits.final_consumer"),
        ("44|x|100|t", "B620", "made: none"),
    ],
)
def test_a_refused_line_leaves_the_ticket_as_it_was(wire, command, word, reason):
    wire.ok("40", item())
    before = wire.paper, subtotal(wire)
    assert wire.refused(command, reason) == word
    assert (wire.paper, subtotal(wire)) == before


def test_a_ticket_may_reach_its_limit_and_the_config_moves_it(wire, connect):
    assert wire.ok("40", item(100000), "45") == "00000001"
    free = connect(TM, config=Config(limits=Limits(final_consumer=D(0))))
    assert free.ok("40", item(999999999), "45") == "00000001"


def test_returns_and_bonuses_are_undone(wire):
    wire.ok(
        "40", item(units=3000), item(sign="m"), item(sign="m"), item(1210, sign="R"), item(1210, sign="r")
    )
    assert subtotal(wire)[:3] == [5, 12100, 2100]
    wire.ok("45")
    assert {"Yerba -121.00", "BONIF. Yerba 12.10", "CANTIDAD DE PRODUCTOS 0"} <= set(wire.squeezed)


def test_a_global_surcharge_is_spread_over_the_rates_and_ends_the_items(wire):
    wire.ok("40", item(), item(11050, rate=1050))
    assert wire.ok("44|Recargo|2315|R") == "000000025465"
    assert subtotal(wire)[2] == 3465
    assert wire.refused(item(), "past its items") == "B620"


def test_a_payment_ends_discounts_and_printed_subtotals(wire):
    wire.ok("40", item(), "44|Efectivo|100|T", "43|P|Parcial")
    assert "Parcial 121.00" not in wire.squeezed
    assert wire.refused("44|x|100|D", "being paid") == "B620"


def test_a_payment_is_undone(wire):
    wire.ok("40", item(), "44|Cheque|5000|T", "44|Vale|5000|T")
    assert wire.ok("44|Cheque|5000|t") == "000000007100"
    wire.ok("45")
    assert [(paid.description, paid.amount) for paid in wire.documents[-1].payments] == [("Vale", 50)]
    assert "Vale 50.00" in wire.squeezed
    assert "vuelto" not in wire.documents[-1].text


def test_the_sixth_payment_must_cover_the_rest(wire):
    wire.ok("40", item(), *["44|Vale|2000|T"] * 5)
    assert wire.refused("44|Vale|2099|T", "21.00 still owed") == "B620"
    assert wire.ok("44|Vale|2100|T") == "000000000000"
    assert wire.refused("44|Vale|1|T", "6 payments") == "B620"


def test_a_day_takes_twenty_rates_beside_the_standard_one(wire):
    wire.ok("40", *(item(100, rate=rate) for rate in range(1, 21)), "45", "40", item())
    assert wire.refused(item(rate=21), "20 VAT rates") == "B630"


def test_too_many_items_raise_bit_11_and_the_ticket_can_be_closed(wire):
    wire.ok("40")
    for _ in range(1000):
        wire.write(wire.frame(item(1)))
    assert wire.refused(item(1), "1000 items") == "BE00"
    assert wire.send("45") == "0080|0600|00000001"


@pytest.mark.parametrize("cause", ["POR EL USUARIO", "CORTE DE CORRIENTE"])
def test_a_dnfh_follows_a_cancellation(wire, cause):
    wire.ok(*SALE, "40", item())
    if cause == "POR EL USUARIO":
        assert wire.send("44|||C") == "0080|0600"
    else:
        wire.controller.power_cycle()
    _, ticket, dnfh = wire.documents
    assert (ticket.status, dnfh.kind, dnfh.number) == ("cancelled", "dnfh", 1)
    for text in (ticket.text, dnfh.text):
        assert cause in text
        assert "COMPROBANTE CANCELADO NUM. 00000002" in text
    assert wire.squeezed[0] == wire.squeezed[-1] == "NO FISCAL HOMOLOGADO"
    assert wire.ok("2A|A") == "00000|00000001|00000002|00000000|00000000|00000|00001|00000001"
    assert wire.ok("39|Z").startswith("00001|00001|00001|00000|00001|00000|00000002|00000000012100|")


def test_a_sale_that_would_overflow_the_day_is_refused(wire):
    wire.ok(*SALE, "40")
    wire.controller.printer.memory.day.sales.total = D("999999999878.99")  # a thousand of the largest sales
    wire.ok(item(12100))
    wire.refused(item(1), "the day's total would pass 999999999999.99")
