"""The lines that head and end documents, and their barcode and QR code."""

from typing import Annotated

from fiscalemu.emulator.firmware.hasar_2g import replies, values
from fiscalemu.emulator.firmware.hasar_2g.errors import Error, bad_value
from fiscalemu.emulator.firmware.hasar_2g.fields import (
    Count,
    Description,
    Plain,
    Station,
    Styles,
    Value,
    named,
)
from fiscalemu.emulator.firmware.hasar_2g.firmware import GUIDE, UNDESCRIBED, Hasar2g, command
from fiscalemu.emulator.firmware.hasar_2g.memory import Styled
from fiscalemu.emulator.firmware.hasar_2g.settings import ZONE_LINES
from fiscalemu.emulator.firmware.shared.markup import checked_barcode
from fiscalemu.render.lines import Symbology

_Line = Annotated[int, Count(0, 99), named("NumeroLinea")]
_Zone = Annotated[str, Value(values.ZONES), named("IdentificadorZona")]
_SYMBOLOGIES: dict[str, Symbology] = {
    "CodigoTipoEAN13": "EAN13",
    "CodigoTipoEAN8": "EAN8",
    "CodigoTipoUPCA": "UPCA",
    "CodigoTipoI2OF5": "ITF",
}


def _check_line(line: int, zone: str, least: int = 1) -> None:
    if not least <= line <= ZONE_LINES[zone]:
        reason = f"is {line}, and {zone} has lines 1 to {ZONE_LINES[zone]}"
        raise bad_value("NumeroLinea", reason, Error.CMD_PARAM_OUT_OF_RANGE)


@command(
    0x9E,
    "ConfigurarZona",
    manual=GUIDE,
    example="ConfigurarZona|NumeroLinea=1|Atributos=Centrado|Descripcion=Gracias|IdentificadorZona=Zona1Cola",
)
def set_zone(
    printer: Hasar2g, line: _Line, attributes: Styles, text: Description, station: Station, zone: _Zone
) -> None:
    """Sets a line of a zone, or erases it with BorradoTexto or no text. Line 0 erases the zone."""
    _check_line(line, zone, least=0)
    lines = printer.memory.zones.setdefault(zone, {})
    if line == 0:
        lines.clear()
    elif attributes & values.ERASE or not text:
        lines.pop(line, None)
    else:
        lines[line] = Styled(text, attributes)


@command(
    0x9F,
    "ConsultarZona",
    manual=GUIDE,
    query=True,
    example="ConsultarZona|NumeroLinea=1|IdentificadorZona=Zona1Cola",
)
def get_zone(printer: Hasar2g, line: _Line, station: Station, zone: _Zone) -> replies.ZoneLine:
    """Gives a line of a zone, and how many the zone has."""
    _check_line(line, zone)
    found = printer.memory.zones.get(zone, {}).get(line) or Styled("")
    return replies.ZoneLine(found.attributes, found.text, ZONE_LINES[zone])


@command(
    None,
    "CargarCodigoBarras",
    manual=GUIDE,
    example="CargarCodigoBarras|TipoCodigo=CodigoTipoEAN13|Numero=779123456789",
)
def load_barcode(
    printer: Hasar2g,
    kind: Annotated[str, Value(values.BARCODES), named("TipoCodigo")],
    digits: Annotated[Plain, named("Numero")] = "",
    caption: Annotated[str, Value(values.BARCODE_CAPTIONS), named("ImprimeNumero")] = "ImprimeNumerosCodigo",
    when: Annotated[str, Value(values.BARCODE_TIMES), named("Almacena")] = "",
) -> None:
    """Keeps a barcode for the next close, whatever Almacena says; CodigoDeBorrado erases it."""
    if kind not in _SYMBOLOGIES:
        printer.memory.barcode = None
        return
    try:
        printer.memory.barcode = checked_barcode(
            _SYMBOLOGIES[kind], digits, caption=caption.startswith("Imprime")
        )
    except ValueError as problem:
        is_length = digits.isdigit() and "check digit:" not in str(problem)
        error = Error.CMD_BAD_BARCODE_LENGTH if is_length else Error.CMD_BAD_BARCODE_FORMAT
        raise bad_value("Numero", f"{digits!r} {problem}", error) from None


@command(
    None, "CrearCodigoQR", manual=UNDESCRIBED, example="CrearCodigoQR|Informacion=https://example.com/promo"
)
def set_qr_code(printer: Hasar2g, data: Annotated[Plain, named("Informacion")]) -> None:
    """Keeps a QR code, which ends every document until it is erased."""
    if not data:
        raise bad_value("Informacion", "is empty", Error.CMD_PARAM_NOT_PRESENT)
    printer.memory.qr_code = data


@command(None, "EliminarCodigoQR", manual=UNDESCRIBED, example="EliminarCodigoQR")
def erase_qr_code(printer: Hasar2g) -> None:
    """Erases the QR code."""
    printer.memory.qr_code = ""
