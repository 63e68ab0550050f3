"""Discounts, advances, adjustments and other taxes."""

from decimal import Decimal
from typing import Annotated, NamedTuple

from fiscalemu.emulator.core.rejection import Blame, Rejection, overflow, wrong_state
from fiscalemu.emulator.firmware.hasar_2g import pricing, replies, values
from fiscalemu.emulator.firmware.hasar_2g.commands.items import (
    TaxKind,
    TaxSize,
    VatCondition,
    VatPercent,
    print_line,
)
from fiscalemu.emulator.firmware.hasar_2g.errors import Error, bad_value
from fiscalemu.emulator.firmware.hasar_2g.examples import (
    SELLING,
)
from fiscalemu.emulator.firmware.hasar_2g.fields import (
    Amount,
    Basis,
    Description,
    Display,
    Number,
    ProductCode,
    Value,
    named,
)
from fiscalemu.emulator.firmware.hasar_2g.firmware import (
    GUIDE,
    Hasar2g,
    command,
)
from fiscalemu.emulator.firmware.hasar_2g.memory import (
    ADJUSTABLE,
    Stage,
)
from fiscalemu.emulator.firmware.shared.rg3561 import sale_lines, tables, writing
from fiscalemu.emulator.firmware.shared.rg3561.money import (
    shares_as_details,
    spread,
)
from fiscalemu.emulator.fiscal.money import ONE, ZERO, Amounts, money, rounded
from fiscalemu.emulator.fiscal.sale import Item, ItemKind, Perception, details_of

_Amount = Annotated[Decimal, Number(signed=True), named("Monto")]


class _Operation(NamedTuple):
    legend: str
    kind: ItemKind
    state: str = "RealizandoOperacionGlobalIVA"
    name: str = ""  # as the tax reports tell it from goods


_AT_A_RATE = {
    "BonificacionIVA": _Operation("BONIFICACION", "discount"),
    "RecargoIVA": _Operation("RECARGO", "surcharge"),
    "DevolucionEnvases": _Operation("DEVOLUCION DE ENVASES", "return", name="containers"),
    "CobroAnticipo": _Operation("SEÑA / ANTICIPO", "sale", "RealizandoOperacionAnticipo", "deposit"),
    "DescuentoAnticipo": _Operation(
        "DESCUENTO DE ANTICIPO", "return", "RealizandoOperacionAnticipo", "deposit"
    ),
}
_GENERAL = {"BonificacionGeneral": "BONIFICACION GENERAL", "AjusteNeg": "AJUSTE", "AjustePos": "AJUSTE"}


def _size(amount: Decimal, field: str = "Monto") -> Decimal:
    """The operation gives the sign."""
    if not rounded(amount):
        raise Rejection(Blame.OVERFLOW, f"{field} is zero", Error.ARITHMETIC_ZERO_AMOUNT, field)
    return abs(amount)


@command(
    0x55,
    "ImprimirDescuentoItem",
    states={Stage.SELLING},
    manual=GUIDE,
    prints=True,
    example=(*SELLING, "ImprimirDescuentoItem|Descripcion=Oferta|Monto=5.00"),
)
def discount_item(
    printer: Hasar2g,
    description: Description,
    amount: _Amount,
    display: Display = "",
    basis: Basis = "ModoPrecioTotal",
) -> replies.Indexed:
    """Discounts the item just sold, once."""
    pricing.require_sale(printer)
    items = printer.log.items
    if not items or items[-1].kind != "sale" or "operation" in items[-1].details:
        raise wrong_state("it must come right after the item that it discounts, and only once")
    sold = items[-1].amounts
    tax = pricing.Tax(sold.percent_tax / sold.net if sold.net else ZERO)
    amounts, exact = pricing.split(printer, _size(amount), ONE, items[-1].rate, tax, basis)
    base = sold.total - sold.fixed_tax
    if amounts.total > base:
        reason = f"the discount, {amounts.total}, is more than the {base} that it applies to"
        raise overflow(reason, Error.ARITHMETIC_INVALID_NET_AMOUNT_FOR_DISCOUNT)
    details = exact | {"discounts": str(len(items))}
    item = Item(description, ONE, abs(amount), items[-1].rate, -amounts, "discount", "", details)
    print_line(printer, item)
    return replies.Indexed(pricing.add(printer, item))


@command(
    0x6D,
    "ImprimirAnticipoBonificacionEnvases",
    states=ADJUSTABLE,
    manual=GUIDE,
    prints=True,
    example=(
        *SELLING,
        "ImprimirAnticipoBonificacionEnvases|Descripcion=Envase|Monto=5.00|AlicuotaIVA=21"
        "|Operacion=DevolucionEnvases",
    ),
)
def operate_at_a_rate(
    printer: Hasar2g,
    description: Description,
    amount: _Amount,
    condition: VatCondition,
    percent: VatPercent,
    tax_kind: TaxKind = "IIVariableKIVA",
    tax_size: TaxSize = ZERO,
    display: Display = "",
    basis: Basis = "ModoPrecioTotal",
    gtin: ProductCode = "",
    name: Annotated[str, Value(values.RATE_OPERATIONS), named("Operacion")] = "",
) -> replies.Indexed:
    """A bonus, a surcharge, an advance, its deduction or returned containers, at one VAT rate."""
    if not name:
        raise bad_value("Operacion", "is missing", Error.CMD_PARAM_NOT_PRESENT)
    pricing.require_sale(printer)
    operation, rate = _AT_A_RATE[name], pricing.vat_rate(printer, condition, percent)
    tax = pricing.internal_tax(tax_kind, tax_size)
    amounts, exact = pricing.split(printer, _size(amount), ONE, rate, tax, basis)
    if operation.kind in ("discount", "return"):
        amounts = -amounts
    details = exact | details_of({"gtin": gtin.strip(), "operation": operation.name})
    units = -ONE if operation.kind == "return" else ONE
    item = Item(description, units, abs(amount), rate, amounts, operation.kind, "", details)
    printer.draft.doing = operation.state
    print_line(printer, item, operation.legend)
    return replies.Indexed(pricing.add(printer, item))


@command(
    0x54,
    "ImprimirAjuste",
    states=ADJUSTABLE,
    manual=GUIDE,
    prints=True,
    example=(
        *SELLING,
        "ImprimirAjuste|Descripcion=Pago en efectivo|Monto=5.00|Operacion=BonificacionGeneral",
    ),
)
def adjust(
    printer: Hasar2g,
    description: Description,
    amount: _Amount,
    display: Display = "",
    basis: Basis = "ModoPrecioTotal",
    gtin: ProductCode = "",
    name: Annotated[str, Value(values.ADJUSTMENTS), named("Operacion")] = "",
) -> replies.Adjusted:
    """A general bonus or an adjustment, spread over the VAT rates. No item can follow."""
    if not name:
        raise bad_value("Operacion", "is missing", Error.CMD_PARAM_NOT_PRESENT)
    pricing.require_sale(printer)
    sale, net, amount = printer.sale, basis == "ModoPrecioBase", rounded(_size(amount))
    base, adds = sale.adjustable(net=net), name == "AjustePos"
    if base <= 0 or (amount > base and not adds):
        reason = f"the document has {money(base)} that an adjustment of {amount} could apply to"
        raise overflow(reason, Error.ARITHMETIC_INVALID_NET_AMOUNT_FOR_DISCOUNT)
    shares = spread(sale, amount if adds else -amount, net=net)
    for rate, share in shares.items():
        sale.add(rate, share)
    pricing.check_limits(printer)
    amounts, details = (
        sum(shares.values(), Amounts()),
        details_of({"gtin": gtin.strip()}) | shares_as_details(shares),
    )
    text = description.strip() or _GENERAL[name]
    item = Item(text, ONE, amount, "", amounts, "surcharge" if adds else "discount", "", details)
    writing.row(printer, text, sale_lines.shown(printer, amounts))
    printer.draft.stage = Stage.ADJUSTED
    return replies.Adjusted(pricing.log(printer, item), len(shares))


@command(
    0x61,
    "ImprimirOtrosTributos",
    states=ADJUSTABLE | {Stage.TAXED},
    manual=GUIDE,
    prints=True,
    example=(
        *SELLING,
        "ImprimirOtrosTributos|Codigo=PercepcionIIBB|Descripcion=IIBB|BaseImponible=100|Importe=3",
    ),
)
def print_other_tax(
    printer: Hasar2g,
    name: Annotated[str, Value(values.TAXES), named("Codigo")],
    description: Description,
    base: Annotated[Amount, named("BaseImponible")] = ZERO,
    amount: Annotated[Amount, named("Importe")] = ZERO,
) -> None:
    """Adds a perception or another tax on top of the items. No item can follow."""
    pricing.require_sale(printer)
    code, taxes, most = values.TAXES.numbers[name], printer.sale.perceptions, printer.profile.max_other_taxes
    if code not in tables.OTHER_TAXES:
        raise bad_value("Codigo", f"is {name}, which is no tax")
    pricing.require_items(printer, Error.ARITHMETIC_NO_TOTAL_AMOUNT_FOR_TAX)
    if len(taxes) >= most:
        raise overflow(f"a document takes {most} other taxes", Error.ARITHMETIC_TAX_TABLE_OVERFLOW)
    # The day adds them up by description, so the user's own text stays out of it.
    details = details_of({"code": f"{code:02}", "text": description.strip(), "base": str(base or "")})
    taxes.append(Perception(tables.OTHER_TAXES[code], rounded(_size(amount, "Importe")), details=details))
    pricing.check_limits(printer)
    printer.draft.stage = Stage.TAXED
