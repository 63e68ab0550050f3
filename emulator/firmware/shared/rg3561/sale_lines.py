"""The items, totals and payments of a sale."""

from collections.abc import Iterable
from decimal import Decimal

from fiscalemu.emulator.firmware.shared.rg3561.money import unit_price_shown
from fiscalemu.emulator.firmware.shared.rg3561.printer import Regulated
from fiscalemu.emulator.firmware.shared.rg3561.tables import EXEMPT, PAYMENT_MEANS, UNTAXED
from fiscalemu.emulator.firmware.shared.rg3561.writing import row, write
from fiscalemu.emulator.fiscal.money import ZERO, Amounts, money, rounded, with_comma
from fiscalemu.emulator.fiscal.sale import Item
from fiscalemu.render.layout import spread, styled
from fiscalemu.render.lines import Style

RATE_NAMES = {EXEMPT: "EXENTO", UNTAXED: "NO GRAVADO"}


def rate_name(rate: str) -> str:
    return RATE_NAMES.get(rate) or f"{rate.replace('.', ',')}%"


def shown(printer: Regulated, amounts: Amounts) -> Decimal:
    return amounts.net if printer.prints_net else amounts.total


def _unit_price(price: Decimal) -> str:
    return with_comma(price, 2 if rounded(price, 4) == rounded(price) else 4)


def _print_codes(printer: Regulated, details: dict[str, str]) -> None:
    codes = [details[name] for name in ("product_code", "gtin") if name in details]
    if "units_inside" in details:
        codes.append(f"x{details['units_inside']}")
    if codes:
        write(printer, " ".join(codes))


def print_item(printer: Regulated, item: Item, texts: Iterable[str]) -> None:
    amount, quantity, label = shown(printer, item.amounts), abs(item.quantity), item.description
    write(printer, *texts)
    _print_codes(printer, item.details)
    if quantity != 1:
        write(printer, f"{with_comma(quantity, 4)} x {_unit_price(unit_price_shown(item, amount))}")
    if "unit" in item.details:
        label += f" [{item.details['unit']}]"
    if printer.has_vat and (printer.prints_net or item.rate != money(printer.standard_vat)):
        label += f" ({rate_name(item.rate)})"
    row(printer, label, amount)


def print_unpriced(printer: Regulated, item: Item, texts: Iterable[str]) -> None:
    write(printer, *texts)
    _print_codes(printer, item.details)
    row(printer, item.description, f"{with_comma(item.quantity, 4)} {item.details.get('unit', '')}".rstrip())


def print_total(printer: Regulated) -> None:
    sale = printer.sale
    write(printer, "")
    if printer.prints_net:
        _print_taxes(printer)
    elif sale.perceptions:
        row(printer, "SUBTOTAL", sale.amounts.total)
    for tax in sale.perceptions:
        if "base" in tax.details:
            write(printer, f"Base imponible {with_comma(Decimal(tax.details['base']))}")
        row(printer, tax.details.get("text", tax.description), tax.amount)
    line = spread("TOTAL", with_comma(sale.total), printer.profile.columns)
    printer.print(styled(line, Style.BOLD | Style.DOUBLE_HEIGHT))


def _print_taxes(printer: Regulated) -> None:
    sale = printer.sale
    taxed = {rate: held for rate, held in sale.by_rate.items() if rate not in RATE_NAMES}
    row(printer, "NETO GRAVADO", sum((held.net for held in taxed.values()), ZERO))
    for rate, name in RATE_NAMES.items():
        if rate in sale.by_rate:
            row(printer, name, sale.by_rate[rate].net)
    for rate, held in taxed.items():
        row(printer, f"IVA {rate_name(rate)}", held.vat)
    if rounded(sale.amounts.internal_tax):
        row(printer, "IMPUESTOS INTERNOS", sale.amounts.internal_tax)


def print_payments(printer: Regulated, change: str = "VUELTO", *, even_zero: bool = False) -> None:
    sale = printer.sale
    if not sale.payments:
        return
    write(printer, "ENTREGAMOS" if sale.credit else "RECIBIMOS")
    for payment in sale.payments:
        details = payment.details
        if "text" in details:
            write(printer, details["text"])
        means = PAYMENT_MEANS[int(details["means"])]
        if means.lower() != payment.description.lower():
            write(printer, means)
        row(printer, payment.description, payment.amount)
        for name, label in (("instalments", "Cuotas"), ("coupons", "Cupones")):
            if name in details:
                write(printer, f"  {label}: {details[name]}")
    if sale.balance < 0 or (even_zero and not sale.balance):
        row(printer, change, -sale.balance)
