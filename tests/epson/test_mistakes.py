"""What a programmer gets wrong, and the words of the reason that point at it. The last command is refused."""

import pytest

from support.epson import FIRST, SALE, SHEET, TM, factura, invoice, item, line

LATER = "epson-tm-u220af"
SELLING, INVOICE = ("40", item()), (invoice(), line())

MISTAKES = [
    (TM, ["40", "42|Yerba|12100|2100|M|1|0"], "6 fields came"),
    (TM, ["40", item("121.00")], "implied"),
    (TM, ["40", item(units="1.0")], "implied"),
    (TM, ["40", item(rate="21.00")], "implied"),
    (TM, ["40", item("121,00")], "'121,00'"),
    (TM, ["40", item(-100)], "'-100'"),
    (TM, ["40", item(sign="S")], "M is "),
    (TM, ["40", item(250000)], "--no-limits"),
    (TM, ["40", item(121, units=1), "45"], "implied"),
    (TM, [item()], "no document is open"),
    (TM, ["40", "40"], "is open"),
    (TM, ["40", "45"], "zero"),
    (TM, ["40", line()], "tique"),
    (TM, [invoice(), item()], "not allowed"),
    (TM, [*INVOICE, "45"], "not allowed"),
    (TM, [*SELLING, "39|Z"], "is open"),
    (TM, [*SELLING, "44|Efectivo|121.00|T"], "implied"),
    (TM, [*SELLING, "44|Efectivo|12100|P"], "T is "),
    (TM, [*SELLING, "44|Efectivo|12100|T", item()], "not allowed"),
    (TM, [invoice(kind="M")], LATER),
    (SHEET, [invoice(kind="N")], "epson-lx-300f+"),
    (FIRST, [invoice()], "does not have this command"),
    (TM, [invoice(id="20-11111111-2")], "without dashes"),
    (TM, [invoice(id="20111111113")], "check digit"),
    (TM, [invoice("B", "F", id_type="DNI", id="12.345.678")], "up to 11 digits"),
    (TM, [invoice("A", "F")], "B"),
    (TM, [invoice(buyer="C")], "Consumidor Final"),
    (TM, [*INVOICE, "65|T|B|"], "A"),
    (TM, [invoice("B", "F"), line(), "66|IIBB|O|300"], "only an A"),
    (TM, [*INVOICE, "66|IVA|I|300"], "'O' ("),
    (LATER, [*INVOICE, "66|IVA|T|300"], "the VAT rate and the amount"),
    (LATER, [*INVOICE, "66|IVA|T|1050|300"], "nothing is sold at 10.50"),
    (SHEET, [factura(), line(), *["66|IIBB|O|1"] * 1001], "perceptions"),
    (TM, ["58|01/03/24|100000"], "YYMMDD"),
    (TM, [*SALE, "39|Z", "3A|240302|240301|T"], "is after the last"),
    (TM, ["48", "49|\xe1" + "12" * 20 + "\xe0"], "barcode of more than"),
    (TM, ["40", "42|Yerba|1.0|121.00|21.00|M|0.0|0|T"], "another brand"),
]


@pytest.mark.parametrize(("model", "commands", "reason"), MISTAKES, ids=[row[2] for row in MISTAKES])
def test_a_mistake(connect, model, commands, reason):
    wire = connect(model)
    wire.ok("2A", *commands[:-1])
    wire.refused(commands[-1], reason)


@pytest.mark.parametrize(
    ("commands", "hint"),
    [(["40", item(units=1)], "1000"), (["40", item(rate=21)], "2100"), ([*SALE, "39|z"], "'Z'")],
)
def test_what_is_accepted_and_is_surely_not_meant_gets_a_hint(wire, commands, hint):
    wire.ok(*commands)
    assert hint in " ".join(wire.exchange.warnings)


def test_what_its_life_or_its_lines_forbid(connect):
    connect(TM, setup="training").refused("36", "training mode")
    with pytest.raises(ValueError, match="has 41 characters, and the most is 40"):
        connect(TM, config={"headers": {3: "x" * 41}})
