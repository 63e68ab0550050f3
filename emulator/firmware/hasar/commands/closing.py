"""Closing a sale, and printing a document again (3.4.11, 3.7.2)."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Deferred, Integer, parse_later
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.hasar import opening, pricing
from fiscalemu.emulator.firmware.hasar.examples import (
    SALE,
)
from fiscalemu.emulator.firmware.hasar.fields import COPIES, HAS_COPIES
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import IDLE, IN_SALE, Handover, Stage
from fiscalemu.emulator.firmware.hasar.paper import outline, sale_lines
from fiscalemu.emulator.firmware.hasar.paper.copies import LIMITED_KINDS, copy_of
from fiscalemu.emulator.firmware.hasar.replies import Numbered
from fiscalemu.emulator.firmware.shared.paper import open_copy
from fiscalemu.emulator.fiscal.sale import Payment

_COPIES = Integer(0, 4)
_REPRINTABLE = (*LIMITED_KINDS, "receipt", "dnfh", "non-fiscal", "x-report", "z-report")


@command(0x45, "CloseFiscalReceipt", states=IN_SALE, manual="3.4.11", prints=True, example=SALE)
def close_fiscal_receipt(
    printer: Hasar, copies: Annotated[str, Deferred(_COPIES), HAS_COPIES, COPIES] = ""
) -> Numbered:
    """Closes a ticket, invoice or debit note, and gives its number. What is unpaid goes on account."""
    if printer.sale.credit:
        raise wrong_state(f"a {printer.document.kind} is closed with CloseDNFH (0x81)")
    counts = copies and printer.document.kind != "ticket"
    return close_sale(printer, parse_later(_COPIES, copies, printer, 1, "copies") if counts else None)


def close_sale(printer: Hasar, copies: int | None) -> Numbered:
    profile, memory, kind = printer.profile, printer.memory, printer.document.kind
    pricing.check_payable(printer)
    pricing.check_limits(printer, final=True)
    if printer.state is Stage.PAYING and not profile.closes_on_account:
        raise wrong_state(
            f"{printer.sale.balance} is still owed, and the {profile.id} cannot close before it is paid"
        )
    _settle(printer)
    printer.print(*printer.draft.barcodes, *outline.header_lines(printer, 11, 20 if kind == "ticket" else 14))
    print_stored_barcode(printer)
    outline.print_foot(printer, logo=True)
    opening.forget_buyer(printer)
    most = memory.settings.copies if profile.has_copies and kind != "ticket" else 1
    document = outline.finish(printer, exemplars=most if copies is None else min(copies, most))
    memory.last_sale_id = document.id
    return Numbered(document.number or 0)


def _settle(printer: Hasar) -> None:
    sale = printer.sale
    printed = 0 if printer.profile.defers_payments else len(sale.payments)
    if sale.balance > 0:
        sale.payments.append(Payment(printer.memory.settings.balance_text, sale.balance))
    if not printed:
        sale_lines.print_total(printer)
    if unprinted := sale.payments[printed:]:
        for payment in unprinted:
            sale_lines.print_payment(printer, payment)
        sale_lines.print_change(printer)


def print_stored_barcode(printer: Hasar) -> None:
    if printer.memory.barcode:
        printer.print(printer.memory.barcode)
        printer.memory.barcode = None


@command(0x99, "Reprint", states=IDLE, manual="3.7.2", prints=True, example=("39|X", "99"))
def reprint(printer: Hasar) -> None:
    """Prints another copy of the document that the previous command finished."""
    handover, most = printer.handed_over, printer.memory.settings.copies
    original = (
        printer.journal.last_document(id=handover.document_id) if handover and handover.document_id else None
    )
    if handover is None or original is None:
        raise wrong_state("it must come right after the command that finished the document")
    if original.kind not in _REPRINTABLE:
        raise wrong_state(f"a document of the kind {original.kind} cannot be reprinted")
    if original.kind in LIMITED_KINDS and handover.exemplars >= most:
        raise wrong_state(f"its {handover.exemplars} copies are printed; parameter 9 of 0x64 allows up to 4")
    open_copy(printer, original)
    printer.move_paper(*copy_of(original.paper, original.details, handover.exemplars + 1))
    printer.finish_document()
    printer.memory.handover = Handover(original.id, handover.exemplars + 1)
