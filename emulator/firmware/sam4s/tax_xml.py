"""The XML of the three tax reports. Its structure is what public parsers read, not AFIP's schema."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from xml.sax.saxutils import escape

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.firmware.sam4s.fields import EXEMPT, UNTAXED
from fiscalemu.emulator.firmware.sam4s.printer import Sam4sPrinter
from fiscalemu.emulator.firmware.sam4s.series import FISCAL_SERIES
from fiscalemu.emulator.firmware.sam4s.tables import ITEM_TAX, OTHER_TAXES
from fiscalemu.emulator.fiscal.money import ZERO, Amounts, money, rounded
from fiscalemu.emulator.fiscal.period import Period, Tally
from fiscalemu.emulator.fiscal.sale import Item, Sale

_NAMESPACE = "http://ar.gob.afip.controladorfiscal/comprobantes_auditoria"
_CONDITIONS = {UNTAXED: 1, EXEMPT: 2}
_TAXED = 7
_Groups = dict[str, list[Document]]  # by series


def _node(tag: str, *children: str) -> str:
    return f"<{tag}>{''.join(children)}</{tag}>"


def _values(**values: object) -> str:
    texts = {tag: money(value) if isinstance(value, Decimal) else str(value) for tag, value in values.items()}
    return "".join(_node(tag, escape(text)) for tag, text in texts.items())


def reports(printer: Sam4sPrinter, closes: Sequence[Record], asked: Mapping[str, object]) -> dict[str, bytes]:
    """Each report, by its form's name. Only one day's documents are held at a time."""
    summaries, tape, duplicates, count = [], [], [], 0
    for close in closes:
        printer.effects.busy()
        day = close.day
        groups = _documents_of(printer, close.number, day)
        count += day.count_issued(*FISCAL_SERIES)
        summaries.append(_summary(close, day, groups))
        for documents in groups.values():
            tape.append(_group(close, _busily(printer, documents), documents[0].series))
            if documents[0].letter in ("A", "M"):
                duplicates.append(tape[-1])
    first, last, owner = closes[0], closes[-1], printer.owner
    found = _values(
        numeroZDesde=first.number,
        numeroZHasta=last.number,
        fechaZDesde=first.at.date(),
        fechaZHasta=last.at.date(),
    )
    ranges = _node("rangoSolicitado", _values(**asked)) + _node("rangoEncontrado", found)
    audit = ranges + _values(cantidadComprobantesFiscales=count) + _node("arrayCierresZ", *summaries)
    bodies = {
        "F8010": ranges + _node("arrayGruposComprobantesFiscales", *tape),
        "F8011": _node("arrayComprobantesAuditoria", _node("comprobanteAuditoria", audit)),
        "F8012": ranges + _node("arrayGruposComprobantesFiscales", *duplicates),
    }
    head = (
        '<?xml version="1.0" encoding="UTF-8"?>\n<!-- SIMULADO - SIN VALIDEZ FISCAL -->\n'
        f'<tns:auditoria xmlns:tns="{_NAMESPACE}">'
        + _values(fechaHoraEmisionAuditoria=printer.now.isoformat())
        + _node("emisor", _values(cuitEmisor=owner.cuit, numeroPuntoVenta=owner.point_of_sale))
    )
    return {form: f"{head}{body}</tns:auditoria>\n".encode() for form, body in bodies.items()}


def _documents_of(printer: Sam4sPrinter, z: int, day: Period) -> _Groups:
    """The last ones that the Z counts: any before them are from training mode, or were lost to a MAC."""
    count = day.count_issued(*FISCAL_SERIES) + day.count_cancelled(*FISCAL_SERIES)
    groups: _Groups = {}
    if count:
        printed = _busily(printer, printer.journal.each_document(day=z))
        fiscal = [each for each in printed if each.series in FISCAL_SERIES]
        for document in fiscal[-count:]:
            groups.setdefault(document.series, []).append(document)
    return dict(sorted(groups.items()))


def _busily(printer: Sam4sPrinter, documents: Iterable[Document]) -> Iterator[Document]:
    for document in documents:
        printer.effects.busy()
        yield document


def _tally(documents: Iterable[Document]) -> Tally:
    tally = Tally()
    for document in documents:
        if document.sale and document.status == "closed":
            tally.add(document.sale)
    return tally


def _nets(tally: Tally) -> tuple[Decimal, Decimal, Decimal]:
    """Taxed, untaxed and exempt."""
    untaxed, exempt = (tally.by_rate.get(rate, Amounts()).net for rate in (UNTAXED, EXEMPT))
    return tally.amounts.net - untaxed - exempt, untaxed, exempt


def _taxes(tally: Tally) -> str:
    rates = (
        _node("subtotalIVA", _values(porcentajeIVA=rate, importe=held.vat))
        for rate, held in tally.by_rate.items()
        if rate not in _CONDITIONS
    )
    sums = {tax.description: tax.amount for tax in tally.perceptions}
    sums[OTHER_TAXES[ITEM_TAX]] = sums.get(OTHER_TAXES[ITEM_TAX], ZERO) + rounded(tally.amounts.internal_tax)
    others = (
        _node("otroTributo", _values(codigo=code, descripcion=name, importe=sums[name]))
        for code, name in OTHER_TAXES.items()
        if sums.get(name)
    )
    return _node("arraySubtotalesIVA", *rates) + _node("arrayOtrosTributos", *others)


def _summary(close: Record, day: Period, groups: _Groups) -> str:
    taxed, untaxed, exempt = _nets(day.sales)
    totals = _values(
        numeroZ=close.number,
        totalGravadoComprobantesFiscales=taxed,
        totalNoGravadoComprobantesFiscales=untaxed,
        totalExentoComprobantesFiscales=exempt,
        importeTotalComprobantesFiscales=day.sales.total,
    )
    sets = _node("arrayConjuntosComprobantesFiscales", *map(_set, groups.values()))
    when = _values(fechaHoraEmisionCierreZ=close.at.isoformat())
    return _node("cierreZFecha", when, _node("cierreZ", totals, _taxes(day.sales), sets))


def _set(documents: Sequence[Document]) -> str:
    tally, cancelled = _tally(documents), sum(document.status == "cancelled" for document in documents)
    taxed, untaxed, exempt = _nets(tally)
    head = _values(
        codigoTipoComprobante=documents[0].series,
        primerNumeroComprobante=documents[0].number,
        ultimoNumeroComprobante=documents[-1].number,
        cantidadComprobantes=len(documents) - cancelled,
        importeTotalGravado=taxed,
        importeTotalNoGravado=untaxed,
        importeTotalExento=exempt,
    )
    foot = _values(importeTotalComprobantes=tally.total, cantidadComprobantesCancelados=cancelled)
    return _node("conjuntoComprobantesFiscales", head, _taxes(tally), foot)


def _group(close: Record, documents: Iterable[Document], series: str) -> str:
    """Cancelled documents are left out, so that the items add up to what was sold."""
    details = (_detail(document) for document in documents if document.status == "closed")
    head = _values(numeroZ=close.number, codigoTipoComprobante=series)
    return _node("grupoComprobantes", head, _node("arrayDetallesComprobantes", *details))


def _detail(document: Document) -> str:
    return _node(
        "detalleComprobante",
        _values(numeroComprobante=document.number, fechaHoraEmision=document.issued_at.isoformat()),
        _node("arrayItems", *_items(document.items)),
        _taxes(_tally([document])),
        _values(importeTotal=document.total),
    )


def _items(items: Iterable[Item]) -> Iterator[str]:
    """A general discount or surcharge becomes one item for each rate that it was spread over."""
    sale = Sale()
    for item in items:
        if item.rate:
            sale.add(item.rate, item.amounts)
            yield _item(item, item.rate, item.amounts)
            continue
        before = dict(sale.by_rate)
        sale.adjust(item.amounts.total, net=False)
        for rate, held in sale.by_rate.items():
            yield _item(item, rate, held + -before[rate])


def _item(item: Item, rate: str, amounts: Amounts) -> str:
    values = _values(
        descripcion=item.description,
        codigoCondicionIVA=_CONDITIONS.get(rate, _TAXED),
        cantidad=f"{item.quantity:f}",
        porcentajeIVA="0.00" if rate in _CONDITIONS else rate,
        importeIVA=amounts.vat,
        importeItem=amounts.total,
    )
    return _node("item", values)
