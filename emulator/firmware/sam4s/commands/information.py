"""Queries about the device, its owner and its counters (0x2A, 0x33)."""

from collections.abc import Callable
from typing import Annotated

from fiscalemu.emulator.core.fields import Choice, Es
from fiscalemu.emulator.core.formats import Stamp
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.replies import (
    Counters,
    DayStatus,
    Features,
    FiscalData,
    OpenDocument,
    Taxpayer,
)
from fiscalemu.emulator.firmware.sam4s.tables import ISSUER_LETTERS
from fiscalemu.emulator.firmware.shared.replies import DateAndTime
from fiscalemu.emulator.firmware.shared.rg3561.printer import CLASS_M
from fiscalemu.emulator.firmware.shared.rg3561.series import GENERIC, LETTERED, SERIES, TICKET, Z_REPORT
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus

_TYPES = {
    "ticket": "K",
    "invoice": "T",
    "receipt": "T",
    "credit-note": "M",
    "debit-note": "D",
    "non-fiscal": "O",
    "dnfh": "H",
}


def last_number(printer: Sam4s, code: int) -> int:
    return printer.last_number(SERIES[code])


def _normal(printer: Sam4s) -> DayStatus:
    return DayStatus(
        last_ticket=last_number(printer, TICKET),
        opened=DateAndTime.of(printer.memory.day.opened_at),
        last_z=last_number(printer, Z_REPORT),
        registry_code=printer.owner.registry,
        firmware=printer.profile.firmware,
    )


def _features(printer: Sam4s) -> Features:
    profile = printer.profile
    return Features(columns=profile.columns, model=f"SAM4S {profile.name} V{profile.firmware}")


def _taxpayer(printer: Sam4s) -> Taxpayer:
    data = get_fiscal_data(printer)
    return Taxpayer(*(getattr(data, name) for name in Taxpayer.__struct_fields__))


def _counters(printer: Sam4s) -> Counters:
    lower = "B" if printer.owner.tax_status is TaxStatus.REGISTERED else "C"
    upper = "M" if printer.invoice_class == CLASS_M else "A"
    invoices, credits = LETTERED["invoice"], LETTERED["credit-note"]
    last_bc, last_a = last_number(printer, invoices[lower]), last_number(printer, invoices[upper])
    return Counters(
        last_z=last_number(printer, Z_REPORT),
        last_bc=last_bc,
        again_bc=last_bc,
        last_a=last_a,
        again_a=last_a,
        last_generic_document=last_number(printer, GENERIC),
        credit_a=last_number(printer, credits[upper]),
        credit_bc=last_number(printer, credits[lower]),
    )


def _open_document(printer: Sam4s) -> OpenDocument:
    document = printer.memory.document
    if document is None:
        return OpenDocument("N", "N", 0, 0)
    return OpenDocument(
        _TYPES[document.kind], document.letter or "N", int(document.series), document.number or 0
    )


_Status = DayStatus | Features | Taxpayer | Counters | OpenDocument
_TOPICS: dict[str, Callable[[Sam4s], _Status]] = {
    "N": _normal,
    "P": _features,
    "C": _taxpayer,
    "A": _counters,
    "D": _open_document,
}
_MEANINGS = {
    "N": "the day",
    "P": "the features",
    "C": "the owner",
    "A": "the counters",
    "D": "the open document",
}


@command(0x2A, "StatusRequest", manual="2.05", query=True, example="2A|N")
def status_request(
    printer: Sam4s,
    topic: Annotated[str, Choice("NPCAD", meanings=_MEANINGS), Es("Tipo de información")] = "N",
) -> _Status:
    """Gives the day (N), the features (P), the owner (C), the counters (A) or the open document (D)."""
    return _TOPICS[topic](printer)


@command(0x33, "GetFiscalData", manual="2.05", query=True, example="33")
def get_fiscal_data(printer: Sam4s) -> FiscalData:
    """Gives the owner's data, the amount limits and the date of fiscalisation."""
    owner, memory = printer.owner, printer.memory
    return FiscalData(
        owner.name,
        owner.cuit,
        owner.point_of_sale,
        ISSUER_LETTERS[owner.tax_status],
        printer.standard_vat,
        int(memory.invoice_limit),
        next((record.at for record in printer.lifecycle.find("fiscalisation")), Stamp.NEVER),
        int(memory.ticket_limit),
        str(printer.invoice_class),
        owner.gross_income,
        printer.activity_start,
    )
