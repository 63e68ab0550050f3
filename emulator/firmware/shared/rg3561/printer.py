"""What the shared paper and tax reports ask of a second-generation printer."""

from abc import ABC, abstractmethod
from datetime import date
from decimal import Decimal
from typing import Any, ClassVar

from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.printer import M, P, Printer

CLASS_A, CLASS_A_WITH_LEGEND, CLASS_M = 1, 2, 3  # what a Responsable Inscripto may issue
CLASS_LEGENDS = {CLASS_A_WITH_LEGEND: "PAGO EN CBU INFORMADA", CLASS_M: "OPERACION SUJETA A RETENCION"}


class RegulatedPrinter(Printer[P, M], ABC):
    code_digits: ClassVar[int]  # to which a tax report pads a document's code
    sorts_by_code: ClassVar[bool]  # its groups of documents; otherwise they are in the order of issue

    @property
    @abstractmethod
    def has_vat(self) -> bool:
        """Whether the open document charges it."""

    @property
    @abstractmethod
    def activity_start(self) -> date: ...

    @property
    @abstractmethod
    def trade_name(self) -> str: ...

    @property
    @abstractmethod
    def business_address(self) -> str: ...

    @property
    def standard_vat(self) -> Decimal:
        return self.owner.standard_vat

    @property
    def class_changes(self) -> list[Record]:
        """Fiscal memory keeps each change of the invoice class, as `invoice_class=N`."""
        return [
            each for each in self.lifecycle.find("owner-change") if each.detail.startswith("invoice_class=")
        ]

    def invoice_class_at(self, z: int) -> int:
        """On the day that this Z closes."""
        return [CLASS_A, *(int(each.detail[-1]) for each in self.class_changes if each.number < z)][-1]

    @property
    def invoice_class(self) -> int:
        return self.invoice_class_at(self.lifecycle.last_z + 1)

    @property
    def prints_net(self) -> bool:
        """Whether the open document shows prices without their taxes."""
        return self.document.letter in ("A", "M")


Regulated = RegulatedPrinter[Any, Any]
