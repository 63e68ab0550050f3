"""What follows from a SAM4S's memories: its fiscal data, and the open document's standing."""

from datetime import date
from decimal import Decimal

from fiscalemu.emulator.firmware.sam4s.memory import Draft, Sam4sMemory
from fiscalemu.emulator.firmware.sam4s.tables import ADDRESS, TRADE_NAME
from fiscalemu.emulator.firmware.shared.markup import barcode_in, without_styles
from fiscalemu.emulator.firmware.shared.rg3561.printer import RegulatedPrinter
from fiscalemu.models.sam4s import Sam4sProfile


class Sam4sPrinter(RegulatedPrinter[Sam4sProfile, Sam4sMemory]):
    code_digits, sorts_by_code = 3, True

    @property
    def draft(self) -> Draft:
        assert self.memory.draft is not None, "no document is open"
        return self.memory.draft

    @property
    def item_count(self) -> int:
        """The log also holds the general discount and surcharge, which are no items."""
        return len(self.log.items) - len(self.draft.adjustments)

    @property
    def activity_start(self) -> date:
        return self.memory.activity_start or self.owner.activity_start

    @property
    def standard_vat(self) -> Decimal:
        return self.owner.standard_vat if self.memory.standard_vat is None else self.memory.standard_vat

    @property
    def has_vat(self) -> bool:
        return self.draft.has_vat

    @property
    def trade_name(self) -> str:
        return self.zone_text(TRADE_NAME)

    @property
    def business_address(self) -> str:
        return self.zone_text(ADDRESS)

    def zone_text(self, zone: range) -> str:
        lines = (self.memory.headers[line] for line in zone if line in self.memory.headers)
        return " ".join(without_styles(text).strip() for text in lines if not barcode_in(text))
