"""How every document starts and ends."""

from textwrap import wrap

from fiscalemu.emulator.core.document import Document, Status
from fiscalemu.emulator.core.memory import Kind, OpenDocument
from fiscalemu.emulator.firmware.hasar_2g import values
from fiscalemu.emulator.firmware.hasar_2g.documents import TITLES, series_of
from fiscalemu.emulator.firmware.hasar_2g.memory import Styled
from fiscalemu.emulator.firmware.hasar_2g.printer import Hasar2gPrinter
from fiscalemu.emulator.firmware.hasar_2g.settings import ADDRESS, HEADINGS, TRADE_NAME, TRAILERS
from fiscalemu.emulator.firmware.shared.paper import LOGO, open_copy
from fiscalemu.emulator.firmware.shared.rg3561.printer import CLASS_A_WITH_LEGEND
from fiscalemu.emulator.firmware.shared.rg3561.series import FISCAL, Z_REPORT
from fiscalemu.emulator.firmware.shared.rg3561.writing import (
    NOT_AN_INVOICE,
    TRAINING,
    centred,
    print_party,
    reference,
    row,
    rule,
    write,
)
from fiscalemu.emulator.fiscal.sale import Sale, details_of
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, dashed_cuit
from fiscalemu.render.layout import centre, styled
from fiscalemu.render.lines import Barcode, Cut, Only, Style

_ROLE_TITLES = {"beneficiary": "BENEFICIARIO", "carrier": "TRANSPORTISTA", "driver": "CHOFER"}
_COPIES = ("DUPLICADO", "TRIPLICADO", "CUADRUPLICADO")


def print_styled(printer: Hasar2gPrinter, *lines: Styled) -> None:
    for line in lines:
        is_wide = line.attributes & values.WIDE
        columns = printer.profile.columns // (2 if is_wide else 1)
        style = (Style.DOUBLE_WIDTH if is_wide else 0) | (Style.BOLD if line.attributes & values.BOLD else 0)
        for text in [line.text] if len(line.text) <= columns else wrap(line.text, columns):
            placed = centre(text, columns) if line.attributes & values.CENTRED else text
            printer.print(styled(placed, style) if style else placed)


def _print_zones(printer: Hasar2gPrinter, *zones: str) -> None:
    for zone in zones:
        if lines := printer.memory.zones.get(zone):
            print_styled(printer, *(lines[number] for number in sorted(lines)))


def start(
    printer: Hasar2gPrinter, kind: Kind, code: int, *, letter: str | None = None, sale: Sale | None = None
) -> OpenDocument:
    """Open a document, and print its heading down to its date."""
    memory, owner = printer.memory, printer.owner
    index = sum(memory.day.issued.values()) + sum(memory.day.cancelled.values()) + 1
    document = printer.open_document(kind, series_of(code), letter=letter, sale=sale)
    document.details["code"], document.filing["index"] = f"{code:03}", str(index)
    memory.last_cancelled = False
    if (
        printer.is_on("ImpresionUsarColorAlternativo")
        and printer.variable("ImpresionColorAlternativo") == "R"
    ):
        document.style = Style.SECOND_COLOUR.value
    if printer.training:
        centred(printer, TRAINING)
    if memory.chosen_logo in memory.logos:
        centred(printer, f"[ LOGO {memory.chosen_logo or 'DEL EMISOR'} ]")
    _print_zones(printer, TRADE_NAME)
    write(printer, owner.name, f"C.U.I.T. Nro.: {dashed_cuit(owner.cuit)}")
    _print_zones(printer, ADDRESS)
    if letter or printer.is_on("ImpresionLeyendas"):
        write(printer, f"Ing. Brutos: {owner.gross_income}")
        write(printer, f"Inicio de Actividades: {printer.activity_start:%d/%m/%Y}", owner.tax_status.legend)
        if code in FISCAL and not letter:
            write(printer, TaxStatus.FINAL_CONSUMER.legend)
    _print_zones(printer, HEADINGS[0])
    write(printer, f"Cód. {code:03} - {TITLES[code]}")
    row(printer, f"P.V. Nro. {owner.point_of_sale:05}", f"Nro. {document.number:08}")
    row(printer, f"Fecha {printer.now:%d/%m/%Y}", f"Hora {printer.now:%H:%M:%S}")
    if memory.cashier:
        write(printer, "Cajero: {} {}".format(*memory.cashier).rstrip())
    if kind in ("non-fiscal", "dnfh"):
        centred(printer, NOT_AN_INVOICE)
    rule(printer)
    return document


def print_parties(printer: Hasar2gPrinter, roles: tuple[str, ...]) -> None:
    """With the legend of the document's class, its associated documents and the second heading."""
    memory, letter, first = printer.memory, printer.document.letter, len(printer.log.lines)
    if letter == "M" or (letter == "A" and printer.invoice_class == CLASS_A_WITH_LEGEND):
        write(printer, printer.variable("LeyendaM" if letter == "M" else "LeyendaAConLeyenda"))
    for role in roles:
        if role in memory.parties:
            write(printer, *filter(None, [_ROLE_TITLES.get(role)]))
            print_party(printer, memory.parties[role])
        elif letter:
            write(printer, TaxStatus.FINAL_CONSUMER.legend)
    references = [
        reference(values.DOCUMENTS.numbers[each.code], each.point_of_sale, each.number)
        for _, each in sorted(memory.associated.items())
    ]
    if references:
        write(printer, "Comprobantes asociados:", *references)
        printer.document.details["associated"] = "; ".join(references)
    _print_zones(printer, HEADINGS[1])
    if len(printer.log.lines) > first:
        rule(printer)


def _cut(printer: Hasar2gPrinter) -> None:
    setting = printer.variable("CortePapel")
    printer.move_paper(Only("paper") if setting == "N" else Cut("partial" if setting == "P" else "full"))
    printer.memory.cuts += setting != "N"


def _print_trailer(printer: Hasar2gPrinter) -> None:
    memory = printer.memory
    _print_zones(printer, *TRAILERS)
    texts = {"heading_text": printer.zone_text(*HEADINGS), "trailer_text": printer.zone_text(*TRAILERS)}
    printer.document.filing |= details_of(texts)
    if memory.barcode:
        printer.print(memory.barcode)
    if memory.qr_code and printer.is_on("ImpresionCodigoQR"):
        printer.print(Barcode("QR", memory.qr_code, caption=False))


def finish(printer: Hasar2gPrinter, status: Status = "closed", exemplars: int = 1) -> Document:
    """Print the foot and the copies, cut, and put the document in the journal."""
    memory, draft = printer.memory, printer.memory.draft
    is_fiscal = draft is not None and draft.code in FISCAL
    rule(printer)
    if draft and status == "closed":
        _print_trailer(printer)
    if printer.training:
        centred(printer, TRAINING)
    elif status == "closed" and (is_fiscal or printer.document.series == series_of(Z_REPORT)):
        centred(printer, LOGO)
    row(printer, printer.owner.registry, f"V: {printer.profile.firmware}")
    original = printer.log.lines[:] if exemplars > 1 else []
    for copy in range(exemplars - 1):
        _cut(printer)
        centred(printer, _COPIES[copy] if copy < len(_COPIES) else "COPIA")
        printer.move_paper(*original)
    _cut(printer)
    memory.lines_printed += len(printer.log.lines)
    memory.draft = None
    document = printer.finish_document(status, counts_money=is_fiscal)
    memory.last_cancelled = status == "cancelled"
    memory.last_document_id, memory.reprints = 0 if memory.last_cancelled else document.id, 0
    return document


def cancel(printer: Hasar2gPrinter) -> None:
    centred(printer, "*** COMPROBANTE CANCELADO ***")
    finish(printer, "cancelled")


def print_copy(printer: Hasar2gPrinter, original: Document) -> None:
    open_copy(printer, original)
    legend = "*** COPIA DEL ORIGINAL ***"
    centred(printer, legend)
    printer.print(*(line for line in original.paper if not isinstance(line, Cut)))
    centred(printer, legend)
    _cut(printer)
    printer.memory.lines_printed += len(printer.log.lines)
    printer.finish_document()
