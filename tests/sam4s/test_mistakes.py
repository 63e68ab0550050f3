"""What a programmer gets wrong, and the words of the reason that point at it. The last command is refused."""

import pytest

from support.sam4s import CUIT, invoice, item

SELLING = ("40", item())
LINE = "62|Caja|1000|10000|2100|M"
INVOICE = (invoice(), LINE)

MISTAKES = [
    (["40", "42|Yerba|121.00|2100|M"], "4 fields came"),
    (["40", item("121,00")], "point"),
    (["40", item("$121")], "'$121'"),
    (["40", item("-121.00")], "'-121.00'"),
    (["40", item(quantity="0")], "zero"),
    (["40", item(rate="21%")], "'21%'"),
    (["40", item(operation="+")], "M is "),
    (["40", item(name="")], "empty"),
    ([item()], "no document is open"),
    (["40", "40"], "is open"),
    (["40", "45"], "item"),
    ([*SELLING, "39|Z"], "is open"),
    ([*SELLING, "44|Efectivo|0|T|08"], "(amount) is zero"),
    ([*SELLING, "44|Efectivo|12100|P|08"], "T is "),
    ([*SELLING, "44|Efectivo|12100|T|77"], "Efectivo"),
    ([*SELLING, "44|Efectivo|12100|T|08", item()], "not allowed"),
    ([*SELLING, "44|Oferta|0|D"], "(amount) is zero"),
    ([*SELLING, "44|Oferta|20000|D"], "more than the 121.00"),
    ([*SELLING, "44|Oferta|100|D", "44|Otra|100|D"], "one general discount"),
    ([*SELLING, item(operation="m"), "44|Flete|100|R"], "come to zero"),
    ([*SELLING, "66|IIBB|07|0"], "field 3 (amount) is zero"),
    ([*SELLING, "66||99|100"], "needs one"),
    ([invoice(id="CUIT|20-11111111-2")], "dashes"),
    ([invoice(id="CUIT|20111111113")], "check digit"),
    ([invoice(id="DNI|11111111")], "CUIT"),
    ([invoice(name="")], "name"),
    ([invoice(buyer="Z")], "Responsable Inscripto"),
    ([f"81|0|Cliente||F||{CUIT}|Calle 1"], "(id type) is empty"),
    (["81|0|Cliente|||DNI|11111111|Calle 1"], "a receiver needs one"),
    (["80|901"], "0x81"),
    (["58|2024-03-01|100000"], "YYMMDD"),
    (["48", "49|\xed123\xe0"], "no kind of barcode"),
    (["48", "49|" + "x" * 41], "41 characters"),
    (["40", "42|Yerba|1.0|121.00|21.00|M|0.0|0|T|x|y|z"], "field"),
]


@pytest.mark.parametrize(("commands", "reason"), MISTAKES, ids=[row[1] for row in MISTAKES])
def test_a_mistake(wire, commands, reason):
    wire.ok("2A", *commands[:-1])
    wire.refused(commands[-1], reason)


def test_a_lower_case_z_gets_a_hint(wire):
    wire.send("39|z")
    assert "'Z'" in " ".join([wire.exchange.reason or "", *wire.exchange.warnings])


def test_a_rate_without_its_implied_decimals_gets_a_hint(wire):
    wire.ok("40", item(rate="21"))
    assert "2100" in " ".join(wire.exchange.warnings)
