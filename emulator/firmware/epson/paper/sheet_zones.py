"""The full page of a factura: its zones (appendix L), its carry-over (appendix M) and its copies."""

from collections.abc import Sequence
from decimal import Decimal

from fiscalemu.emulator.firmware.epson import fixed_lines, pricing
from fiscalemu.emulator.firmware.epson.paper import headings, invoice_lines, outline, ticket_lines
from fiscalemu.emulator.firmware.epson.paper.grid import Shown, between, cut, fit, join
from fiscalemu.emulator.firmware.epson.paper.invoice_lines import opened
from fiscalemu.emulator.firmware.epson.pricing import Entry
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter
from fiscalemu.emulator.fiscal.money import ZERO, Amounts, with_comma
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
from fiscalemu.render.lines import Barcode, Cut, Line

_COPIES = ("ORIGINAL", "DUPLICADO", "TRIPLICADO", "CUADRIPLICADO", "QUINTUPLICADO")
_SHORTEST_PAGE = 48  # lines: the zones, and room for some items
_FOOT_LINES = 4  # of zones 8 and 9
_ENDING_LINES = 4
_ITEM_TITLES = ("CANTIDAD", "DESCRIPCION", "P. UNIT.", "(%IVA)", "[%BI]", "IMPORTE")


def inner_columns(printer: EpsonPrinter) -> int:
    return printer.document.columns - 4


def _draws(printer: EpsonPrinter) -> bool:
    """A preprinted form (F) has its lines already."""
    return opened(printer).form != "F"


def _framed(printer: EpsonPrinter, *rows: Shown | Barcode) -> list[Line]:
    edge, inner = "|" if _draws(printer) else " ", inner_columns(printer)
    return [
        row if isinstance(row, Barcode) else join(f"{edge} ", fit(row, inner), f" {edge}") for row in rows
    ]


def _rule(printer: EpsonPrinter) -> str:
    return f"+{'-' * (printer.document.columns - 2)}+" if _draws(printer) else ""


def _item_row(
    printer: EpsonPrinter, quantity: str, text: Shown, price: str, rate: str, mark: str, amount: str
) -> Shown:
    figures = f"{price:>10} {'' if printer.document.letter == 'C' else f'{rate:>7} {mark:>7} '}{amount:>11}"
    return between(join(f"{quantity:>9} ", text), figures, inner_columns(printer))


def print_heading(printer: EpsonPrinter) -> None:
    """Zones 1 to 4, and the titles of zone 5."""
    invoice, document, inner, rule = opened(printer), printer.document, inner_columns(printer), _rule(printer)
    buyer, draft = invoice.buyer, printer.draft
    draft.page_lines = max(draft.page_lines, _SHORTEST_PAGE)
    issuer = headings.issuer_zones(
        printer,
        inner,
        document.letter or "",
        invoice_lines.title(printer, document.number),
        invoice.issuer,
        boxed=_draws(printer),
        preprinted=invoice.form == "A",
    )
    legend = invoice_lines.CAPITAL_GOODS if buyer.capital_goods else ""
    left = [*buyer.names, *buyer.addresses, buyer.status.legend, legend]
    right = ["", invoice_lines.buyer_document(buyer), "", "", "", *buyer.delivery_notes]
    room = document.columns * 9 // 20  # 0x60 gives 36 characters at 10 CPI, and 43 at 12
    buying = [join(fit(cut(a, room), inner // 2 + 3), b) for a, b in zip(left, right, strict=True)]
    printer.print(rule, *_framed(printer, *issuer), rule, *_framed(printer, *buying), rule)
    printer.print(*_framed(printer, _item_row(printer, *_ITEM_TITLES)), rule)
    if draft.page > 1:
        printer.print(*_carried(printer, f"TRANSPORTE DE LA HOJA N° {draft.page - 1}", below=True))
    draft.body_start = len(printer.log.lines)


def print_item(printer: EpsonPrinter, entry: Entry, amounts: Amounts) -> None:
    quantity, price = (
        ("", "")
        if entry.is_bonus
        else (with_comma(entry.quantity, 3), with_comma(entry.price, entry.price_decimals))
    )
    row = _item_row(
        printer,
        quantity,
        ticket_lines.described(entry),
        price,
        pricing.rate_mark(printer, entry.rate, always=True),
        pricing.coefficient(printer, amounts, entry.adjustment),
        with_comma(-entry.amount if entry.subtracts else entry.amount),
    )
    print_body(printer, *(join(" " * 10, extra) for extra in entry.extras), row)


def print_body(printer: EpsonPrinter, *rows: Shown) -> None:
    """Zone 5. It leaves room for a cancellation, or a carry-over with one more VAT rate than so far."""
    rates = len(printer.sale.by_rate) if printer.document.letter == "A" else 0
    _make_room(printer, len(rows) + _ENDING_LINES + rates + _FOOT_LINES)
    printer.print(*_framed(printer, *rows))


def _make_room(printer: EpsonPrinter, lines: int) -> None:
    draft, document = printer.draft, printer.document
    if outline.lines_left(printer) >= lines or len(printer.log.lines) == draft.body_start:
        return
    _end_page(printer, _carried(printer, f"TRANSPORTE A LA HOJA N° {draft.page + 1}", below=False))
    outline.turn_page(printer)
    document.details.setdefault("first_number", str(document.number))
    document.number = printer.take_number(document.series)
    document.details["sheets"] = str(draft.page)
    print_heading(printer)


def _subtotals(printer: EpsonPrinter) -> list[str]:
    """Zone 6 of an A, by VAT rate."""
    if printer.document.letter != "A":
        return []

    def cells(net: str, rate: str, *taxes: str) -> str:
        return " ".join((f"{net:>12}", f"{rate:>7}", *(f"{tax:>12}" for tax in taxes))).rjust(
            inner_columns(printer)
        )

    increased = opened(printer).buyer.status is TaxStatus.NOT_REGISTERED
    rows = [
        cells("SUBTOTAL", "IVA%", "$IVA", "IVA NO INSC." if increased else "RET/PERC", "OTROS", "NO GRABA.")
    ]
    for place, (rate, held) in enumerate(printer.sale.by_rate.items(), 1):
        perceived = printer.sale.perceived if place == len(printer.sale.by_rate) else ZERO
        taxes = (with_comma(tax) if tax else "" for tax in (held.vat_surcharge, perceived, held.internal_tax))
        rows.append(
            cells(with_comma(held.net), f"({with_comma(Decimal(rate))})", with_comma(held.vat), *taxes)
        )
    return rows


def _carried(printer: EpsonPrinter, legend: str, *, below: bool) -> list[Line]:
    line = between(legend, with_comma(printer.sale.total), inner_columns(printer))
    if below:
        return [*_framed(printer, line, *_subtotals(printer)), _rule(printer)]
    return [_rule(printer), *_framed(printer, *_subtotals(printer), line)]


def _end_page(printer: EpsonPrinter, zones: Sequence[Line], *, logo: bool = True) -> None:
    """Push `zones` to the bottom, above zones 8 and 9."""
    registry, *mark = headings.registry_lines(printer, logo=logo)
    foot = _framed(printer, between(registry, _COPIES[0], inner_columns(printer)), "".join(mark).strip())
    blank = outline.lines_left(printer) - len(zones) - _FOOT_LINES
    printer.print(*_framed(printer, "") * blank, *zones, _rule(printer), *foot, _rule(printer))


def print_cancelled(printer: EpsonPrinter, banner: Sequence[str]) -> None:
    _end_page(printer, _framed(printer, *banner), logo=False)


def print_ending(printer: EpsonPrinter, description: Shown) -> None:
    """Zones 6 to 9, and then every page again for each copy."""
    _make_room(printer, len(_closing_zones(printer, description)) + _FOOT_LINES)
    _end_page(printer, _closing_zones(printer, description))
    original, registry = printer.log.lines[:], printer.owner.registry
    for name in _COPIES[1 : opened(printer).copies]:
        printer.move_paper(Cut("sheet"), *(_renamed(line, registry, name) for line in original))


def _closing_zones(printer: EpsonPrinter, description: Shown) -> list[Line]:
    inner, rule, pages = inner_columns(printer), _rule(printer), printer.draft.page
    total = ticket_lines.total_line(with_comma(printer.sale.total), 20)
    totals = [*_subtotals(printer), join(fit(description, inner - 21), " ", total)]
    payments = ticket_lines.payment_lines(printer, inner, with_comma)
    below = [
        *(["RECIBI/MOS", *payments] if payments else []),
        *fixed_lines.lines(printer, 11, 14),
        *([f"SON {pages} HOJAS"] if pages > 1 else []),
    ]
    return [rule, *_framed(printer, *totals), *([rule, *_framed(printer, *below)] if below else [])]


def _renamed(line: Line, registry: str, name: str) -> Line:
    """The copy's name takes the place of the original's, which ends two columns from the margin."""
    if isinstance(line, str) and line[:-2].endswith(_COPIES[0]) and registry in line:
        return line[: -2 - len(name)] + name + line[-2:]
    return line
