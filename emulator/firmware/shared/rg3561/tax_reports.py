"""AFIP's reports: the journal (F8010), the totals (F8011) and the duplicates of class A (F8012)."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from typing import TypeVar

from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.firmware.shared.rg3561 import journal_xml
from fiscalemu.emulator.firmware.shared.rg3561.days import Run, add_to_runs, documents_of, nets
from fiscalemu.emulator.firmware.shared.rg3561.journal_xml import tax_nodes, vat_by_rate, vat_nodes
from fiscalemu.emulator.firmware.shared.rg3561.money import taxes_by_code
from fiscalemu.emulator.firmware.shared.rg3561.printer import Regulated
from fiscalemu.emulator.firmware.shared.rg3561.series import FISCAL_SERIES, GENERIC, SERIES
from fiscalemu.emulator.firmware.shared.rg3561.tables import STATUS_CODES
from fiscalemu.emulator.firmware.shared.rg3561.xml_nodes import node, report, values
from fiscalemu.emulator.fiscal.money import ZERO
from fiscalemu.emulator.fiscal.period import Period

K = TypeVar("K")
Asked = tuple[date, date] | tuple[int, int]
_JOURNAL, _TOTALS, _DUPLICATES = 909, 905, 908


def reports(printer: Regulated, closes: Sequence[Record], asked: Asked) -> dict[str, bytes]:
    """Each report, by its form's name. Only one day's documents are held at a time."""
    summaries, whole = [], dict[str, Run]()
    details: dict[tuple[str, bool], list[str]] = {}  # by series, and whether it is of class A
    for close in closes:
        documents = documents_of(printer, close.number, close.day)
        if printer.sorts_by_code:
            documents.sort(key=lambda document: document.series)
        summaries.append(_close(printer, close, add_to_runs({}, documents)))
        add_to_runs(whole, documents)
        for document in documents:
            printer.effects.busy()
            if document.status == "closed" and document.series in FISCAL_SERIES:
                group = details.setdefault((document.series, document.letter in ("A", "M")), [])
                group.append(journal_xml.detail(document))
    first, last = asked
    if not (isinstance(first, date) and isinstance(last, date)):
        first, last = closes[0].at.date(), closes[-1].at.date()
    duplicates = {key: group for key, group in details.items() if key[1]}
    return {
        "F8011": _audit(printer, closes, asked, summaries, whole),
        "F8010": _journal(printer, first, last, details, _JOURNAL),
        "F8012": _journal(printer, first, last, duplicates, _DUPLICATES),
    }


def _code(printer: Regulated, series: str) -> str:
    return f"{int(series):0{printer.code_digits}}"


def _device(printer: Regulated) -> str:
    registry = printer.owner.registry
    parts = values(
        codigoFabricaCF=registry[:2],
        codigoMarcaCF=registry[2:4],
        codigoModeloCF=registry[4:6],
        numeroSerieCF=registry[6:],
        versionEquipo=printer.profile.firmware,
    )
    return node("controladorFiscal", parts)


def _journal(
    printer: Regulated, first: date, last: date, details: Mapping[tuple[str, bool], list[str]], kind: int
) -> bytes:
    groups = (
        node(
            "grupoComprobantes",
            values(codigoTipoComprobante=_code(printer, series)),
            node("arrayDetallesComprobantes", *group),
        )
        for (series, _), group in (sorted(details.items()) if printer.sorts_by_code else details.items())
    )
    return report(
        "cintaTestigoDigital",
        "cinta_testigo_digital",
        _device(printer),
        values(
            cuitEmisor=printer.owner.cuit,
            numeroPuntoVenta=f"{printer.owner.point_of_sale:05}",
            fechaDesde=datetime.combine(first, time.min),
            fechaHasta=datetime.combine(last, time(23, 59, 59)),
        ),
        node("arrayGruposComprobantesFiscales", *groups),
        *(node(f"arrayGruposComprobantes{name}") for name in ("NoFiscHomo", "Donacion", "NoFiscOtros")),
        values(codigoTipoInfRep=kind),
    )


def _issuer(printer: Regulated) -> str:
    owner, changes = printer.owner, printer.lifecycle.find("owner-change", "tax_status")
    standings = [*printer.lifecycle.find("fiscalisation"), *changes]
    statuses = (
        node(
            "detalleIdImpositivoEmisor",
            values(idImpositivoEmisor=STATUS_CODES[(each.owner or owner).tax_status]),
            node(
                "arrayFechasVigenciaIdImpo",
                node("detalleFechasVigenciaIdImpo", values(fechaHoraDesde=each.at, fechaHoraHasta=until.at)),
            ),
        )
        for each, until in zip(standings, [*changes, standings[-1]], strict=True)
    )
    return node(
        "emisor",
        values(
            nombreFantasiaEmisor=printer.trade_name or None,
            razonSocialEmisor=owner.name,
            cuitEmisor=owner.cuit,
            domicilioComercialEmisor=printer.business_address,
        ),
        node("arrayIdImpositivosEmisor", *statuses),
        values(
            iibb=owner.gross_income,
            fechaInicioActividades=printer.activity_start,
            numeroPuntoVenta=f"{owner.point_of_sale:05}",
        ),
    )


def _audit(
    printer: Regulated, closes: Sequence[Record], asked: Asked, summaries: list[str], runs: dict[str, Run]
) -> bytes:
    first, last = closes[0], closes[-1]
    unit = "fechaZ" if isinstance(asked[0], date) else "numeroZ"
    found = values(
        numeroZDesde=first.number,
        numeroZHasta=last.number,
        fechaZDesde=first.at.date(),
        fechaZHasta=last.at.date(),
    )
    groups = (
        node(
            "grupoComprobantesFiscales",
            values(codigoTipoComprobante=_code(printer, run.series)),
            node(
                "arrayConjuntosComprobantesFiscalesFechas",
                node(
                    "conjuntoComprobantesFiscalesFechas",
                    values(fechaHoraDesde=run.since, fechaHoraHasta=run.until),
                    _run(run),
                ),
            ),
        )
        for run in _fiscal(runs)
    )
    audit = node(
        "comprobanteAuditoria",
        node("rangoSolicitado", values(**{f"{unit}Desde": asked[0], f"{unit}Hasta": asked[1]})),
        node("rangoEncontrado", found),
        node("arrayCierresZ", *summaries),
        node("arrayGruposComprobantesFiscales", *groups),
        _totals(Period.sum(close.day for close in closes), runs),
        _others(printer, runs, "importeTotalComprobantesNoFiscHomo", first.number, last.number),
    )
    return report(
        "auditoria",
        "comprobantes_auditoria",
        _issuer(printer),
        _device(printer),
        values(fechaHoraEmisionAuditoria=printer.now),
        node("arrayComprobantesAuditoria", audit),
        values(codigoTipoInfRep=_TOTALS),
    )


def _fiscal(runs: Mapping[str, Run]) -> Iterator[Run]:
    return (run for run in runs.values() if run.series in FISCAL_SERIES)


def _close(printer: Regulated, close: Record, runs: dict[str, Run]) -> str:
    sets = (
        node(
            "conjuntoComprobantesFiscales",
            values(codigoTipoComprobante=_code(printer, run.series)),
            _run(run),
        )
        for run in _fiscal(runs)
    )
    body = node(
        "cierreZ",
        values(numeroZ=close.number, tipoHabilitacionComprobante=printer.invoice_class_at(close.number)),
        node("arrayConjuntosComprobantesFiscales", *sets),
        _totals(close.day, runs),
        _others(printer, runs, "importeFinalComprobantesNoFiscHomo", close.number, close.number),
    )
    return node("cierreZFecha", values(fechaHoraEmisionCierreZ=close.at), body)


def _run(run: Run) -> str:
    taxed, untaxed, exempt = nets(run.tally)
    head = values(
        primerNumeroComprobante=run.first,
        ultimoNumeroComprobante=run.last,
        cantidadComprobantes=run.issued,
        importeTotalGravado=taxed,
        importeTotalNoGravado=untaxed,
        importeTotalExento=exempt,
    )
    foot = values(
        importeTotalDescuentosCod99=run.discounts,
        importeTotalComprobantes=run.tally.total,
        cantidadComprobantesCancelados=run.cancelled,
    )
    return head + vat_nodes(vat_by_rate(run.tally.by_rate)) + tax_nodes(taxes_by_code(run.tally)) + foot


def _less(sales: Mapping[K, Decimal], credits: Mapping[K, Decimal]) -> dict[K, Decimal]:
    return {key: sales.get(key, ZERO) - credits.get(key, ZERO) for key in (*sales, *credits)}


def _signed(runs: Iterable[Run]) -> Decimal:
    return sum((-run.discounts if run.credit else run.discounts for run in runs), ZERO)


def _totals(period: Period, runs: Mapping[str, Run]) -> str:
    """Credit notes subtract."""
    sales, credits = period.sales, period.credits
    taxed, untaxed, exempt = (sold - back for sold, back in zip(nets(sales), nets(credits), strict=True))
    head = values(
        cantidadComprobantesFiscales=period.count_issued(*FISCAL_SERIES),
        totalGravadoComprobantesFiscales=taxed,
        totalNoGravadoComprobantesFiscales=untaxed,
        totalExentoComprobantesFiscales=exempt,
    )
    foot = values(
        totalDescuentosCod99ComprobantesFiscales=_signed(_fiscal(runs)),
        importeTotalComprobantesFiscales=sales.total - credits.total,
        cantidadComprobantesCancelados=period.count_cancelled(*FISCAL_SERIES),
    )
    vat = vat_nodes(_less(vat_by_rate(sales.by_rate), vat_by_rate(credits.by_rate)))
    return head + vat + tax_nodes(_less(taxes_by_code(sales), taxes_by_code(credits))) + foot


def _others(printer: Regulated, runs: Mapping[str, Run], total_tag: str, first_z: int, last_z: int) -> str:
    """The DNFH and the blocks. A block bears the number of the Z before it."""
    approved = [run for run in runs.values() if run.series not in (*FISCAL_SERIES, SERIES[GENERIC])]
    sets = (
        node(
            "conjuntoComprobantesNoFiscaHomo",
            values(
                codigoTipoComprobante=_code(printer, run.series),
                primerNumeroComprobante=run.first,
                ultimoNumeroComprobante=run.last,
                cantidadComprobantes=run.issued,
            ),
        )
        for run in approved
    )
    blocks = sum(first_z <= block.number + 1 <= last_z for block in printer.lifecycle.find("block"))
    total = sum((run.tally.total for run in approved), ZERO)
    return node("arrayConjuntosComprobantesNoFiscHomo", *sets) + values(
        **{total_tag: total}, cantidadBloqueos=blocks
    )
