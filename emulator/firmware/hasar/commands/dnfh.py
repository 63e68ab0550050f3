"""Credit notes, recibo X and the other DNFH that are opened and closed (3.6.1 to 3.6.5)."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Choice, Deferred, Es, Integer, OnlyOn, Yes, parse_later
from fiscalemu.emulator.core.rejection import Blame, bad_field, wrong_state
from fiscalemu.emulator.firmware.hasar import opening
from fiscalemu.emulator.firmware.hasar.commands.closing import close_sale
from fiscalemu.emulator.firmware.hasar.examples import (
    CREDIT_NOTE,
    ITEM,
)
from fiscalemu.emulator.firmware.hasar.fields import COPIES, HAS_COPIES, DisplayMode, Number, Text
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.forms import FORMS, Form
from fiscalemu.emulator.firmware.hasar.memory import (
    CREDIT_A,
    CREDIT_BC,
    DNFH,
    IDLE,
    IN_SALE,
    UNPAID,
    Draft,
    Stage,
)
from fiscalemu.emulator.firmware.hasar.paper import outline, slips
from fiscalemu.emulator.firmware.hasar.paper.sale_lines import quantity_text
from fiscalemu.emulator.firmware.hasar.replies import Numbered
from fiscalemu.emulator.firmware.shared.paper import print_blanks
from fiscalemu.emulator.fiscal.sale import Sale

_NO_NUMBER = Numbered(0)
_TYPES = {"R": "credit note A", "S": "credit note B or C", "x": "recibo X"} | {
    code: form.title.lower() for code, form in FORMS.items()
}
_STATION = Choice("T", meanings={"T": "fixed value"})
_QUANTITY, _QUANTITY_WIDTH = Number(8, 10), 9
_RECEIPT_COLUMNS = 40


@command(0x80, "OpenDNFH", states=IDLE, manual="3.6.1", prints=True, example=CREDIT_NOTE)
def open_dnfh(
    printer: Hasar,
    document_type: Annotated[
        str, Choice(lambda profile: "".join(profile.dnfh_types), meanings=_TYPES), Es("Tipo de documento")
    ],
    station: Annotated[str, Deferred(_STATION), Es("Estación")],
    identifier: Annotated[
        str, Text(20), OnlyOn(lambda profile: profile.dnfh_identifier), Es("Identificación del documento")
    ] = "",
) -> Numbered:
    """Opens a credit note (R for A; S for B or C), a recibo X (x) or another DNFH."""
    if (document_type, station) == ("!", "S"):
        printer.warn("field 2 (station) must be 'T'; only Hasar's library sends 'S'")
    else:
        parse_later(_STATION, station, printer, 2, "station")
    if document_type in "RS":
        return _open_credit_note(printer, document_type, identifier)
    if not identifier:
        raise bad_field("field 3 (identifier) is missing, and only a credit note can do without it")
    if document_type == "x":
        draft = Draft(Stage.SELLING, document_type, identifier)
        opening.open_draft(printer, draft, "receipt", DNFH, letter="X", sale=Sale(credit=True))
    else:
        opening.open_draft(printer, Draft(Stage.FORM, document_type, identifier), "dnfh", DNFH)
    return _NO_NUMBER


def _open_credit_note(printer: Hasar, code: str, identifier: str) -> Numbered:
    printer.require_room()
    letter = opening.checked_letter(printer, "credit-note", wants_a=code == "R")
    if 1 not in printer.memory.references:
        raise wrong_state(
            "the original document's number must be set first, in line 1 of SetEmbarkNumber (0x93)"
        )
    series = CREDIT_A if letter == "A" else CREDIT_BC
    opening.open_draft(
        printer,
        Draft(Stage.SELLING, code, identifier),
        "credit-note",
        series,
        letter=letter,
        sale=Sale(credit=True),
    )
    return Numbered(printer.document.number or 0)


@command(
    0x85,
    "PrintDNFHInfo",
    states={Stage.FORM},
    manual="3.6.2",
    prints=True,
    example=("80|,|T|17", "85|1|Pintura del frente|0"),
)
def print_dnfh_info(
    printer: Hasar,
    part: Annotated[int, Integer(1, 12), Es("Campo a imprimir")],
    text: Annotated[str, Text(0), Es("Texto información")],
    display_mode: DisplayMode = 0,
    quantity: Annotated[
        str, Text(20), OnlyOn(lambda profile: profile.dnfh_optional_parts), Es("Cantidad de unidades")
    ] = "",
) -> None:
    """Prints a line of one of the DNFH's fields, which go in order."""
    draft = printer.draft
    form = FORMS[draft.code]
    if part > len(form.parts):
        raise bad_field(f"field 1 (part) is {part}, and a {form.title} has {len(form.parts)}")
    if part < draft.part and not form.any_order:
        raise wrong_state(f"part {part} cannot follow part {draft.part}")
    _check_nothing_skipped(printer, form, part)
    layout = form.parts[part - 1]
    if part != draft.part:
        draft.part, draft.part_lines = part, 0
        if layout.heading:
            printer.print(layout.heading)
    if 0 < layout.most <= draft.part_lines:
        raise wrong_state(f"part {part} of a {form.title} takes {layout.most} line(s)")
    draft.part_lines += 1
    if len(quantity) > _QUANTITY_WIDTH:
        quantity = quantity_text(parse_later(_QUANTITY, quantity, printer, 4, "quantity"), printer.profile)
    count = f"{quantity:>9} " if layout.counted and quantity.strip("0. ") else ""
    printer.print(layout.label + count + text[: layout.width or None])


def _check_nothing_skipped(printer: Hasar, form: Form, up_to: int) -> None:
    for part in range(printer.draft.part + 1, up_to):
        if not (form.any_order or (form.parts[part - 1].optional and printer.profile.dnfh_optional_parts)):
            raise wrong_state(
                f"part {part} of the {form.title} must be sent first, with PrintDNFHInfo (0x85)"
            )


@command(0x86, "PrintSignDNFH", states={Stage.FORM}, manual="3.6.3", example=("80|3|T|17", "86|N"))
def print_sign_dnfh(
    printer: Hasar, prints: Annotated[Yes, Es("Firma, aclaración y otras leyendas", "prints signature lines")]
) -> None:
    """Says whether the open DNFH ends with room for a signature."""
    form = FORMS[printer.draft.code]
    if form.signature == "disputed":
        printer.warn(f"section 3.6.3 of the manual does not list a {form.title} for it", Blame.WRONG_STATE)
    elif form.signature != "optional":
        raise wrong_state(f"a {form.title} has no signature that can be turned off")
    printer.draft.signed = prints


@command(
    0x97,
    "ReceiptText",
    states=UNPAID | {Stage.RECEIPT_TEXT},
    manual="3.6.4",
    prints=True,
    example=("80|x|T|17", ITEM, "97|Alquiler de marzo"),
)
def receipt_text(printer: Hasar, text: Annotated[str, Text(0), Es("Texto")]) -> None:
    """Prints a line of what a recibo X is for. Only more of it, or the close, can follow."""
    if printer.document.kind != "receipt":
        raise wrong_state("it is only for a recibo X")
    if printer.state is not Stage.RECEIPT_TEXT:
        printer.print("En concepto de:")
    printer.print(text[:_RECEIPT_COLUMNS])
    printer.draft.stage = Stage.RECEIPT_TEXT


@command(
    0x81,
    "CloseDNFH",
    states=IN_SALE | {Stage.FORM, Stage.RECEIPT_TEXT},
    manual="3.6.5",
    prints=True,
    example=(*CREDIT_NOTE, ITEM, "81"),
)
def close_dnfh(
    printer: Hasar, copies: Annotated[int | None, Integer(0, 99), HAS_COPIES, COPIES] = None
) -> Numbered:
    """Closes a DNFH. Gives a credit note's number, and zero for any other."""
    kind = printer.document.kind
    if kind == "credit-note":
        return close_sale(printer, copies)
    if kind == "dnfh":
        _end_form(printer, FORMS[printer.draft.code])
    elif kind != "receipt":
        raise wrong_state(f"a {kind} is closed with CloseFiscalReceipt (0x45)")
    elif printer.state is not Stage.RECEIPT_TEXT:
        raise wrong_state("a recibo X needs at least one ReceiptText (0x97)")
    elif printer.sale.total < 0:
        raise wrong_state("the total is negative; cancel the document")
    else:
        slips.print_receipt_amount(printer)
    printer.print(*outline.header_lines(printer, 11, 14))
    outline.print_foot(printer, logo=False)
    opening.forget_buyer(printer)
    outline.finish(printer, exemplars=copies or 1, counts_money=False)
    return _NO_NUMBER


def _end_form(printer: Hasar, form: Form) -> None:
    if not printer.draft.part:
        raise wrong_state(f"a {form.title} needs its lines first, with PrintDNFHInfo (0x85)")
    _check_nothing_skipped(printer, form, len(form.parts) + 1)
    if form.signature != "none" and printer.draft.signed:
        print_blanks(printer, form.signature_lines)
