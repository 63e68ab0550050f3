"""The figures of a Z, of the open day, of a document and of one of its lines."""

from decimal import Decimal
from typing import Annotated, Any, TypeAlias

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.fields import Raw, parse_later
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.hasar_2g import pricing, records, replies, values
from fiscalemu.emulator.firmware.hasar_2g.commands.closes import closes_dated, dnfh_total, used, z_numbered
from fiscalemu.emulator.firmware.hasar_2g.commands.closing import find_document
from fiscalemu.emulator.firmware.hasar_2g.documents import (
    PRICED_DNFH,
    name_of,
    series_named,
)
from fiscalemu.emulator.firmware.hasar_2g.errors import not_found
from fiscalemu.emulator.firmware.hasar_2g.examples import (
    DAY,
    SALE,
    SELLING,
)
from fiscalemu.emulator.firmware.hasar_2g.fields import (
    DATE,
    Z_NUMBER,
    Count,
    DocumentCode,
    DocumentNumber,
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
    Query,
)
from fiscalemu.emulator.firmware.hasar_2g.records import (
    CountRecord,
    DayRecord,
    DnfhRecord,
    DocumentRecord,
    FinalRecord,
    GlobalRecord,
)
from fiscalemu.emulator.firmware.shared.rg3561 import series
from fiscalemu.emulator.firmware.shared.rg3561.days import Run, add_to_runs, documents_of, nets
from fiscalemu.emulator.firmware.shared.rg3561.journal_xml import CONDITIONS
from fiscalemu.emulator.firmware.shared.rg3561.money import (
    lines_of,
    other_taxes,
    taxes_by_code,
)
from fiscalemu.emulator.fiscal.money import ZERO
from fiscalemu.emulator.fiscal.period import Period, Tally
from fiscalemu.emulator.fiscal.sale import Item, Sale

_OfDay: TypeAlias = DayRecord | DnfhRecord | CountRecord | GlobalRecord | FinalRecord
_OfDocument: TypeAlias = DocumentRecord | DnfhRecord | CountRecord
ZKey = Annotated[str, Value(values.Z_KEYS), named("TipoReporte")]
_EVERY = "NoDocumento"


def _fiscal_record(run: Run, *, with_nets: bool) -> Any:
    tally = run.tally
    taxed, untaxed, exempt = nets(tally)
    rates = [
        (Decimal(rate), held.vat, held.net) for rate, held in tally.by_rate.items() if rate not in CONDITIONS
    ]
    rates += [(ZERO, ZERO, ZERO)] * records.RATES
    taxes = [*taxes_by_code(tally).items(), *[(0, ZERO)] * records.TAXES]
    return (DocumentRecord if with_nets else DayRecord)(
        "RegistroDetalladoDF",
        name_of(run.series),
        run.first,
        run.last,
        run.cancelled,
        tally.total,
        exempt,
        untaxed,
        taxed,
        tally.amounts.vat,
        other_taxes(tally),
        *(figure for row in rates[: records.RATES] for figure in row[: 2 + with_nets]),
        *(
            part
            for code, amount in taxes[: records.TAXES]
            for part in (values.TAXES.names[str(code)], amount)
        ),
    )


def _record(run: Run, *, with_nets: bool = False) -> Any:
    if run.series in series.FISCAL_SERIES:
        return _fiscal_record(run, with_nets=with_nets)
    if int(run.series) in PRICED_DNFH:
        return DnfhRecord("RegistroDetalladoDNFH", name_of(run.series), run.first, run.last, run.tally.total)
    return CountRecord("RegistroDetalladoDNFHNoAcum", name_of(run.series), run.first, run.last)


def _global_record(day: Period, documents: list[Document]) -> GlobalRecord:
    """Credit notes subtract, as in the tax reports."""

    def figures(tally: Tally) -> tuple[Decimal, ...]:
        taxed, untaxed, exempt = nets(tally)
        return tally.total, exempt, untaxed, taxed, tally.amounts.vat, other_taxes(tally)

    sums = [sold - back for sold, back in zip(figures(day.sales), figures(day.credits), strict=True)]
    cancelled, issued = day.count_cancelled(*series.FISCAL_SERIES), used(day, *series.FISCAL_SERIES)
    return GlobalRecord("RegistroGlobal", cancelled, issued, *[*sums, dnfh_total(documents)])


def _records_of_day(printer: Hasar2g, query: Query) -> list[Any]:
    day = z_numbered(printer, query.z).day if query.z else printer.memory.day
    documents = documents_of(printer, query.z or printer.memory.numbers.get("z", 0) + 1, day)
    runs = add_to_runs({}, documents)
    if query.code == _EVERY:
        return [*map(_record, runs.values()), _global_record(day, documents)]
    return [_record(run) for name, run in runs.items() if name == series_named(query.code)]


def _next(printer: Hasar2g, query: Query) -> Any:
    found = [] if query.document_id else _records_of_day(printer, query)[query.given :]
    query.given += 1
    printer.memory.query = query if found else None
    return found[0] if found else FinalRecord("RegistroFinal")


@command(
    None,
    "ConsultarAcumuladosCierreZeta",
    manual=GUIDE,
    query=True,
    example=(*DAY, "ConsultarAcumuladosCierreZeta|TipoReporte=ReporteZNumero|NumeroZetaFecha=1"),
)
def get_z_totals(
    printer: Hasar2g,
    key: ZKey,
    asked: Annotated[str, Raw("a Z's number, or a date as YYMMDD"), named("NumeroZetaFecha")],
    name: DocumentCode = _EVERY,
) -> _OfDay:
    """Gives the first record of a Z: there is one for each kind of document, or for the one asked."""
    if key == "ReporteZFecha":
        day = parse_later(DATE, asked, printer, 2, "NumeroZetaFecha")
        close = closes_dated(printer, day, day)[0]
    else:
        close = z_numbered(printer, parse_later(Z_NUMBER, asked, printer, 2, "NumeroZetaFecha"))
    return _next(printer, Query(name, close.number))


@command(
    None,
    "ConsultarAcumuladosMemoriaDeTrabajo",
    manual=GUIDE,
    query=True,
    example=(*SALE, "ConsultarAcumuladosMemoriaDeTrabajo"),
)
def get_day_totals(printer: Hasar2g, name: DocumentCode = _EVERY) -> _OfDay:
    """Gives the first record of the open day."""
    return _next(printer, Query(name))


@command(
    0x8C,
    "ConsultarAcumuladosComprobante",
    manual=GUIDE,
    query=True,
    example=(*SALE, "ConsultarAcumuladosComprobante|CodigoComprobante=Tique|NumeroComprobante=1"),
)
def get_document_totals(printer: Hasar2g, name: DocumentCode, number: DocumentNumber) -> _OfDocument:
    """Gives the record of one document."""
    document = find_document(printer, name, number)
    printer.memory.query = Query(name, document_id=document.id)
    if document.series in ("x", "z"):
        return CountRecord("RegistroDetalladoDNFHNoAcum", name, number, number)
    return _record(add_to_runs({}, [document])[document.series], with_nets=True)


@command(
    None,
    "ContinuarConsultaAcumulados",
    manual=GUIDE,
    query=True,
    example=(*SALE, "ConsultarAcumuladosMemoriaDeTrabajo", "ContinuarConsultaAcumulados"),
)
def get_next_totals(printer: Hasar2g) -> _OfDay:
    """Gives the next record of an accumulator query, and at last RegistroFinal."""
    if printer.memory.query is None:
        raise wrong_state("no accumulator query is under way")
    return _next(printer, printer.memory.query)


def _latest(printer: Hasar2g) -> tuple[Sale, list[Item]]:
    """Of the open document, or else of the last one."""
    if printer.memory.document:
        return printer.document.sale or Sale(), printer.log.items
    last = printer.journal.last_document(id=printer.memory.last_document_id)
    return (last.sale or Sale(), last.items) if last else (Sale(), [])


@command(
    None,
    "ConsultarCantidadIvasOtrosTributos",
    manual=UNDESCRIBED,
    query=True,
    example=(*SELLING, "ConsultarCantidadIvasOtrosTributos"),
)
def count_rates_and_taxes(printer: Hasar2g) -> replies.TableSizes:
    """Gives how many VAT rates and other taxes the open document has, or else the last one."""
    sale, _ = _latest(printer)
    return replies.TableSizes(len(sale.by_rate.keys() - CONDITIONS), len(sale.perceptions))


@command(
    None,
    "ConsultarInformacionAritmetica",
    manual=UNDESCRIBED,
    query=True,
    example=(*SELLING, "ConsultarInformacionAritmetica|IndiceAuditoria=1"),
)
def get_arithmetic(
    printer: Hasar2g,
    index: Annotated[int, Count(0, 99_999), named("IndiceAuditoria")],
    place: Annotated[int, Count(0, 99), named("IndiceDiscriminacionIVA")] = 0,
) -> replies.Arithmetic:
    """Gives a line's figures, exact and as printed. An adjustment has some for each rate, counted from 0."""
    lines = list(lines_of(_latest(printer)[1][:index]))
    if not 1 <= index == len(lines) or place >= len(lines[-1][1]):
        raise not_found(f"the document has no line {index} with amounts at its rate number {place}")
    item, shares = lines[-1]
    rate, printed = list(shares.items())[place]
    net, vat, tax = printed.net, printed.vat, printed.internal_tax
    if pricing.EXACT in item.details:
        net, vat, tax = (
            Decimal(each).copy_sign(printed.total) for each in item.details[pricing.EXACT].split()
        )
    total = net + vat + tax
    return replies.Arithmetic(
        quantity=item.quantity,
        net_price=abs(net / item.quantity),
        gross_price=abs(total / item.quantity),
        condition=values.VAT_CONDITIONS.names[str(CONDITIONS[rate])] if rate in CONDITIONS else "Gravado",
        rate=ZERO if rate in CONDITIONS else Decimal(rate),
        vat=vat,
        internal_tax=tax,
        tax_is_fixed="Si" if printed.fixed_tax else "No",
        net=net,
        total=total,
        printed_vat=printed.vat,
        printed_internal_tax=printed.internal_tax,
        printed_net=printed.net,
        printed_total=printed.total,
    )
