"""A printed document, as users see it."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal

from msgspec import Struct

from fiscalemu.emulator.core.memory import Kind, Station
from fiscalemu.emulator.fiscal.money import money, rounded
from fiscalemu.emulator.fiscal.precision import with_own_decimals
from fiscalemu.emulator.fiscal.sale import Item, Payment, Sale
from fiscalemu.render.lines import Cut, Line, Mechanism
from fiscalemu.render.text import folded, on_audit_tape, text_lines

if TYPE_CHECKING:
    from PIL.Image import Image

Status = Literal["open", "closed", "cancelled"]
_NO_MONEY = Decimal("0.00")


class Document(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """`id` counts documents in print order; `number` is the one on the paper, within its `series`."""

    id: int
    kind: Kind
    status: Status
    issued_at: datetime
    series: str = ""
    letter: str | None = None
    number: int | None = None
    day: int  # the number of the Z that closes its day
    details: dict[str, str] = {}
    filing: dict[str, str] = {}  # what only the tax reports need
    sale: Sale | None = None
    items: list[Item] = []
    station: Station = "receipt"
    mechanism: Mechanism
    columns: int
    paper: list[Line] = []

    def __repr__(self) -> str:
        words = [
            self.kind,
            self.letter,
            self.number,
            self.status,
            f"total {self.total}" if self.sale else None,
        ]
        return f"<Document {self.id}: {' '.join(str(word) for word in words if word)}>"

    @property
    @with_own_decimals
    def total(self) -> Decimal:
        """Zero unless it is a sale or a credit. A cancelled one shows what it had reached."""
        return self.sale.total if self.sale else _NO_MONEY

    @property
    @with_own_decimals
    def vat(self) -> Decimal:
        return rounded(self.sale.amounts.vat) if self.sale else _NO_MONEY

    @property
    def payments(self) -> list[Payment]:
        return self.sale.payments if self.sale else []

    def says(self, text: str) -> bool:
        """Whether a line has it. Case, accents and spaces are ignored, so `TOTAL` finds `T O T A L`."""
        if not (wanted := folded(text)):
            raise ValueError("Every paper says nothing: give a text to look for.")
        return any(wanted in folded(line) for line in self.lines)

    @property
    def lines(self) -> list[str]:
        return text_lines(self.paper, self.columns)

    @property
    def text(self) -> str:
        return "".join(f"{line}\n" for line in self.lines)

    @property
    def audit_lines(self) -> list[str]:
        """What it left on the audit tape."""
        return text_lines(on_audit_tape(self.paper, copied=self.station == "receipt"), self.columns)

    @property
    def pages(self) -> int:
        """How many images it takes."""
        from fiscalemu.render.image import page_count

        return page_count(self._drawn, self.columns, self.mechanism)

    def image(self, page: int = 1) -> "Image":
        """An RGB image of a page. Pages count from 1, and one that does not exist is a `ValueError`."""
        from fiscalemu.render.image import draw_page

        return draw_page(self._drawn, self.columns, self.mechanism, page)

    def png(self, page: int = 1) -> bytes:
        """`image`, as the bytes of a PNG file."""
        from fiscalemu.render.image import page_png

        return page_png(self._drawn, self.columns, self.mechanism, page)

    def each_png(self) -> Iterator[bytes]:
        """Every page, with one in memory at a time."""
        from fiscalemu.render.image import each_png

        return each_png(self._drawn, self.columns, self.mechanism)

    @property
    def _drawn(self) -> list[Line]:
        """A slip has an edge of its own, where a roll needs a cut."""
        return [*self.paper, Cut("sheet")] if self.station == "slip" else self.paper

    @with_own_decimals
    def to_json(self) -> dict[str, Any]:
        sale = self.sale or Sale()
        return {
            "id": self.id,
            "kind": self.kind,
            "letter": self.letter,
            "number": self.number,
            "status": self.status,
            "issued_at": self.issued_at.isoformat(),
            "station": self.station,
            "total": money(self.total),
            "net": money(sale.amounts.net),
            "vat": money(self.vat),
            "other_taxes": money(sale.amounts.internal_tax + sale.amounts.vat_surcharge + sale.perceived),
            "vat_by_rate": {rate: money(amounts.vat) for rate, amounts in sale.by_rate.items()},
            "items": [_item_json(item) for item in self.items],
            "payments": [
                {"description": paid.description, "amount": money(paid.amount)} for paid in sale.payments
            ],
            "details": {key: value for key, value in self.details.items() if not key.startswith("_")},
            "lines": self.lines,
        }


def _item_json(item: Item) -> dict[str, Any]:
    return {
        "kind": item.kind,
        "description": item.description,
        "quantity": f"{item.quantity:f}",
        "unit_price": f"{item.unit_price:f}",
        "rate": item.rate,
        "total": money(item.total),
        "vat": money(item.amounts.vat),
    }
