"""Queries about the device, its owner and its counters (0x2A, 0x33)."""

from collections.abc import Callable
from typing import Annotated, NamedTuple

from fiscalemu.emulator.core.commands import Undeclared
from fiscalemu.emulator.core.fields import Choice, date_and_time
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.printer import CLASS_M
from fiscalemu.emulator.firmware.sam4s.series import GENERIC, LETTERED, SERIES, TICKET, Z_REPORT
from fiscalemu.emulator.firmware.sam4s.tables import ISSUER_LETTERS
from fiscalemu.emulator.firmware.shared.implied import cents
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


class _FiscalData(NamedTuple):
    """In the order of the reply to 0x33."""

    name: str
    cuit: str
    point_of_sale: str
    tax_status: str
    standard_vat: str
    invoice_limit: str
    fiscalised_on: str
    ticket_limit: str
    invoice_class: str
    gross_income: str
    activity_start: str


def last_number(printer: Sam4s, code: int, width: int = 8) -> str:
    return f"{printer.last_number(SERIES[code]):0{width}}"


def _normal(printer: Sam4s) -> Undeclared:
    return [
        last_number(printer, TICKET),
        *date_and_time(printer.memory.day.opened_at),
        last_number(printer, Z_REPORT, 5),
        "0" * 8,
        "0" * 8,
        printer.owner.registry,
        printer.profile.firmware,
    ]


def _features(printer: Sam4s) -> Undeclared:
    profile = printer.profile
    model = f"SAM4S {profile.name} V{profile.firmware}"
    return ["0", "0", "0", str(profile.columns), "0", "S", "S", "N", "2", "R", model]


def _taxpayer(printer: Sam4s) -> Undeclared:
    data = _fiscal_data(printer)
    return [
        data.cuit,
        data.point_of_sale,
        data.tax_status,
        data.standard_vat,
        data.invoice_limit,
        data.ticket_limit,
        data.name,
        data.invoice_class,
        data.gross_income,
        data.activity_start,
    ]


def _counters(printer: Sam4s) -> Undeclared:
    lower = "B" if printer.owner.tax_status is TaxStatus.REGISTERED else "C"
    upper = "M" if printer.invoice_class == CLASS_M else "A"
    invoices, credits = LETTERED["invoice"], LETTERED["credit-note"]
    codes = (invoices[lower], invoices[lower], invoices[upper], invoices[upper], GENERIC)
    return [
        last_number(printer, Z_REPORT, 5),
        *(last_number(printer, code) for code in codes),
        "0" * 5,
        "0" * 5,
        last_number(printer, credits[upper]),
        last_number(printer, credits[lower]),
        "0" * 8,
    ]


def _open_document(printer: Sam4s) -> Undeclared:
    document = printer.memory.document
    if document is None:
        return ["N", "N", "000", "0" * 8]
    return [_TYPES[document.kind], document.letter or "N", document.series, f"{document.number:08}"]


_TOPICS: dict[str, Callable[[Sam4s], Undeclared]] = {
    "N": _normal,
    "P": _features,
    "C": _taxpayer,
    "A": _counters,
    "D": _open_document,
}


@command(0x2A, "StatusRequest", manual="2.05", query=True)
def status_request(printer: Sam4s, topic: Annotated[str, Choice("NPCAD")] = "N") -> Undeclared:
    """Gives the day (N), the features (P), the owner (C), the counters (A) or the open document (D)."""
    return _TOPICS[topic](printer)


@command(0x33, "GetFiscalData", manual="2.05", query=True)
def get_fiscal_data(printer: Sam4s) -> Undeclared:
    """Gives the owner's data, the amount limits and the date of fiscalisation."""
    return _fiscal_data(printer)


def _fiscal_data(printer: Sam4s) -> _FiscalData:
    owner, memory = printer.owner, printer.memory
    fiscalised = next((record.at for record in printer.lifecycle.find("fiscalisation")), None)
    return _FiscalData(
        owner.name,
        owner.cuit,
        f"{owner.point_of_sale:05}",
        ISSUER_LETTERS[owner.tax_status],
        cents(printer.standard_vat, 4),
        f"{int(memory.invoice_limit):010}",
        date_and_time(fiscalised)[0],
        f"{int(memory.ticket_limit):010}",
        str(printer.invoice_class),
        owner.gross_income,
        f"{printer.activity_start:%y%m%d}",
    )
