"""Payments, general discounts and other taxes. A test's name starts with the opcodes that it checks."""

from decimal import Decimal as D

import pytest

from support.sam4s import MODEL, invoice, item, numbers, subtotal


def test_44_payments_are_kept_by_means_and_can_be_voided(wire):
    wire.ok("40", item())
    assert wire.ok("44||5000|T|20|Visa|3|Cupon 77") == "000000007100|0|0"
    assert wire.ok("44|Vale|3000|T|99") == "000000004100|0|0"
    assert wire.ok("44||3000|t|99") == "000000007100|0|0"
    assert wire.ok("44||1000|t|20") == "000000008100|0|0"
    wire.ok("45")
    assert "81.00 was still owed" in wire.exchange.warnings[0]
    first = wire.squeezed.index("RECIBIMOS") + 1
    assert wire.squeezed[first : first + 5] == [
        "Visa",
        "Tarjeta de Crédito 40,00",
        "Cuotas: 3",
        "Cupones: Cupon 77",
        "Efectivo 81,00",
    ]


def test_64_has_its_own_order_of_fields(wire):
    assert wire.ok(invoice(), item("100.00"), "64||2100|T|99|6|C-1|Canje") == "00000010000|0|0"
    wire.ok("65")
    payment = wire.documents[-1].payments[0]
    assert (payment.description, payment.amount) == ("Canje", D("21.00"))
    assert payment.details == {"means": "99", "instalments": "6", "coupons": "C-1"}


def test_a_payment_without_its_means_is_a_warning(connect, wire):
    wire.ok("40", item(), "44|EFECTIVO|12100|T")
    assert "taken as 08" in wire.exchange.warnings[0]
    strict = connect(MODEL, strict=True)
    strict.ok("40", item())
    assert strict.refused("44|EFECTIVO|12100|T") == "B610|326 PARAMETRO NO OPCIONAL"


def test_a_general_discount_and_surcharge_are_spread_as_printed(wire):
    assert wire.ok("40", item(), item("110.50", "1050"), "44|Promo|2315|D") == "000000020835|0|0"
    assert subtotal(wire)[:2] == [20835, 2835]
    wire.ok("45", invoice(), item("100.00"), "64|Flete|2000|R", "64|Promo|1000|D||7790396006252")
    assert subtotal(wire)[:2] == [13310, 2310]
    assert wire.ok("43").split("|")[1] == "00001"


@pytest.mark.parametrize("opcode", ["44", "64"])
def test_cancelling_answers_no_field(wire, opcode):
    wire.ok("40", item(), "44||100|T|8")
    assert wire.send(f"{opcode}|||C") == "0000|0600"
    assert wire.documents[-1].status == "cancelled"


def test_66_other_taxes_add_to_the_total_and_to_the_day(wire):
    wire.ok(invoice(), item("100.00"), "66||06|300|10000", "66|Tasa vial|99|1.5")
    assert subtotal(wire)[:2] == [12550, 2100]
    wire.ok("65")
    assert {"Percepción de IVA 3,00", "Base imponible 100,00", "Tasa vial 1,50"} < set(wire.squeezed)
    assert numbers(wire.ok("39|Z"))[7:10] == [12550, 2100, 450]


def test_one_document_has_room_for_every_other_tax_and_means_of_payment(wire):
    wire.ok(invoice(), item("100.00"), *(f"66|Tasa|{code:02}|100" for code in (*range(1, 11), 99)))
    assert wire.ok(*(f"44|Pago|100|T|{code:02}" for code in (*range(1, 25), 99))) == "000000010700|0|0"
