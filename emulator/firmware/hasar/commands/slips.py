"""The DNFH that one command prints whole: pharmacy, delivery and card voucher (3.6.6 to 3.6.10)."""

from typing import Annotated

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.fields import Choice, Integer, OnlyOn
from fiscalemu.emulator.core.rejection import Blame, bad_field, wrong_state
from fiscalemu.emulator.firmware.hasar.fields import Digits, Text
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import BC, DNFH, IDLE, NO_TEXT_WAITING, Handover
from fiscalemu.emulator.firmware.hasar.paper import headings, outline, sale_lines
from fiscalemu.emulator.firmware.hasar.paper.copies import keep_from_copies, name_exemplar
from fiscalemu.emulator.firmware.shared.paper import print_blanks
from fiscalemu.render.layout import spread

_OPERATIONS = {"C": "COMPRA", "V": "ANULACION DE COMPRA", "D": "DEVOLUCION", "A": "ANULACION DE DEVOLUCION"}
_OFFLINE = "OFF LINE"
_IMPRINT_LINES = 8


def _start(printer: Hasar, title: str, ordinal: int, first_header: int) -> None:
    """Each exemplar is a document, but only the 2001 edition counts the copies."""
    counted = ordinal == 1 or printer.profile.first_edition
    outline.start(printer, "dnfh" if ordinal == 1 else "copy", DNFH if counted else "").details["title"] = (
        title
    )
    if printer.profile.slip_headers:
        printer.print(*outline.header_lines(printer, first_header, 10))
    printer.print(f"P.V. {printer.owner.point_of_sale:04}")
    headings.print_time(printer)
    headings.print_dnfh_heading(printer, title)
    if printer.memory.settings.names_dnfh_copies:
        name_exemplar(printer, ordinal)


def _end(printer: Hasar) -> None:
    printer.print(*outline.header_lines(printer, 11, 13))
    outline.print_foot(printer, logo=False)
    outline.finish(printer)


def _last_sale(printer: Hasar, *, at_once: bool = True) -> Document:
    memory, handover = printer.memory, printer.handed_over
    sale = printer.journal.last_document(id=memory.last_sale_id)
    if sale is None or sale.series != BC or (at_once and sale.id != printer.last_document_id):
        raise wrong_state("it must come right after a ticket or an invoice B or C is closed")
    if at_once and (handover is None or handover.document_id != sale.id):
        printer.warn("other commands came between the sale's close and this one", Blame.WRONG_STATE)
    return sale


def _print_goods(printer: Hasar, sale: Document, *, priced: bool) -> None:
    printer.print(f"Comprobante: {printer.owner.point_of_sale:04}-{sale.number:08}")
    for item in sale.items:
        goods = item.kind in ("sale", "return")
        text = f"{sale_lines.quantity_text(item.quantity, printer.profile)} " * goods + item.description
        if priced or goods:
            printer.print(spread(text, str(item.total) if priced else "", printer.profile.columns))


@command(0x68, "DNFHFarmacias", states=IDLE, manual="3.6.6", prints=True)
def dnfh_farmacias(printer: Hasar, exemplars: Annotated[int, Integer(1, 2)]) -> None:
    """Prints the health insurer's slip for the sale just closed."""
    sale = _last_sale(printer, at_once=printer.profile.first_edition)
    for ordinal in range(1, exemplars + 1):
        _start(printer, "USO EXCLUSIVO FARMACIAS", ordinal, 4)
        _print_goods(printer, sale, priced=True)
        sale_lines.print_amount(printer, "Importe", sale.total)
        print_blanks(printer, ("Firma", "Aclaración", "Documento", "Domicilio", "Teléfono"))
        _end(printer)


@command(0x69, "DNFHReparto", states=IDLE, manual="3.6.7", prints=True)
def dnfh_reparto(printer: Hasar, exemplars: Annotated[int, Integer(1, 3)]) -> None:
    """Prints the delivery list of the sale just closed."""
    sale = _last_sale(printer)
    for ordinal in range(1, exemplars + 1):
        _start(printer, "REPARTO", ordinal, 4)
        _print_goods(printer, sale, priced=False)
        _end(printer)


@command(0x6A, "SetVoucherData1", states=NO_TEXT_WAITING, manual="3.6.8")
def set_voucher_data_1(
    printer: Hasar,
    customer: Annotated[str, Text(lambda profile: profile.voucher_name)],
    card_name: Annotated[str, Text(20)],
    operation: Annotated[str, Choice(_OPERATIONS)],
    card_number: Annotated[str, Text(16)],
    expiry: Annotated[str, Digits(4)],
    card_type: Annotated[str, Choice({"D": "DEBITO", "C": "CREDITO"})],
    instalments: Annotated[str, Digits(2)],
) -> None:
    """Stores the card's half of a voucher."""
    if printer.profile.first_edition and not card_number.isdigit():
        raise bad_field(f"field 4 (card number) {card_number!r} must be digits")
    if len(expiry) < 3 or not 1 <= int(expiry[-2:]) <= 12:
        raise bad_field(f"field 5 (expiry) {expiry!r} must be a year and month, as YYMM")
    printer.memory.voucher_card = {
        "Cliente": customer,
        "Tarjeta": card_name,
        "Operación": operation,
        "Nro. de tarjeta": card_number,
        "Vencimiento": f"{expiry[-2:]}/{expiry[:-2]:0>2}",
        "Tipo": card_type,
        "Cuotas": instalments,
    }


@command(0x6B, "SetVoucherData2", states=NO_TEXT_WAITING, manual="3.6.9")
def set_voucher_data_2(
    printer: Hasar,
    merchant: Annotated[str, Digits(15)],
    terminal: Annotated[str, Digits(8)],
    batch: Annotated[str, Digits(3)],
    coupon: Annotated[str, Digits(4)],
    entry: Annotated[str, Choice({"*": "MANUAL", " ": "AUTOMATICO"})],
    mode: Annotated[str, Choice({"N": "ON LINE", "F": _OFFLINE})],
    authorisation: Annotated[str, Digits(6)],
    amount: Annotated[str, Text(15)],
    document_number: Annotated[str, Digits(8)],
    seller: Annotated[str, Text(20), OnlyOn(lambda profile: profile.voucher_seller != "absent")] = "",
) -> None:
    """Stores the operation's half of a voucher."""
    if not seller and printer.profile.voucher_seller == "required":
        raise bad_field(f"field 10 (seller) is missing, and the {printer.profile.id} requires it")
    printer.memory.voucher_operation = {
        "Comercio": merchant,
        "Terminal": terminal,
        "Lote": batch,
        "Cupón": coupon,
        "Ingreso": entry,
        "Modo": mode,
        "Autorización": authorisation,
        "Importe": amount,
        "Comprobante": document_number,
        "Vendedor": seller,
    }


@command(0x6C, "PrintVoucher", states=IDLE, manual="3.6.10", prints=True)
def print_voucher(printer: Hasar, exemplars: Annotated[int, Integer(1, 3)]) -> None:
    """Prints the card voucher that 0x6A and 0x6B stored."""
    memory, profile = printer.memory, printer.profile
    if not (memory.voucher_card and memory.voucher_operation):
        raise wrong_state("both SetVoucherData1 (0x6A) and SetVoucherData2 (0x6B) must come first")
    data = memory.voucher_card | memory.voucher_operation
    for ordinal in range(1, exemplars + 1):
        _start(printer, "VOUCHER TARJETA", ordinal, 9)
        for label, value in data.items():
            if len(label) + len(value) + 2 > profile.columns:
                printer.print(f"{label}:", value)
            elif value:
                printer.print(f"{label}: {value}")
        if ordinal == 1 or not profile.slip_headers:
            start = len(printer.log.lines)
            if profile.card_imprint and data["Modo"] == _OFFLINE:
                printer.print(*[""] * _IMPRINT_LINES)
            print_blanks(printer, ("Firma", "Aclaración"))
            keep_from_copies(printer, start)
        _end(printer)
    memory.handover = Handover(printer.last_document_id - exemplars + 1, exemplars)
    memory.voucher_card, memory.voucher_operation = {}, {}
