"""What must hold after any sequence of commands and restarts, on each brand."""

import os
import tempfile
from collections import defaultdict
from decimal import Decimal
from pathlib import Path

import msgspec
import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test
from msgspec.structs import astuple

from fiscalemu.emulator.fiscal.money import Amounts
from support.repertoire import repertoire
from support.tills import ONE_PER_FAMILY, till_for
from support.wire import Wire

EXAMPLES = int(os.environ.get("PROPERTY_EXAMPLES", "15"))
ODD_FIELDS = [
    "",
    " ",
    "0",
    "1",
    "-1.0",
    "0.01",
    "999999.99",
    "999999999",
    "**.**",
    "m",
    "\x7f",
    "\xf4" + "W" * 19,
    "x" * 90,
]
FISCAL_KINDS = ("ticket", "invoice", "debit-note", "credit-note")
CENT = Decimal("0.01")


def machine_for(model):
    usual, rest = repertoire(model)
    till = till_for(model)

    class Day(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.folder = tempfile.TemporaryDirectory()
            self.wire = Wire(model, state=Path(self.folder.name))

        def teardown(self):
            self.wire.close()
            self.folder.cleanup()

        def everything(self):
            journal = self.wire.controller.journal
            memory = msgspec.json.decode(journal.reader.working().body)
            memory.pop("handover", None)  # a Hasar forgets at any command what it could have reprinted
            memory.pop("last_error", None)
            return memory, journal.open_document(), journal.reader.last_id("documents"), journal.records()

        def send(self, command):
            before = self.everything()
            self.wire.send(command)
            if not self.wire.exchange.accepted:
                assert self.wire.exchange.reason
                assert self.everything() == before

        @rule(commands=st.lists(st.sampled_from(usual + rest), min_size=1, max_size=4))
        def commands(self, commands):
            for command in commands:
                self.send(command)

        @rule(
            invoice=st.booleans(),
            middle=st.lists(st.sampled_from(usual + rest), max_size=5),
            closes=st.booleans(),
        )
        def sale(self, invoice, middle, closes):
            start = [*till.open_invoice_a, till.invoice_item("Caja", "7.77")] if invoice else [till.open]
            end = [till.close_invoice if invoice else till.close] * closes
            self.commands([*start, till.item("Yerba", "0.83", 7), *middle, *end])

        @rule()
        def z(self):
            self.send(till.z)

        @rule(command=st.sampled_from(usual + rest), place=st.integers(1, 9), odd=st.sampled_from(ODD_FIELDS))
        def odd_command(self, command, place, odd):
            fields = command.split("|")
            fields[min(place, len(fields)) : place + 1] = [odd]
            self.send("|".join(fields))

        @rule()
        def restart(self):
            journal = self.wire.controller.journal
            before, was_open, documents = journal.memory(), journal.open_document(), journal.documents()
            records = journal.records()
            self.wire.restart(clock=self.wire.controller.now)
            journal = self.wire.controller.journal
            after, printed = journal.memory(), journal.documents()
            assert self.wire.controller.damage is None
            assert (journal.records(), printed[: len(documents)]) == (records, documents)
            assert (after.day.sales, after.day.credits, after.headers) == (
                before.day.sales,
                before.day.credits,
                before.headers,
            )
            if was_open:
                cut = printed[len(documents)]
                assert (cut.status, cut.kind, cut.items) == ("cancelled", was_open.kind, was_open.items)
            else:
                assert (after.numbers, after.day, after.document, printed) == (
                    before.numbers,
                    before.day,
                    None,
                    documents,
                )

        @invariant()
        def the_books_agree(self):
            documents = self.wire.documents
            numbers, days = defaultdict(list), defaultdict(list)
            for document in documents:
                assert max(map(len, document.lines), default=0) <= document.columns
                if document.number:
                    first = int(document.details.get("first_number", document.number))
                    daily = model.startswith("epson") and document.series == "dnfh"  # a Z restarts these
                    numbers[document.series, daily and document.day] += range(first, document.number + 1)
                if document.kind in FISCAL_KINDS and document.status == "closed":
                    check_sums(document)
                    days[document.day, document.sale.credit].append(document)
            for given in numbers.values():
                assert given == list(range(1, len(given) + 1))
            for z in self.wire.controller.journal.records("z"):
                for credit, tally in enumerate((z.period.sales, z.period.credits)):
                    assert tally.total == sum(document.total for document in days[z.number, credit])
                    assert tally.amounts.vat == sum(each.vat for each in days[z.number, credit])

        @invariant()
        def a_z_is_the_sum_of_its_documents_in_every_figure(self):
            sums = defaultdict(lambda: defaultdict(Amounts))
            for document in self.wire.documents:
                if document.kind in FISCAL_KINDS and document.status == "closed":
                    for rate, amounts in document.sale.by_rate.items():
                        sums[document.day, document.sale.credit][rate] += amounts.in_cents()
            for z in self.wire.controller.journal.records("z"):
                for credit, tally in enumerate((z.period.sales, z.period.credits)):
                    assert tally.by_rate == sums[z.number, credit]
                    figures = [each for held in tally.by_rate.values() for each in astuple(held)]
                    assert figures == [each.quantize(CENT) for each in figures]

    return Day


def check_sums(document):
    shown, sale = document.to_json(), document.sale
    assert abs(sum(Decimal(shown[part]) for part in ("net", "vat", "other_taxes")) - document.total) <= CENT
    assert (
        abs(sum(amounts.total for amounts in sale.by_rate.values()) + sale.perceived - document.total)
        <= CENT / 2
    )
    assert document.total >= 0


@pytest.mark.parametrize("model", [*ONE_PER_FAMILY, "hasar-615f", "hasar-441f-2.01", "epson-lx-300f"])
def test_any_day(model):
    options = settings(
        max_examples=EXAMPLES,
        stateful_step_count=20,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],
    )
    run_state_machine_as_test(machine_for(model), settings=options)
