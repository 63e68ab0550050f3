"""What tiques and invoices share: opening, items and the subtotal."""

from fiscalemu.emulator.core.memory import Kind
from fiscalemu.emulator.core.rejection import Blame, Rejection, wrong_state
from fiscalemu.emulator.firmware.epson import pricing
from fiscalemu.emulator.firmware.epson.memory import BC, CREDIT_A, CREDIT_BC, SELLING, A, Draft
from fiscalemu.emulator.firmware.epson.paper import invoice_lines, outline, sheet_zones, ticket_lines
from fiscalemu.emulator.firmware.epson.paper.grid import Shown, between, plain
from fiscalemu.emulator.firmware.epson.pricing import Entry
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter
from fiscalemu.emulator.firmware.epson.replies import Numbered, Subtotal
from fiscalemu.emulator.firmware.shared.implied import note_empty_line
from fiscalemu.emulator.firmware.shared.sale_rules import check_return
from fiscalemu.emulator.fiscal.money import ZERO, Amounts, money, rounded
from fiscalemu.emulator.fiscal.sale import Item, ItemKind, Sale

_KINDS: dict[str, ItemKind] = {"M": "sale", "m": "return", "R": "discount", "r": "surcharge"}
_ON_RETURNS = ", and a return ('m') must repeat the description of its sale; a discount goes with 'R'"


def open_sale(
    printer: EpsonPrinter, kind: Kind, draft: Draft, letter: str | None = None, columns: int | None = None
) -> None:
    printer.require_room()
    printer.require_day_in_time()
    printer.require_empty_slip_station()
    printer.memory.pharmacy_sale_id = 0
    credit = kind == "credit-note"
    series = (CREDIT_A if credit else A) if letter == "A" else (CREDIT_BC if credit else BC)
    outline.start(printer, kind, series, draft, letter=letter, sale=Sale(credit=credit), columns=columns)


def close_sale(printer: EpsonPrinter) -> Numbered:
    for_pharmacy = printer.draft.for_pharmacy
    document = outline.finish(printer)
    printer.memory.pharmacy_sale_id = document.id if for_pharmacy else 0
    return Numbered(document.number or 0)


def sell(printer: EpsonPrinter, entry: Entry, packages: int = 0) -> None:
    draft, sale, most = printer.draft, printer.sale, printer.profile.max_items
    if draft.item_count >= most:
        raise Rejection(Blame.BIT_11, f"a document takes {most} items: close it, and go on in another")
    pricing.check_invoice_limit(printer)
    amounts = pricing.split(printer, entry)
    item = _item(entry, amounts)
    note_empty_line(printer, entry.quantity, entry.price)
    if entry.qualifier == "m":
        check_return(printer.log, item, _ON_RETURNS)
        _note_odd_return(printer, item)
    elif entry.qualifier == "r":
        _check_bonus_given(printer, item)
    # Printed first: a sheet that it does not fit on carries over the totals without it.
    if printer.document.station == "sheet":
        sheet_zones.print_item(printer, entry, amounts)
    else:
        (invoice_lines if draft.invoice else ticket_lines).print_item(printer, entry, amounts)
    pricing.add(printer, item.rate, item.amounts)
    printer.log.items.append(item)
    draft.item_count, draft.text_count = draft.item_count + 1, 0
    if not entry.is_bonus:
        sale.quantity += item.quantity
        draft.packages = max(draft.packages + (-packages if entry.subtracts else packages), 0)


def _item(entry: Entry, amounts: Amounts) -> Item:
    description, rate = plain(entry.description), f"{entry.rate:.2f}"
    return Item(
        description,
        -entry.quantity if entry.qualifier == "m" else entry.quantity,
        entry.price,
        rate,
        -amounts if entry.subtracts else amounts,
        _KINDS[entry.qualifier],
        f"bonus {rate}" if entry.is_bonus else f"item {description.rstrip()}",
    )


def _note_odd_return(printer: EpsonPrinter, item: Item) -> None:
    """The manual asks only for the same description."""
    sold = [each for each in printer.log.items if each.key == item.key and each.kind == "sale"]
    if all(each.rate != item.rate for each in sold):
        printer.note(f"{item.description!r} is returned at {item.rate} %, and was sold at another rate")
    elif all(each.unit_price < item.unit_price for each in sold):
        printer.note(f"{item.description!r} is returned at {item.unit_price}, and was sold for less")


def _check_bonus_given(printer: EpsonPrinter, item: Item) -> None:
    _, total = printer.log.sold(item.key)
    if item.total > -rounded(total):
        raise wrong_state(f"'r' undoes a bonus ('R'), and those at {item.rate} % come to {money(-total)}")


def print_row(printer: EpsonPrinter, text: Shown, figure: str) -> None:
    """A line among the items, on a roll or within a sheet's frame."""
    if printer.document.station == "sheet":
        sheet_zones.print_body(printer, between(text, figure, sheet_zones.inner_columns(printer)))
    elif figure:
        outline.row(printer, text, figure)
    else:
        outline.flow(printer, text)


def subtotal(printer: EpsonPrinter, prints: bool, description: Shown) -> Subtotal:
    draft, sale = printer.draft, printer.sale
    if prints and draft.stage in SELLING and sale.total and printer.document.letter != "A":
        printer.require_paper()
        print_row(printer, description, money(sale.total))
    amounts = sale.amounts
    figures = sale.total, amounts.whole_vat, sale.paid, amounts.percent_tax, amounts.fixed_tax, amounts.net
    return Subtotal("S", draft.item_count, *(max(figure, ZERO) for figure in figures))
