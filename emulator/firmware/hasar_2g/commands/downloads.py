"""What the host fetches block by block: the tax reports, the journal and the event log."""

from collections.abc import Sequence
from typing import Annotated

from fiscalemu.emulator.core.fields import Raw, parse_later
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.hasar_2g import archives, replies, values
from fiscalemu.emulator.firmware.hasar_2g.commands.accumulators import ZKey
from fiscalemu.emulator.firmware.hasar_2g.commands.closes import closes_dated, closes_numbered
from fiscalemu.emulator.firmware.hasar_2g.documents import series_named
from fiscalemu.emulator.firmware.hasar_2g.errors import Error, Failure, not_found
from fiscalemu.emulator.firmware.hasar_2g.examples import DAY, EVERY_DATE, SALE
from fiscalemu.emulator.firmware.hasar_2g.fields import (
    DATE,
    Z_NUMBER,
    DocumentCode,
    DocumentNumber,
    FirstDay,
    LastDay,
    Value,
    named,
)
from fiscalemu.emulator.firmware.hasar_2g.firmware import GUIDE, Hasar2g, command
from fiscalemu.emulator.firmware.hasar_2g.memory import IDLE, Download
from fiscalemu.emulator.firmware.shared.rg3561 import events, files

_FILE = "download"
_Zip = Annotated[str, Value(values.COMPRESSION), named("Zipea")]
_Count = Annotated[str, Value(values.XML_COUNTS), named("XMLUnico")]
_ZOrDate = Annotated[str, Raw("a Z's number, or a date as YYMMDD")]
_REPORTS = (*DAY, f"ObtenerPrimerBloqueReporteElectronico|{EVERY_DATE}|TipoReporte=ReporteAFIPCompleto")
_JOURNAL = (
    *DAY,
    "ObtenerPrimerBloqueAuditoria|ZetaFechaInicial=1|ZetaFechaFinal=1|TipoReporte=ReporteZNumero",
)
_DOCUMENTS = (*SALE, "ObtenerPrimerBloqueDocumento|NumeroInicial=1|NumeroFinal=1|CodigoComprobante=Tique")


def _first(printer: Hasar2g, kind: str, content: bytes, last_z: int = 0) -> replies.Block:
    files.save(printer, _FILE, content)
    printer.memory.download = Download(kind, len(content), last_z=last_z)
    return _next(printer, kind)


def _next(printer: Hasar2g, kind: str) -> replies.Block:
    """The final block is empty, since the guide's loop drops it."""
    download = printer.memory.download
    if download is None or download.kind != kind:
        raise wrong_state(f"no such download is under way; ObtenerPrimerBloque{kind} starts it")
    if download.offset >= download.size:
        printer.memory.download = None
        if download.last_z:
            printer.mark_downloaded(download.last_z)
        return replies.Block("BloqueFinal", "")
    data = files.block_at(printer, _FILE, download.offset)
    download.offset += len(data)
    return replies.Block("BloqueInformacion", data.decode("ascii"))


def _check_in_order(printer: Hasar2g, closes: Sequence[Record]) -> None:
    done, first, last = printer.last_download[0], closes[0], closes[-1]
    if first.number > done + 1:
        record = printer.journal.z_record(done)
        context = (
            f"Ultima jornada bajada: {done}{f' ({record.at:%d/%m/%Y})' if record else ''}; "
            f"jornadas que se quiere bajar: {first.number}-{last.number} "
            f"({first.at:%d/%m/%Y}-{last.at:%d/%m/%Y})"
        )
        reason = (
            f"reports are downloaded in order: the range starts at Z {first.number}, and Z {done + 1} is next"
        )
        raise Failure(Error.POS_REPORT_GAP, reason, context)


@command(0x76, "ObtenerPrimerBloqueReporteElectronico", states=IDLE, manual=GUIDE, example=_REPORTS)
def start_tax_reports(
    printer: Hasar2g,
    first: FirstDay,
    last: LastDay,
    kind: Annotated[str, Value(values.TAX_REPORTS), named("TipoReporte")] = "ReporteAFIPCompleto",
) -> replies.Block:
    """Starts the download of a ZIP with the F8011, F8010 and F8012, or the F8011 alone, in ASCII85."""
    closes, is_whole = closes_dated(printer, first, last), kind == "ReporteAFIPCompleto"
    if is_whole:
        _check_in_order(printer, closes)
    content = archives.tax_reports(printer, closes, (first, last), whole=is_whole)
    return _first(printer, "ReporteElectronico", content, closes[-1].number if is_whole else 0)


@command(
    0x77,
    "ObtenerSiguienteBloqueReporteElectronico",
    manual=GUIDE,
    example=(*_REPORTS, "ObtenerSiguienteBloqueReporteElectronico"),
)
def continue_tax_reports(printer: Hasar2g) -> replies.Block:
    """Gives the reports' next block. With BloqueFinal their Zs count as downloaded."""
    return _next(printer, "ReporteElectronico")


@command(0xA6, "ObtenerPrimerBloqueAuditoria", states=IDLE, manual=GUIDE, example=_JOURNAL)
def start_journal(
    printer: Hasar2g,
    first: Annotated[_ZOrDate, named("ZetaFechaInicial")],
    last: Annotated[_ZOrDate, named("ZetaFechaFinal")],
    key: ZKey,
    zips: _Zip = "NoComprime",
    count: _Count = "XMLUnico",
) -> replies.Block:
    """Starts the download of the documents of some Zs, as XML."""
    by_date = key == "ReporteZFecha"
    start = parse_later(DATE if by_date else Z_NUMBER, first, printer, 1, "ZetaFechaInicial")
    end = parse_later(DATE if by_date else Z_NUMBER, last, printer, 2, "ZetaFechaFinal")
    closes = closes_dated(printer, start, end) if by_date else closes_numbered(printer, start, end)
    days = {f"Z{close.number:05}": printer.journal.each_document(day=close.number) for close in closes}
    content = archives.journal(printer, days, zips=zips == "Comprime", as_one=count == "XMLUnico")
    return _first(printer, "Auditoria", content)


@command(
    0xA7,
    "ObtenerSiguienteBloqueAuditoria",
    manual=GUIDE,
    example=(*_JOURNAL, "ObtenerSiguienteBloqueAuditoria"),
)
def continue_journal(printer: Hasar2g) -> replies.Block:
    """Gives the journal's next block."""
    return _next(printer, "Auditoria")


@command(None, "ObtenerPrimerBloqueDocumento", states=IDLE, manual=GUIDE, example=_DOCUMENTS)
def start_documents(
    printer: Hasar2g,
    first: Annotated[DocumentNumber, named("NumeroInicial")],
    last: Annotated[DocumentNumber, named("NumeroFinal")],
    name: DocumentCode,
    zips: _Zip = "NoComprime",
    count: _Count = "XMLUnico",
) -> replies.Block:
    """Starts the download of some documents of one kind, as XML."""
    of_kind = printer.journal.each_document(series=series_named(name))
    found = {f"{name}{each.number:08}": [each] for each in of_kind if first <= (each.number or 0) <= last}
    if not found:
        raise not_found(f"the journal has no {name} from {first} to {last}")
    content = archives.journal(printer, found, zips=zips == "Comprime", as_one=count == "XMLUnico")
    return _first(printer, "Documento", content)


@command(
    None,
    "ObtenerSiguienteBloqueDocumento",
    manual=GUIDE,
    example=(*_DOCUMENTS, "ObtenerSiguienteBloqueDocumento"),
)
def continue_documents(printer: Hasar2g) -> replies.Block:
    """Gives the documents' next block."""
    return _next(printer, "Documento")


@command(None, "ObtenerPrimerBloqueLog", manual=GUIDE, example="ObtenerPrimerBloqueLog")
def start_log(printer: Hasar2g) -> replies.Block:
    """Starts the download of the event log: starts, services and errors."""
    return _first(printer, "Log", events.as_text(printer).encode("ascii", "replace"))


@command(
    None,
    "ObtenerSiguienteBloqueLog",
    manual=GUIDE,
    example=("ObtenerPrimerBloqueLog", "ObtenerSiguienteBloqueLog"),
)
def continue_log(printer: Hasar2g) -> replies.Block:
    """Gives the log's next block."""
    return _next(printer, "Log")
