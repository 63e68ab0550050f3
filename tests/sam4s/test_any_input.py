"""Seeded runs of plausible and spoiled commands."""

import random

import pytest

from support.sam4s import BENEFICIARY, CARRIER, DRIVER, MODEL, RECEIVER, REGISTRY, invoice, item
from support.spoiling import checked_totals, send_spoiled

IDLE = [
    "40",
    "40",
    "40||N",
    invoice(),
    invoice(),
    invoice("N"),
    invoice("D", "F"),
    invoice("R", "M"),
    "48|||I",
    RECEIVER,
    BENEFICIARY,
    CARRIER,
    DRIVER,
    "80|91",
    "80|902",
    "80|903",
    "80|911|fa",
    "93|1|81|1|1",
    "4F|01|Visa|1|Ana|261231|1|2|3|4|Compra|100",
    "39|x|P",
    "39|Z",
    "3B|1|9|D",
    "3C|1",
    "58|240301|110000",
    "5D|11|\xe1123\xe0",
    "5D|50|\xf4Ancha",
    f"69|{REGISTRY}|I|3|901|150630|1050|0|0",
    "2A|A",
    "2C|11",
    "2D",
    "2E",
    "8A",
    "8C|1|9",
    "8D|3",
    "21|10.0.0.5",
    "27|261|x",
    "24|83|1",
]
OPEN = [
    "41|x",
    "43|P",
    "45",
    "65",
    "49|x|1",
    "4A",
    "50|2",
    "2A|D",
    "66|x|07|100|1000",
    "44|||C",
    *(f"{opcode}|x|100|{operation}|08" for opcode in (44, 64) for operation in "TtDR"),
    *(item(rate=rate, operation=operation) for rate in ("2100", "E") for operation in "MMMmRrSs"),
    item(more="|0|0.1|1.0|A1|7790396006252|1|6|B"),
    "62|Yerba|1000|100|1050|M||0.9|a|b|c||0.5|||||||7|1|T",
]
SPOILS = [
    "",
    " ",
    "0",
    "1",
    "-1",
    ".",
    "0.001",
    "0.00000000000001",
    "99.99",
    "999999.999",
    "999999999.99",
    "9999999999.99",
    "9" * 40,
    "\x7f",
    "\xf4" + "W" * 90,
    "\xf1",
    "\xe3\xe0",
]


@pytest.mark.parametrize("seed", range(2))
def test_nothing_breaks_the_emulator_or_its_books(connect, seed):
    chance, wire, is_open = random.Random(seed), connect(MODEL), False
    for _ in range(1500):
        is_open = bool(send_spoiled(wire, chance, OPEN if is_open else IDLE, SPOILS) & 0x2000)
        if chance.random() < 0.005:
            wire.controller.power_cycle()
    assert min(checked_totals(wire)) >= 0
    assert {document.columns for document in wire.documents} == {40}
    wire.ok("8C|1|999")
