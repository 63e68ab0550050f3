"""A day that format 1 left open has unrounded sums. Its documents are still there, to be added again."""

from collections import Counter

from msgspec import structs

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.journal import Journal, Search
from fiscalemu.emulator.fiscal.period import Period


def recount(period: Period, journal: Journal) -> None:
    """It stays as it is if it needs nothing, or if the journal's documents do not make its totals."""
    if all(tally.whole or not tally.by_rate for tally in (period.sales, period.credits)):
        return
    counted = Period()
    for document in reversed(_documents_of(period, journal)):
        if document.sale and _is_fiscal(document):
            counted.tally_for(document.sale).add(document.sale)
    if (counted.sales.total, counted.credits.total) == (period.sales.total, period.credits.total):
        period.sales, period.credits = counted.sales, counted.credits


def _documents_of(period: Period, journal: Journal) -> list[Document]:
    """Newest first, without their paper."""
    wanted, found = Counter(period.issued), []
    for document in journal.candidates(Search(), newest=True):
        if not wanted.total():
            break
        if document.status == "closed" and wanted[document.series]:
            wanted[document.series] -= 1
            found.append(structs.replace(document, paper=[], items=[]))
    return found


def _is_fiscal(document: Document) -> bool:
    return document.kind not in ("dnfh", "non-fiscal") and document.letter not in ("X", "R")
