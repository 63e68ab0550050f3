"""The same day's work on every model. The figures are worked by hand."""

from decimal import Decimal as D

import pytest

from support.tills import MODELS, till_for


@pytest.fixture(params=MODELS)
def model(request):
    return request.param


@pytest.fixture
def till(model):
    return till_for(model)


@pytest.fixture
def wire(connect, model):
    return connect(model)


def sell(wire, till, price="121.00"):
    return till.number(wire.ok(till.open, till.item("Yerba", price), till.pay(price), till.close))


def sales(wire):
    return [document for document in wire.documents if document.sale]


def test_a_sale_adds_up(wire, till):
    wire.ok(till.open, till.item("Yerba", "60.50", quantity=2), till.item("Pan", "110.50", rate="10.50"))
    assert till.subtotal_figures(wire.ok(till.subtotal)) == (D("231.50"), D("31.50"))
    assert till.number(wire.ok(till.pay("300.00"), till.close)) == 1
    (sale,) = sales(wire)
    assert (sale.status, sale.total, sale.vat) == ("closed", D("231.50"), D("31.50"))
    assert [item.total for item in sale.items] == [D("121.00"), D("110.50")]
    assert "YERBA" in sale.text.upper()
    assert "231.50" in sale.text.replace(" ", "").replace(",", ".")


def test_a_return_subtracts(wire, till):
    wire.ok(till.open, till.item("Yerba", "121.00", quantity=3), till.item("Yerba", "121.00", back=True))
    assert till.subtotal_figures(wire.ok(till.subtotal)) == (D("242.00"), D("42.00"))


def test_a_cancelled_sale_keeps_its_number_and_adds_nothing(wire, till):
    wire.ok(till.open, till.item("Yerba", "500.00"), till.cancel)
    assert sell(wire, till) == 2
    assert [sale.status for sale in sales(wire)] == ["cancelled", "closed"]
    assert till.close_figures(wire.ok(till.z)) == (1, D("121.00"), D("21.00"))


def test_x_restarts_the_shift_and_z_the_day(wire, till):
    sell(wire, till)
    assert till.close_figures(wire.ok(till.x))[1:] == (D("121.00"), D("21.00"))
    sell(wire, till, "242.00")
    assert till.close_figures(wire.ok(till.z)) == (1, D("363.00"), D("63.00"))
    assert sell(wire, till) == 3
    assert till.close_figures(wire.ok(till.z)) == (2, D("121.00"), D("21.00"))
    assert [record.period.sales.total for record in wire.controller.journal.records("z")] == [363, 121]


def test_an_invoice_a_adds_vat_and_has_its_own_numbers(wire, till):
    if not till.has_invoices:
        assert wire.refused(till.open_invoice_a[-1])
        return
    sell(wire, till)
    assert (
        till.number(wire.ok(*till.open_invoice_a, till.invoice_item("Caja", "100.00"), till.close_invoice))
        == 1
    )
    invoice = sales(wire)[-1]
    assert (invoice.kind, invoice.letter, invoice.total, invoice.vat) == (
        "invoice",
        "A",
        D("121.00"),
        D("21.00"),
    )


def test_non_fiscal_text_is_printed_and_adds_nothing(wire, till):
    wire.ok(*till.non_fiscal("HOLA MUNDO"))
    assert wire.documents[-1].kind == "non-fiscal"
    assert "HOLA MUNDO" in wire.documents[-1].text
    assert sell(wire, till) == 1


def test_commands_out_of_order_are_refused(wire, till):
    idle = int(wire.send(till.status).split("|")[1], 16)
    assert idle in (0x0600, 0x0200)
    assert int(wire.refused(till.item("Yerba", "1.00"))[:4], 16) == idle | 0x8020
    wire.refused(till.close)
    wire.ok(till.open)
    assert int(wire.refused(till.z)[:4], 16) & ~0x4000 == idle | 0xB020  # bit 14: it is on a sheet


def test_an_unknown_opcode_is_named(wire):
    assert wire.refused("EE", "does not have this command")[:4] in ("8608", "8208")


def test_a_retransmitted_item_is_sold_once(wire, till):
    wire.ok(till.open, till.item("Yerba", "121.00"))
    wire.resend()
    assert till.subtotal_figures(wire.ok(till.subtotal))[0] == D("121.00")


def test_a_restart_keeps_the_day_and_the_last_reply(connect, model, till, tmp_path):
    wire = connect(model, state=tmp_path)
    wire.ok(till.open, till.item("Yerba", "121.00"), till.pay("121.00"))
    closed = wire.send(till.close)
    wire.restart()
    assert wire.resend() == closed
    assert till.close_figures(wire.ok(till.z)) == (1, D("121.00"), D("21.00"))


def test_a_power_cut_cancels_the_open_sale(connect, model, till, tmp_path):
    wire = connect(model, state=tmp_path)
    wire.ok(till.open, till.item("Yerba", "121.00"))
    wire.restart()
    assert (sales(wire)[0].status, sales(wire)[0].number) == ("cancelled", 1)


@pytest.mark.parametrize("setup", ["memory-full", "blocked", "retired"])
def test_a_printer_at_the_end_of_its_life_does_not_sell(connect, model, till, setup):
    assert int(connect(model, setup=setup).refused(till.open)[:4], 16) & 0x8000


def test_training_mode_writes_no_fiscal_record(connect, model, till):
    wire = connect(model, setup="training")
    sell(wire, till)
    wire.ok(till.z)
    assert wire.controller.journal.records() == []


def test_no_line_passes_the_paper(wire, till):
    wire.ok(
        till.open, till.item("X" * 20, "99.99", quantity=9), till.pay("999.99"), till.close, till.x, till.z
    )
    for document in wire.documents:
        assert max(map(len, document.lines)) <= document.columns
