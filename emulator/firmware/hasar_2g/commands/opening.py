"""Opening a document."""

from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.hasar_2g import drafts, replies, values
from fiscalemu.emulator.firmware.hasar_2g.documents import (
    DONATION,
    OPENABLE,
    PRICED_DNFH,
    RECEIPT_X,
    REMITOS,
    TITLES,
)
from fiscalemu.emulator.firmware.hasar_2g.errors import Error, bad_value
from fiscalemu.emulator.firmware.hasar_2g.examples import OPEN_TICKET
from fiscalemu.emulator.firmware.hasar_2g.fields import DocumentCode
from fiscalemu.emulator.firmware.hasar_2g.firmware import GUIDE, Hasar2g, command
from fiscalemu.emulator.firmware.hasar_2g.memory import IDLE, Draft, Stage
from fiscalemu.emulator.firmware.shared.rg3561 import series
from fiscalemu.emulator.firmware.shared.rg3561.parties import Party
from fiscalemu.emulator.firmware.shared.rg3561.printer import CLASS_M
from fiscalemu.emulator.fiscal.sale import Sale
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, letter_for


@command(0x40, "AbrirDocumento", states=IDLE, manual=GUIDE, prints=True, example=OPEN_TICKET)
def open_document(printer: Hasar2g, name: DocumentCode) -> replies.Opened:
    """Opens a document, and gives its number. Its buyer must be loaded first."""
    code = values.DOCUMENTS.numbers[name]
    if code not in OPENABLE:
        ticket = f"Tique{name.replace('De', '')}"
        hint = f"; on a roll it is {ticket}" if ticket in values.DOCUMENTS.codes else ""
        raise bad_value("CodigoComprobante", f"is {name}, which the {printer.profile.id} cannot open{hint}")
    kind, letter = OPENABLE[code]
    if code in series.FISCAL:
        printer.require_room(Error.POS_INVALID_STATE)
    if printer.day_overdue:
        reason = (
            f"the fiscal day of {printer.memory.day.opened_at:%Y-%m-%d} ended at midnight; close it with a Z"
        )
        raise wrong_state(reason, Error.POS_DOCUMENT_BEYOND_FISCAL_DAY)
    _check_parties(printer, code, letter)
    has_amounts = code in series.FISCAL or code in PRICED_DNFH
    draft = Draft(Stage.GENERIC if kind == "non-fiscal" else Stage.SELLING, code)
    drafts.begin(printer, draft, Sale(credit=kind == "credit-note") if has_amounts else None)
    printer.memory.may_set_date = False
    return replies.Opened(printer.document.number or 0, int(printer.document.filing["index"]))


def _check_parties(printer: Hasar2g, code: int, letter: str | None) -> None:
    parties = printer.memory.parties
    if "buyer" not in parties and (letter in ("A", "M") or code in (*REMITOS, RECEIPT_X, DONATION)):
        raise wrong_state(f"a {TITLES[code]} needs CargarDatosCliente first", Error.CMD_FIELD_NOT_LOADED)
    if code == DONATION and "beneficiary" not in parties:
        raise wrong_state(f"a {TITLES[code]} needs CargarBeneficiario first", Error.CMD_FIELD_NOT_LOADED)
    if letter:
        issuer, buyer = (
            printer.owner.tax_status,
            parties.get("buyer", Party()).status or TaxStatus.FINAL_CONSUMER,
        )
        letters = letter_for(issuer, buyer)
        if letters == "B" and buyer in (TaxStatus.MONOTRIBUTO, TaxStatus.SOCIAL_MONOTRIBUTO):
            letters = "AB"  # an A since July 2021, and older firmware gives a B
        if printer.invoice_class == CLASS_M:
            letters = letters.replace("A", "M")
        if letter not in letters:
            reason = (
                f"has the letter {letter}, and a {issuer.spelt} gives a {buyer.spelt} {' or '.join(letters)}"
            )
            raise bad_value("CodigoComprobante", reason)
