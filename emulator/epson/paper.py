"""How every Epson document starts, turns its pages and ends."""

from fiscalemu.emulator.core.document import Document, Status
from fiscalemu.emulator.core.memory import Kind, OpenDocument
from fiscalemu.emulator.core.paper import LOGO
from fiscalemu.emulator.epson import fixed_lines
from fiscalemu.emulator.epson.grid import Shown, between, fit, join
from fiscalemu.emulator.epson.machine import EpsonMachine
from fiscalemu.emulator.epson.memory import DNFH, NON_FISCAL, REFERENCE, Draft, Stage
from fiscalemu.emulator.fiscal.sale import Sale
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, dashed_cuit
from fiscalemu.render.layout import centre, spread
from fiscalemu.render.lines import Cut, Line

NOT_FISCAL = "NO FISCAL"
_APPROVED = "NO FISCAL HOMOLOGADO"
_PAGE_FOOT = 1  # lines


def start(
    printer: EpsonMachine, kind: Kind, series: str = "", draft: Draft | None = None, *,
    letter: str | None = None, sale: Sale | None = None, columns: int | None = None, asked: bool = True,
) -> OpenDocument:  # fmt: skip
    """Open a document. One that the host has not `asked` for is printed on whatever paper is left."""
    profile, memory = printer.profile, printer.memory
    if asked:
        printer.require_paper_for_document()
    draft = memory.draft = draft or Draft(Stage.NON_FISCAL)
    memory.slip_prepared_at = None
    document = printer.open_document(
        kind, series, letter=letter, sale=sale, columns=columns,
        station="sheet" if not profile.has_roll else "slip" if draft.loose_sheet else "receipt",
    )  # fmt: skip
    if document.station != "receipt":
        draft.page_lines = (memory.preferences.lines or profile.sheet_lines) - profile.unprintable_lines
        draft.page_start = len(printer.log.lines)
    if series in (DNFH, NON_FISCAL):
        printer.take_number(REFERENCE)
    if printer.training:
        document.legend, document.legend_every, document.space = NOT_FISCAL, 6, "?"
    return document


def finish(printer: EpsonMachine, status: Status = "closed") -> Document:
    printer.move_paper(Cut("full" if printer.document.station == "receipt" else "sheet"))
    printer.memory.draft = None
    return printer.finish_document(status)


def lines_left(printer: EpsonMachine) -> int:
    """On this page, less those that the recurring legend will take."""
    draft, document = printer.draft, printer.document
    left = draft.page_lines - (len(printer.log.lines) - draft.page_start)
    if document.legend_every and left > 0:
        left -= (left + document.since_legend) // (document.legend_every + 1)
    return left


def turn_page(printer: EpsonMachine) -> None:
    printer.move_paper(Cut("sheet"))
    printer.draft.page += 1
    printer.draft.page_start = len(printer.log.lines)


def flow(printer: EpsonMachine, *lines: Line) -> None:
    """Print, on as many pages as it takes. A factura turns its own."""
    draft = printer.draft
    if not draft.page_lines or draft.invoice:
        printer.print(*lines)
        return
    for line in lines:
        if lines_left(printer) <= _PAGE_FOOT:
            printer.print(_page_foot(printer))
            turn_page(printer)
            heading = sheet_heading(printer) if printer.document.kind == "audit" else []
            if draft.page_lines > 2 * len(heading):
                printer.print(*heading)
        printer.print(line)


def _page_foot(printer: EpsonMachine) -> str:
    registry, page = f"Nro. Registro {printer.owner.registry}", f"Hoja {printer.draft.page:04}"
    return spread(registry, page, printer.document.columns)


def row(printer: EpsonMachine, left: Shown, right: object) -> None:
    flow(printer, between(left, str(right), printer.document.columns))


def rule(printer: EpsonMachine) -> str:
    return "-" * printer.document.columns


def cuit_line(printer: EpsonMachine) -> list[str]:
    return [] if printer.training else [f"C.U.I.T. Nro: {dashed_cuit(printer.owner.cuit)}"]


def point_of_sale(printer: EpsonMachine) -> str:
    return f"P.V. Nro: {printer.owner.point_of_sale:04}"


def time_line(printer: EpsonMachine) -> str:
    return spread(f"FECHA {printer.now:%d/%m/%y}", f"HORA {printer.now:%H:%M}", printer.document.columns)


def ticket_heading(printer: EpsonMachine) -> list[Line]:
    """Appendix B, up to its date."""
    return [
        *fixed_lines.lines(printer, 1, 5),
        printer.owner.name,
        *cuit_line(printer),
        point_of_sale(printer),
        *fixed_lines.lines(printer, 6, 8),
        printer.owner.tax_status.legend,
        TaxStatus.FINAL_CONSUMER.legend,
        *fixed_lines.lines(printer, 9, 10),
    ]


def issuer_zones(
    printer: EpsonMachine, columns: int, letter: str, title: str, issuer: TaxStatus, *,
    boxed: bool = True, preprinted: bool = False,
) -> list[Shown]:  # fmt: skip
    """Zones 1 to 3 of a sheet (appendices D and L). `preprinted`: the form has what never changes."""
    now, side = printer.now, (columns - 7) // 2

    def fixed(first: int, last: int) -> list[Shown]:
        return [fixed_lines.line(printer, number) for number in range(first, last + 1)]

    left = [printer.owner.name, "", *fixed(50, 55), point_of_sale(printer), issuer.legend]
    right = [
        title,
        "",
        f"FECHA: {now:%d/%m/%y}  HORA: {now:%H:%M}",
        "".join(cuit_line(printer)),
        *fixed(57, 62),
    ]
    if preprinted:
        left, right = [""] * len(left), [*right[:3], *[""] * (len(right) - 3)]
    middle = [f"| {letter} |", "+---+", *["  |  "] * 8] if boxed else [f"  {letter}  ", *[" " * 5] * 9]
    return [join(fit(a, side), f" {b} ", c) for a, b, c in zip(left, middle, right, strict=True)]


def sheet_heading(printer: EpsonMachine) -> list[Shown]:
    zones = issuer_zones(printer, printer.document.columns, "X", "", printer.owner.tax_status)
    return [rule(printer), *zones, rule(printer)]


def print_report_heading(printer: EpsonMachine) -> None:
    if printer.document.station == "receipt":
        flow(printer, *ticket_heading(printer), time_line(printer))
    else:
        flow(printer, *sheet_heading(printer))


def registry_lines(printer: EpsonMachine, *, logo: bool = True) -> list[str]:
    mark = [centre(LOGO, printer.document.columns)] if logo and not printer.training else []
    return [f"REGISTRO Nro: {printer.owner.registry}", *mark]


def print_foot(printer: EpsonMachine, *, logo: bool) -> None:
    document = printer.document
    flow(printer, *fixed_lines.lines(printer, 11, 20 if document.station == "receipt" else 14))
    registry, *mark = registry_lines(printer, logo=logo)
    flow(printer, registry if document.station == "receipt" else _page_foot(printer), *mark)


def print_not_fiscal(printer: EpsonMachine) -> None:
    flow(printer, centre(NOT_FISCAL, printer.document.columns))


def print_own_number(printer: EpsonMachine) -> None:
    row(printer, "DOCUMENTO NO FISCAL No.", f"{printer.document.number:08}")
    row(printer, "Nro. Ref", f"{printer.memory.numbers[REFERENCE]:08}")


def start_dnfh(printer: EpsonMachine, purpose: str, *, asked: bool = True) -> None:
    document = start(printer, "dnfh", DNFH, asked=asked)
    document.details["type"] = purpose
    owner = printer.owner
    flow(printer, centre(_APPROVED, document.columns))
    flow(printer, owner.name, *cuit_line(printer), owner.tax_status.legend, point_of_sale(printer))


def finish_dnfh(printer: EpsonMachine) -> None:
    print_own_number(printer)
    flow(printer, centre(_APPROVED, printer.document.columns))
    finish(printer)
