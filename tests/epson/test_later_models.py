"""The TM-U220AF and the LX-300F+, and what they do not pass on to the models before them."""

from decimal import Decimal as D

import pytest

from support.epson import TM, invoice, item, line

U220, LX = "epson-tm-u220af", "epson-lx-300f+"


def document(kind, price, letter="A"):
    return invoice(letter, "I" if letter == "A" else "F", kind), line(price), f"65|{kind}|{letter}|"


@pytest.mark.parametrize(("model", "sale", "credit"), [(U220, "T", "M"), (LX, "F", "N"), (LX, "F", "C")])
def test_credit_and_debit_notes_reach_x_z_and_audit(connect, model, sale, credit):
    wire = connect(model)
    wire.ok(*document(sale, 30000), *document("D", 10000), *document(credit, 5000))
    wire.ok(*document(credit, 1210, "B"), *document(credit, 1210, "B"))
    assert [(each.kind, each.total) for each in wire.documents[:3]] == [
        ("invoice", D("363.00")),
        ("debit-note", D("121.00")),
        ("credit-note", D("60.50")),
    ]
    assert [int(field) for field in wire.send("2A|A").split("|")[10:12]] == [1, 2]
    for report in ("39|X|P", "39|Z", "3B|1|1|D"):
        wire.ok(report)
        paper = wire.documents[-1].text.replace(",", ".")
        assert "484.00" in paper and "84.70" in paper, report


@pytest.mark.parametrize("model", [U220, LX])
def test_vat_perceptions_and_dashes(connect, model):
    wire, kind = connect(model, strict=True), "T" if model == U220 else "F"
    wire.ok(
        invoice(kind=kind, note="-"), line(), "66|Global|I|200", "66|A la tasa|T|2100|300", f"65|{kind}|A|"
    )
    assert wire.documents[-1].total == D("126.00")
    wire.ok(invoice("B", "F", kind, id_type="-", id="-"))


def test_a_price_with_a_point(connect):
    later, sheet, older = connect(U220, strict=True), connect(LX), connect(TM)
    later.ok("40", item("60.5050", units=2000), "45")
    assert later.documents[0].total == D("121.01")
    sheet.ok(invoice(kind="F"), line("100.0000"))
    assert sheet.exchange.warnings
    older.ok("40")
    older.refused(item("60.5000"))


def test_an_audit_has_the_four_maximums_of_its_certification(wire):
    wire.ok("39|Z", "3A|240301|240301|T")
    for name in ("FISCALIZACIONES", "CERTIFICACIONES", "CAMBIOS_RESP.", "BLOQUEOS"):
        assert wire.documents[-1].says(f"CANT._MAX._{name}:")


def test_a_partly_paid_tique_is_a_warning(wire):
    wire.ok("40", item(), "44|Efectivo|100|T", "45")
    assert wire.exchange.warnings
