"""Opening and cancelling the documents that take several commands."""

from fiscalemu.emulator.core.memory import Kind, Station
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.hasar.forms import FORMS
from fiscalemu.emulator.firmware.hasar.memory import Buyer, Draft, HasarPrinter
from fiscalemu.emulator.firmware.hasar.paper import headings, outline
from fiscalemu.emulator.firmware.hasar.paper.copies import LIMITED_KINDS, print_copy_name
from fiscalemu.emulator.firmware.hasar.paper.editions import layout_of
from fiscalemu.emulator.fiscal.sale import Sale
from fiscalemu.emulator.fiscal.taxpayer import letter_for, party_details
from fiscalemu.render.layout import centre

_LINES_BETWEEN_LEGENDS = 4


def checked_letter(printer: HasarPrinter, kind: Kind, *, wants_a: bool) -> str:
    """The letter of an invoice or note, by the table of 3.4.1."""
    buyer, issuer = printer.memory.buyer, printer.owner.tax_status
    if buyer is None and (wants_a or kind == "credit-note" or printer.profile.invoice_needs_buyer):
        raise wrong_state("the buyer must be set first, with SetCustomerData (0x62)")
    if buyer and kind != "invoice" and buyer.address is None:
        raise wrong_state(f"a {kind} needs the buyer's address, the fifth field of SetCustomerData (0x62)")
    status = (buyer or Buyer()).status
    letter = letter_for(issuer, status)
    if wants_a != (letter == "A"):
        raise wrong_state(f"a {issuer.value} issuer gives a {status.value} buyer the letter {letter}")
    return letter


def open_draft(
    printer: HasarPrinter,
    draft: Draft,
    kind: Kind,
    series: str,
    *,
    letter: str | None = None,
    sale: Sale | None = None,
    station: Station = "receipt",
) -> None:
    document = outline.start(printer, kind, series, letter=letter, sale=sale, station=station)
    buyer = printer.memory.buyer
    if kind == "ticket":
        headings.print_ticket_heading(printer)
    elif kind in LIMITED_KINDS:
        headings.print_invoice_heading(printer, draft.identifier)
        if buyer:
            document.details |= party_details("buyer", buyer.name, buyer.document, buyer.status)
    elif kind == "non-fiscal":
        headings.print_plain_heading(printer)
        printer.print(*outline.header_lines(printer, 5, 10))
        document.legend_every = 0
        document.legend = layout_of(printer).non_fiscal_legend
        printer.print(centre(document.legend, document.columns))
        document.legend_every, document.since_legend = _LINES_BETWEEN_LEGENDS, 0
    else:
        title = document.details["title"] = 'RECIBO "X"' if kind == "receipt" else FORMS[draft.code].title
        headings.print_plain_heading(printer)
        headings.print_dnfh_heading(printer, title, draft.identifier)
        print_copy_name(printer)
        if buyer:
            headings.print_buyer(printer, buyer)
        headings.print_references(printer)
        outline.print_blank(printer)
    draft.body_start = len(printer.log.lines)
    printer.memory.draft = draft


def forget_buyer(printer: HasarPrinter) -> None:
    """Buyer and references last until a document that prints them ends."""
    if printer.document.kind not in ("ticket", "non-fiscal"):
        printer.memory.buyer, printer.memory.references = None, {}


def cancel(printer: HasarPrinter, *, to_rebuild: bool = False) -> None:
    printer.print(centre("COMPROBANTE CANCELADO", printer.document.columns))
    if not to_rebuild:
        forget_buyer(printer)
        printer.memory.barcode = None
    outline.finish(printer, "cancelled")
    printer.memory.last_cancelled = True
