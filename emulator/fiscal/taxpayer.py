"""Who sells and who buys, and the letter that follows from it."""

import re
from datetime import date
from decimal import Decimal
from enum import Enum

from msgspec import Struct

from fiscalemu.emulator.fiscal.sale import details_of


class TaxStatus(Enum):
    """Standing before VAT. Each brand has its own letters for these."""

    REGISTERED = "responsable-inscripto"
    NOT_REGISTERED = "responsable-no-inscripto"
    EXEMPT = "exento"
    NOT_LIABLE = "no-responsable"
    MONOTRIBUTO = "monotributo"
    SOCIAL_MONOTRIBUTO = "monotributo-social"
    FINAL_CONSUMER = "consumidor-final"
    CAPITAL_GOODS = "bienes-de-uso"
    OCCASIONAL = "contribuyente-eventual"
    SOCIAL_OCCASIONAL = "contribuyente-eventual-social"
    UNCATEGORISED = "no-categorizado"

    @property
    def legend(self) -> str:
        return _LEGENDS[self]

    @property
    def spelt(self) -> str:
        """Such as "Responsable Inscripto"."""
        return self.value.replace("-", " ").title().replace(" De ", " de ")


_LEGENDS = {
    TaxStatus.REGISTERED: "IVA RESPONSABLE INSCRIPTO",
    TaxStatus.NOT_REGISTERED: "IVA RESPONSABLE NO INSCRIPTO",
    TaxStatus.EXEMPT: "IVA EXENTO",
    TaxStatus.NOT_LIABLE: "IVA NO RESPONSABLE",
    TaxStatus.MONOTRIBUTO: "RESPONSABLE MONOTRIBUTO",
    TaxStatus.SOCIAL_MONOTRIBUTO: "MONOTRIBUTISTA SOCIAL",
    TaxStatus.FINAL_CONSUMER: "A CONSUMIDOR FINAL",
    TaxStatus.CAPITAL_GOODS: "VENTA DE BIENES DE USO",
    TaxStatus.OCCASIONAL: "PEQUEÑO CONTRIBUYENTE EVENTUAL",
    TaxStatus.SOCIAL_OCCASIONAL: "PEQUEÑO CONTRIBUYENTE EVENTUAL SOCIAL",
    TaxStatus.UNCATEGORISED: "SUJETO NO CATEGORIZADO",
}


class Owner(Struct, frozen=True, forbid_unknown_fields=True):
    """The defaults are fictitious, so that nothing passes for a real fiscal document."""

    name: str = "COMERCIO DE PRUEBA S.A."
    cuit: str = "30000000007"
    point_of_sale: int = 1
    tax_status: TaxStatus = TaxStatus.REGISTERED
    gross_income: str = "000-000000-0"
    activity_start: date = date(2000, 1, 1)
    standard_vat: Decimal = Decimal("21.00")
    registry: str = ""  # empty: the profile's


def letter_for(issuer: TaxStatus, buyer: TaxStatus) -> str:
    if issuer is not TaxStatus.REGISTERED:
        return "C"
    return "A" if buyer in (TaxStatus.REGISTERED, TaxStatus.NOT_REGISTERED) else "B"


def cuit_problem(cuit: str) -> str | None:
    """Printers check the digit alone, whatever the prefix."""
    from stdnum.ar.cuit import calc_check_digit

    if len(cuit) != 11 or not (cuit.isascii() and cuit.isdigit()):
        return "must be 11 digits, without dashes"
    expected = calc_check_digit(cuit[:10])
    return None if cuit[10] == expected else f"has a wrong check digit: it should end in {expected}"


def dashed_cuit(cuit: str) -> str:
    return f"{cuit[:2]}-{cuit[2:10]}-{cuit[10:]}"


def party_details(role: str, name: str, document: str, status: TaxStatus | None) -> dict[str, str]:
    """A buyer or a third party, for a document's `details`."""
    return details_of(
        {
            role: name.strip(),
            f"{role}_document": document.strip(),
            f"{role}_status": status.value if status else "",
        }
    )


def is_dashed_cuit(text: str) -> bool:
    return re.fullmatch(r"[0-9]{2}[-/ .][0-9]{8}[-/ .][0-9]", text) is not None
