from decimal import Decimal

import pytest
from careless_till import CarelessTill
from till import Till


def sale_on(till_type):
    def sell(printer):
        with till_type(printer.port, timeout=0.2) as till:
            till.sell(("Yerba", 2, "60.50"), ("Pan", 1, "24.20"))

    return sell


@pytest.mark.parametrize("till_type", [Till, CarelessTill])
def test_an_ordinary_test_finds_nothing_wrong_with_either(fiscal_printer, till_type):
    sale_on(till_type)(fiscal_printer)
    assert fiscal_printer.totals.sales == Decimal("145.20")
    assert not fiscal_printer.problems


def test_a_sweep_finds_the_three_bugs(fiscal_sweep):
    found = fiscal_sweep(sale_on(CarelessTill), kinds=["drop_reply", "nak"], jobs=4, check=False)
    assert {(trial.kind, trial.command, trial.verdict) for trial in found.failures} == {
        ("drop_reply", "CloseFiscalReceipt", "unnoticed"),
        ("drop_reply", "PrintLineItem", "overcharged"),
        ("nak", "PrintLineItem", "lost"),
    }


def test_the_mended_till_survives_every_fault_at_every_command(fiscal_sweep):
    fiscal_sweep(sale_on(Till), seconds=0.3, jobs=8)
