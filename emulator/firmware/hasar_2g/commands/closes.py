"""The X and Z reports, audits, and the Zs in fiscal memory."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.formats import Stamp
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.firmware.hasar_2g import replies, values
from fiscalemu.emulator.firmware.hasar_2g.documents import (
    AUDIT,
    OPENABLE,
    X_REPORT,
    series_of,
)
from fiscalemu.emulator.firmware.hasar_2g.errors import Error, Failure, not_found
from fiscalemu.emulator.firmware.hasar_2g.examples import (
    DAY,
    EVERY_DATE,
)
from fiscalemu.emulator.firmware.hasar_2g.fields import (
    Z_NUMBER,
    FirstDay,
    FirstZ,
    LastDay,
    LastZ,
    Value,
    named,
)
from fiscalemu.emulator.firmware.hasar_2g.firmware import (
    GUIDE,
    Hasar2g,
    command,
)
from fiscalemu.emulator.firmware.hasar_2g.memory import (
    IDLE,
)
from fiscalemu.emulator.firmware.hasar_2g.paper import outline
from fiscalemu.emulator.firmware.shared.rg3561 import series, writing
from fiscalemu.emulator.firmware.shared.rg3561.audit import print_audit
from fiscalemu.emulator.firmware.shared.rg3561.days import documents_of, nets
from fiscalemu.emulator.firmware.shared.rg3561.money import (
    other_taxes,
)
from fiscalemu.emulator.firmware.shared.rg3561.report_lines import print_period
from fiscalemu.emulator.fiscal.money import ZERO
from fiscalemu.emulator.fiscal.period import Period, Tally

CREDIT_SERIES = tuple(series_of(code) for code, (kind, _) in OPENABLE.items() if kind == "credit-note")
SALE_SERIES = tuple(each for each in series.FISCAL_SERIES if each not in CREDIT_SERIES)
_Audit = Annotated[str, Value(values.AUDITS), named("Reporte")]
_STORAGE = 4 * 1024**3  # bytes


def used(period: Period, *among: str) -> int:
    """A cancelled document counts as issued too."""
    return period.count_issued(*among) + period.count_cancelled(*among)


def _z_figures(period: Period, tally: Tally, among: tuple[str, ...]) -> tuple[Any, ...]:
    sums = tally.total, *nets(tally), tally.amounts.vat, other_taxes(tally)
    return *sums, used(period, *among), period.count_cancelled(*among)


def _x_figures(period: Period, tally: Tally, among: tuple[str, ...]) -> tuple[Decimal, Decimal, Decimal, int]:
    return tally.total, tally.amounts.vat, other_taxes(tally), used(period, *among)


def dnfh_total(documents: Iterable[Document]) -> Decimal:
    return sum((each.total for each in documents if each.kind == "dnfh" and each.status == "closed"), ZERO)


@command(0x39, "CerrarJornadaFiscal", states=IDLE, manual=GUIDE, prints=True, example=DAY)
def close_day(
    printer: Hasar2g, report: Annotated[str, Value(values.REPORTS), named("Reporte")]
) -> replies.ZReport | replies.XReport:
    """Closes the fiscal day (ReporteZ), or prints its totals so far (ReporteX)."""
    day, is_z, now = printer.memory.day, report == "ReporteZ", printer.now
    if is_z:
        printer.require_room(Error.POS_INVALID_STATE)
    head = outline.start(printer, "z-report" if is_z else "x-report", series.Z_REPORT if is_z else X_REPORT)
    number, since, dnfh = head.number or 0, day.opened_at or now, used(day, *series.DNFH_SERIES)
    writing.row(printer, "Inicio de jornada", f"{since:%d/%m/%Y %H:%M:%S}")
    print_period(printer, day, printer.memory.numbers, detailed=True)
    outline.finish(printer)
    if not is_z:
        sales, credits = _x_figures(day, day.sales, SALE_SERIES), _x_figures(day, day.credits, CREDIT_SERIES)
        return replies.XReport(report, number, since, since.time(), now, now.time(), *sales, *credits, dnfh)
    others = dnfh_total(documents_of(printer, number, day)) if dnfh else ZERO
    printer.close_day()
    figures: tuple[Any, ...] = (
        *_z_figures(day, day.sales, SALE_SERIES),
        *_z_figures(day, day.credits, CREDIT_SERIES),
        others,
        dnfh,
    )
    return replies.ZReport(report, number, now, *figures)


def closes_dated(printer: Hasar2g, first: date, last: date) -> list[Record]:
    asked = f"Entre fechas {first:%d/%m/%Y} y {last:%d/%m/%Y}"
    return _some(printer.journal.records("z", dates=(first, last)), f"from {first} to {last}", asked)


def closes_numbered(printer: Hasar2g, first: int, last: int) -> list[Record]:
    asked = f"Entre zetas {first} y {last}"
    return _some(printer.journal.records("z", numbers=(first, last)), f"from {first} to {last}", asked)


def _some(records: list[Record], asked: str, context: str) -> list[Record]:
    if not records:
        raise Failure(Error.AUDIT_EMPTY_FISCAL_DAY_RANGE, f"fiscal memory has no Z {asked}", context)
    return records


def _audit(printer: Hasar2g, records: list[Record], asked: str, report: str) -> None:
    outline.start(printer, "audit", AUDIT)
    print_audit(printer, records, asked, report == "ReporteAuditoriaDiscriminado")
    outline.finish(printer)


@command(
    None,
    "ReportarZetasPorFecha",
    states=IDLE,
    manual=GUIDE,
    prints=True,
    example=(*DAY, f"ReportarZetasPorFecha|{EVERY_DATE}|Reporte=ReporteAuditoriaGlobal"),
)
def audit_by_date(printer: Hasar2g, first: FirstDay, last: LastDay, report: _Audit = "") -> None:
    """Prints the Zs between two dates: their sum, or each one as well."""
    _audit(printer, closes_dated(printer, first, last), f"{first:%d/%m/%Y} a {last:%d/%m/%Y}", report)


@command(
    None,
    "ReportarZetasPorNumeroZeta",
    states=IDLE,
    manual=GUIDE,
    prints=True,
    example=(*DAY, "ReportarZetasPorNumeroZeta|ZetaInicial=1|ZetaFinal=1|Reporte=ReporteAuditoriaGlobal"),
)
def audit_by_number(printer: Hasar2g, first: FirstZ, last: LastZ, report: _Audit = "") -> None:
    """Prints the Zs between two numbers: their sum, or each one as well."""
    _audit(printer, closes_numbered(printer, first, last), f"Z {first} a {last}", report)


@command(
    None,
    "ObtenerRangoZetasPorFechas",
    manual=GUIDE,
    query=True,
    example=(*DAY, f"ObtenerRangoZetasPorFechas|{EVERY_DATE}"),
)
def get_z_range(printer: Hasar2g, first: FirstDay, last: LastDay) -> replies.ZRange:
    """Gives the first and the last Z between two dates."""
    found = closes_dated(printer, first, last)
    return replies.ZRange(found[0].number, found[-1].number)


@command(
    0xBA,
    "ObtenerRangoFechasPorZetas",
    manual=GUIDE,
    query=True,
    example=(*DAY, "ObtenerRangoFechasPorZetas|ZetaInicial=1|ZetaFinal=1"),
)
def get_date_range(printer: Hasar2g, first: FirstZ, last: LastZ) -> replies.DateRange:
    """Gives the dates of two Zs."""
    return replies.DateRange(z_numbered(printer, first).at, z_numbered(printer, last).at)


def z_numbered(printer: Hasar2g, number: int) -> Record:
    record = printer.journal.z_record(number)
    if record is None:
        raise not_found(f"fiscal memory has no Z {number}; the last is {printer.lifecycle.last_z}")
    return record


@command(0x37, "ConsultarCapacidadZetas", manual=GUIDE, query=True, example="ConsultarCapacidadZetas")
def get_capacity(printer: Hasar2g) -> replies.Capacity:
    """Gives the Zs that are left, and how far the reports were downloaded. Its storage never fills."""
    lifecycle, profile = printer.lifecycle, printer.profile
    downloaded, when = printer.last_download
    record, left = printer.journal.z_record(downloaded), profile.capacity - lifecycle.closes
    return replies.Capacity(
        remaining=left,
        last_z=lifecycle.last_z,
        last_downloaded=downloaded if when else 0,
        last_erasable=printer.memory.erasable_z,
        download_date=when or Stamp.NEVER,
        downloaded_z_date=record.at if record else Stamp.NEVER,
        digests=lifecycle.closes,
        digests_free=left,
        day=printer.memory.day.opened_at or printer.now,
        full_at=0,
        almost_full_at=profile.almost_full,
        first_in_journal=lifecycle.last_z - lifecycle.closes + 1 if lifecycle.closes else 0,
        last_in_journal=lifecycle.last_z,
        journal_size=_STORAGE // 1024,
        journal_free=_STORAGE // 1024,
        journal_full_at=0,
        journal_almost_full_at=0,
        has_secondary="No",
        retirements=int(lifecycle.retired),
        memory_used=0,
        memory_free=_STORAGE // 64,
        storage=_STORAGE // 4,
        storage_free=_STORAGE // 4,
        secondary=0,
        secondary_free=0,
    )


@command(None, "ConfigurarZetaBorrable", manual=GUIDE, example=(*DAY, "ConfigurarZetaBorrable|NumeroZeta=1"))
def set_erasable_z(printer: Hasar2g, number: Annotated[int, Z_NUMBER, named("NumeroZeta")]) -> None:
    """Says up to which Z the journal may be erased for room, which the emulator never needs."""
    printer.memory.erasable_z = number and z_numbered(printer, number).number


@command(None, "ConsultarZetaBorrable", manual=GUIDE, query=True, example="ConsultarZetaBorrable")
def get_erasable_z(printer: Hasar2g) -> replies.ErasableZ:
    """Gives the Z up to which the journal may be erased."""
    return replies.ErasableZ(printer.memory.erasable_z)
