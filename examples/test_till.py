from decimal import Decimal

import pytest
from till import PrinterError, Till

YERBA, BREAD = ("Yerba", 2, "60.50"), ("Pan", 1, "24.20")


@pytest.fixture
def till(fiscal_printer):
    with Till(fiscal_printer.port) as till:
        yield till


def test_a_sale_is_printed(till, fiscal_printer):
    assert till.sell(YERBA, BREAD) == 1
    (ticket,) = fiscal_printer.documents
    assert (ticket.total, ticket.vat) == (Decimal("145.20"), Decimal("25.20"))
    assert "Yerba" in ticket.text
    assert not fiscal_printer.problems
    assert not fiscal_printer.warnings


def test_the_reply_to_close_was_lost_and_the_sale_is_not_charged_twice(till, fiscal_printer):
    with fiscal_printer.fault("drop_reply", opcode="45") as fault:
        assert till.sell(YERBA) == 1
    assert fault.struck == 1
    assert len(fiscal_printer.documents) == 1
    assert fiscal_printer.totals.sales == Decimal("121.00")


@pytest.mark.parametrize("kind", ["drop_request", "nak", "corrupt_reply"])
def test_a_noisy_line_neither_loses_nor_repeats_an_item(till, fiscal_printer, kind):
    fiscal_printer.fault(kind, opcode="42", times=2)
    till.sell(YERBA, BREAD)
    assert [item.description for item in fiscal_printer.documents[-1].items] == ["Yerba", "Pan"]


def test_no_sale_starts_without_paper(till, fiscal_printer):
    with fiscal_printer.set_conditions(paper_out=True), pytest.raises(PrinterError, match="Load paper"):
        till.sell(YERBA)
    assert till.sell(YERBA) == 1


def test_the_sale_goes_on_once_paper_is_loaded(till, fiscal_printer):
    paper_ends = fiscal_printer.fault("paper_out_after", opcode="42")
    till.on_paper_out = lambda: fiscal_printer.set_conditions(paper_out=False)
    till.sell(YERBA, BREAD)
    assert paper_ends.struck
    assert fiscal_printer.totals.sales == Decimal("145.20")


def test_a_power_cut_moves_the_sale_to_the_next_number(till, fiscal_printer):
    fiscal_printer.fault("power_cut", opcode="44", when="before")
    assert till.sell(YERBA) == 2
    assert [ticket.status for ticket in fiscal_printer.documents] == ["cancelled", "closed"]
    assert fiscal_printer.totals.sales == Decimal("121.00")


def test_a_ticket_left_open_by_a_crash_is_cancelled(till, fiscal_printer):
    fiscal_printer.send("40|T|T", "42|Olvidado|1.0|10.00|21.00|M|0.0|0|T")
    assert till.sell(BREAD) == 2
    assert fiscal_printer.totals.sales == Decimal("24.20")


@pytest.mark.fiscal_printer(config={"limits": {"final_consumer": "100.00"}})
def test_a_sale_over_the_limit_is_cancelled(till, fiscal_printer):
    with pytest.raises(PrinterError, match="rejected"):
        till.sell(YERBA)
    assert "limit" in fiscal_printer.rejections[0].reason
    assert fiscal_printer.documents[-1].status == "cancelled"


def test_the_day_reaches_fiscal_memory(till, fiscal_printer):
    till.sell(YERBA)
    assert till.close_day() == 1
    assert fiscal_printer.closed_days[1].vat == Decimal("21.00")
    assert fiscal_printer.totals.sales == 0
