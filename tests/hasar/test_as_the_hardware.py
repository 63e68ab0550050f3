"""Rules and layouts that differ by model, or that real drivers depend on. Figures are worked by hand."""

import re

import pytest

from support.hasar import (
    BUYER_A,
    BUYER_B,
    CARD,
    CREDIT_NOTE,
    OLD_BUYER_A,
    OPERATION,
    SALE,
    SELLING,
    SUBTOTAL,
    TICKET,
    item,
    pay,
)

OLDER = ["hasar-615f", "hasar-pr4f", "hasar-930f", "hasar-950f", "hasar-951f"]
LATER = ["hasar-715f-3.02", "hasar-715f-5.04", "hasar-pr5f-3.02", "hasar-441f-2.01"]


def bare(wire):
    return [line.replace(" ", "").replace(",", ".") for line in wire.paper]


@pytest.mark.parametrize("model", LATER)
def test_an_invoice_a_has_a_block_for_each_rate_with_its_perceptions(connect, model):
    wire = connect(model)
    wire.ok(
        BUYER_A,
        "40|A|T",
        *(
            item(price, rate=rate, basis="B")
            for price, rate in (
                ("60.00", "21.00"),
                ("40.00", "21.00"),
                ("150.00", "10.50"),
                ("50.00", "10.50"),
            )
        ),
    )
    wire.ok("60|10.50|Segunda|2.00", "60|21.00|Primera|1.00", "45")
    ends = [found[0] for line in bare(wire) if (found := re.search(r"(?<![\d.])\d+\.\d\d$", line))]
    assert ends[4:12] == ["100.00", "21.00", "0.00", "1.00", "200.00", "21.00", "0.00", "2.00"]


@pytest.mark.parametrize("model", LATER)
@pytest.mark.parametrize(
    ("opening", "bracket"),
    [([TICKET], "[14.38]"), ([BUYER_B, "40|B|T"], "[14.38]"), ([BUYER_A, "40|A|T"], "[80.00]")],
)
def test_the_bracket_is_vat_over_the_price_but_on_an_a(connect, model, opening, bracket):
    """A net of 200 with K = 0.8 has 50 of internal tax and 42 of VAT, and 42 / 292 is 14.38 %."""
    wire = connect(model)
    wire.ok(*opening, item("200.00", tax="0.8", basis="B"))
    assert any(bracket in line for line in bare(wire))


@pytest.mark.parametrize("model", OLDER)
def test_the_older_models(connect, model):
    wire = connect(model)
    for command in ("92|1", "95|P|N", "96", "A0"):
        assert wire.refused(command)[:4] == "8608"
    wire.ok(
        TICKET, item("10.00", text="Vino", tax="0.5"), item("1.00", text="Descuento", sign="m", tax="0.5")
    )
    assert any(re.fullmatch(r"Vino\[[\d.]+\]\$10\.00", line) for line in bare(wire))


@pytest.mark.parametrize(
    ("model", "code", "has_display"),
    [
        ("hasar-950f", "HHA", False),
        ("hasar-pr4f", "HHD", True),
        ("hasar-951f", "HHE", False),
        ("hasar-615f", "HHF", True),
    ],
)
def test_hasar_s_recipe_tells_them_apart(connect, model, code, has_display):
    wire = connect(model)
    assert wire.ok("73").split("|")[2] == f"{code}0000000"
    assert (wire.send("B2|L|HOLA")[5:9] != "8608") == has_display


@pytest.mark.parametrize(
    ("model", "commands"),
    [
        ("hasar-715f", [*SELLING, "45|1"]),
        ("hasar-pr5f", [*SELLING, "45|1"]),
        ("hasar-615f", ["48", "49|Mesa 4"]),
        ("hasar-715f", [TICKET, "41|Oferta"]),
        ("hasar-715f", ["48| "]),
        ("hasar-441f-2.01", [CARD, f"{OPERATION}|Luis", "6C|1|T"]),
        ("hasar-615f", [OLD_BUYER_A, "40|A|T", item(), "60|**.**|Una|3.00", "60|**.**|Otra|2.00"]),
        ("hasar-715f", [*SELLING, "54|Oferta|5.00|m|0|T", SUBTOTAL]),
        ("hasar-715f", [BUYER_A, "40|A|T", item(), "60|21.00|IVA|3.00", SUBTOTAL]),
        ("hasar-715f", ["39|Z", "39|X", "58|240302|100000"]),
        ("hasar-715f", ["39|Z", "39|X", "63|M"]),
    ],
)
def test_what_only_the_manual_forbids_is_a_warning_and_refused_when_strict(connect, model, commands):
    lenient, strict = connect(model), connect(model, strict=True)
    lenient.ok(*commands)
    assert lenient.exchange.warnings
    strict.ok("2A", *commands[:-1])
    strict.refused(commands[-1])


@pytest.mark.parametrize(
    ("model", "commands"),
    [
        ("hasar-715f-2.01", [TICKET, item("0.01", quantity="9999")]),
        ("hasar-pr5f", ["6B|1001|12|3|44|*|N|555|$121.00|0001-00000001|Luis"]),
        ("hasar-441f-2.01", ["80|3|T|17", "85|1|Yerba|1|2.0000000000"]),
        ("hasar-715f-5.04", [CARD.replace("2610", "10/6")]),
        ("hasar-pr5f-3.02", [BUYER_A, "80|x|T|1", item(), "97|Alquiler", "81"]),
        ("hasar-615f", [OLD_BUYER_A, "40|A|T", item(), "60|*.*|Una|3.00"]),
    ],
)
def test_what_the_manual_allows_passes_even_when_strict(connect, model, commands):
    wire = connect(model, strict=True)
    wire.ok(*commands)
    assert not wire.exchange.warnings


def test_the_models_before_those_two_are_as_they_were(connect):
    connect("hasar-715f").refused(CARD.replace("2610", "10/6"), "expiry")
    wire = connect("hasar-pr5f")
    wire.ok(BUYER_A)
    wire.refused("80|x|T|1")


def test_a_new_trade_name_shows_one_document_later(p715):
    p715.ok("5F|1|Kiosco Nuevo", *SALE, *SALE)
    assert [each.says("Kiosco Nuevo") for each in p715.documents] == [False, True]


def test_the_vat_table_keeps_its_order_after_the_z(p715):
    p715.ok(TICKET, item(rate="27.00"), "98", *SELLING, item(rate="27.00"), "45", "39|Z")
    assert [p715.ok(each).split("|")[1] for each in ("70|D", "71")] == ["27.00", "21.00"]


def test_an_amount_that_passes_its_field_loses_its_decimals(connect):
    wire = connect("hasar-715f", config={"limits": {"final_consumer": "0"}})
    wire.ok(TICKET, item("999999.99"), item("500000.10", quantity="2.0"))
    assert {"Yerba(21.00)999999.99", "Yerba1000000"} <= set(bare(wire))


def test_a_limit_that_is_put_off_strikes_only_at_the_close(p715):
    p715.ok("64|@|N", TICKET, item("1000.01"), SUBTOTAL, pay("1000.01"))
    assert p715.refused("45")[:4] == "B640"


def test_the_words_that_hasar_s_library_reads(p715, p441):
    assert p715.ok(*CREDIT_NOTE, item(), pay("50.00"), "2A").split("|")[1][2:] == "18"
    assert p441.ok("80|!|T|17", "2A").split("|")[3] == "5600"
