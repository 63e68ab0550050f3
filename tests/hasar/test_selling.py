"""Arithmetic, order and limits of a sale. The figures are worked by hand."""

import pytest

from support.hasar import (
    BUYER_A,
    BUYER_B,
    CREDIT_NOTE,
    OLD_BUYER_A,
    SALE,
    SELLING,
    SUBTOTAL,
    TICKET,
    item,
    pay,
)


def stage(wire):
    return wire.ok("2A").split("|")[1]


def test_amounts_are_rounded_only_when_shown(p715):
    assert p715.ok(TICKET, item("0.83", basis="b"), SUBTOTAL) == "1.000|1.00|0.17|0.00|0.00|0.00"
    assert p715.ok(item("0.83", basis="b"), SUBTOTAL) == "2.000|2.01|0.35|0.00|0.00|0.00"


def test_half_a_cent_rounds_up(p715):
    assert p715.ok(TICKET, item("0.25", quantity="0.5"), SUBTOTAL).startswith("0.500|0.13|")


@pytest.mark.parametrize(("model", "total"), [("hasar-715f", "121.00"), ("hasar-615f", "100.00")])
def test_an_unknown_price_qualifier_is_net_only_on_newer_models(connect, model, total):
    assert connect(model).ok(TICKET, item("100.00", basis="x"), pay("0.0")) == total


@pytest.mark.parametrize(
    ("price", "tax", "basis"),
    [
        ("146.00", "0.8", "T"),
        ("100.00", "0.8", "B"),
        ("146.00", "+0.8", "T"),
        ("146", "$25", "T"),
        ("100", "%25", "B"),
    ],
)
def test_internal_taxes(p441, price, tax, basis):
    assert (
        p441.ok(TICKET, item(price, tax=tax, basis=basis), SUBTOTAL) == "1.0000|146.00|21.00|0.00|0.00|25.00"
    )


@pytest.mark.parametrize(
    ("tax", "figures"), [("0.8", "131.40|18.90|0.00|0.00|22.50"), ("+0.8", "133.90|18.90|0.00|0.00|25.00")]
)
@pytest.mark.parametrize("opcode", ["54", "55"])
def test_only_a_percent_tax_follows_a_discount(p715, opcode, tax, figures):
    assert (
        p715.ok(TICKET, item("146.00", tax=tax), f"{opcode}|Promo|10.00|m|0|B", SUBTOTAL)
        == f"1.000|{figures}"
    )


@pytest.mark.parametrize("discount", ["54|Promo|23.15|m|0|T", item("23.15", rate="**.**", sign="m")])
def test_a_general_discount_is_spread_over_the_rates(p715, discount):
    p715.ok(*SELLING, item("110.50", rate="10.50"), discount)
    assert p715.refused(item(), "past its items") == "B620"
    assert p715.ok("45", "70") == "1|21.00|18.90|0.00|0.00|90.00"
    assert p715.ok("71") == "1|10.50|9.45|0.00|0.00|90.00"


@pytest.mark.parametrize(
    "back",
    [
        item(text="Otra", sign="m"),
        item(rate="10.50", sign="m"),
        item(tax="0.9", sign="m"),
        item(quantity="2.0", sign="m"),
        item(text="Otra", quantity="-1.0"),
    ],
)
def test_a_return_needs_its_sale(p715, back):
    p715.ok(*SELLING)
    assert p715.refused(back) == "B620"


def test_an_item_is_returned_only_once(p715):
    p715.ok(*SELLING, item(sign="m"))
    p715.refused(item(sign="m"), "was not sold")
    p715.refused("45", "total is zero")


def test_the_parser_goes_through_its_stages(p715):
    steps = [
        (TICKET, "0003"),
        ("41|Oferta|0", "0004"),
        (item(), "0003"),
        ("6D|Flete|1.00|21.00|M|0.0|0|T|B", "000B"),
        ("54|Promo|1.00|m|0|T", "000A"),
        ("60|**.**|Percep.|1.00", "0008"),
        (pay("22.00"), "0006"),
        (pay("100.00"), "0007"),
        ("45", "0002"),
    ]
    assert [(command, p715.send(command) and stage(p715)) for command, _ in steps] == steps


def test_a_credit_note_has_stages_and_totals_of_its_own(p715):
    p715.ok(*CREDIT_NOTE)
    assert p715.send("2A") == "C080|2600|00000000|200D|00000000|4000|00000000|00000000"
    assert p715.ok("41|Falla|0", "2A").split("|")[1] == "2011"
    assert (
        p715.ok(item(), "81", "67")
        == "0|0|0|0|0|0.00|0.00|0.00|0.00|0.00|0|1|121.00|21.00|0.00|0.00|0.00|0|0|0|0|0|1"
    )
    p715.refused("80|R|T", "SetCustomerData")


@pytest.mark.parametrize(("model", "most"), [("hasar-615f", 2), ("hasar-951f", 3), ("hasar-715f", 4)])
def test_fiscal_texts_are_counted_and_need_an_item(connect, model, most):
    wire = connect(model)
    wire.ok(*SELLING, *["41|Oferta|0"] * most)
    for command in ("41|Oferta|0", SUBTOTAL, pay("1.00"), "45"):
        assert wire.refused(command) == "B620"
    wire.ok(item(), "41|Oferta|0")


@pytest.mark.parametrize(
    ("issuer", "buyer", "code", "word"),
    [
        ("I", "I", "A", "0100"),
        ("I", "M", "B", "0200"),
        ("I", "E", "E", "0500"),
        ("I", "I", "D", "0400"),
        ("E", "I", "B", "0300"),
    ],
)
def test_the_letter_table(p715, issuer, buyer, code, word):
    p715.ok(f"63|{issuer}", f"62|Comprador|20111111112|{buyer}|C|Calle 1")
    assert p715.refused(f"40|{'B' if code in 'AD' else 'A'}|T", "the letter") == "8620"
    assert p715.ok(f"40|{code}|T", "2A").split("|")[3] == word


def test_only_newer_models_invoice_without_a_buyer(p715, p615):
    assert p715.ok("40|B|T") == "00000001"
    assert p615.refused("40|B|T") == "8620"


def test_a_debit_note_needs_an_address(p715):
    p715.ok(OLD_BUYER_A)
    assert p715.refused("40|D|T", "address") == "8620"


@pytest.mark.parametrize(
    ("opening", "limit"), [((TICKET,), "1000"), (("40|B|T",), "1000"), ((BUYER_B, "40|B|T"), "25000")]
)
def test_the_item_that_passes_a_limit_is_not_added(p715, opening, limit):
    p715.ok(*opening, item(f"{limit}.00"))
    assert p715.refused(item("0.01"), "0x65") == "B640"
    assert p715.ok(pay("0.0")) == f"{limit}.00"


def test_the_limit_can_wait_until_the_end(p715):
    p715.ok("64|@|N", TICKET, item("1100.00"))
    assert p715.refused("45") == "B640"
    p715.ok("54|Promo|100.00|m|0|T", "45")


def test_a_day_has_ten_vat_rates(p715):
    p715.ok(TICKET, *[item("1.00", rate=f"{rate}.00") for rate in range(10)], "45", TICKET)
    assert p715.refused(item(), "10 VAT rates") == "B630"
    p715.ok("98", "39|Z", *SALE)


@pytest.mark.parametrize(
    ("model", "opening", "most"),
    [
        ("hasar-715f", (TICKET,), 5),
        ("hasar-715f-2.01", (TICKET,), 4),
        ("hasar-615f", (OLD_BUYER_A, "40|A|T"), 6),
    ],
)
def test_the_last_payment_must_cover_the_rest(connect, model, opening, most):
    wire = connect(model)
    wire.ok(*opening, item(), *[pay("1.00")] * (most - 1))
    assert wire.refused(pay("1.00"), "must cover") == "B620"
    assert wire.ok(pay("121.00")) == f"-{most - 1}.00"


def test_deferred_payments_can_be_refunded_and_cancelled(p715):
    p715.ok(*SELLING, pay("200.00"))
    p715.refused(pay("100.00", operation="R"), "no payment")
    assert p715.ok(pay("200.00", operation="R")) == "121.00"
    p715.ok(pay("121.00"), "98")
    assert p715.documents[-1].status == "cancelled"


def test_older_models_cannot_undo_a_payment(connect, p615):
    p615.ok(*SELLING, pay("21.00"))
    p615.refused(pay("0.0", operation="C"), "after a payment")
    p615.refused("45", "still owed")
    newer = connect("hasar-715f-1.00")
    newer.ok(*SELLING, pay("21.00"), "45")
    assert {"Efectivo 21.00", "Cuenta Corriente 100.00"} <= set(newer.squeezed)


def test_a_negative_payment_undoes_part_of_one(p615):
    assert p615.ok(*SELLING, pay("21.00"), pay("-20.00")) == "120.00"
    p615.refused(pay("-2.00"), "more than was paid")


def test_a_no_inscripto_pays_half_the_vat_again(p615):
    reply = p615.ok("62|Comprador|20111111112|N|C", "40|A|T", item(), SUBTOTAL)
    assert reply == "1.000|131.50|21.00|0.00|10.50"
    p615.ok("61|1.00")
    p615.refused("61|1.00", "only once")
    p615.ok("45")
    assert "IVA NO INSCRIPTOS 1.00" in p615.squeezed


def test_perceptions_are_limited_and_a_general_one_is_last(p715):
    p715.ok(*SELLING, *[f"60|21.00|P{number}|1.00" for number in range(5)])
    p715.refused("60|21.00|P6|1.00", "5 different")
    p715.ok("98", *SELLING, "60|**.**|General|1.00")
    p715.refused("60|21.00|P1|1.00", "must be the last")


def test_the_vat_breakdown_of_a_day_and_of_its_z(p715):
    p715.ok(*SELLING, "60|21.00|IVA|2.00", "60|**.**|IIBB|3.00", "45", *CREDIT_NOTE, item("12.10"), "81")
    rows = ["1|21.00|21.00|0.00|0.00|100.00", "3|21.00|2.10|0.00|0.00|10.00", "2|21.00|2.00", "2|**.**|3.00"]
    rows += ["5|126.00", "6|12.10", "7|IVA|2.00", "7|IIBB|3.00", "0"]
    assert [p715.ok(command) for command in ["70|D"] + ["71"] * 8] == rows
    p715.ok("39|Z")
    assert [p715.ok(command) for command in ["70"] + ["71"] * 8] == rows


def test_an_issuer_who_is_not_inscripto_reports_no_vat(p715):
    assert p715.ok("63|M", BUYER_A, "40|B|T", item(), "45", "70") == "1|21.00|0.00|0.00|0.00|121.00"


def test_a_rejected_command_leaves_no_trace(p715):
    p715.ok(*SELLING, "41|Oferta|0")
    before = p715.controller.store.working().body, p715.paper
    p715.refused(item("999.00", rate="27.00"))
    assert (p715.controller.store.working().body, p715.paper) == before


def test_a_credit_note_to_a_blank_buyer_has_the_final_consumer_limit(p715):
    p715.ok("62| | |C| | ", "93|1|1", "80|S|T")
    assert p715.refused(item("1000.01")) == "A640"


def test_the_largest_legal_item_overflows(p441):
    p441.ok(TICKET)
    assert p441.refused(item("999999", quantity="99999999", tax="%20000", basis="B")) == "B640"


def test_refunds_cannot_leave_less_than_nothing_paid(p715):
    p715.ok(*SELLING, pay("100.00"), pay("-100.00"))
    p715.refused(pay("100.00", operation="R"), "more than was paid")
    p715.ok(pay("-100.00", operation="R"), pay("100.00", operation="R"))
    assert stage(p715) == "0003"


def test_a_fixed_tax_is_not_returned_as_a_percent_one(p715):
    p715.ok(TICKET, item(tax="+0.8"))
    p715.refused(item(tax="0.8", sign="m"), "was not sold")


@pytest.mark.parametrize("opcode", ["54", "55"])
def test_both_discounts_read_an_amount_alike(p715, p615, opcode):
    assert p715.ok("63|M", *SELLING, f"{opcode}|Promo|10.00|m|0|B", pay("0.0")) == "108.90"
    p615.ok("62|Comprador|20111111112|N|C", "40|A|T", item(), f"{opcode}|Promo|12.10|m|0|T")
    assert p615.ok(pay("0.0")) == "118.35"


def test_an_invoice_s_details_name_its_buyer(p715):
    p715.ok(BUYER_A, "40|A|T", item(), "45")
    assert p715.documents[-1].details == {
        "buyer": "Comprador SA",
        "buyer_document": "20111111112",
        "buyer_status": "responsable-inscripto",
    }
    p715.ok("62| | |C| | ", "40|B|T", item(), "45")
    assert p715.documents[-1].details == {"buyer_status": "consumidor-final"}
