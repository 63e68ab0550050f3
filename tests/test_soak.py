"""`kill -9` at random moments of sales and Z closes. `make soak` runs the long form."""

import contextlib
import itertools
import os
import random
import threading
from collections import Counter
from decimal import Decimal

import pytest

from fiscalemu.emulator.core.journal import Journal
from fiscalemu.fiscal_memory.checks import chain_damage
from support.served import PtyHost, Served
from support.tills import ONE_PER_FAMILY, till_for

KILLS = -(-int(os.environ.get("SOAK_KILLS", "12")) // len(ONE_PER_FAMILY))
PRICE = Decimal("12.10")


class Cashier:
    """Sells as a careful driver does: after a cut, it sends the unanswered frame again."""

    def __init__(self, till, chance):
        self.till, self.chance = till, chance
        self.closed, self.abandoned, self.closes = {}, [], []  # what the host saw answered
        self._work = self._day()
        self.command = next(self._work)

    def answered(self, reply):
        _, fiscal, *fields = reply.split("|")
        self.command = self._work.send(None if int(fiscal, 16) & 0x8000 else "|".join(fields))

    def _day(self):
        names = (f"ART {number}" for number in itertools.count())
        while True:
            assert (yield self.till.open) is not None
            sold = []
            for name in itertools.islice(names, self.chance.randint(1, 4)):
                if (yield self.till.item(name, str(PRICE))) is None:
                    break
                sold.append(name)
            if (reply := (yield self.till.close)) is None:
                self.abandoned.append(sold)  # power-on cancelled it
                continue
            assert self.till.number(reply) not in self.closed
            self.closed[self.till.number(reply)] = sold
            if self.chance.random() < 0.3:
                self.closes.append(self.till.close_figures((yield self.till.z)))


def serve_until_killed(model, state, cashier, sequence, seconds):
    """Returns the sequence number that will repeat the frame in flight."""
    with (
        Served(model, "--state", state) as served,
        PtyHost(served.port, model.startswith("hasar"), sequence) as host,
    ):
        killer = threading.Timer(seconds, served.process.kill)
        killer.start()
        with contextlib.suppress(OSError):
            while True:
                reply = host.send(cashier.command)
                sequence = host.sequence
                cashier.answered(reply)
        killer.join()
    return sequence


@pytest.mark.parametrize("model", ONE_PER_FAMILY)
def test_no_answered_command_is_lost_and_none_runs_twice(model, tmp_path):
    chance, sequence = random.Random(model), 0x20
    cashier = Cashier(till_for(model), chance)
    for _ in range(KILLS):
        sequence = serve_until_killed(model, tmp_path, cashier, sequence, chance.uniform(0, 0.015))
    with (
        Served(model, "--state", tmp_path) as served,
        PtyHost(served.port, model.startswith("hasar"), sequence) as host,
    ):
        closes = len(cashier.closes)
        while len(cashier.closes) == closes:
            cashier.answered(host.send(cashier.command))

    with contextlib.closing(Journal.of_folder(tmp_path)) as journal:
        sales = [document for document in journal.documents() if document.sale]
        assert chain_damage(journal.reader) is None
        assert [(z.number, z.period.sales.total) for z in journal.records("z")] == [
            z[:2] for z in cashier.closes
        ]
    items = {sale.number: [item.description for item in sale.items] for sale in sales}
    assert list(items) == list(range(1, len(sales) + 1))
    assert {sale.number: items[sale.number] for sale in sales if sale.status == "closed"} == cashier.closed
    assert sum(z[1] for z in cashier.closes) == PRICE * sum(map(len, cashier.closed.values()))
    cancelled = Counter(name for sale in sales if sale.status == "cancelled" for name in items[sale.number])
    assert all(cancelled[name] == 1 for sold in cashier.abandoned for name in sold)
