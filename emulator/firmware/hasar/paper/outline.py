"""How every Hasar document starts and ends (chapter 4). Between go `headings` and `sale_lines`."""

from fiscalemu.emulator.core.document import Document, Status
from fiscalemu.emulator.core.memory import Kind, OpenDocument, Station
from fiscalemu.emulator.firmware.hasar.fields import WIDE
from fiscalemu.emulator.firmware.hasar.memory import Handover, HasarPrinter
from fiscalemu.emulator.firmware.hasar.paper.copies import print_copies
from fiscalemu.emulator.firmware.hasar.paper.editions import layout_of
from fiscalemu.emulator.firmware.shared.paper import LOGO
from fiscalemu.emulator.fiscal.sale import Sale
from fiscalemu.emulator.fiscal.taxpayer import dashed_cuit
from fiscalemu.render.layout import centre, spread, styled
from fiscalemu.render.lines import Cut, Line, Only, Style


def user_line(text: str) -> Line:
    return styled(text[1:], Style.DOUBLE_WIDTH) if text.startswith(WIDE) else text


def header_lines(printer: HasarPrinter, first: int, last: int) -> list[Line]:
    return [user_line(text) for line, text in sorted(printer.memory.headers.items()) if first <= line <= last]


def start(
    printer: HasarPrinter,
    kind: Kind,
    series: str = "",
    *,
    letter: str | None = None,
    sale: Sale | None = None,
    station: Station = "receipt",
) -> OpenDocument:
    """Open a document, and print the owner's name and numbers."""
    memory, owner = printer.memory, printer.owner
    columns = printer.profile.slip_columns if station == "slip" else None
    document = printer.open_document(kind, series, letter=letter, sale=sale, station=station, columns=columns)
    memory.last_cancelled, memory.last_day = False, None
    if memory.settings.second_colour:
        document.style = Style.SECOND_COLOUR.value
    if printer.training:
        document.legend, document.legend_every, document.space = layout_of(printer).non_fiscal_legend, 5, "?"
    name = memory.trade_name if memory.preprinted_name is None else memory.preprinted_name
    if name:
        printer.print(*(user_line(text) for _, text in sorted(name.items())))
    if printer.training:
        return document
    printer.print(owner.name, f"C.U.I.T. Nro.: {dashed_cuit(owner.cuit)}")
    if memory.settings.prints_legends:
        printer.print(f"Ing. Brutos: {owner.gross_income}")
    return document


def print_blank(printer: HasarPrinter) -> None:
    if printer.memory.settings.prints_legends:
        printer.print("")


def print_foot(printer: HasarPrinter, *, logo: bool) -> None:
    """The registry code and, on fiscal paper, a placeholder for the logo."""
    if printer.training:
        return
    profile = printer.profile
    printer.print(
        spread(
            printer.owner.registry,
            f"V: {profile.firmware}" if profile.prints_version else "",
            profile.columns,
        )
    )
    if logo:
        printer.print(centre(LOGO, profile.columns))


def cut(printer: HasarPrinter) -> Line:
    setting = printer.memory.settings.cut
    if setting == "N":
        return Only("paper")
    return Cut("partial" if setting == "P" and printer.profile.cuts_partially else "full")


def finish(
    printer: HasarPrinter, status: Status = "closed", *, exemplars: int = 1, counts_money: bool = True
) -> Document:
    """Cut the paper, print the automatic copies, and put the document in the journal."""
    if printer.document.station == "receipt":
        printer.move_paper(cut(printer))
    if exemplars > 1:
        print_copies(printer, exemplars)
    finished = printer.finish_document(status, counts_money=counts_money)
    printer.memory.draft, printer.memory.preprinted_name = None, dict(printer.memory.trade_name)
    printer.memory.handover = Handover(finished.id, max(exemplars, 1)) if status == "closed" else None
    return finished
