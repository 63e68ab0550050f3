"""The items of a sale, a quote, a remito or a receipt (2.02, 2.03)."""

from collections.abc import Callable
from decimal import Decimal
from typing import Annotated, Any, NamedTuple

from fiscalemu.emulator.core.fields import Choice, Context, Es, Field, Integer
from fiscalemu.emulator.core.rejection import Blame, Rejection, bad_field, wrong_state
from fiscalemu.emulator.firmware.sam4s import pricing
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.examples import INVOICE, SELLING
from fiscalemu.emulator.firmware.sam4s.fields import Matrix, Numbered, Plain, Reserved, Text, VatRate
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.memory import TAKES_ITEMS, Stage
from fiscalemu.emulator.firmware.sam4s.pricing import Price
from fiscalemu.emulator.firmware.shared.codes import QUALIFIERS
from fiscalemu.emulator.firmware.shared.implied import Implied, Units
from fiscalemu.emulator.firmware.shared.rg3561 import sale_lines, writing
from fiscalemu.emulator.firmware.shared.rg3561.series import TITLES
from fiscalemu.emulator.firmware.shared.rg3561.tables import UNITS, UNTAXED
from fiscalemu.emulator.fiscal.money import ONE, ZERO, Amounts, rounded
from fiscalemu.emulator.fiscal.sale import Item, ItemKind, details_of


class _Operation(NamedTuple):
    name: str  # it and its undoing share it
    kind: ItemKind
    legend: str = ""
    undoes: bool = False


_OPERATIONS = {
    "M": _Operation("sale", "sale"),
    "m": _Operation("sale", "return", "DEVOLUCION", undoes=True),
    "R": _Operation("bonus", "discount", "BONIFICACION"),
    "r": _Operation("bonus", "surcharge", "ANULACION DE BONIFICACION", undoes=True),
    "S": _Operation("deposit", "sale", "SEÑA / ADELANTO"),
    "s": _Operation("deposit", "return", "ANULACION DE SEÑA / ADELANTO", undoes=True),
}
_MOST_UNITS = 1_000_000

_MEANINGS = QUALIFIERS | {"S": "deposit", "s": "undo a deposit"}
_BASES = {"D": "as it is printed", "B": "without taxes", "T": "with taxes"}


def _in_remito(printer: Sam4s) -> bool:
    return printer.state is Stage.LISTING and printer.document.sale is None


def _in_receipt(printer: Sam4s) -> bool:
    return printer.state is Stage.LISTING and printer.document.sale is not None


def _is_listing(printer: Sam4s) -> bool:
    return printer.state is Stage.LISTING


class _Unless(Field):
    """A field that some documents ignore. There it may hold anything, and reads as `blank`."""

    may_be_empty = True

    def __init__(self, ignores: Callable[[Any], bool], field: Field, blank: object = ZERO) -> None:
        self._ignores, self._field, self._blank, self.code = ignores, field, blank, field.code

    @property
    def plain(self) -> Field:
        return self._field.plain

    def parse(self, text: str, printer: Context) -> object:
        if self._ignores(printer):
            return self._blank
        if not text:
            raise bad_field("is empty", Error.MISSING)
        return self._field.parse(text, printer)

    def describe(self, profile: Any) -> str:
        return self._field.describe(profile)


_Name = Annotated[Plain, Es("Nombre")]
_Quantity = Annotated[
    Decimal, _Unless(_in_receipt, Units(20, 3, point=True, code=Error.QUANTITY)), Es("Cantidad")
]
_UnitPrice = Annotated[
    Decimal, _Unless(_in_remito, Implied(9, 2, point=True, code=Error.AMOUNT)), Es("Precio unitario")
]
_Rate = Annotated[str, _Unless(_is_listing, VatRate(), UNTAXED), Es("Tipo y tasa de IVA")]
_Action = Annotated[_Operation, Choice(_OPERATIONS, meanings=_MEANINGS), Es("Tipo de operación")]
_Coefficient = Annotated[
    Decimal,
    _Unless(_is_listing, Implied(1, 8, point=True, code=Error.INTERNAL_TAX_RATE)),
    Es("Tasa de ajuste"),
]
_FixedTax = Annotated[
    Decimal,
    _Unless(_is_listing, Implied(9, 8, point=True, code=Error.INTERNAL_TAX)),
    Es("Monto de impuesto interno fijo"),
]
_ProductCode = Annotated[str, Text(20), Es("Código de producto")]
_Unit = Annotated[int, Numbered(UNITS), Es("Unidad de medida")]
_Inside = Annotated[int, Integer(0, 999_999, Error.QUANTITY), Es("Cantidad de unidades de consumo")]
_Basis = Annotated[str, Choice("DBT", meanings=_BASES), Es("Tipo de montos")]


@command(
    0x41,
    "AddFiscalText",
    states=TAKES_ITEMS,
    manual="2.02",
    prints=True,
    example=("40", "41|Oferta de la semana"),
)
def add_fiscal_text(printer: Sam4s, text: Annotated[Plain, Es("Texto")]) -> None:
    """Keeps a line of description, which is printed with the next item."""
    texts, most = printer.draft.texts, printer.profile.item_texts
    if len(texts) >= most:
        raise wrong_state(f"an item takes {most} fiscal texts; send the item now", Error.TOO_MANY_TEXTS)
    texts.append(text)


@command(0x42, "TicketItem", states=TAKES_ITEMS, manual="2.02", prints=True, example=SELLING)
def ticket_item(
    printer: Sam4s,
    name: _Name,
    quantity: _Quantity,
    unit_price: _UnitPrice,
    vat_rate: _Rate,
    operation: _Action,
    _reserved: Reserved = "",
    adjustment_rate: _Coefficient = ZERO,
    fixed_tax: _FixedTax = ZERO,
    product_code: _ProductCode = "",
    gtin: Matrix = "",
    unit: _Unit = 0,
    units_inside: _Inside = 1,
    price_type: _Basis = "D",
) -> None:
    """Adds a sale (M), a bonus (R) or a deposit (S); the small letter undoes one."""
    if not name:
        raise bad_field("field 1 (name) is empty", Error.MISSING)
    is_receipt = _in_receipt(printer)
    if not is_receipt:
        _check_quantity(quantity)
    if printer.item_count >= (most := printer.profile.max_items):
        reason = f"a document holds {most} items; close it and open another"
        raise Rejection(Blame.BIT_11, reason, Error.TOO_MANY_ITEMS)
    given = {
        "product_code": product_code.strip(),
        "gtin": gtin,
        "unit": UNITS[unit],
        "units_inside": str(units_inside) if units_inside > 1 else "",
        "operation": "" if operation.name == "sale" else operation.name,
    }
    details = details_of(given)
    price = Price(quantity, unit_price, vat_rate, adjustment_rate, fixed_tax, price_type)
    texts, printer.draft.texts = printer.draft.texts, []
    if printer.state is Stage.SELLING:
        _sell(printer, name, price, operation, details, texts)
    elif operation is not _OPERATIONS["M"]:
        raise bad_field(f"field 5 (operation) must be 'M' in a {TITLES[printer.draft.code]}")
    elif is_receipt:
        _receive(printer, name, price, texts)
    else:
        printer.log.items.append(Item(name, quantity, ZERO, "", Amounts(), details=details))
        sale_lines.print_unpriced(printer, printer.log.items[-1], texts)


@command(0x62, "InvoiceItem", states=TAKES_ITEMS, manual="2.03", prints=True, example=INVOICE)
def invoice_item(
    printer: Sam4s,
    name: _Name,
    quantity: _Quantity,
    unit_price: _UnitPrice,
    vat_rate: _Rate,
    operation: _Action,
    _reserved: Reserved = "",
    adjustment_rate: _Coefficient = ZERO,
    text: Annotated[Plain, Es("Línea de descripción 1")] = "",
    text_2: Annotated[Plain, Es("Línea de descripción 2")] = "",
    text_3: Annotated[Plain, Es("Línea de descripción 3")] = "",
    _unused: Reserved = "",
    fixed_tax: _FixedTax = ZERO,
    _reserved_2: Reserved = "",
    _reserved_3: Reserved = "",
    _reserved_4: Reserved = "",
    _reserved_5: Reserved = "",
    product_code: _ProductCode = "",
    gtin: Matrix = "",
    unit: _Unit = 0,
    units_inside: _Inside = 1,
    price_type: _Basis = "D",
) -> None:
    """Adds an item as 0x42 does, with up to three lines of description."""
    printer.draft.texts += filter(None, (text, text_2, text_3))
    ticket_item(
        printer,
        name,
        quantity,
        unit_price,
        vat_rate,
        operation,
        "",
        adjustment_rate,
        fixed_tax,
        product_code,
        gtin,
        unit,
        units_inside,
        price_type,
    )


def _check_quantity(quantity: Decimal) -> None:
    if not quantity:
        raise bad_field("field 2 (quantity) is zero", Error.QUANTITY)
    if quantity >= _MOST_UNITS:
        reason = f"field 2 (quantity) is {quantity}, and must be under {_MOST_UNITS}"
        raise bad_field(reason, Error.LARGE_QUANTITY)


def _sell(
    printer: Sam4s, name: str, price: Price, operation: _Operation, details: dict[str, str], texts: list[str]
) -> None:
    amounts = pricing.split(printer, price)
    if operation.kind in ("return", "discount"):
        amounts = -amounts
    # Goods come back by name. A bonus or a deposit is undone by its amount, whatever it is called.
    key = f"{operation.name}|{price.rate}|{name.strip() if operation.name == 'sale' else ''}"
    quantity = -price.quantity if operation.undoes else price.quantity
    item = Item(name, quantity, price.unit_price, price.rate, amounts, operation.kind, key, details)
    if operation.undoes:
        _check_undoing(printer, item, operation)
    pricing.add(printer, price.rate, amounts)
    printer.log.items.append(item)
    sale_lines.print_item(printer, item, [operation.legend, *texts] if operation.legend else texts)


def _check_undoing(printer: Sam4s, item: Item, operation: _Operation) -> None:
    quantity, total = printer.log.sold(item.key)
    is_sale = operation.name == "sale"
    what = f"{f'sale of {item.description!r}' if is_sale else operation.name} at the rate {item.rate}"
    if not (quantity if is_sale else rounded(total)):
        raise wrong_state(f"this document has no {what} to undo", Error.NOT_SOLD)
    if is_sale and -item.quantity > quantity:
        raise wrong_state(f"only {quantity} units are left of the {what}", Error.NOT_SOLD)
    if abs(item.total) > abs(rounded(total)):
        raise wrong_state(f"only {abs(rounded(total))} is left of the {what}", Error.NEGATIVE_ITEM)


def _receive(printer: Sam4s, name: str, price: Price, texts: list[str]) -> None:
    """The one item of a recibo X or a donation slip, whose quantity and taxes are ignored."""
    if printer.log.items:
        raise Rejection(Blame.BIT_11, f"a {TITLES[printer.draft.code]} takes one item", Error.TOO_MANY_ITEMS)
    item = Item(name, ONE, price.unit_price, UNTAXED, Amounts(rounded(price.unit_price)))
    printer.sale.add(item.rate, item.amounts)
    printer.log.items.append(item)
    writing.write(printer, *texts, name)
