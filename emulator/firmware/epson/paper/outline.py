"""How every Epson document starts, turns its pages and ends."""

from fiscalemu.emulator.core.document import Document, Status
from fiscalemu.emulator.core.memory import Kind, OpenDocument
from fiscalemu.emulator.firmware.epson import fixed_lines
from fiscalemu.emulator.firmware.epson.memory import DNFH, NON_FISCAL, REFERENCE, Draft, Stage
from fiscalemu.emulator.firmware.epson.paper import headings
from fiscalemu.emulator.firmware.epson.paper.grid import Shown, between
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter
from fiscalemu.emulator.fiscal.sale import Sale
from fiscalemu.render.layout import centre
from fiscalemu.render.lines import Cut, Line

NOT_FISCAL = "NO FISCAL"
_APPROVED = "NO FISCAL HOMOLOGADO"
_PAGE_FOOT = 1  # lines


def start(
    printer: EpsonPrinter,
    kind: Kind,
    series: str = "",
    draft: Draft | None = None,
    *,
    letter: str | None = None,
    sale: Sale | None = None,
    columns: int | None = None,
    asked: bool = True,
) -> OpenDocument:
    """Open a document. One that the host has not `asked` for is printed on whatever paper is left."""
    profile, memory = printer.profile, printer.memory
    if asked:
        printer.require_paper_for_document()
    draft = memory.draft = draft or Draft(Stage.NON_FISCAL)
    memory.slip_prepared_at = None
    document = printer.open_document(
        kind,
        series,
        letter=letter,
        sale=sale,
        columns=columns,
        station="sheet" if not profile.has_roll else "slip" if draft.loose_sheet else "receipt",
    )
    if document.station != "receipt":
        draft.page_lines = (memory.preferences.lines or profile.sheet_lines) - profile.unprintable_lines
        draft.page_start = len(printer.log.lines)
    if series in (DNFH, NON_FISCAL):
        printer.take_number(REFERENCE)
    if printer.training:
        document.legend, document.legend_every, document.space = NOT_FISCAL, 6, "?"
    return document


def finish(printer: EpsonPrinter, status: Status = "closed") -> Document:
    printer.move_paper(Cut("full" if printer.document.station == "receipt" else "sheet"))
    printer.memory.draft = None
    return printer.finish_document(status)


def lines_left(printer: EpsonPrinter) -> int:
    """On this page, less those that the recurring legend will take."""
    draft, document = printer.draft, printer.document
    left = draft.page_lines - (len(printer.log.lines) - draft.page_start)
    if document.legend_every and left > 0:
        left -= (left + document.since_legend) // (document.legend_every + 1)
    return left


def turn_page(printer: EpsonPrinter) -> None:
    printer.move_paper(Cut("sheet"))
    printer.draft.page += 1
    printer.draft.page_start = len(printer.log.lines)


def flow(printer: EpsonPrinter, *lines: Line) -> None:
    """Print, on as many pages as it takes. A factura turns its own."""
    draft = printer.draft
    if not draft.page_lines or draft.invoice:
        printer.print(*lines)
        return
    for line in lines:
        if lines_left(printer) <= _PAGE_FOOT:
            printer.print(headings.page_foot(printer))
            turn_page(printer)
            heading = headings.sheet_heading(printer) if printer.document.kind == "audit" else []
            if draft.page_lines > 2 * len(heading):
                printer.print(*heading)
        printer.print(line)


def row(printer: EpsonPrinter, left: Shown, right: object) -> None:
    flow(printer, between(left, str(right), printer.document.columns))


def print_report_heading(printer: EpsonPrinter) -> None:
    if printer.document.station == "receipt":
        flow(printer, *headings.ticket_heading(printer), headings.time_line(printer))
    else:
        flow(printer, *headings.sheet_heading(printer))


def print_foot(printer: EpsonPrinter, *, logo: bool) -> None:
    document = printer.document
    flow(printer, *fixed_lines.lines(printer, 11, 20 if document.station == "receipt" else 14))
    registry, *mark = headings.registry_lines(printer, logo=logo)
    flow(printer, registry if document.station == "receipt" else headings.page_foot(printer), *mark)


def print_not_fiscal(printer: EpsonPrinter) -> None:
    flow(printer, centre(NOT_FISCAL, printer.document.columns))


def print_own_number(printer: EpsonPrinter) -> None:
    row(printer, "DOCUMENTO NO FISCAL No.", f"{printer.document.number:08}")
    row(printer, "Nro. Ref", f"{printer.memory.numbers[REFERENCE]:08}")


def start_dnfh(printer: EpsonPrinter, purpose: str, *, asked: bool = True) -> None:
    document = start(printer, "dnfh", DNFH, asked=asked)
    document.details["type"] = purpose
    owner = printer.owner
    flow(printer, centre(_APPROVED, document.columns))
    flow(
        printer,
        owner.name,
        *headings.cuit_line(printer),
        owner.tax_status.legend,
        headings.point_of_sale(printer),
    )


def finish_dnfh(printer: EpsonPrinter) -> None:
    print_own_number(printer)
    flow(printer, centre(_APPROVED, printer.document.columns))
    finish(printer)
