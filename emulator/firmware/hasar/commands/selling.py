"""Opening a sale, and its items (3.4.1 to 3.4.3)."""

from decimal import Decimal
from functools import lru_cache
from typing import Annotated

from fiscalemu.emulator.core.fields import Choice, Es
from fiscalemu.emulator.core.memory import Kind
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.hasar import display, opening, pricing
from fiscalemu.emulator.firmware.hasar.commands.adjustments import adjust_whole
from fiscalemu.emulator.firmware.hasar.examples import (
    OPEN_TICKET,
    SELLING,
)
from fiscalemu.emulator.firmware.hasar.fields import (
    Basis,
    DisplayMode,
    LastDisplayMode,
    Number,
    Rate,
    Sign,
    Station,
    Tax,
    Text,
    internal_tax_in,
)
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import BC, IDLE, A, Draft, Stage
from fiscalemu.emulator.firmware.hasar.paper import sale_lines
from fiscalemu.emulator.firmware.hasar.replies import Opened
from fiscalemu.emulator.firmware.shared.sale_rules import check_return
from fiscalemu.emulator.fiscal.sale import Item, Sale

_KINDS: dict[str, Kind] = {
    "T": "ticket",
    "A": "invoice",
    "B": "invoice",
    "D": "debit-note",
    "E": "debit-note",
}
_TYPES = {
    "T": "ticket",
    "A": "invoice A",
    "B": "invoice B or C",
    "D": "debit note A",
    "E": "debit note B or C",
}
_QUANTITY = Number(
    lambda profile: profile.quantity_digits, 10, may_be_whole=lambda profile: profile.quantity_width > 0
)
_BEFORE_ITEM = {Stage.SELLING, Stage.TEXT}
_DISCOUNTS = "discounts go with 0x55, 0x54 or 0x6D"


@command(0x40, "OpenFiscalReceipt", states=IDLE, manual="3.4.1", prints=True, example=OPEN_TICKET)
def open_fiscal_receipt(
    printer: Hasar,
    document_type: Annotated[
        str,
        Choice(lambda profile: "TABDE" if profile.has_notes else "TAB", meanings=_TYPES),
        Es("Tipo de documento"),
    ],
    station: Annotated[str, Station, Es("Estación")],
) -> Opened:
    """Opens a ticket (T), an invoice (A; B for B or C) or a debit note (D for A; E for B or C)."""
    printer.require_room()
    kind = _KINDS[document_type]
    letter = (
        None if kind == "ticket" else opening.checked_letter(printer, kind, wants_a=document_type in "AD")
    )
    series = A if letter == "A" else BC
    opening.open_draft(printer, Draft(Stage.SELLING, document_type), kind, series, letter=letter, sale=Sale())
    return Opened(printer.document.number or 0)


@command(
    0x41,
    "PrintFiscalText",
    states=_BEFORE_ITEM,
    manual="3.4.2",
    prints=True,
    example=(OPEN_TICKET, "41|Oferta de la semana|0"),
)
def print_fiscal_text(
    printer: Hasar,
    text: Annotated[str, Text(lambda profile: profile.fiscal_text, wide="cuts"), Es("Texto")],
    display_mode: LastDisplayMode = 0,
) -> None:
    """Adds a line of description to the next item."""
    profile, draft, kind = printer.profile, printer.draft, printer.document.kind
    most = profile.ticket_texts if kind == "ticket" else profile.invoice_texts
    if len(draft.texts) >= most:
        raise wrong_state(f"the {profile.id} takes {most} fiscal texts before an item of a {kind}")
    draft.texts.append(text)
    draft.stage = Stage.TEXT
    if not profile.defers_text:
        printer.print(sale_lines.fiscal_text(text))
    display.show(printer, display_mode, text)


@command(0x42, "PrintLineItem", states=_BEFORE_ITEM, manual="3.4.3", prints=True, example=SELLING)
def print_line_item(
    printer: Hasar,
    description: Annotated[str, Text(lambda profile: profile.item_text), Es("Descripción del ítem")],
    quantity: Annotated[Decimal, _QUANTITY, Es("Cantidad")],
    price: Annotated[Decimal, Number(6, lambda profile: profile.price_decimals), Es("Monto")],
    vat_rate: Rate,
    sign: Sign,
    internal_tax: Tax,
    display_mode: DisplayMode,
    includes_tax: Basis,
) -> None:
    """Sells an item, or takes one back (m). With the rate `**.**` it is a general discount."""
    draft, profile = printer.draft, printer.profile
    texts, draft.texts, draft.stage = draft.texts if profile.defers_text else [], [], Stage.SELLING
    units = quantity * (sign if price >= 0 else -sign)
    amount = units * abs(price)
    if not vat_rate:
        printer.print(*map(sale_lines.fiscal_text, texts))
        adjust_whole(printer, description, amount, includes_tax or not profile.net_by_default, display_mode)
        return
    tax = internal_tax_in(internal_tax, printer, 6)
    amounts = pricing.split(printer, amount, vat_rate, tax, is_total=includes_tax, units=units)
    key = f"{description}|{vat_rate}|{_tax_key(tax.rate, tax.per_unit, bool(amounts.fixed_tax))}"
    item = Item(description, units, abs(price), vat_rate, amounts, "return" if units < 0 else "sale", key)
    if units < 0 and profile.return_needs_sale:
        advice = f" at {vat_rate} % with that internal tax, so it cannot be taken back; {_DISCOUNTS}"
        check_return(printer.log, item, advice)
    pricing.add(printer, vat_rate, amounts)
    printer.sale.quantity += units
    printer.log.items.append(item)
    if units >= 0:
        draft.last_rate, draft.last_tax, draft.last_amounts = vat_rate, tax, amounts
    sale_lines.print_item(printer, item, texts, quantity)
    if display_mode:
        display.show(printer, display_mode, description, amounts.total)


@lru_cache(64)
def _tax_key(rate: Decimal, per_unit: Decimal, is_fixed: bool) -> str:
    return f"{rate.normalize()}|{per_unit.normalize()}|{is_fixed:d}"
