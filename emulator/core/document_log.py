"""The parts of the open document that grow. They are only appended to, so a command's cost stays flat."""

from collections.abc import Iterable
from decimal import Decimal

from msgspec import json

from fiscalemu.emulator.core.document import Document, Status
from fiscalemu.emulator.core.memory import OpenDocument
from fiscalemu.emulator.fiscal.money import ZERO
from fiscalemu.emulator.fiscal.sale import Item
from fiscalemu.render.lines import Line, Mechanism

_decode = json.Decoder(tuple[list[Line], list[Item]]).decode


class DocumentLog:
    def __init__(self, stored: Iterable[bytes] = ()) -> None:
        self.lines: list[Line] = []
        self.items: list[Item] = []
        self._sold: dict[str, tuple[Decimal, Decimal]] = {}
        self._summed_items = 0
        for lines, items in map(_decode, stored):
            self.lines += lines
            self.items += items
        self.keep()
        self.mark_stored()

    def sold(self, key: str) -> tuple[Decimal, Decimal]:
        """The quantity and total of the items with that key, less returns, before this command."""
        for item in self.items[self._summed_items : self._kept_items]:  # only a return asks
            if item.key:
                quantity, total = self._sold.get(item.key, (ZERO, ZERO))
                self._sold[item.key] = quantity + item.quantity, total + item.amounts.total
        self._summed_items = self._kept_items
        return self._sold.get(key, (ZERO, ZERO))

    def unstored(self, *, only_kept: bool = False) -> bytes | None:
        """What the store lacks. `only_kept` leaves out what the running command has appended."""
        lines = self.lines[self._stored_lines : self._kept_lines if only_kept else None]
        items = self.items[self._stored_items : self._kept_items if only_kept else None]
        return json.encode((lines, items)) if lines or items else None

    def keep(self) -> None:
        self._kept_lines, self._kept_items = len(self.lines), len(self.items)

    def mark_stored(self) -> None:
        """All that was kept."""
        self._stored_lines, self._stored_items = self._kept_lines, self._kept_items

    def undo(self) -> None:
        del self.lines[self._kept_lines :], self.items[self._kept_items :]

    def as_document(
        self, head: OpenDocument, id: int, status: Status, day: int, mechanism: Mechanism
    ) -> Document:
        return Document(
            id=id,
            kind=head.kind,
            status=status,
            issued_at=head.opened_at,
            series=head.series,
            letter=head.letter,
            number=head.number,
            day=day,
            details=head.details,
            filing=head.filing,
            sale=head.sale,
            items=self.items,
            station=head.station,
            mechanism=mechanism,
            columns=head.columns,
            paper=self.lines,
        )
