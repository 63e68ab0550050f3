"""The buyer of 0x60, and what 0x81 and 0x93 leave for the next document."""

from typing import Annotated

from fiscalemu.emulator.core.fields import DEL, Context, Es, Integer
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.fields import Coded, Numbered, Plain, Text
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.tables import BUYER_CODES, EPSON_ID_TYPES
from fiscalemu.emulator.firmware.shared.rg3561 import writing
from fiscalemu.emulator.firmware.shared.rg3561.parties import Party
from fiscalemu.emulator.firmware.shared.rg3561.tables import CUIL, CUIT, ID_TYPES, UNIDENTIFIED
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, cuit_problem

RECEIVER, BENEFICIARY, CARRIER, DRIVER = range(4)
ROLES = {RECEIVER: "receiver", BENEFICIARY: "beneficiary", CARRIER: "carrier", DRIVER: "driver"}


class _IdType(Coded):
    def parse(self, text: str, printer: Context) -> object:
        if code := EPSON_ID_TYPES.get(text):
            printer.warn(f"is not in the printer's list, and is read as {code}")
        return "" if text == DEL else super().parse(code or text, printer)


BUYER_STATUS = Coded(BUYER_CODES, Error.TAX_STATUS)
IdType = Annotated[str, _IdType(ID_TYPES, Error.BUYER_DOCUMENT)]
IdNumber = Annotated[str, Text(20)]


def filled(*lines: str) -> tuple[str, ...]:
    return tuple(line for line in lines if line.strip())


def check_identity(party: Party, type_field: int, bad_cuit: Error) -> None:
    """The number is in the field after `type_field`."""
    if party.id_type in (CUIT, CUIL) and (problem := cuit_problem(party.id_number)):
        raise bad_field(f"field {type_field + 1} (id number) {party.id_number!r} {problem}", bad_cuit)
    if party.id_number and not party.id_type:
        raise bad_field(f"field {type_field} (id type) is empty, and a number follows", Error.BUYER_DOCUMENT)


def check_buyer(buyer: Party) -> None:
    check_identity(buyer, 11, Error.BUYER_CUIT)
    if buyer.status is TaxStatus.FINAL_CONSUMER:
        return
    only = "which only a final consumer (F in field 8) may leave out"
    if not buyer.names:
        raise bad_field(f"field 9 (name) is empty, {only}", Error.BUYER_NAME)
    if buyer.status is TaxStatus.REGISTERED and buyer.id_type != CUIT:
        raise bad_field("field 11 (id type) must be CUIT for a Responsable Inscripto", Error.BUYER_DOCUMENT)
    if not buyer.id_number or buyer.id_type == UNIDENTIFIED:
        raise bad_field(f"fields 11 and 12 give no identity document, {only}", Error.BUYER_DOCUMENT)
    if not buyer.address:
        raise bad_field(f"field 14 (address) is empty, {only}", Error.BUYER_ADDRESS)


@command(0x81, "SetThirdParty", manual="2.04", example="81|0|Almacen Norte SRL||I|CUIT|30712345671|Calle 1")
def set_third_party(
    printer: Sam4s,
    role: Annotated[int, Numbered(ROLES), Es("Tipo")],
    name: Annotated[Plain, Es("Razón social o nombre, línea 1")],
    name_2: Annotated[Plain, Es("Razón social o nombre, línea 2")] = "",
    tax_status: Annotated[TaxStatus | None, BUYER_STATUS, Es("Responsabilidad frente al IVA")] = None,
    id_type: Annotated[IdType, Es("Tipo de documento")] = "",
    id_number: Annotated[IdNumber, Es("Número de documento")] = "",
    address: Annotated[Plain, Es("Domicilio o dominio, línea 1")] = "",
    address_2: Annotated[Plain, Es("Domicilio o dominio, línea 2")] = "",
    address_3: Annotated[Plain, Es("Domicilio, línea 3")] = "",
) -> None:
    """Keeps a receiver (0), beneficiary (1), carrier (2) or driver (3) for the next DNFH."""
    if not filled(name, name_2):
        raise bad_field("field 2 (name) is empty", Error.NAME)
    if role == RECEIVER and tax_status is None:
        raise bad_field("field 4 (tax status) is empty, and a receiver needs one", Error.TAX_STATUS)
    if role != RECEIVER and tax_status:
        printer.warn(f"field 4 (tax status) must be empty for a {ROLES[role]}", code=Error.TAX_STATUS)
    if role != DRIVER and not address.strip():
        printer.warn("field 7 (address) is empty, and the manual requires it", code=Error.ADDRESS)
    plates = tuple(f"Dominio: {plate}" for plate in filled(address, address_2))
    party = Party(
        filled(name, name_2),
        tax_status if role == RECEIVER else None,
        CUIT if role == CARRIER else id_type,
        id_number.strip(),
        plates if role == DRIVER else filled(address, address_2, address_3),
    )
    check_identity(party, 5, Error.CUIT)
    printer.memory.parties[role] = party


@command(0x93, "SetAssociatedDocument", manual="2.03", example="93|1|81|1|12")
def set_associated_document(
    printer: Sam4s,
    line: Annotated[int, Integer(1, 3), Es("Número de línea")],
    document_code: Annotated[int, Integer(1, 999), Es("Código de tipo de documento")],
    point_of_sale: Annotated[int, Integer(1, 99_999, Error.POINT_OF_SALE), Es("Número de punto de venta")],
    number: Annotated[int, Integer(1, 99_999_999, Error.NUMBER), Es("Número de documento")],
) -> None:
    """Keeps one of three references to other documents, for the next one that is opened."""
    printer.memory.associated[line] = writing.reference(document_code, point_of_sale, number)
