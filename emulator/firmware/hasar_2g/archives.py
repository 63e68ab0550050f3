"""The contents of downloads. They are ASCII, so that any block can go in any answer."""

from base64 import a85encode
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from io import BytesIO
from itertools import chain

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.firmware.hasar_2g.printer import Hasar2gPrinter
from fiscalemu.emulator.firmware.shared.rg3561.journal_xml import detail
from fiscalemu.emulator.firmware.shared.rg3561.series import FISCAL_SERIES
from fiscalemu.emulator.firmware.shared.rg3561.xml_nodes import node, values


def _zipped(printer: Hasar2gPrinter, contents: Mapping[str, bytes]) -> bytes:
    from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo  # slow to import

    buffer = BytesIO()
    with ZipFile(buffer, "w") as archive:
        for name, content in contents.items():
            archive.writestr(ZipInfo(name, printer.now.timetuple()[:6]), content, ZIP_DEFLATED)
    return a85encode(buffer.getvalue(), adobe=True)


def tax_reports(
    printer: Hasar2gPrinter, closes: Sequence[Record], asked: tuple[date, date], *, whole: bool
) -> bytes:
    from fiscalemu.emulator.firmware.shared.rg3561 import signing, tax_reports  # slow to import

    reports, sign = tax_reports.reports(printer, closes, asked), signing.signer(printer)
    forms = reports if whole else ["F8011"]
    names = {form: signing.file_name(printer, form, closes[0].number, upper=True) for form in forms}
    return _zipped(printer, {name: sign(reports[form]) for form, name in names.items()})


def _document(printer: Hasar2gPrinter, document: Document) -> str:
    printer.effects.busy()
    head = values(
        codigoTipoComprobante=document.details.get("code"),
        numeroComprobante=document.number,
        numeroZ=document.day,
        fechaHoraEmision=document.issued_at,
        cancelado="S" if document.status == "cancelled" else "N",
    )
    figures = detail(document) if document.series in FISCAL_SERIES else ""
    return node("documento", head, figures, node("texto", *(values(linea=line) for line in document.lines)))


def journal(
    printer: Hasar2gPrinter, parts: Mapping[str, Iterable[Document]], *, zips: bool, as_one: bool
) -> bytes:
    """An XML for each part, or one for all. No source has their structure, so it is the emulator's."""
    contents = {}
    for name, documents in ({"documentos": chain(*parts.values())} if as_one else parts).items():
        body = node("documentos", *(_document(printer, document) for document in documents))
        xml = f'<?xml version="1.0" encoding="UTF-8"?>{body}'
        contents[f"{name}.xml"] = xml.encode("ascii", "xmlcharrefreplace")
    return _zipped(printer, contents) if zips else b"".join(contents.values())
