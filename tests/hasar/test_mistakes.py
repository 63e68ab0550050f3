"""What a programmer gets wrong, and the words of the reason that point at it. The last command is refused."""

import pytest

from support.hasar import BUYER_A, BUYER_B, CARD, CREDIT_NOTE, OLD_BUYER_A, SALE, SELLING, TICKET, item, pay

NEW, OLD, THERMAL = "hasar-715f", "hasar-615f", "hasar-441f"
INVOICE = (BUYER_A, "40|A|T")
NO_LIMITS = "65|0.0|0.0|0.0|1|N|P|F"
RECEIPT = (BUYER_A, "80|x|T|1")
NEGATIVE_RATE = (*INVOICE, item(), item("10.00", rate="10.50"), "55|Oferta|50.00|m|0|T")

MISTAKES = [
    (NEW, [TICKET, "42|Yerba|1.0|121.00|21.00|M|0|T"], "7 fields came"),
    (NEW, [TICKET, "42|Yerba|121.00|21.00|M|0.0|0|T"], "8 are needed"),
    (NEW, [TICKET, item("121,00")], "point"),
    (NEW, [TICKET, item("$121.00")], "'$121.00'"),
    (NEW, [TICKET, item("1,210.00")], "thousands"),
    (NEW, [TICKET, item("1.123456")], "6 decimals"),
    (NEW, [TICKET, item(rate="21%")], "'21%'"),
    (NEW, [TICKET, item(sign="+")], "M is "),
    (NEW, [TICKET, item("2500.00")], "--no-limits"),
    (NEW, [TICKET, item(tax="+200.0")], "field 6"),
    (THERMAL, [TICKET, item(tax="$200.0")], "fixed internal tax"),
    (NEW, [TICKET, item(text="\xb5GUILA")], "code page 850"),
    (NEW, [TICKET, item(text="Caf\xc3\xa9")], "'Café' in UTF-8"),
    (NEW, [item()], "no document is open"),
    (NEW, [TICKET, TICKET], "a sale is open"),
    (NEW, [TICKET, "45"], "total is zero"),
    (NEW, [*SELLING, "39|Z"], "a sale is open"),
    (NEW, [*SELLING, pay("200.00"), item()], "paid"),
    (NEW, [*SELLING, pay("121.00", operation="P")], "T is "),
    (NEW, ["40|A|T"], "0x62"),
    (NEW, ["40|F|T"], "T is "),
    (NEW, [BUYER_B, "40|A|T"], "B"),
    (NEW, [BUYER_A.replace("20111111112", "20-11111111-2")], "dashes"),
    (NEW, [BUYER_A.replace("20111111112", "20111111113")], "check digit"),
    (NEW, [BUYER_A.replace("|I|", "|R|")], "Responsable Inscripto"),
    (NEW, [BUYER_A.replace("|C|", "|2|")], "must be 'C' (CUIT)"),
    (NEW, [BUYER_A.replace("Comprador SA", " ")], "blank only for a final consumer"),
    (NEW, [BUYER_A, "80|R|T"], "0x93"),
    (NEW, [*CREDIT_NOTE, item(), "45"], "0x81"),
    (NEW, [*SELLING, "81"], "0x45"),
    (NEW, ["58|2024-03-01|100000"], "YYMMDD"),
    (NEW, ["3C|7|Z"], "no Z number 7"),
    (NEW, [*SELLING, "6D|Envase|5.00|21.00|M|0.0|0|T|E"], "must subtract"),
    (NEW, [TICKET, "6D|Flete|5.00|21.00|M|0.0|0|T|B"], "subtotal is zero"),
    (OLD, [*SELLING, "6D|Flete|5.00|**.**|M|0.0|0|T|B"], "must be a number on the"),
    (OLD, ["62|Otro SA|20111111112|N|C", "40|A|T", "61|1.00"], "nothing is sold yet"),
    (OLD, [*SELLING, "60|21.00|IVA|1.00"], "only in an invoice A"),
    (NEW, [*INVOICE, item(), "60|21.00|IVA|-1.00"], "must not be negative"),
    (NEW, [*NEGATIVE_RATE, "60|21.00|IVA|1.00"], "taxes are negative"),
    (NEW, [*NEGATIVE_RATE, "45"], "at 10.50 % are negative"),
    (NEW, [*SELLING, "55|Oferta|150.00|m|0|T", "45"], "the total, its VAT"),
    (NEW, [*INVOICE, *(item(rate=f"{n}.00") for n in range(1, 7)), "60|1.00|IVA|1.00"], "allow 5 VAT rates"),
    (NEW, ["5A|1|7791234567898|N|G"], "without the check digit"),
    (NEW, ["5A|1|77912345678A|N|G"], "up to 16 digits"),
    (NEW, [*SELLING, pay("121.00"), *["5A|1|779123456789|N|P"] * 21], "barcodes are waiting"),
    (NEW, [*SELLING, pay("121.00"), "5D|1|Kiosco"], "only trailer lines"),
    (NEW, [*RECEIPT, item(), pay("121.00")], "Cancel is 0x98"),
    (NEW, [*RECEIPT, item(), "70"], "receipt is open"),
    (NEW, [*RECEIPT, item(), "55|Oferta|150.00|m|0|T", "97|Alquiler", "81"], "the total is negative"),
    (THERMAL, ["80|3|T|17", "81"], "needs its lines first"),
    (THERMAL, ["80|<|T|17", "85|1|a|0", "85|2|b|0", "85|1|c|0"], "cannot follow"),
    (OLD, [*SELLING, pay("121.00"), pay("1.00")], "not allowed"),
    (OLD, [CARD.replace("1234567890123456", "1234-5678")], "must be digits"),
    (OLD, ["62|Juana|12.345.678|C|2"], "must be digits"),
    (OLD, [OLD_BUYER_A, "80|R|T"], "hasar-715f"),
    (
        NEW,
        [NO_LIMITS, TICKET, item("900000.00", quantity="600.0"), item("900000.00", quantity="600.0")],
        "a total would pass",
    ),
    (
        NEW,
        [NO_LIMITS, TICKET, item("900000.00", quantity="1000.0"), pay("800000000.00"), pay("800000000.00")],
        "the payments would pass",
    ),
    (NEW, [TICKET, "42|Yerba|1000|12100|2100|M|1|0"], "another brand"),
]


@pytest.mark.parametrize(("model", "commands", "reason"), MISTAKES, ids=[row[2] for row in MISTAKES])
def test_a_mistake(connect, model, commands, reason):
    wire = connect(model)
    wire.ok("2A", *commands[:-1])
    wire.refused(commands[-1], reason)


@pytest.mark.parametrize(
    ("commands", "hint"),
    [
        ([TICKET, item(rate="0.21")], "21.00"),
        ([*SALE, "39|z"], "'Z'"),
    ],
)
def test_what_is_accepted_and_is_surely_not_meant_gets_a_hint(p715, commands, hint):
    p715.ok(*commands)
    assert hint in " ".join(p715.exchange.warnings)


def test_what_its_life_or_its_lines_forbid(connect):
    connect(NEW, setup="training").refused("63|M", "training mode")
    connect(NEW, setup="retired").refused("39|Z", "retired")
    with pytest.raises(ValueError, match="from 1 to 20"):
        connect(NEW, config={"headers": {21: "x"}})
