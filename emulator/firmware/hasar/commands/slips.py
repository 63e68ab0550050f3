"""The DNFH that one command prints whole: pharmacy, delivery and card voucher (3.6.6 to 3.6.10)."""

from typing import Annotated

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.fields import ByModel, Choice, Es, Integer, OnlyOn, Raw, unlisted
from fiscalemu.emulator.core.rejection import Blame, bad_field, wrong_state
from fiscalemu.emulator.firmware.hasar import examples
from fiscalemu.emulator.firmware.hasar.examples import (
    CARD,
    SALE,
)
from fiscalemu.emulator.firmware.hasar.fields import Digits, Text
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import BC, IDLE, NO_TEXT_WAITING, Handover
from fiscalemu.emulator.firmware.hasar.paper import slips

_OPERATIONS = {"C": "COMPRA", "V": "ANULACION DE COMPRA", "D": "DEVOLUCION", "A": "ANULACION DE DEVOLUCION"}
_MEANINGS = {"C": "purchase", "V": "void purchase", "D": "refund", "A": "void refund"}
_CARD_TYPE = Choice({"D": "DEBITO", "C": "CREDITO"}, meanings={"D": "debit", "C": "credit"})
_ENTRY = Choice({"*": "MANUAL", " ": "AUTOMATICO"}, meanings={"*": "typed in", " ": "read from the card"})
_MODE = Choice({"N": "ON LINE", "F": slips.OFFLINE}, meanings={"N": "on line", "F": "off line"})
_EXPIRY = ByModel(lambda profile: profile.expiry_is_text, Text(20), Digits(4))
_DOCUMENT = ByModel(lambda profile: profile.numeric_ids, Digits(8), Text(20))
_EXEMPLARS = Es("Cantidad ejemplares a imprimir", "copies")


def _last_sale(printer: Hasar, *, at_once: bool = True) -> Document:
    memory, handover = printer.memory, printer.handed_over
    sale = printer.journal.last_document(id=memory.last_sale_id)
    is_fit = sale is not None and sale.series == BC and sale.kind != "debit-note"
    if sale is None or not is_fit or (at_once and sale.id != printer.last_document_id):
        raise wrong_state("it must come right after a ticket or an invoice B or C is closed")
    if at_once and (handover is None or handover.document_id != sale.id):
        printer.warn("other commands came between the sale's close and this one", Blame.WRONG_STATE)
    return sale


@command(0x68, "DNFHFarmacias", states=IDLE, manual="3.6.6", prints=True, example=(*SALE, "68|1"))
def dnfh_farmacias(printer: Hasar, exemplars: Annotated[int, Integer(1, 2), _EXEMPLARS]) -> None:
    """Prints the health insurer's slip for the sale just closed."""
    sale = _last_sale(printer, at_once=printer.profile.pharmacy_slip_at_once)
    for ordinal in range(1, exemplars + 1):
        slips.print_pharmacy_slip(printer, sale, ordinal)


@command(0x69, "DNFHReparto", states=IDLE, manual="3.6.7", prints=True, example=(*SALE, "69|1"))
def dnfh_reparto(printer: Hasar, exemplars: Annotated[int, Integer(1, 3), _EXEMPLARS]) -> None:
    """Prints the delivery list of the sale just closed."""
    sale = _last_sale(printer)
    for ordinal in range(1, exemplars + 1):
        slips.print_delivery_slip(printer, sale, ordinal)


@command(0x6A, "SetVoucherData1", states=NO_TEXT_WAITING, manual="3.6.8", example=CARD)
def set_voucher_data_1(
    printer: Hasar,
    customer: Annotated[str, Text(lambda profile: profile.voucher_name), Es("Nombre del cliente")],
    card_name: Annotated[str, Text(20), Es("Nombre tarjeta de crédito")],
    operation: Annotated[str, Choice(_OPERATIONS, meanings=_MEANINGS), Es("Calificador de operación")],
    card_number: Annotated[str, Text(16), Es("Número de tarjeta")],
    expiry: Annotated[str, _EXPIRY, Es("Fecha vencimiento tarjeta")],
    card_type: Annotated[str, _CARD_TYPE, Es("Tipo de tarjeta usada")],
    instalments: Annotated[str, Digits(2), Es("Cantidad de cuotas")],
) -> None:
    """Stores the card's half of a voucher."""
    if printer.profile.numeric_ids and not card_number.isdigit():
        raise bad_field(f"field 4 (card number) {card_number!r} must be digits")
    if not printer.profile.expiry_is_text:
        if len(expiry) < 3 or not 1 <= int(expiry[-2:]) <= 12:
            raise bad_field(f"field 5 (expiry) {expiry!r} must be a year and month, as YYMM")
        expiry = f"{expiry[-2:]}/{expiry[:-2]:0>2}"
    printer.memory.voucher_card = {
        "Cliente": customer,
        "Tarjeta": card_name,
        "Operación": operation,
        "Nro. de tarjeta": card_number,
        "Vencimiento": expiry,
        "Tipo": card_type,
        "Cuotas": instalments,
    }


@command(0x6B, "SetVoucherData2", states=NO_TEXT_WAITING, manual="3.6.9", example=examples.operation)
def set_voucher_data_2(
    printer: Hasar,
    merchant: Annotated[str, Digits(15), Es("Código de comercio")],
    terminal: Annotated[str, Digits(8), Es("Número de terminal")],
    batch: Annotated[str, Digits(3), Es("Número de lote")],
    coupon: Annotated[str, Digits(4), Es("Número de cupón")],
    entry: Annotated[str, _ENTRY, Es("Ingreso de datos tarjeta")],
    mode: Annotated[str, _MODE, Es("Tipo de operación")],
    authorisation: Annotated[str, Digits(6), Es("Número de autorización")],
    amount: Annotated[str, Text(15), Es("Importe")],
    document_number: Annotated[str, _DOCUMENT, Es("Número de comprobante fiscal")],
    seller: Annotated[
        str, Text(20), OnlyOn(lambda profile: profile.voucher_seller != "absent"), Es("Nombre del vendedor")
    ] = "",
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


@command(
    0x6C,
    "PrintVoucher",
    states=IDLE,
    manual="3.6.10",
    prints=True,
    example=lambda profile: (CARD, examples.operation(profile), "6C|1"),
)
def print_voucher(
    printer: Hasar,
    exemplars: Annotated[int, Integer(1, 3), _EXEMPLARS],
    station: Annotated[str, Raw(), unlisted(tolerated=lambda profile: profile.has_copies)] = "",
) -> None:
    """Prints the card voucher that 0x6A and 0x6B stored."""
    memory = printer.memory
    if not (memory.voucher_card and memory.voucher_operation):
        raise wrong_state("both SetVoucherData1 (0x6A) and SetVoucherData2 (0x6B) must come first")
    data = memory.voucher_card | memory.voucher_operation
    for ordinal in range(1, exemplars + 1):
        slips.print_voucher(printer, data, ordinal)
    memory.handover = Handover(printer.last_document_id - exemplars + 1, exemplars)
