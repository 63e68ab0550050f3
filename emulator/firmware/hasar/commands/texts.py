"""Texts kept for the next documents: headers, trade name, references and the buyer (3.9.3 to 3.9.9)."""

from typing import Annotated

from fiscalemu.emulator.core.commands import Undeclared
from fiscalemu.emulator.core.fields import DEL, Choice, Integer, OnlyOn
from fiscalemu.emulator.core.rejection import bad_field, wrong_state
from fiscalemu.emulator.firmware.hasar.fields import Text, tax_status
from fiscalemu.emulator.firmware.hasar.firmware import HEADER_LINES, HEADER_TEXT, Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import BETWEEN_LINES, IDLE, NO_TEXT_WAITING, Buyer, Stage
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, cuit_problem

_FIRST_TRAILER = 11
_GROUPS = {
    0: range(1, HEADER_LINES + 1),
    -1: range(1, _FIRST_TRAILER),
    -2: range(_FIRST_TRAILER, HEADER_LINES + 1),
}
_LineOrBoth = Annotated[int, Integer(lambda profile: 0 if profile.clears_groups else 1, 2)]
_Line = Annotated[int, Integer(1, 2)]


def _store(lines: dict[int, str], line: int, text: str) -> None:
    if line in _GROUPS:
        for cleared in _GROUPS[line]:
            lines.pop(cleared, None)
    elif text == DEL:
        lines.pop(line, None)
    else:
        lines[line] = text


@command(0x5D, "SetHeaderTrailer", states=NO_TEXT_WAITING, manual="3.9.3")
def set_header_trailer(
    printer: Hasar,
    line: Annotated[int, Integer(lambda profile: -2 if profile.clears_groups else 1, HEADER_LINES)],
    text: Annotated[str, HEADER_TEXT],
) -> None:
    """Sets a header (1-10) or trailer (11-20) line; DEL clears it. 0 clears all, -1 headers, -2 trailers."""
    if printer.state is Stage.PAID and line < _FIRST_TRAILER and line != -2:
        raise wrong_state(f"only trailer lines can be set while {printer.state.meaning}")
    _store(printer.memory.headers, line, text)


@command(0x5E, "GetHeaderTrailer", manual="3.9.4", query=True)
def get_header_trailer(printer: Hasar, line: Annotated[int, Integer(1, HEADER_LINES)]) -> Undeclared:
    """Gives a header or trailer line."""
    return [printer.memory.headers.get(line, "")]


@command(0x5F, "SetFantasyName", states=BETWEEN_LINES, manual="3.9.6")
def set_fantasy_name(printer: Hasar, line: _LineOrBoth, text: Annotated[str, HEADER_TEXT]) -> None:
    """Sets a line of the trade name; DEL clears it, and line 0 clears both."""
    _store(printer.memory.trade_name, line, text)


@command(0x92, "GetFantasyName", manual="3.9.7", query=True)
def get_fantasy_name(printer: Hasar, line: _Line) -> Undeclared:
    """Gives a line of the trade name."""
    return [printer.memory.trade_name.get(line, "")]


@command(0x93, "SetEmbarkNumber", states=IDLE, manual="3.9.8")
def set_embark_number(printer: Hasar, line: _LineOrBoth, text: Annotated[str, Text(20)]) -> None:
    """Sets the delivery note, or the original document, that the next document refers to."""
    _store(printer.memory.references, line, text)


@command(0x94, "GetEmbarkNumber", manual="3.9.9", query=True)
def get_embark_number(printer: Hasar, line: _Line) -> Undeclared:
    """Gives a line that 0x93 set."""
    return [printer.memory.references.get(line, "")]


@command(0x62, "SetCustomerData", states=IDLE, manual="3.9.5")
def set_customer_data(
    printer: Hasar,
    name: Annotated[str, Text(lambda profile: profile.buyer_name, allows_total=True)],
    document: Annotated[str, Text(11)],
    status: Annotated[TaxStatus, Choice(lambda profile: tax_status(profile.buyer_statuses))],
    document_type: Annotated[str, Choice(lambda profile: "".join(profile.buyer_documents))],
    address: Annotated[
        str | None, Text(lambda profile: profile.columns), OnlyOn(lambda profile: profile.address != "absent")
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
    if document_type in "CL" and not anonymous and (problem := cuit_problem(document)):
        raise bad_field(f"field 2 (document) {document!r} {problem}")
    if profile.first_edition and document_type != "3" and not (anonymous or document.isdigit()):
        raise bad_field(f"field 2 (document) {document!r} must be digits")
    printer.memory.buyer = Buyer(name, document, status, document_type, address)
