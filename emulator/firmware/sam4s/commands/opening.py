"""Opening a fiscal document (2.02, 2.03)."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Choice, Raw, parse_later
from fiscalemu.emulator.core.memory import Kind
from fiscalemu.emulator.core.rejection import Blame, wrong_state
from fiscalemu.emulator.firmware.sam4s.commands import parties
from fiscalemu.emulator.firmware.sam4s.commands.parties import BUYER_STATUS, IdNumber, IdType, filled
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.fields import Coded, Plain, Reserved
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.memory import IDLE, Draft, Party, Stage
from fiscalemu.emulator.firmware.sam4s.paper import outline
from fiscalemu.emulator.firmware.sam4s.printer import CLASS_A, CLASS_A_WITH_LEGEND, CLASS_M
from fiscalemu.emulator.firmware.sam4s.series import LETTERED, TICKET, TICKET_CREDIT
from fiscalemu.emulator.firmware.sam4s.tables import BUYER_DATA, ISSUER_CODES
from fiscalemu.emulator.fiscal.sale import Sale
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, letter_for

_TICKETS = {"T": TICKET, "F": TICKET, "N": TICKET_CREDIT, "M": TICKET_CREDIT}
_KINDS = {
    "T": "invoice",
    "F": "invoice",
    "N": "credit-note",
    "M": "credit-note",
    "D": "debit-note",
    "R": "receipt",
}
_ISSUER = Coded(ISSUER_CODES, Error.TAX_STATUS)
_CLASS_LEGENDS = {CLASS_A_WITH_LEGEND: "PAGO EN CBU INFORMADA", CLASS_M: "OPERACION SUJETA A RETENCION"}


@command(0x40, "OpenTicket", states=IDLE, manual="2.02", prints=True)
def open_ticket(
    printer: Sam4s, _reserved: Reserved = "", document_type: Annotated[int, Choice(_TICKETS)] = TICKET
) -> None:
    """Opens a tique (T or F) or a tique credit note (N or M)."""
    kind: Kind = "ticket" if document_type == TICKET else "credit-note"
    _open_sale(printer, kind, document_type, None, printer.owner.tax_status)


@command(0x60, "OpenInvoice", states=IDLE, manual="2.03", prints=True)
def open_invoice(
    printer: Sam4s,
    document_type: Annotated[Kind, Choice(_KINDS)],
    _output: Reserved,
    _letter: Reserved,
    _copies: Reserved,
    _form: Reserved,
    _font: Reserved,
    training_status: Annotated[str, Raw("the issuer's tax status; read only in training mode")],
    buyer_status: Annotated[TaxStatus, BUYER_STATUS],
    name: Plain = "",
    name_2: Plain = "",
    id_type: IdType = "",
    id_number: IdNumber = "",
    _unused: Reserved = "",
    address: Plain = "",
    address_2: Plain = "",
    address_3: Plain = "",
    _unused_2: Reserved = "",
    _unused_3: Reserved = "",
    _unused_4: Reserved = "",
) -> None:
    """Opens an invoice (T, F), credit note (N, M), debit note (D) or receipt (R), and picks its letter."""
    buyer = Party(
        filled(name, name_2), buyer_status, id_type, id_number.strip(), filled(address, address_2, address_3)
    )
    parties.check_buyer(buyer)
    issuer = _issuer(printer, training_status)
    letter = letter_for(issuer, buyer_status)
    invoice_class = printer.invoice_class if letter == "A" else CLASS_A
    if invoice_class == CLASS_M:
        letter = "M"
    _open_sale(printer, document_type, LETTERED[document_type][letter], letter, issuer)
    printer.document.details |= parties.as_details("buyer", buyer)
    if invoice_class in _CLASS_LEGENDS:
        outline.centred(printer, _CLASS_LEGENDS[invoice_class])
    outline.print_party(printer, buyer)
    if buyer.names or buyer.id_number:
        outline.print_headers(printer, BUYER_DATA)
    outline.rule(printer)


def _issuer(printer: Sam4s, training_status: str) -> TaxStatus:
    if not (printer.training and training_status):
        return printer.owner.tax_status
    return TaxStatus(parse_later(_ISSUER, training_status, printer, 7, "training status"))


def _open_sale(printer: Sam4s, kind: Kind, code: int, letter: str | None, issuer: TaxStatus) -> None:
    profile, day = printer.profile, printer.memory.day
    printer.require_room(Error.MEMORY_FULL)
    printer.check_day_in_time(Blame.WRONG_STATE, Error.Z_DUE)
    if sum(day.issued.values()) + sum(day.cancelled.values()) >= profile.max_documents:
        reason = f"a fiscal day holds {profile.max_documents} documents; send a Z (0x39)"
        raise wrong_state(reason, Error.TOO_MANY_DOCUMENTS)
    outline.start(printer, kind, code, letter=letter, sale=Sale(credit=kind == "credit-note"), issuer=issuer)
    printer.memory.draft = Draft(Stage.SELLING, code, has_vat=issuer is TaxStatus.REGISTERED)
    printer.memory.may_set_date = False
