"""A buyer, or a third party such as a carrier."""

from msgspec import Struct

from fiscalemu.emulator.core.memory import OpenDocument
from fiscalemu.emulator.firmware.shared.rg3561.tables import ID_TYPES
from fiscalemu.emulator.fiscal.sale import details_of
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, party_details

_ID_CODES = {name: code for code, name in ID_TYPES.items() if code.isdigit()}


class Party(Struct, frozen=True, omit_defaults=True):
    names: tuple[str, ...] = ()
    status: TaxStatus | None = None
    id_type: str = ""  # as printed
    id_number: str = ""
    address: tuple[str, ...] = ()  # a driver's are number plates


def record_party(document: OpenDocument, role: str, party: Party) -> None:
    document.details |= party_details(role, " ".join(party.names), party.id_number, party.status)
    filed = {f"{role}_id_type": _ID_CODES.get(party.id_type, ""), f"{role}_address": " ".join(party.address)}
    document.filing |= details_of(filed)
