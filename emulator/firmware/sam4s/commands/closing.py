"""Closing a document (2.02 to 2.04), and printing one again."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Integer
from fiscalemu.emulator.core.rejection import Blame, bad_field, wrong_state
from fiscalemu.emulator.firmware.sam4s import forms, pricing
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.examples import INVOICE, SELLING
from fiscalemu.emulator.firmware.sam4s.fields import Numbered, Reserved
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.memory import IDLE, IN_SALE, OPEN, Stage
from fiscalemu.emulator.firmware.sam4s.paper import outline
from fiscalemu.emulator.firmware.sam4s.replies import Closed
from fiscalemu.emulator.firmware.shared.paper import open_copy
from fiscalemu.emulator.firmware.shared.rg3561 import sale_lines, writing
from fiscalemu.emulator.firmware.shared.rg3561.series import FISCAL, SERIES, TITLES
from fiscalemu.emulator.firmware.shared.rg3561.tables import CASH, PAYMENT_MEANS
from fiscalemu.emulator.fiscal.sale import Payment
from fiscalemu.render.lines import Cut


@command(0x45, "CloseTicket", states=IN_SALE, manual="2.02", prints=True, example=(*SELLING, "45"))
def close_ticket(printer: Sam4s, _reserved: Reserved = "", _reserved_2: Reserved = "") -> Closed:
    """Closes a fiscal document, and gives its number and code. What is unpaid counts as cash."""
    if printer.draft.code not in FISCAL:
        raise wrong_state("a quote is no fiscal document, and is closed with 0x4A")
    _check_items(printer)
    sale = printer.sale
    if sale.balance > 0:
        if sale.payments:
            printer.note(f"{sale.balance} was still owed, and is taken as paid in cash")
        sale.payments.append(Payment(PAYMENT_MEANS[CASH], sale.balance, {"means": f"{CASH:02}"}))
    sale_lines.print_total(printer)
    sale_lines.print_payments(printer)
    reply = _finish(printer)
    printer.memory.last_sale_id = printer.last_document_id
    return reply


@command(0x65, "CloseInvoice", states=IN_SALE, manual="2.03", prints=True, example=(*INVOICE, "65"))
def close_invoice(
    printer: Sam4s,
    _reserved: Reserved = "",
    _reserved_2: Reserved = "",
    _reserved_3: Reserved = "",
    _reserved_4: Reserved = "",
) -> Closed:
    """Closes a fiscal document, as 0x45 does."""
    return close_ticket(printer)


@command(0x4A, "CloseNonFiscal", states=OPEN, manual="2.04", prints=True, example=("48", "49|Mesa 4", "4A"))
def close_non_fiscal(printer: Sam4s, _reserved: Reserved = "") -> Closed:
    """Closes a generic or internal document or a DNFH, and gives its number and code."""
    if printer.draft.code in FISCAL:
        raise wrong_state("a fiscal document is open, and is closed with 0x45 or 0x65")
    if printer.state is not Stage.TEXT:
        _check_items(printer)
    elif printer.draft.lacks_text:
        printer.warn(f"a {TITLES[printer.draft.code]} needs its texts, with 0x49", Blame.WRONG_STATE)
    if printer.document.sale:
        sale_lines.print_total(printer)
        sale_lines.print_payments(printer)
    forms.print_attributes(printer)
    return _finish(printer)


def _check_items(printer: Sam4s) -> None:
    pricing.require_items(printer)
    if texts := printer.draft.texts:
        printer.note(f"no item followed the fiscal text {texts[0]!r}, so it is not printed")


def _finish(printer: Sam4s) -> Closed:
    code = printer.draft.code
    return Closed(outline.finish(printer).number or 0, code)


@command(0x24, "Reprint", states=IDLE, manual="2.05", prints=True, example=(*SELLING, "45", "24|83|1"))
def reprint(
    printer: Sam4s,
    document_code: Annotated[int, Numbered(TITLES), Es("Código de tipo de documento")],
    number: Annotated[int, Integer(1, 99_999_999, Error.NUMBER), Es("Número de documento")],
) -> None:
    """Prints a copy of a document in the journal."""
    series = SERIES[document_code]
    last = printer.memory.numbers.get(series, 0)
    # A higher number can only be that of a document from training mode, or of a day that a MAC erased.
    original = printer.journal.last_document(series=series, number=number) if number <= last else None
    if original is None:
        reason = (
            f"the journal has no {TITLES[document_code]} number {number}; the last number given is {last}"
        )
        raise bad_field(reason, Error.NOTHING_TO_REPRINT)
    open_copy(printer, original)
    legend = "*** REIMPRESION - COPIA DEL ORIGINAL ***"
    writing.centred(printer, legend)
    printer.print(*(line for line in original.paper if not isinstance(line, Cut)))
    writing.centred(printer, legend)
    printer.move_paper(Cut())
    printer.finish_document()
