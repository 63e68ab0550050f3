"""Closing and cancelling a document, and printing one again."""

from typing import Annotated

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.firmware.hasar_2g import drafts, pricing, replies, values
from fiscalemu.emulator.firmware.hasar_2g.documents import series_named
from fiscalemu.emulator.firmware.hasar_2g.errors import not_found
from fiscalemu.emulator.firmware.hasar_2g.examples import SALE, SELLING
from fiscalemu.emulator.firmware.hasar_2g.fields import (
    Count,
    DocumentCode,
    DocumentNumber,
    Plain,
    Value,
    named,
)
from fiscalemu.emulator.firmware.hasar_2g.firmware import GUIDE, Hasar2g, command
from fiscalemu.emulator.firmware.hasar_2g.memory import IDLE, OPEN, Stage
from fiscalemu.emulator.firmware.hasar_2g.paper import outline
from fiscalemu.emulator.firmware.shared.rg3561 import sale_lines, series, writing
from fiscalemu.emulator.fiscal.sale import Sale


@command(0x45, "CerrarDocumento", states=OPEN, manual=GUIDE, prints=True, example=SALE)
def close_document(
    printer: Hasar2g,
    copies: Annotated[int, Count(0, 99), named("Copias")] = 0,
    address: Annotated[Plain, named("DireccionEMail")] = "",
) -> replies.Closed:
    """Closes the open document, and gives its number. What is unpaid is printed as its balance."""
    draft, document = printer.draft, printer.document
    if draft.stage not in (Stage.GENERIC, Stage.CONCEPTS):
        pricing.require_items(printer)
    if draft.texts:
        printer.note(f"no item followed the fiscal text {draft.texts[0].text!r}, so it is not printed")
    if address.strip():
        printer.note(f"the emulator sends no mail, so {address} gets nothing")
    if document.sale:
        pricing.check_limits(printer, final=True)
        _print_settlement(printer, document.sale)
    outline.finish(printer, exemplars=1 if draft.code == series.TICKET else copies)
    drafts.forget_what_was_loaded(printer, draft.code)
    return replies.Closed(document.number or 0, 1, int(document.filing["index"]))


def _print_settlement(printer: Hasar2g, sale: Sale) -> None:
    sale_lines.print_total(printer)
    sale_lines.print_payments(printer, "CAMBIO", even_zero=printer.is_on("ImpresionCambio"))
    if sale.balance > 0 and printer.draft.code in series.FISCAL:
        writing.row(printer, printer.variable("PagoSaldo"), sale.balance)


@command(0x98, "Cancelar", states=OPEN, manual=GUIDE, prints=True, example=(*SELLING, "Cancelar"))
def cancel(printer: Hasar2g) -> None:
    """Cancels the open document. It keeps its number, and adds nothing."""
    code = printer.draft.code
    outline.cancel(printer)
    drafts.forget_what_was_loaded(printer, code)


@command(
    0x99, "PedirReimpresion", states=IDLE, manual=GUIDE, prints=True, example=(*SALE, "PedirReimpresion")
)
def reprint(printer: Hasar2g) -> replies.Reprinted:
    """Prints a copy of the last document."""
    memory = printer.memory
    original = printer.journal.last_document(id=memory.last_document_id)
    if original is None:
        raise not_found("the last document was cancelled, or there is none")
    outline.print_copy(printer, original)
    memory.reprints += 1
    return replies.Reprinted(memory.reprints)


def find_document(printer: Hasar2g, name: str, number: int) -> Document:
    wanted = series_named(name)
    last = printer.last_number(wanted)
    # A higher number can only be that of a document from training mode, or of a day that a MAC erased.
    found = printer.journal.last_document(series=wanted, number=number) if number <= last else None
    if found is None:
        raise not_found(f"the journal has no {name} number {number}; the last number given is {last}")
    return found


@command(
    0xAF,
    "CopiarComprobante",
    states=IDLE,
    manual=GUIDE,
    prints=True,
    example=(*SALE, "CopiarComprobante|CodigoComprobante=Tique|NumeroComprobante=1"),
)
def copy_document(
    printer: Hasar2g,
    name: DocumentCode,
    number: DocumentNumber,
    prints: Annotated[str, Value(values.YES_OR_NO), named("Imprimir")] = "Si",
) -> replies.Copied:
    """Prints a copy of any document in the journal, and gives its Z and its place in that day."""
    original = find_document(printer, name, number)
    if prints == "Si":
        outline.print_copy(printer, original)
    return replies.Copied(original.day, int(original.filing["index"]))
