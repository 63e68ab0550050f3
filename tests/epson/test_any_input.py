"""Seeded runs of plausible and spoiled commands."""

import random

import pytest

from fiscalemu.models import all_profiles
from support.epson import ON_SLIP, PHARMACY, VOUCHER, factura, invoice, item, line
from support.spoiling import checked_totals, send_spoiled

COMMANDS = [
    "2A|N",
    "2A|P",
    "2A|D",
    "39|X|P",
    "39|Z",
    "3B|1|9|D",
    "3A|240101|241231|T",
    "40|G",
    "41|x",
    "43|P|x",
    "45",
    "48|U|O",
    "49|x",
    "4A",
    "4B",
    "50|2",
    "53|70",
    "58|240302|100000",
    "5A|P|P|S|U|10|88",
    "5B|P|P|S",
    "5D|11|\xe1123\xe0",
    "5D|50|\xf4Ancha",
    "63|P|x",
    "65|T|A|",
    "65|F|A|x",
    "65|F|B|x",
    "66|x|O|100",
    "6A|41",
    "6C|M|S|S|S|S",
    *ON_SLIP,
    VOUCHER,
    PHARMACY,
    invoice(buyer="R"),
    factura(copies=2),
    factura("B", "F", output="S"),
    *(f"{opcode}|x|100|{qualifier}" for opcode in (44, 64) for qualifier in "TtDRC"),
    *(sell(sign=sign, adjust=rate) for sell in (item, line) for sign in "MMMmRr" for rate in (0, 15000000)),
    item(more="|100000000"),
    line(more="|a|b|c|1050|100000000"),
]
SPOILS = [
    "",
    "0",
    "1",
    "99999999",
    "999999999",
    "9" * 17,
    "\x7f",
    "\xf4" + "W" * 90,
    "\xf1",
    "\xe3\xe0",
    "-1",
    "1.5",
]


@pytest.mark.parametrize("model", [profile.id for profile in all_profiles() if profile.brand == "epson"])
def test_nothing_breaks_the_emulator_or_its_books(connect, model):
    chance, wire = random.Random(model), connect(model)
    for _ in range(1200):
        send_spoiled(wire, chance, COMMANDS, SPOILS)
    assert min(checked_totals(wire)) > 0
