"""A Z is the sum of its documents as they were printed, and an audit of its Zs."""

import random
from decimal import ROUND_HALF_UP
from decimal import Decimal as D

import pytest

from fiscalemu.emulator.core.recount import recount
from fiscalemu.emulator.fiscal.period import Tally
from fiscalemu.emulator.transcripts.notation import parse_either
from support.tills import MODELS, till_for

RATES = ("21.00", "10.50", "27.00")
AUDITS = {"hasar_2g": "ReportarZetasPorNumeroZeta|ZetaInicial=1|ZetaFinal=3"}


def cents(amount):
    return amount.quantize(D("0.01"), ROUND_HALF_UP)


def sell(wire, till, chance):
    """Returns the total and the VAT that the ticket must print."""
    lines = [(D(chance.randint(1, 9999)) / 100, chance.choice(RATES)) for _ in range(chance.randint(1, 4))]
    wire.ok(till.open, *(till.item("Pan", f"{price:.2f}", rate=rate) for price, rate in lines), till.close)
    vats = [price * D(rate) / (100 + D(rate)) for price, rate in lines]
    by_line = wire.controller.profile.family in ("hasar_2g", "sam4s")
    return sum(price for price, _ in lines), cents(sum(map(cents, vats) if by_line else vats))


def sums(figures):
    return tuple(map(sum, zip(*figures, strict=True)))


@pytest.mark.parametrize("model", MODELS)
def test_random_days_add_up(connect, model):
    wire, till, chance, days = connect(model), till_for(model), random.Random(model), []
    for _ in range(3):
        days.append(sums([sell(wire, till, chance) for _ in range(12)]))
        assert till.close_figures(wire.ok(till.x))[1:] == days[-1]
        assert till.close_figures(wire.ok(till.z))[1:] == days[-1]
    family = wire.controller.profile.family
    assert wire.controller.run_by_hand(parse_either(AUDITS.get(family, "3B|1|3|D"))).accepted
    if family == "hasar":  # from the 715F on, its audits are in whole pesos
        step = 1 if any(name in model for name in ("715f", "pr5f", "441f")) else D("0.01")
        shown = [[str(each.quantize(step, ROUND_HALF_UP)) for each in day] for day in days]
        assert [wire.ok(f"3C|{z}|Z").split("|")[4:6] for z in (1, 2, 3)] == shown
    else:
        paper = wire.documents[-1].text.replace(",", ".")
        assert all(str(figure) in paper for figure in sums(days))


def test_a_day_with_the_unrounded_sums_of_format_1_is_counted_again(connect):
    wire, till = connect("hasar-715f"), till_for("hasar-715f")
    wire.ok(*[till.open, till.item("Pan", "1.00"), till.close] * 3)
    day, (first, second, third) = wire.controller.journal.memory().day, wire.documents
    day.sales = Tally(D("3.00"), {"21.00": first.sale.amounts + second.sale.amounts + third.sale.amounts})
    assert day.sales.amounts.vat == D("0.52")
    recount(day, wire.controller.journal)
    assert day.sales.amounts.vat == D("0.51")
