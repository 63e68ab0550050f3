"""What follows from a SAM4S's memories: its fiscal data, and the open document's standing."""

from datetime import date
from decimal import Decimal

from fiscalemu.emulator.core.printer import Printer
from fiscalemu.emulator.firmware.sam4s.memory import Draft, Sam4sMemory
from fiscalemu.models.sam4s import Sam4sProfile

CLASS_A, CLASS_A_WITH_LEGEND, CLASS_M = 1, 2, 3  # what a Responsable Inscripto may issue (0x69)


class Sam4sPrinter(Printer[Sam4sProfile, Sam4sMemory]):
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
    def class_changes(self) -> list[int]:
        """The values that 0x69 gave the invoice class. Fiscal memory keeps them, as `invoice_class=N`."""
        details = (change.detail.partition("=") for change in self.lifecycle.find("owner-change"))
        return [int(value) for name, _, value in details if name == "invoice_class"]

    @property
    def invoice_class(self) -> int:
        return [CLASS_A, *self.class_changes][-1]

    @property
    def prints_net(self) -> bool:
        """Whether the open document shows prices without their taxes."""
        return self.document.letter in ("A", "M")
