"""What is loaded for the next document: its parties and its associated documents."""

from datetime import date
from typing import Annotated

from msgspec import structs

from fiscalemu.emulator.core.formats import Stamp
from fiscalemu.emulator.firmware.hasar_2g import replies, values
from fiscalemu.emulator.firmware.hasar_2g.errors import Error, bad_value
from fiscalemu.emulator.firmware.hasar_2g.examples import BUYER
from fiscalemu.emulator.firmware.hasar_2g.fields import (
    DATE,
    Count,
    DocumentCode,
    DocumentNumber,
    Plain,
    Value,
    named,
)
from fiscalemu.emulator.firmware.hasar_2g.firmware import GUIDE, Hasar2g, command
from fiscalemu.emulator.firmware.hasar_2g.memory import IDLE, Associated
from fiscalemu.emulator.firmware.shared.rg3561 import tables
from fiscalemu.emulator.firmware.shared.rg3561.parties import Party
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, cuit_problem

BUYERS = {
    "ResponsableInscripto": TaxStatus.REGISTERED,
    "NoResponsable": TaxStatus.NOT_LIABLE,
    "ResponsableExento": TaxStatus.EXEMPT,
    "Monotributo": TaxStatus.MONOTRIBUTO,
    "MonotributoSocial": TaxStatus.SOCIAL_MONOTRIBUTO,
    "ConsumidorFinal": TaxStatus.FINAL_CONSUMER,
    "NoCategorizado": TaxStatus.UNCATEGORISED,
    "Eventual": TaxStatus.OCCASIONAL,
    "EventualSocial": TaxStatus.SOCIAL_OCCASIONAL,
}
_ID_TYPES = {
    "TipoCUIT": "CUIT",
    "TipoCUIL": "CUIL",
    "TipoDNI": "DNI",
    "TipoLE": "LE",
    "TipoLC": "LC",
    "TipoCI": "CI",
    "TipoPasaporte": "PASS",
    "TipoNinguno": "99",
}
_Name = Annotated[Plain, named("RazonSocial")]
_IdNumber = Annotated[Plain, named("NumeroDocumento")]
_IdType = Annotated[str, Value(values.ID_TYPES), named("TipoDocumento")]
_Address = Annotated[Plain, named("Domicilio")]
_Line = Annotated[int, Count(1, 10), named("NumeroLinea")]


def _party(name: str, id_type: str, number: str, *lines: str, field: str = "NumeroDocumento") -> Party:
    printed, number = tables.ID_TYPES[_ID_TYPES[id_type]], number.strip()
    if printed in (tables.CUIT, tables.CUIL):
        if not number.strip("0"):
            number = ""
        elif problem := cuit_problem(number):
            raise bad_value(field, f"{number!r} {problem}")
    return Party((name,) if name.strip() else (), None, printed, number, tuple(filter(str.strip, lines)))


@command(0x62, "CargarDatosCliente", states=IDLE, manual=GUIDE, example=BUYER)
def load_buyer(
    printer: Hasar2g,
    name: _Name = "",
    number: _IdNumber = "",
    standing: Annotated[str, Value(values.BUYER_STATUSES), named("ResponsabilidadIVA")] = "ConsumidorFinal",
    id_type: _IdType = "TipoNinguno",
    address: _Address = "",
    more_1: Annotated[Plain, named("DatosAdicionales1")] = "",
    more_2: Annotated[Plain, named("DatosAdicionales2")] = "",
    more_3: Annotated[Plain, named("DatosAdicionales3")] = "",
) -> None:
    """Keeps the buyer of the next document that prints one."""
    buyer = _party(name, id_type, number, address, more_1, more_2, more_3)
    if standing != "ConsumidorFinal":
        only = "and only a ConsumidorFinal may go without one"
        if not buyer.names:
            raise bad_value("RazonSocial", f"is empty, {only}", Error.CMD_PARAM_NOT_PRESENT)
        if not buyer.id_number:
            raise bad_value("NumeroDocumento", f"is empty, {only}", Error.CMD_PARAM_NOT_PRESENT)
    if standing == "ResponsableInscripto" and id_type != "TipoCUIT":
        raise bad_value("TipoDocumento", "must be TipoCUIT for a ResponsableInscripto")
    printer.memory.parties["buyer"] = structs.replace(buyer, status=BUYERS[standing])


@command(
    None,
    "CargarBeneficiario",
    states=IDLE,
    manual=GUIDE,
    example="CargarBeneficiario|RazonSocial=Club Norte|NumeroDocumento=30712345671|TipoDocumento=TipoCUIT",
)
def load_beneficiary(
    printer: Hasar2g,
    name: _Name,
    number: _IdNumber = "",
    id_type: _IdType = "TipoNinguno",
    address: _Address = "",
) -> None:
    """Keeps the beneficiary of the next donation slip."""
    printer.memory.parties["beneficiary"] = _party(name, id_type, number, address)


@command(
    None,
    "CargarTransportista",
    states=IDLE,
    manual=GUIDE,
    example="CargarTransportista|RazonSocial=Fletes Sur|Cuit=30712345671|Dominio1=AB123CD",
)
def load_carrier(
    printer: Hasar2g,
    name: _Name,
    cuit: Annotated[Plain, named("Cuit")] = "",
    address: _Address = "",
    driver: Annotated[Plain, named("NombreChofer")] = "",
    id_type: _IdType = "TipoNinguno",
    number: _IdNumber = "",
    plate_1: Annotated[Plain, named("Dominio1")] = "",
    plate_2: Annotated[Plain, named("Dominio2")] = "",
) -> None:
    """Keeps the carrier and the driver of the next remito."""
    plates = (f"Dominio: {plate}" for plate in (plate_1, plate_2) if plate.strip())
    printer.memory.parties["carrier"] = _party(name, "TipoCUIT", cuit, address, field="Cuit")
    printer.memory.parties["driver"] = _party(driver, id_type, number, *plates)


@command(
    0x93,
    "CargarDocumentoAsociado",
    states=IDLE,
    manual=GUIDE,
    example="CargarDocumentoAsociado|NumeroLinea=1|CodigoComprobante=TiqueFacturaA|NumeroPos=1|NumeroComprobante=12",
)
def load_associated(
    printer: Hasar2g,
    line: _Line,
    name: DocumentCode = "NoDocumento",
    point_of_sale: Annotated[int, Count(0, 99_999), named("NumeroPos")] = 0,
    number: DocumentNumber = 0,
    day: Annotated[date | None, DATE, named("FechaComprobante")] = None,
) -> None:
    """Keeps a reference to another document, for the next one. NoDocumento erases the line."""
    if name == "NoDocumento":
        printer.memory.associated.pop(line, None)
    else:
        printer.memory.associated[line] = Associated(name, point_of_sale, number, day)


@command(
    None,
    "ConsultarDocumentoAsociado",
    manual=GUIDE,
    query=True,
    example="ConsultarDocumentoAsociado|NumeroLinea=1",
)
def get_associated(printer: Hasar2g, line: _Line) -> replies.AssociatedDocument:
    """Gives a reference that waits for the next document."""
    found = printer.memory.associated.get(line) or Associated("NoDocumento", 0, 0, None)
    return replies.AssociatedDocument(found.code, found.point_of_sale, found.number, found.day or Stamp.NEVER)
