"""State folders of every released format open whole. Never regenerate a fixture: add the next format's.

Each is the dump of a printer that sold a ticket of 121.00 and an invoice A of 126.00 with a perception,
closed its day, sold a ticket of 110.50, and stopped with a third open. Beside it are its documents as JSON,
and from format 2 on, its `printer.pending`.
"""

import json
import shutil
import sqlite3
from contextlib import closing
from decimal import Decimal as D
from pathlib import Path

import pytest

from fiscalemu.fiscal_memory.schema import FILE_NAME, FORMAT
from support.tills import till_for

FIXTURES = Path(__file__).with_name("fixtures")


def test_the_present_format_has_a_fixture_of_each_brand():
    brands = {dump.name.partition("-")[0] for dump in FIXTURES.glob(f"format-{FORMAT}/*.sql")}
    assert brands == {"hasar", "epson", "sam4s"}


@pytest.mark.parametrize(
    "dump", sorted(FIXTURES.glob("*/*.sql")), ids=lambda dump: f"{dump.parent.name}/{dump.stem}"
)
def test_a_stored_printer_opens_and_goes_on(connect, tmp_path, dump):
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as database:
        database.executescript(dump.read_text())
    if (pending := dump.with_suffix(".pending")).exists():
        shutil.copy(pending, tmp_path / "printer.pending")
    wire, till = connect(dump.stem, state=tmp_path), till_for(dump.stem)
    assert wire.controller.damage is None

    stored, documents = json.loads(dump.with_suffix(".json").read_text("utf-8")), wire.documents
    for then, now in zip(stored, documents[: len(stored)], strict=True):
        assert then.items() <= now.to_json().items()
    cut = documents[len(stored)]
    assert (cut.status, cut.number, [item.description for item in cut.items]) == ("cancelled", 3, ["Sal"])
    (z,) = wire.controller.journal.records("z")
    assert (z.period.sales.total, z.period.sales.perceived) == (D("247.00"), D("5.00"))
    assert wire.controller.journal.exchanges()[0].fields[2 if "-pt-" in dump.stem else 1].endswith("Kiosco")

    if wire.controller.journal.open_document():
        wire.ok(till.cancel)
    assert till.close_figures(wire.ok(till.z)) == (2, D("110.50"), D("10.50"))
    assert (
        till.number(wire.ok(*till.open_invoice_a, till.invoice_item("Caja", "1.00"), till.close_invoice)) == 2
    )
    assert "K i o s c o" in wire.documents[-1].text
