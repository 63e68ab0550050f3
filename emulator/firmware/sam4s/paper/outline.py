"""How every SAM4S document starts and ends. Its money is in the shared `sale_lines`."""

from fiscalemu.emulator.core.document import Document, Status
from fiscalemu.emulator.core.memory import Kind, OpenDocument
from fiscalemu.emulator.firmware.sam4s import tables
from fiscalemu.emulator.firmware.sam4s.printer import Sam4sPrinter
from fiscalemu.emulator.firmware.shared.markup import barcode_in, styled_line
from fiscalemu.emulator.firmware.shared.paper import LOGO
from fiscalemu.emulator.firmware.shared.rg3561.series import FISCAL, SERIES, TITLES, Z_REPORT
from fiscalemu.emulator.firmware.shared.rg3561.writing import (
    NOT_AN_INVOICE,
    TRAINING,
    centred,
    folded,
    row,
    rule,
    write,
)
from fiscalemu.emulator.fiscal.sale import Sale, details_of
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, dashed_cuit
from fiscalemu.render.lines import Cut


def print_user_line(printer: Sam4sPrinter, text: str) -> None:
    printer.print(*folded(barcode_in(text) or styled_line(text), printer.profile.columns))


def print_headers(printer: Sam4sPrinter, zone: range) -> None:
    headers = printer.memory.headers
    for line in zone:
        if line in headers:
            print_user_line(printer, headers[line])


def start(
    printer: Sam4sPrinter,
    kind: Kind,
    code: int | None,
    *,
    title: str = "",
    letter: str | None = None,
    sale: Sale | None = None,
    issuer: TaxStatus | None = None,
) -> OpenDocument:
    """Open a document and print its heading. One without a `code` has no number."""
    owner = printer.owner
    document = printer.open_document(kind, SERIES[code] if code else "", letter=letter, sale=sale)
    if printer.training:
        centred(printer, TRAINING)
    print_headers(printer, tables.TRADE_NAME)
    write(printer, owner.name, f"CUIT Nro.: {dashed_cuit(owner.cuit)}")
    print_headers(printer, tables.ADDRESS)
    if letter:
        if owner.gross_income.strip():
            write(printer, f"Ing. Brutos: {owner.gross_income}")
        write(printer, f"Inicio de Actividades: {printer.activity_start:%d/%m/%Y}")
    write(printer, (issuer or owner.tax_status).legend)
    if sale and not letter:
        write(printer, TaxStatus.FINAL_CONSUMER.legend)
    print_headers(printer, tables.FREE)
    _print_title(printer, code, title)
    if kind in ("non-fiscal", "dnfh"):
        centred(printer, NOT_AN_INVOICE)
    if code and kind != "notice" and not kind.endswith("-report"):
        _print_associated(printer)
    rule(printer)
    return document


def _print_title(printer: Sam4sPrinter, code: int | None, title: str) -> None:
    place, document = f"P.V. Nro. {printer.owner.point_of_sale:05}", printer.document
    if code:
        document.details["code"] = f"{code:03}"
        title = title or TITLES[code]
        whole = f"Cód. {code:03} - {title}"
        write(printer, *([whole] if len(whole) <= document.columns else [f"Cód. {code:03}", title]))
        write(printer, f"{place} - Nro. T. {document.number:08}")
    else:
        write(printer, title, place)
    row(printer, f"Fecha {printer.now:%d/%m/%Y}", f"Hora {printer.now:%H:%M:%S}")


def _print_associated(printer: Sam4sPrinter) -> None:
    if lines := [text for _, text in sorted(printer.memory.associated.items())]:
        write(printer, "Comprobantes asociados:", *lines)
        printer.document.details["associated"] = "; ".join(lines)
        printer.memory.associated = {}


def finish(printer: Sam4sPrinter, status: Status = "closed") -> Document:
    """Print the foot, cut, and put the document in the journal."""
    draft, document = printer.memory.draft, printer.document
    is_fiscal = draft is not None and draft.code in FISCAL
    rule(printer)
    if draft and status == "closed":
        print_headers(printer, tables.TRAILER)
        texts = {
            "heading_text": printer.zone_text(tables.FREE),
            "trailer_text": printer.zone_text(tables.TRAILER),
        }
        document.filing |= details_of(texts)
    if printer.training:
        centred(printer, TRAINING)
    elif status == "closed" and (is_fiscal or document.series == SERIES[Z_REPORT]):
        centred(printer, LOGO)
    write(printer, f"V: {printer.profile.firmware}", printer.owner.registry)
    printer.move_paper(Cut())
    printer.memory.draft = None
    return printer.finish_document(status, counts_money=is_fiscal)


def cancel(printer: Sam4sPrinter) -> None:
    centred(printer, "*** COMPROBANTE CANCELADO ***")
    finish(printer, "cancelled")
