"""How every Hasar document starts and ends (chapter 4). Its money is in `sale_paper`."""

from collections.abc import Sequence

from fiscalemu.emulator.core.document import Document, Status
from fiscalemu.emulator.core.memory import Kind, OpenDocument, Station
from fiscalemu.emulator.core.paper import LOGO
from fiscalemu.emulator.fiscal.sale import Sale
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, dashed_cuit
from fiscalemu.emulator.hasar.fields import WIDE
from fiscalemu.emulator.hasar.memory import Buyer, HasarMachine, Just
from fiscalemu.render.layout import centre, restyle, spread, styled
from fiscalemu.render.lines import Cut, Line, Only, Style

COPY_NAMES = ("ORIGINAL", "DUPLICADO", "TRIPLICADO", "CUADRUPLICADO")
LIMITED_COPIES = ("invoice", "debit-note", "credit-note")
DOCUMENT_LABELS = {
    "C": "C.U.I.T:",
    "L": "C.U.I.L:",
    "0": "L.E:",
    "1": "L.C:",
    "2": "D.N.I:",
    "3": "PASAPORTE:",
    "4": "C.I:",
}
_TITLES = {
    "invoice": "TIQUE FACTURA",
    "debit-note": "TIQUE NOTA DE DEBITO",
    "credit-note": "TIQUE NOTA DE CREDITO",
}


def user_line(text: str) -> Line:
    return styled(text[1:], Style.DOUBLE_WIDTH) if text.startswith(WIDE) else text


def header_lines(printer: HasarMachine, first: int, last: int) -> list[Line]:
    return [user_line(text) for line, text in sorted(printer.memory.headers.items()) if first <= line <= last]


def non_fiscal_legend(printer: HasarMachine) -> str:
    return "NO FISCAL" if printer.profile.first_edition else "*** NO FISCAL ***"


def start(
    printer: HasarMachine, kind: Kind, series: str = "", *, letter: str | None = None,
    sale: Sale | None = None, station: Station = "receipt",
) -> OpenDocument:  # fmt: skip
    """Open a document, and print the owner's name and numbers."""
    memory, owner = printer.memory, printer.owner
    columns = printer.profile.slip_columns if station == "slip" else None
    document = printer.open_document(kind, series, letter=letter, sale=sale, station=station, columns=columns)
    memory.last_cancelled, memory.last_day = False, None
    if memory.settings.second_colour:
        document.style = Style.SECOND_COLOUR.value
    if printer.training:
        document.legend, document.legend_every, document.space = non_fiscal_legend(printer), 5, "?"
    printer.print(*(user_line(text) for _, text in sorted(memory.fantasy.items())))
    if printer.training:
        return document
    printer.print(owner.name, f"C.U.I.T. Nro.: {dashed_cuit(owner.cuit)}")
    if memory.settings.prints_legends:
        printer.print(f"Ing. Brutos: {owner.gross_income}")
    return document


def print_owner_status(printer: HasarMachine) -> None:
    always = printer.profile.first_edition and printer.document.kind == "ticket"
    if (always or printer.memory.settings.prints_legends) and not printer.training:
        printer.print(printer.owner.tax_status.legend)


def print_blank(printer: HasarMachine) -> None:
    if printer.memory.settings.prints_legends:
        printer.print("")


def print_time(printer: HasarMachine) -> None:
    now = printer.now
    printer.print(spread(f"FECHA : {now:%d-%m-%y}", f"HORA : {now:%H:%M:%S}", printer.document.columns))


def print_ticket_heading(printer: HasarMachine) -> None:
    printer.print(*header_lines(printer, 1, 4))
    print_owner_status(printer)
    if printer.memory.settings.prints_legends:
        printer.print(TaxStatus.FINAL_CONSUMER.legend)
    printer.print(*header_lines(printer, 5, 10))
    printer.print(f"P.V. {printer.owner.point_of_sale:04}", f"Nº. T. {printer.document.number:08}")
    print_time(printer)
    print_blank(printer)


def print_invoice_heading(printer: HasarMachine) -> None:
    memory, owner, document, old = (
        printer.memory,
        printer.owner,
        printer.document,
        printer.profile.first_edition,
    )
    printer.print(*header_lines(printer, 1, 4))
    if not printer.training:
        printer.print(f"INICIO DE ACTIVIDADES: {memory.activity_start or owner.activity_start:%d-%m-%y}")
    print_owner_status(printer)
    if not old:
        printer.print(*header_lines(printer, 5, 7))
    title = f'{_TITLES[document.kind]} "{document.letter}"'
    number = f"Nro. {owner.point_of_sale:04}{'.' if old else '-'}{document.number:08}"
    fits = len(title) + len(number) < document.columns
    printer.print(*([spread(title, number, document.columns)] if fits else [title, number]))
    print_copy_name(printer)
    printer.print(f"FECHA : {printer.now:%d-%m-%y}", f"HORA : {printer.now:%H:%M:%S}")
    print_buyer(printer, memory.buyer or Buyer())
    printer.print(
        *(header_lines(printer, 9, 10) + header_lines(printer, 5, 8) if old else header_lines(printer, 8, 10))
    )
    print_references(printer)
    print_blank(printer)
    text = printer.profile.item_text
    printer.print(
        f"{'CANT/PR. UNIT.':<{text}} (%IVA)",
        spread(f"{'DESCRIPCION':<{text}} [%B.I.]", "IMPORTE", document.columns),
    )


def print_buyer(printer: HasarMachine, buyer: Buyer) -> None:
    if buyer.name.strip():
        printer.print(buyer.name)
    if buyer.document.strip():
        number = dashed_cuit(buyer.document) if buyer.document_type in "CL" else buyer.document
        label = DOCUMENT_LABELS.get(buyer.document_type, "")
        printer.print(
            f"{label.replace(':', '.') if printer.profile.first_edition else label} {number}".strip()
        )
    printer.print(buyer.status.legend)
    if buyer.address and buyer.address.strip():
        printer.print(buyer.address)


def print_references(printer: HasarMachine) -> None:
    label = "Remito" if printer.document.kind in ("invoice", "debit-note") else "Comp. original"
    printer.print(*(f"{label}: {text}" for _, text in sorted(printer.memory.references.items())))


def print_copy_name(printer: HasarMachine) -> None:
    named = printer.document.kind in LIMITED_COPIES or printer.memory.settings.names_dnfh_copies
    if printer.profile.has_copies and named:
        name_exemplar(printer, 1)


def name_exemplar(printer: HasarMachine, ordinal: int) -> None:
    printer.print(COPY_NAMES[ordinal - 1])
    printer.document.details["_copy_name_line"] = str(len(printer.log.lines) - 1)


def print_plain_heading(printer: HasarMachine) -> None:
    """That of reports and of documents that are not fiscal."""
    printer.print(*header_lines(printer, 1, 4))
    print_owner_status(printer)
    printer.print(f"P.V. {printer.owner.point_of_sale:04}")
    print_time(printer)


def print_dnfh_heading(printer: HasarMachine, title: str, identifier: str = "") -> None:
    columns = printer.document.columns
    printer.print(
        centre("DOCUMENTO NO FISCAL HOMOLOGADO", columns), centre("NO VALIDO COMO FACTURA", columns)
    )
    printer.print(centre(title, columns))
    if identifier:
        printer.print(f"Nro. {identifier}")


def print_foot(printer: HasarMachine, *, logo: bool) -> None:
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


def cut(printer: HasarMachine) -> Line:
    setting = printer.memory.settings.cut
    if setting == "N":
        return Only("paper")
    return Cut("partial" if setting == "P" and printer.profile.cuts_partially else "full")


def copy_of(paper: Sequence[Line], details: dict[str, str], ordinal: int) -> list[Line]:
    """One more exemplar of a document whose first is `paper`; the original's ordinal is 1."""
    lines = list(paper[: int(details.get("_exemplar_lines", len(paper)))])
    if "_original_only" in details:
        del lines[slice(*map(int, details["_original_only"].split(":")))]
    if "_copy_name_line" in details:
        place = int(details["_copy_name_line"])
        old = lines[place]
        name = COPY_NAMES[ordinal - 1] if ordinal <= len(COPY_NAMES) else "COPIA"
        lines[place] = name if isinstance(old, str) else restyle(name, Style.SECOND_COLOUR)
    return lines


def finish(
    printer: HasarMachine, status: Status = "closed", *, exemplars: int = 1, counts_money: bool = True
) -> Document:
    """Cut the paper, print the automatic copies, and put the document in the journal."""
    document = printer.document
    if document.station == "receipt":
        printer.move_paper(cut(printer))
    if exemplars > 1:
        document.details["_exemplar_lines"] = str(len(printer.log.lines))
        for ordinal in range(2, exemplars + 1):
            printer.move_paper(*copy_of(printer.log.lines, document.details, ordinal))
    finished = printer.finish_document(status, counts_money=counts_money)
    printer.memory.draft = None
    printer.memory.just = Just(finished.id, max(exemplars, 1)) if status == "closed" else None
    return finished
