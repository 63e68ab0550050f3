"""Texts kept for the next documents: headers, trade name, references and the buyer (3.9.3 to 3.9.9)."""

from typing import Annotated

from fiscalemu.emulator.core.fields import DEL, Choice, Es, Integer, OnlyOn
from fiscalemu.emulator.core.rejection import bad_field, wrong_state
from fiscalemu.emulator.firmware.hasar.examples import (
    buyer,
)
from fiscalemu.emulator.firmware.hasar.fields import STATUS_MEANINGS, Text, tax_status
from fiscalemu.emulator.firmware.hasar.firmware import HEADER_LINES, HEADER_TEXT, Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import BETWEEN_LINES, IDLE, NO_TEXT_WAITING, Buyer, Stage
from fiscalemu.emulator.firmware.hasar.replies import StoredText
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, cuit_problem

_FIRST_TRAILER = 11
_GROUPS = {
    0: range(1, HEADER_LINES + 1),
    -1: range(1, _FIRST_TRAILER),
    -2: range(_FIRST_TRAILER, HEADER_LINES + 1),
}
_LineOrBoth = Annotated[int, Integer(lambda profile: 0 if profile.clears_groups else 1, 2), Es("Nº de línea")]
_Line = Annotated[int, Integer(1, 2), Es("Nº de línea")]
_DOCUMENT_TYPES = {
    "C": "CUIT",
    "L": "CUIL",
    "0": "libreta de enrolamiento",
    "1": "libreta cívica",
    "2": "DNI",
    "3": "passport",
    "4": "cédula de identidad",
    " ": "none",
}


def _store(lines: dict[int, str], line: int, text: str) -> None:
    if line in _GROUPS:
        for cleared in _GROUPS[line]:
            lines.pop(cleared, None)
    elif text == DEL:
        lines.pop(line, None)
    else:
        lines[line] = text


@command(
    0x5D, "SetHeaderTrailer", states=NO_TEXT_WAITING, manual="3.9.3", example="5D|12|Gracias por su compra"
)
def set_header_trailer(
    printer: Hasar,
    line: Annotated[
        int,
        Integer(lambda profile: -2 if profile.clears_groups else 1, HEADER_LINES),
        Es("Nº de línea de encabezamiento o cola"),
    ],
    text: Annotated[str, HEADER_TEXT, Es("Texto a imprimir")],
) -> None:
    """Sets a header (1-10) or trailer (11-20) line; DEL clears it. 0 clears all, -1 headers, -2 trailers."""
    if printer.state is Stage.PAID and line < _FIRST_TRAILER and line != -2:
        raise wrong_state(f"only trailer lines can be set while {printer.state.meaning}")
    _store(printer.memory.headers, line, text)


@command(0x5E, "GetHeaderTrailer", manual="3.9.4", query=True, example="5E|12")
def get_header_trailer(
    printer: Hasar, line: Annotated[int, Integer(1, HEADER_LINES), Es("Nº de línea de encabezamiento o cola")]
) -> StoredText:
    """Gives a header or trailer line."""
    return StoredText(printer.memory.headers.get(line, ""))


@command(0x5F, "SetFantasyName", states=BETWEEN_LINES, manual="3.9.6", example="5F|1|Casa del Mate")
def set_fantasy_name(
    printer: Hasar, line: _LineOrBoth, text: Annotated[str, HEADER_TEXT, Es("Texto a imprimir")]
) -> None:
    """Sets a line of the trade name; DEL clears it, and line 0 clears both."""
    _store(printer.memory.trade_name, line, text)


@command(0x92, "GetFantasyName", manual="3.9.7", query=True, example="92|1")
def get_fantasy_name(printer: Hasar, line: _Line) -> StoredText:
    """Gives a line of the trade name."""
    return StoredText(printer.memory.trade_name.get(line, ""))


@command(0x93, "SetEmbarkNumber", states=IDLE, manual="3.9.8", example="93|1|0001-00000118")
def set_embark_number(printer: Hasar, line: _LineOrBoth, text: Annotated[str, Text(20), Es("Texto")]) -> None:
    """Sets the delivery note, or the original document, that the next document refers to."""
    _store(printer.memory.references, line, text)


@command(0x94, "GetEmbarkNumber", manual="3.9.9", query=True, example="94|1")
def get_embark_number(printer: Hasar, line: _Line) -> StoredText:
    """Gives a line that 0x93 set."""
    return StoredText(printer.memory.references.get(line, ""))


@command(0x62, "SetCustomerData", states=IDLE, manual="3.9.5", example=buyer)
def set_customer_data(
    printer: Hasar,
    name: Annotated[
        str, Text(lambda profile: profile.buyer_name, allows_total=True), Es("Nombre del comprador")
    ],
    document: Annotated[str, Text(11), Es("CUIT / Nº documento")],
    status: Annotated[
        TaxStatus,
        Choice(lambda profile: tax_status(profile.buyer_statuses), meanings=STATUS_MEANINGS),
        Es("Responsabilidad frente al IVA", "VAT status"),
    ],
    document_type: Annotated[
        str,
        Choice(lambda profile: "".join(profile.buyer_documents), meanings=_DOCUMENT_TYPES),
        Es("Tipo de documento"),
    ],
    address: Annotated[
        str | None,
        Text(lambda profile: profile.columns),
        OnlyOn(lambda profile: profile.address != "absent"),
        Es("Domicilio"),
    ] = None,
) -> None:
    """Sets the buyer of the next invoice or note."""
    profile = printer.profile
    if address is None and profile.address == "required":
        raise bad_field(f"field 5 (address) is missing, and the {profile.id} requires it")
    if status is not TaxStatus.FINAL_CONSUMER and document_type != "C":
        raise bad_field(f"field 4 (document type) must be 'C' (CUIT) for a {status.value} buyer")
    if status is not TaxStatus.FINAL_CONSUMER and not name.strip():
        raise bad_field("field 1 (name) may be blank only for a final consumer")
    anonymous = status is TaxStatus.FINAL_CONSUMER and not document.strip()
    if document_type in "CL" and not document.strip("0"):
        document = document.zfill(11)  # a number may lose its leading zeros
    if document_type in "CL" and not anonymous and (problem := cuit_problem(document)):
        raise bad_field(f"field 2 (document) {document!r} {problem}")
    if profile.numeric_ids and document_type != "3" and not (anonymous or document.isdigit()):
        raise bad_field(f"field 2 (document) {document!r} must be digits")
    printer.memory.buyer = Buyer(name, document, status, document_type, address)
