"""Opening a fiscal document (2.02, 2.03)."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Choice, Es, Raw, parse_later
from fiscalemu.emulator.core.memory import Kind
from fiscalemu.emulator.core.rejection import Blame, wrong_state
from fiscalemu.emulator.firmware.sam4s.commands import parties
from fiscalemu.emulator.firmware.sam4s.commands.parties import BUYER_STATUS, IdNumber, IdType, filled
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.examples import INVOICE
from fiscalemu.emulator.firmware.sam4s.fields import Coded, Plain, Reserved
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.memory import IDLE, Draft, Stage
from fiscalemu.emulator.firmware.sam4s.paper import outline
from fiscalemu.emulator.firmware.sam4s.tables import BUYER_DATA, ISSUER_CODES
from fiscalemu.emulator.firmware.shared.rg3561 import writing
from fiscalemu.emulator.firmware.shared.rg3561.parties import Party, record_party
from fiscalemu.emulator.firmware.shared.rg3561.printer import CLASS_A, CLASS_LEGENDS, CLASS_M
from fiscalemu.emulator.firmware.shared.rg3561.series import LETTERED, TICKET, TICKET_CREDIT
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
_MEANINGS = {
    "T": "sale",
    "F": "sale",
    "N": "credit note",
    "M": "credit note",
    "D": "debit note",
    "R": "receipt",
}


@command(0x40, "OpenTicket", states=IDLE, manual="2.02", prints=True, example="40||T")
def open_ticket(
    printer: Sam4s,
    _reserved: Reserved = "",
    document_type: Annotated[int, Choice(_TICKETS, meanings=_MEANINGS), Es("Tipo de documento")] = TICKET,
) -> None:
    """Opens a tique (T or F) or a tique credit note (N or M)."""
    kind: Kind = "ticket" if document_type == TICKET else "credit-note"
    _open_sale(printer, kind, document_type, None, printer.owner.tax_status)


@command(0x60, "OpenInvoice", states=IDLE, manual="2.03", prints=True, example=INVOICE[0])
def open_invoice(
    printer: Sam4s,
    document_type: Annotated[Kind, Choice(_KINDS, meanings=_MEANINGS), Es("Tipo de documento a emitir")],
    _output: Annotated[Reserved, Es("Tipo de salida impresa")],
    _letter: Annotated[Reserved, Es("Letra de factura")],
    _copies: Annotated[Reserved, Es("Cantidad de copias")],
    _form: Annotated[Reserved, Es("Impresión líneas factura")],
    _font: Annotated[Reserved, Es("Tamaño de fuente")],
    training_status: Annotated[
        str,
        Raw("the issuer's tax status; read only in training mode"),
        Es("Responsabilidad en modo entrenamiento"),
    ],
    buyer_status: Annotated[TaxStatus, BUYER_STATUS, Es("Responsabilidad del cliente")],
    name: Annotated[Plain, Es("Nombre del cliente línea 1")] = "",
    name_2: Annotated[Plain, Es("Nombre del cliente línea 2")] = "",
    id_type: Annotated[IdType, Es("Tipo de documento del cliente")] = "",
    id_number: Annotated[IdNumber, Es("Número de documento del cliente")] = "",
    _unused: Reserved = "",
    address: Annotated[Plain, Es("Dirección del cliente línea 1")] = "",
    address_2: Annotated[Plain, Es("Dirección del cliente línea 2")] = "",
    address_3: Annotated[Plain, Es("Dirección del cliente línea 3")] = "",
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
    record_party(printer.document, "buyer", buyer)
    if invoice_class in CLASS_LEGENDS:
        writing.centred(printer, CLASS_LEGENDS[invoice_class])
    writing.print_party(printer, buyer)
    if buyer.names or buyer.id_number:
        outline.print_headers(printer, BUYER_DATA)
    writing.rule(printer)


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
