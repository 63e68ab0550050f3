"""The lines of a sale: items, discounts, totals and payments (3.4, chapter 4, appendix 6.4)."""

from collections.abc import Mapping
from decimal import Decimal

from fiscalemu.emulator.firmware.hasar.fields import WIDE
from fiscalemu.emulator.firmware.hasar.memory import HasarPrinter
from fiscalemu.emulator.firmware.hasar.paper.editions import layout_of
from fiscalemu.emulator.firmware.hasar.paper.outline import print_blank, user_line
from fiscalemu.emulator.fiscal.money import ONE, Amounts, money
from fiscalemu.emulator.fiscal.sale import Item, Payment, Perception
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
from fiscalemu.models.hasar import HasarProfile
from fiscalemu.render.layout import spread, spread_wide
from fiscalemu.render.lines import Line

_TEXT_COLUMNS = 28  # of a fiscal text or a payment's description
_TAG_COLUMNS = 8  # " (21.00)"


def fiscal_text(text: str) -> Line:
    return user_line(text[: 1 + _TEXT_COLUMNS // 2] if text.startswith(WIDE) else text[:_TEXT_COLUMNS])


def quantity_text(quantity: Decimal, profile: HasarProfile) -> str:
    """Three decimals; where the point floats, as many as there are and fit (2.2.5)."""
    width = profile.quantity_width
    if not width:
        return money(quantity, 3)
    room = width - 1 - len(str(int(abs(quantity)))) - (quantity < 0)
    given = len(f"{quantity.normalize():f}".partition(".")[2])
    return money(quantity, max(min(max(given, 3), room), 0))


def _shown(printer: HasarPrinter, amounts: Amounts) -> Decimal:
    return amounts.net if printer.document.letter == "A" else amounts.total


def _row(printer: HasarPrinter, text: str, tag: str, amount: Decimal | None, *, cut: bool = True) -> str:
    profile = printer.profile
    left = f"{(text[: profile.item_text] if cut else text).ljust(profile.item_text)} {tag}" if tag else text
    if amount is None:
        return left
    currency, figure = layout_of(printer).currency, money(amount)
    # The field starts with the currency, or else with a space and the place of the sign.
    taken = len(currency + figure) if currency else len(figure.lstrip("-")) + 2
    if taken >= profile.columns - profile.item_text - _TAG_COLUMNS:
        figure = money(amount, 0)
    return spread(left, currency + figure, profile.columns)


def _bracket(printer: HasarPrinter, amounts: Amounts) -> str:
    """With internal taxes: on an A the share that bears VAT, and elsewhere VAT over the final price."""
    if not amounts.internal_tax or not _shows_vat(printer):
        return ""
    if printer.document.letter == "A":
        part, whole = amounts.net, amounts.net + amounts.internal_tax
    else:
        part, whole = amounts.vat, amounts.total
    return f"[{money(100 * part / whole):>5}]" if whole else ""


def _shows_vat(printer: HasarPrinter) -> bool:
    return printer.owner.tax_status is TaxStatus.REGISTERED


def _rate_tag(printer: HasarPrinter, item: Item) -> str:
    return f"({item.rate:>5})" if _shows_vat(printer) else ""


def print_item(printer: HasarPrinter, item: Item, texts: list[str], quantity: Decimal) -> None:
    """`texts` are the fiscal texts that waited for it, and `quantity` has the sign that the host gave it."""
    document, profile = printer.document, printer.profile
    if document.kind == "receipt":
        return
    amount, text = _shown(printer, item.amounts), item.description
    rate, bracket = _rate_tag(printer, item), _bracket(printer, item.amounts)
    waited = list(map(fiscal_text, texts))
    is_compact = item.kind == "return" and layout_of(printer).compact_discounts
    if is_compact and quantity == 1:
        _print_adjustment(printer, item, bracket)
    elif document.kind != "ticket":
        product = _product(printer, item, quantity, profile.price_decimals)
        printer.print(
            _row(printer, product, rate, None, cut=False), *waited, _row(printer, text, bracket, amount)
        )
    elif quantity == 1:
        both = bracket if profile.keeps_rate_with_bracket else ""
        printer.print(*waited, *_one_unit(printer, text, rate if both else bracket or rate, both, amount))
    elif profile.keeps_rate_with_bracket:
        product = _product(printer, item, quantity, profile.price_decimals)
        printer.print(
            *waited, _row(printer, product, rate, None, cut=False), _row(printer, text, bracket, amount)
        )
    else:
        printer.print(_product(printer, item, quantity, profile.price_decimals))
        both = bracket if is_compact else ""
        printer.print(*_one_unit(printer, text, rate if both else bracket or rate, both, amount))


def _product(printer: HasarPrinter, item: Item, quantity: Decimal, decimals: int) -> str:
    price = _shown(printer, item.amounts) / quantity if quantity else item.unit_price
    times = "x" if printer.document.kind == "ticket" else " / "
    return f"{quantity_text(quantity, printer.profile)}{times}{money(price, decimals)}"


def _one_unit(printer: HasarPrinter, text: str, tag: str, below: str, amount: Decimal) -> list[str]:
    """A second tag takes a second line."""
    if below:
        return [_row(printer, text, tag, None), _row(printer, "", below, amount)]
    return [_row(printer, text, tag, amount)]


def _print_adjustment(printer: HasarPrinter, item: Item, bracket: str) -> None:
    amount, text, rate = _shown(printer, item.amounts), item.description, _rate_tag(printer, item)
    if printer.document.kind == "ticket" or (layout_of(printer).compact_discounts and not bracket):
        printer.print(*_one_unit(printer, text, rate, bracket, amount))
    else:
        product = _product(printer, item, ONE, 2)
        printer.print(_row(printer, product, rate, None, cut=False), _row(printer, text, bracket, amount))


def print_last_discount(printer: HasarPrinter, item: Item, legend: str, sold: Amounts) -> None:
    """It shows the bracket of the item `sold`."""
    if printer.document.kind != "receipt":
        printer.print(*[legend] * layout_of(printer).names_discounts)
        _print_adjustment(printer, item, _bracket(printer, sold))


def print_bonus(printer: HasarPrinter, item: Item, legend: str) -> None:
    """A bonus, surcharge or container return, at one rate."""
    if printer.document.kind == "receipt":
        return
    printer.print(legend)
    bracket = _bracket(printer, item.amounts)
    if layout_of(printer).compact_discounts:
        tag = bracket or _rate_tag(printer, item)
        printer.print(_row(printer, item.description, tag, _shown(printer, item.amounts)))
    else:
        _print_adjustment(printer, item, bracket)


def print_general(printer: HasarPrinter, item: Item, legend: str) -> None:
    if printer.document.kind != "receipt":
        row = _row(printer, item.description, _bracket(printer, item.amounts), _shown(printer, item.amounts))
        printer.print(*[legend] * layout_of(printer).names_discounts, row)


def print_amount(printer: HasarPrinter, label: str, amount: Decimal) -> None:
    printer.print(spread(label, money(amount), printer.profile.columns))


def _print_perceptions(printer: HasarPrinter, perceptions: list[Perception]) -> None:
    for perception in perceptions:
        tag = f"({perception.rate:>5})" if perception.rate else ""
        printer.print(_row(printer, perception.description, tag, perception.amount))


def _print_breakdown(printer: HasarPrinter, whole: Amounts, by_rate: Mapping[str, Amounts]) -> None:
    print_amount(printer, "NETO SIN IVA", whole.net)
    for rate, amounts in by_rate.items():
        print_amount(printer, f"IVA {rate}%", amounts.vat)
    if whole.vat_surcharge:
        print_amount(printer, "IVA NO INSCRIPTOS", whole.vat_surcharge)
    print_amount(printer, layout_of(printer).internal_tax_label, whole.internal_tax)


def _print_taxes(printer: HasarPrinter) -> None:
    """An invoice A's."""
    sale = printer.sale
    perceptions = {
        rate: [each for each in sale.perceptions if each.rate == rate] for rate in (*sale.by_rate, "")
    }
    if layout_of(printer).net_by_rate:
        for rate, amounts in sale.by_rate.items():
            _print_breakdown(printer, amounts, {rate: amounts})
            _print_perceptions(printer, perceptions[rate])
        _print_perceptions(printer, perceptions[""])
        return
    for some in perceptions.values():
        _print_perceptions(printer, some)
    _print_breakdown(printer, sale.amounts, sale.by_rate)
    if sale.perceptions:
        print_amount(printer, "Percepción IVA", sale.perceived)


def print_total(printer: HasarPrinter) -> None:
    sale, document = printer.sale, printer.document
    print_blank(printer)
    if document.letter == "A":
        _print_taxes(printer)
    else:
        _print_perceptions(printer, sale.perceptions)
    printer.print(spread_wide("TOTAL", money(sale.total), document.columns))
    if document.kind != "ticket" and (legend := layout_of(printer).received_legend):
        printer.print(legend)


def print_payment(printer: HasarPrinter, payment: Payment) -> None:
    if card := payment.details.get("card"):
        printer.print(f"TRJ {card}")
    print_amount(printer, payment.description[:_TEXT_COLUMNS], payment.amount)


def print_change(printer: HasarPrinter) -> None:
    change = -printer.sale.balance
    if change or printer.memory.settings.prints_zero_change:
        printer.print(spread_wide("CAMBIO", money(change), printer.document.columns))
