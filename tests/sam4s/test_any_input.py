"""Seeded runs of plausible and spoiled commands."""

import random

import pytest

from support.sam4s import BENEFICIARY, CARRIER, DRIVER, MODEL, RECEIVER, REGISTRY, invoice, item

IDLE = [
    "40", "40", "40||N", invoice(), invoice(), invoice("N"), invoice("D", "F"), invoice("R", "M"), "48|||I",
    RECEIVER, BENEFICIARY, CARRIER, DRIVER, "80|91", "80|902", "80|903", "80|911|fa", "93|1|81|1|1",
    "4F|01|Visa|1|Ana|261231|1|2|3|4|Compra|100", "39|x|P", "39|Z", "3B|1|9|D", "3C|1", "58|240301|110000",
    "5D|11|\xe1123\xe0", "5D|50|\xf4Ancha", f"69|{REGISTRY}|I|3|901|150630|1050|0|0", "2A|A", "2C|11", "2D",
    "2E", "8A", "8C|1|9", "8D|3", "21|10.0.0.5", "27|261|x", "24|83|1",
]  # fmt: skip
OPEN = [
    "41|x", "43|P", "45", "65", "49|x|1", "4A", "50|2", "2A|D", "66|x|07|100|1000", "44|||C",
    *(f"{opcode}|x|100|{operation}|08" for opcode in (44, 64) for operation in "TtDR"),
    *(item(rate=rate, operation=operation) for rate in ("2100", "E") for operation in "MMMmRrSs"),
    item(more="|0|0.1|1.0|A1|7790396006252|1|6|B"), "62|Yerba|1000|100|1050|M||0.9|a|b|c||0.5|||||||7|1|T",
]  # fmt: skip
SPOILS = [
    "", " ", "0", "1", "-1", ".", "0.001", "0.00000000000001", "99.99", "999999.999", "999999999.99",
    "9999999999.99", "9" * 40, "\x7f", "\xf4" + "W" * 90, "\xf1", "\xe3\xe0",
]  # fmt: skip


def run(wire, seed, count):
    chance, is_open = random.Random(seed), False
    for _ in range(count):
        fields = chance.choice(OPEN if is_open else IDLE).split("|")
        while len(fields) > 1 and chance.random() < 0.3:
            fields[chance.randrange(1, len(fields))] = chance.choice(SPOILS)
        word = int(wire.send("|".join(fields))[5:9], 16)  # fails on an emulator fault
        assert wire.exchange.accepted == (word < 0x8000)
        is_open = bool(word & 0x2000)
        if chance.random() < 0.005:
            wire.controller.power_cycle()
    wire.controller.power_cycle()
    wire.ok("39|Z", "8C|1|999")


@pytest.mark.parametrize("seed", range(2))
def test_nothing_breaks_the_emulator_or_its_books(connect, seed):
    wire = connect(MODEL)
    run(wire, seed, 1500)
    closed = [
        each for each in wire.documents if each.sale and each.status == "closed" and each.kind != "dnfh"
    ]
    days = [record.period for record in wire.controller.journal.records("z")]
    assert min(each.total for each in closed) >= 0
    assert sum(each.total for each in closed) == sum(day.sales.total + day.credits.total for day in days) > 0
    assert all(len(row) <= 40 for document in wire.documents for row in document.lines)
