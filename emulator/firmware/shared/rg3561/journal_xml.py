"""A fiscal document as the F8010 and F8012 have it."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.firmware.shared.rg3561 import tables
from fiscalemu.emulator.firmware.shared.rg3561.days import is_discount
from fiscalemu.emulator.firmware.shared.rg3561.money import (
    lines_of,
    other_taxes,
    taxes_by_code,
    unit_price_shown,
)
from fiscalemu.emulator.firmware.shared.rg3561.xml_nodes import node, values
from fiscalemu.emulator.fiscal.money import Amounts, money
from fiscalemu.emulator.fiscal.sale import Item, Sale
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus

CONDITIONS = {tables.UNTAXED: 1, tables.EXEMPT: 2}
TAXED = 7
_UNIT_CODES = {name: str(code) for code, name in tables.UNITS.items()}
_CHANGE, _NO_ID = 0, 99


def vat_nodes(by_rate: Mapping[str, Decimal]) -> str:
    rates = (node("subtotalIVA", values(porcentajeIVA=rate, importe=vat)) for rate, vat in by_rate.items())
    return node("arraySubtotalesIVA", *rates)


def tax_nodes(by_code: Mapping[int, Decimal]) -> str:
    taxes = (
        node("otroTributo", values(codigo=code, descripcion=tables.OTHER_TAXES[code], importe=amount))
        for code, amount in by_code.items()
    )
    return node("arrayOtrosTributos", *taxes)


def vat_by_rate(by_rate: Mapping[str, Amounts]) -> dict[str, Decimal]:
    return {rate: held.vat for rate, held in by_rate.items() if rate not in CONDITIONS}


def detail(document: Document) -> str:
    sale, details = document.sale or Sale(), document.details
    status = TaxStatus(details.get("buyer_status", TaxStatus.FINAL_CONSUMER.value))
    buyer = values(
        razonSocialReceptor=details.get("buyer", ""),
        domicilioComercialReceptor=document.filing.get("buyer_address", ""),
        codigoTipoDocReceptor=document.filing.get("buyer_id_type", _NO_ID),
        numeroDocReceptor=details.get("buyer_document", 0),
    )
    items = (
        _item(item, rate, amounts, document.letter in ("A", "M"))
        for item, shares in lines_of(document.items)
        for rate, amounts in shares.items()
    )
    taxes = taxes_by_code(sale)
    return node(
        "detalleComprobante",
        values(
            numeroComprobante=document.number,
            idImpositivoReceptor=tables.STATUS_CODES[status],
            fechaHoraEmision=document.issued_at,
            codigoMoneda="PES",
            cotizacionMoneda=1,
        ),
        buyer if document.letter else "",
        values(
            textoLibre2=document.filing.get("heading_text"),
            textoLibre3=document.filing.get("trailer_text"),
            importeOtrosTributos=other_taxes(sale),
            importeTotal=sale.total,
        ),
        node("arrayFormasPago", *_payments(sale)),
        node("arrayItems", *items),
        vat_nodes(vat_by_rate(sale.by_rate)),
        tax_nodes(taxes) if taxes else "",
    )


def _payments(sale: Sale) -> Iterator[str]:
    rows = [(int(paid.details["means"]), paid.description, paid.amount) for paid in sale.payments]
    if rows and sale.balance <= 0:
        rows.append((_CHANGE, "", -sale.balance))
    for means, text, amount in rows:
        yield node("formaPago", values(codigoFormaPago=means, textoLibre=text, importePago=amount))


def _item(item: Item, rate: str, amounts: Amounts, prints_net: bool) -> str:
    details, is_goods = item.details, item.kind in ("sale", "return")
    gtin, unit = details.get("gtin"), details.get("unit_code") or _UNIT_CODES[details.get("unit", "")]
    if not is_goods:
        gtin = gtin or (tables.DISCOUNT_GTIN if is_discount(item) else tables.SURCHARGE_GTIN)
        unit = str(tables.DISCOUNT_UNIT if is_discount(item) else tables.ADJUSTMENT_UNIT)
    elif details.get("operation") == "deposit":
        unit = str(tables.ADVANCE_UNIT)
    shown = amounts.net if prints_net else amounts.total
    taxed_share = (
        amounts.net / (amounts.net + amounts.internal_tax) if amounts.net and amounts.internal_tax else 0
    )
    return node(
        "item",
        values(
            unidadesMtx=details.get("units_inside", 1) if gtin else None,
            codigoMtx=gtin,
            codigo=details.get("product_code", "") if is_goods else None,
            descripcion=item.description,
            cantidad=money(item.quantity, 3) if is_goods else None,
            codigoUnidadMedida=unit,
            precioUnitario=money(unit_price_shown(item, shown), 4) if is_goods else None,
            porcentajeBaseIVA=Decimal(100 * taxed_share),
            impuestoInternoItem=amounts.internal_tax,
            codigoCondicionIVA=CONDITIONS.get(rate, TAXED),
            porcentajeIVA="0.00" if rate in CONDITIONS else rate,
            importeIVA=amounts.vat,
            importeItem=amounts.total,
        ),
    )
