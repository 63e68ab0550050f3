"""Judging a trial by the program's exit and the printer's closed documents."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from fiscalemu.emulator.core.document import Document

Verdict = Literal["ok", "reported", "overcharged", "lost", "unnoticed", "hung", "not_struck", "unrepeatable"]
PASSES: tuple[Verdict, ...] = ("ok", "reported")
MEANINGS: dict[Verdict, str] = {
    "ok": "it succeeded, and the books are the clean run's",
    "reported": "it failed, and the printer closed nothing that it should not have",
    "overcharged": "the printer closed a document or an item too many",
    "lost": "the books lack something that the program takes for sold",
    "unnoticed": "it failed although all was closed, so the sale will be rung again",
    "hung": "it passed the timeout",
    "not_struck": "the fault never struck, so this proves nothing",
    "unrepeatable": "the program does not do the same in each run, so this proves nothing",
}
_ITEMS_SHOWN = 6


class Sold(NamedTuple):
    description: str
    quantity: Decimal
    total: Decimal


class Entry(NamedTuple):
    """A closed document, without what may differ between two good runs: its number, time and payments."""

    kind: str
    letter: str | None
    items: tuple[Sold, ...]
    total: Decimal

    def __str__(self) -> str:
        title = f"{self.kind} {self.letter}" if self.letter else self.kind
        items = [f"{each.quantity.normalize():f} x {each.description} {each.total}" for each in self.items]
        shown = items if len(items) <= _ITEMS_SHOWN else [*items[: _ITEMS_SHOWN - 1], f"{len(items)} in all"]
        return f"{title} of {self.total} ({', '.join(shown)})" if items else title


def books_of(documents: Iterable[Document]) -> list[Entry]:
    """Notices are the printer's own, as after a power cut."""
    return [
        Entry(
            each.kind,
            each.letter,
            tuple(Sold(item.description, item.quantity, item.total) for item in each.items),
            each.total,
        )
        for each in documents
        if each.status == "closed" and each.kind != "notice"
    ]


def judge(clean: Sequence[Entry], books: Sequence[Entry], succeeded: bool) -> Verdict:
    if books == clean or _unordered(books) == _unordered(clean):
        return "ok" if succeeded else "unnoticed" if clean else "reported"
    if _has_more(books, clean):
        return "overcharged"
    return "reported" if not succeeded and books == clean[: len(books)] else "lost"


def _unordered(books: Sequence[Entry]) -> Counter[Entry]:
    return Counter(entry._replace(items=tuple(sorted(entry.items))) for entry in books)


def _has_more(books: Sequence[Entry], clean: Sequence[Entry]) -> bool:
    def parts(entries: Sequence[Entry]) -> Counter[object]:
        return Counter(part for each in entries for part in ((each.kind, each.letter), *each.items))

    def total(entries: Sequence[Entry]) -> Decimal:
        return sum((each.total for each in entries), Decimal(0))

    # With the same items, a greater total is a tax that was added twice.
    return bool(parts(books) - parts(clean)) or (parts(books) == parts(clean) and total(books) > total(clean))
