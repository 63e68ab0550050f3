"""The lines of a sale: items, discounts, totals and payments (3.4, chapter 4, appendix 6.4)."""

from decimal import Decimal

from fiscalemu.emulator.firmware.hasar.fields import WIDE
from fiscalemu.emulator.firmware.hasar.memory import HasarPrinter
from fiscalemu.emulator.firmware.hasar.paper.outline import print_blank, user_line
from fiscalemu.emulator.fiscal.money import Amounts, money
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


def _row(printer: HasarPrinter, text: str, tag: str, amount: Decimal | None) -> str:
    profile = printer.profile
    left = f"{text[: profile.item_text]:<{profile.item_text}} {tag}" if tag else text
    if amount is None:
        return left
    sign = "$ " if profile.first_edition else ""
    figure = sign + money(amount)
    if len(figure) >= profile.columns - profile.item_text - _TAG_COLUMNS:
        figure = sign + money(amount, 0)
    return spread(left, figure, profile.columns)


def _base_tag(printer: HasarPrinter, amounts: Amounts, *, of_vat: bool) -> str:
    """With internal taxes: the share that bears VAT, or the rate of VAT on the whole."""
    whole = amounts.net + amounts.internal_tax
    if not amounts.internal_tax or not whole or not _shows_vat(printer):
        return ""
    return f"[{money(100 * (amounts.vat if of_vat else amounts.net) / whole):>5}]"


def _shows_vat(printer: HasarPrinter) -> bool:
    return printer.owner.tax_status is TaxStatus.REGISTERED


def print_last_discount(printer: HasarPrinter, item: Item, legend: str, sold: Amounts) -> None:
    """It shows the tax base of the item `sold`. The 2001 edition has no legend, and one line if it can."""
    if not printer.profile.first_edition:
        print_item(printer, item, [], legend, sold)
    elif sold.internal_tax:
        print_item(printer, item, [], "", sold)
    else:
        printer.print(
            _row(printer, item.description, _rate_tag(printer, item), _shown(printer, item.amounts))
        )


def _rate_tag(printer: HasarPrinter, item: Item) -> str:
    return f"({item.rate:>5})" if _shows_vat(printer) else ""


def print_item(
    printer: HasarPrinter, item: Item, texts: list[str], legend: str = "", like: Amounts | None = None
) -> None:
    """`texts` are the fiscal texts that waited for it. A discount has a `legend`."""
    document, profile = printer.document, printer.profile
    if document.kind == "receipt":
        return
    amount, text = _shown(printer, item.amounts), item.description
    rate = _rate_tag(printer, item)
    base = _base_tag(printer, like or item.amounts, of_vat=document.kind == "ticket")
    waited = [fiscal_text(line) for line in texts]
    count = abs(item.quantity)
    if legend:
        printer.print(legend)
    if document.kind == "ticket" and count == 1:
        rows = [_row(printer, text, rate, None), _row(printer, "", base, amount)] if base else []
        printer.print(*waited, *(rows or [_row(printer, text, rate, amount)]))
        return
    price = money(amount / count if count else item.unit_price, 2 if legend else profile.price_decimals)
    product = f"{quantity_text(count, profile)}{'x' if document.kind == 'ticket' else ' / '}{price}"
    with_rate = f"{product:<{profile.item_text}} {rate}"
    if document.kind != "ticket":
        printer.print(with_rate, *waited, _row(printer, text, base, amount))
    elif profile.defers_text:
        printer.print(*waited, with_rate, _row(printer, text, base, amount))
    else:
        printer.print(product, _row(printer, text, base or rate, amount))


def print_general(printer: HasarPrinter, item: Item, legend: str) -> None:
    amounts, tag = item.amounts, ""
    if printer.document.kind == "receipt":
        return
    if printer.document.letter == "A":
        tag = _base_tag(printer, amounts, of_vat=False)
    elif amounts.percent_tax and _shows_vat(printer):
        tag = f"[{money(100 * amounts.vat / amounts.total):>5}]"
    printer.print(*filter(None, [legend]), _row(printer, item.description, tag, _shown(printer, amounts)))


def print_amount(printer: HasarPrinter, label: str, amount: Decimal) -> None:
    printer.print(spread(label, money(amount), printer.profile.columns))


def _print_perceptions(printer: HasarPrinter, perceptions: list[Perception]) -> None:
    for perception in perceptions:
        tag = f"({perception.rate:>5})" if perception.rate else ""
        printer.print(_row(printer, perception.description, tag, perception.amount))


def _print_taxes(printer: HasarPrinter) -> None:
    """An invoice A's breakdown. The two editions put perceptions in different places."""
    sale, old = printer.sale, printer.profile.first_edition
    in_order = [held for rate in (*sale.by_rate, "") for held in sale.perceptions if held.rate == rate]
    if old:
        _print_perceptions(printer, in_order)
    print_amount(printer, "NETO SIN IVA", sale.amounts.net)
    for rate, amounts in sale.by_rate.items():
        print_amount(printer, f"IVA {rate}%", amounts.vat)
    if sale.amounts.vat_surcharge:
        print_amount(printer, "IVA NO INSCRIPTOS", sale.amounts.vat_surcharge)
    print_amount(printer, "IMPUESTOS INTERNOS" if old else "CONCEPTOS NO GRAVADOS", sale.amounts.internal_tax)
    if not old:
        _print_perceptions(printer, in_order)
    elif in_order:
        print_amount(printer, "Percepción IVA", sale.perceived)


def print_total(printer: HasarPrinter) -> None:
    sale, document, old = printer.sale, printer.document, printer.profile.first_edition
    print_blank(printer)
    if document.letter == "A":
        _print_taxes(printer)
    else:
        _print_perceptions(printer, sale.perceptions)
    printer.print(spread_wide("TOTAL", money(sale.total), document.columns))
    if document.kind != "ticket" and not old:
        printer.print("RECIBI/MOS :")


def print_payment(printer: HasarPrinter, payment: Payment) -> None:
    if card := payment.details.get("card"):
        printer.print(f"TRJ {card}")
    print_amount(printer, payment.description[:_TEXT_COLUMNS], payment.amount)


def print_change(printer: HasarPrinter) -> None:
    change = -printer.sale.balance
    if change or printer.memory.settings.prints_zero_change:
        printer.print(spread_wide("CAMBIO", money(change), printer.document.columns))
