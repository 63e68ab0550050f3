"""The documents of closed days, and their sums, as the tax reports and accumulator queries give them."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal

from msgspec import Struct, field

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.firmware.shared.rg3561.printer import Regulated
from fiscalemu.emulator.firmware.shared.rg3561.tables import EXEMPT, UNTAXED
from fiscalemu.emulator.fiscal.money import ZERO, Amounts, rounded
from fiscalemu.emulator.fiscal.period import Period, Tally
from fiscalemu.emulator.fiscal.sale import Item


class Run(Struct):
    """Documents of one code that follow one another."""

    series: str
    first: int
    since: datetime
    last: int
    until: datetime
    issued: int = 0
    cancelled: int = 0
    credit: bool = False
    tally: Tally = field(default_factory=Tally)
    discounts: Decimal = ZERO


def is_discount(item: Item) -> bool:
    """It or its undoing."""
    return item.kind == "discount" or item.details.get("operation") == "bonus"


def documents_of(printer: Regulated, z: int, day: Period) -> list[Document]:
    """The last ones that the day counts: any before them are from training mode, or were lost to a MAC."""
    wanted, found = Counter(day.issued) + Counter(day.cancelled), []
    for document in printer.journal.each_document(day=z) if wanted else ():
        printer.effects.busy()
        if document.series in wanted:
            found.append(document)
    kept = []
    for document in reversed(found):
        if wanted[document.series]:
            wanted[document.series] -= 1
            kept.append(document)
    return kept[::-1]


def add_to_runs(runs: dict[str, Run], documents: Iterable[Document]) -> dict[str, Run]:
    """By series, in the order in which they first came."""
    for document in documents:
        number, at = document.number or 0, document.issued_at
        run = runs.setdefault(document.series, Run(document.series, number, at, number, at))
        run.last, run.until, run.credit = number, at, document.kind == "credit-note"
        if document.status == "cancelled":
            run.cancelled += 1
            continue
        run.issued += 1
        if document.sale:
            run.tally.add(document.sale)
            run.discounts += sum((rounded(item.total) for item in document.items if is_discount(item)), ZERO)
    return runs


def nets(tally: Tally) -> tuple[Decimal, Decimal, Decimal]:
    """Taxed, untaxed and exempt."""
    untaxed, exempt = (rounded(tally.by_rate.get(rate, Amounts()).net) for rate in (UNTAXED, EXEMPT))
    return tally.amounts.net - untaxed - exempt, untaxed, exempt
