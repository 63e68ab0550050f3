"""Items, their texts and their voiding, and the lines of other documents."""

from decimal import Decimal
from typing import Annotated, Any

from msgspec import structs

from fiscalemu.emulator.core.fields import Context
from fiscalemu.emulator.core.rejection import Blame, Rejection, wrong_state
from fiscalemu.emulator.firmware.hasar_2g import pricing, replies, values
from fiscalemu.emulator.firmware.hasar_2g.documents import (
    DONATION,
    RECEIPT_X,
    TEST,
    TITLES,
)
from fiscalemu.emulator.firmware.hasar_2g.errors import Error, bad_value, not_found
from fiscalemu.emulator.firmware.hasar_2g.examples import (
    BUYER,
    ITEM,
    OPEN_TICKET,
    SELLING,
)
from fiscalemu.emulator.firmware.hasar_2g.fields import (
    Basis,
    Count,
    Description,
    Display,
    Number,
    Plain,
    ProductCode,
    Styles,
    Value,
    named,
)
from fiscalemu.emulator.firmware.hasar_2g.firmware import (
    GUIDE,
    UNDESCRIBED,
    Hasar2g,
    command,
)
from fiscalemu.emulator.firmware.hasar_2g.memory import (
    ADJUSTABLE,
    TAKES_ITEMS,
    Stage,
    Styled,
)
from fiscalemu.emulator.firmware.hasar_2g.paper import outline
from fiscalemu.emulator.firmware.shared.rg3561 import sale_lines, series, tables, writing
from fiscalemu.emulator.fiscal.money import ZERO, Amounts
from fiscalemu.emulator.fiscal.sale import Item, ItemKind, details_of

VatCondition = Annotated[str, Value(values.VAT_CONDITIONS, "Gravado"), named("CondicionIVA")]
TaxKind = Annotated[str, Value(values.INTERNAL_TAXES), named("TipoImpuestoInterno")]
TaxSize = Annotated[Decimal, Number(), named("MagnitudImpuestoInterno")]
_Index = Annotated[int, Count(0, 99_999), named("IndiceAuditoria")]
_Text = Annotated[Plain, named("Texto")]
_VOIDS = "voids"  # in an item's details: the index of the one that it undoes


class _Percent(Number):
    """An exempt line may leave it empty."""

    may_be_empty = True

    def parse(self, text: str, printer: Context) -> Any:
        return super().parse(text, printer) if text else None


VatPercent = Annotated[Decimal | None, _Percent(2), named("AlicuotaIVA")]


def print_line(printer: Hasar2g, item: Item, *legends: str) -> None:
    shown = item if printer.is_on("ImpresionCodigoDeProductos") else _without_codes(item)
    sale_lines.print_item(printer, shown, legends)


def _without_codes(item: Item) -> Item:
    return structs.replace(item, details=details_of({"unit": item.details.get("unit", "")}))


@command(
    0x41,
    "ImprimirTextoFiscal",
    states=TAKES_ITEMS,
    manual=GUIDE,
    prints=True,
    example=(OPEN_TICKET, "ImprimirTextoFiscal|Atributos=Negrita|Texto=Oferta de la semana"),
)
def print_fiscal_text(printer: Hasar2g, attributes: Styles, text: _Text = "", display: Display = "") -> None:
    """Keeps a line of description, which is printed with the next item."""
    draft, most = printer.draft, printer.profile.item_texts
    if len(draft.texts) >= most:
        raise wrong_state(f"an item takes {most} fiscal texts; send the item now")
    draft.texts.append(Styled(text, attributes))
    draft.stage = Stage.TEXT


@command(0x42, "ImprimirItem", states=TAKES_ITEMS, manual=GUIDE, prints=True, example=SELLING)
def print_item(
    printer: Hasar2g,
    description: Description,
    quantity: Annotated[Decimal, Number(signed=True), named("Cantidad")],
    price: Annotated[Decimal, Number(signed=True), named("PrecioUnitario")],
    condition: VatCondition,
    percent: VatPercent,
    sign: Annotated[str, Value(values.SIGNS, "ModoSumaMonto"), named("OperacionMonto")],
    tax_kind: TaxKind,
    tax_size: TaxSize,
    display: Display = "",
    basis: Basis = "ModoPrecioTotal",
    units_inside: Annotated[int, Count(0, 999_999), named("UnidadReferencia")] = 1,
    gtin: ProductCode = "",
    own_code: Annotated[Plain, named("CodigoInterno")] = "",
    unit: Annotated[str, Value(values.UNITS), named("UnidadMedida")] = "Unidad",
) -> replies.Indexed:
    """Sells an item, or subtracts one. Gives the index by which AnularItem voids it."""
    draft, unit_code = printer.draft, values.UNITS.numbers[unit]
    if not quantity:
        raise Rejection(Blame.OVERFLOW, "Cantidad is zero", Error.ARITHMETIC_ZERO_AMOUNT, "Cantidad")
    subtracts = (sign == "ModoRestaMonto") != (quantity * price < 0)
    quantity, price = abs(quantity), abs(price)
    given = {
        "product_code": own_code.strip(),
        "gtin": gtin.strip(),
        "unit": tables.UNITS.get(unit_code, "") if unit != "Unidad" else "",
        "unit_code": str(unit_code),
        "units_inside": str(units_inside) if units_inside > 1 else "",
    }
    details = details_of(given)
    outline.print_styled(printer, *draft.texts)
    draft.texts, draft.stage, draft.doing = [], Stage.SELLING, ""
    if printer.document.sale is None:
        item = Item(description, -quantity if subtracts else quantity, ZERO, "", Amounts(), details=details)
        sale_lines.print_unpriced(printer, item, ())
        return replies.Indexed(pricing.log(printer, item))
    rate, tax = pricing.vat_rate(printer, condition, percent), pricing.internal_tax(tax_kind, tax_size)
    amounts, exact = pricing.split(printer, quantity * price, quantity, rate, tax, basis)
    kind: ItemKind = "sale" if not subtracts else "discount" if unit == "Bonificacion" else "return"
    units = -quantity if kind == "return" else quantity
    item = Item(
        description, units, price, rate, -amounts if subtracts else amounts, kind, "", details | exact
    )
    index = pricing.add(printer, item)
    if kind != "discount":
        printer.sale.quantity += units
    print_line(printer, item)
    return replies.Indexed(index)


@command(
    None,
    "AnularItem",
    states={Stage.SELLING},
    manual=UNDESCRIBED,
    prints=True,
    example=(*SELLING, "AnularItem|IndiceAuditoria=1"),
)
def void_item(printer: Hasar2g, index: _Index) -> replies.Indexed:
    """Undoes a line of the open document, with the discount that it was given."""
    items = printer.log.items
    voided = {int(item.details[_VOIDS]) for item in items if _VOIDS in item.details}
    if not 1 <= index <= len(items):
        raise not_found(f"the document has no line {index}; it has {len(items)}")
    if index in voided or _VOIDS in items[index - 1].details:
        raise bad_value("IndiceAuditoria", f"is {index}, a line that was voided or that voids another")
    has_discount = index < len(items) and items[index].details.get("discounts") == str(index)
    if has_discount and index + 1 not in voided:
        _void(printer, index + 1)
    return replies.Indexed(_void(printer, index))


def _void(printer: Hasar2g, index: int) -> int:
    line = printer.log.items[index - 1]
    opposite: dict[ItemKind, ItemKind] = {
        "sale": "return",
        "return": "sale",
        "discount": "surcharge",
        "surcharge": "discount",
    }
    is_goods = line.kind in ("sale", "return")
    details = (
        line.details | {_VOIDS: str(index)} | ({"operation": "bonus"} if line.kind == "discount" else {})
    )
    details.pop("discounts", None)
    quantity = -line.quantity if is_goods else line.quantity
    item = structs.replace(
        line, quantity=quantity, amounts=-line.amounts, kind=opposite[line.kind], details=details
    )
    if printer.document.sale is None:
        sale_lines.print_unpriced(printer, item, ["ANULACION"])
        return pricing.log(printer, item)
    index = pricing.add(printer, item)
    if is_goods and "operation" not in details:
        printer.sale.quantity += quantity
    print_line(printer, item, "ANULACION")
    return index


@command(
    None,
    "ImprimirConceptoRecibo",
    states=ADJUSTABLE | {Stage.TAXED, Stage.CONCEPTS},
    manual=GUIDE,
    prints=True,
    example=(
        BUYER,
        "AbrirDocumento|CodigoComprobante=ReciboX",
        ITEM,
        "ImprimirConceptoRecibo|Descripcion=Alquiler",
    ),
)
def print_receipt_concept(printer: Hasar2g, description: Description) -> None:
    """Prints a line of what a receipt is for."""
    if printer.document.kind != "receipt" and printer.draft.code not in (RECEIPT_X, DONATION):
        raise wrong_state(f"it is for a receipt, and a {TITLES[printer.draft.code]} is open")
    if printer.state is not Stage.CONCEPTS:
        writing.write(printer, "En concepto de:")
    writing.write(printer, description)
    printer.draft.stage = Stage.CONCEPTS


def _print_text(printer: Hasar2g, code: int, line: Styled) -> None:
    if printer.draft.code != code:
        raise wrong_state(f"it is only for a {TITLES[code]}")
    outline.print_styled(printer, line)


@command(
    0x49,
    "ImprimirTextoGenerico",
    states={Stage.GENERIC},
    manual=GUIDE,
    prints=True,
    example=(
        "AbrirDocumento|CodigoComprobante=Generico",
        "ImprimirTextoGenerico|Atributos=Centrado|Texto=Mesa 4",
    ),
)
def print_generic_text(
    printer: Hasar2g, attributes: Styles = 0, text: _Text = "", display: Display = ""
) -> None:
    """Prints a line of a generic document."""
    _print_text(printer, series.GENERIC, Styled(text, attributes))


@command(
    None,
    "ImprimirTextoPruebaPerifericos",
    states={Stage.GENERIC},
    manual=UNDESCRIBED,
    prints=True,
    example=(
        "AbrirDocumento|CodigoComprobante=PruebaPerifericos",
        "ImprimirTextoPruebaPerifericos|Texto=Balanza",
    ),
)
def print_test_text(printer: Hasar2g, attributes: Styles = 0, text: _Text = "") -> None:
    """Prints a line of a test of peripherals."""
    _print_text(printer, TEST, Styled(text, attributes))
