"""What follows the owner's name at the top of each kind of document (chapter 4)."""

from fiscalemu.emulator.firmware.hasar.memory import Buyer, HasarPrinter
from fiscalemu.emulator.firmware.hasar.paper.copies import print_copy_name
from fiscalemu.emulator.firmware.hasar.paper.editions import Lines, layout_of
from fiscalemu.emulator.firmware.hasar.paper.outline import header_lines, print_blank
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, dashed_cuit
from fiscalemu.render.layout import centre, spread

_DOCUMENT_LABELS = {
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


def _owner_status(printer: HasarPrinter) -> list[str]:
    always = layout_of(printer).status_on_every_ticket and printer.document.kind == "ticket"
    shown = (always or printer.memory.settings.prints_legends) and not printer.training
    return [printer.owner.tax_status.legend] if shown else []


def _time_row(printer: HasarPrinter) -> str:
    day, time = printer.now.isoformat(timespec="seconds").split("T")  # `strftime` is several times slower
    return spread(f"FECHA : {day[8:]}-{day[5:7]}-{day[2:4]}", f"HORA : {time}", printer.document.columns)


def print_time(printer: HasarPrinter) -> None:
    printer.print(_time_row(printer))


def print_ticket_heading(printer: HasarPrinter) -> None:
    printer.print(
        *header_lines(printer, 1, 4),
        *_owner_status(printer),
        *[TaxStatus.FINAL_CONSUMER.legend] * printer.memory.settings.prints_legends,
        *header_lines(printer, 5, 10),
        f"P.V. {printer.owner.point_of_sale:04}",
        f"Nº. T. {printer.document.number:08}",
        _time_row(printer),
    )
    print_blank(printer)


def _print_headers(printer: HasarPrinter, groups: Lines) -> None:
    for lines in groups:
        printer.print(*header_lines(printer, lines[0], lines[-1]))


def print_invoice_heading(printer: HasarPrinter, identifier: str) -> None:
    memory, owner, document = printer.memory, printer.owner, printer.document
    layout = layout_of(printer)
    printer.print(*header_lines(printer, 1, 4))
    if not printer.training:
        printer.print(f"INICIO DE ACTIVIDADES: {memory.activity_start or owner.activity_start:%d-%m-%y}")
    printer.print(*_owner_status(printer))
    _print_headers(printer, layout.before_title)
    title = f'{_TITLES[document.kind]} "{document.letter}"'
    number = f"Nro. {owner.point_of_sale:04}{layout.number_separator}{document.number:08}"
    fits = len(title) + len(number) < document.columns
    printer.print(*([spread(title, number, document.columns)] if fits else [title, number]))
    if identifier:
        printer.print(f"Ident.: {identifier}")
    print_copy_name(printer)
    printer.print(f"FECHA : {printer.now:%d-%m-%y}", f"HORA : {printer.now:%H:%M:%S}")
    print_buyer(printer, memory.buyer or Buyer())
    _print_headers(printer, layout.after_buyer)
    print_references(printer)
    print_blank(printer)
    text = printer.profile.item_text
    printer.print(
        f"{'CANT/PR. UNIT.':<{text}} (%IVA)",
        spread(f"{'DESCRIPCION':<{text}} [%B.I.]", "IMPORTE", document.columns),
    )


def print_buyer(printer: HasarPrinter, buyer: Buyer) -> None:
    if buyer.name.strip():
        printer.print(buyer.name)
    if buyer.document.strip():
        number = dashed_cuit(buyer.document) if buyer.document_type in "CL" else buyer.document
        label = _DOCUMENT_LABELS.get(buyer.document_type, "")
        printer.print(f"{label.replace(':', layout_of(printer).label_end)} {number}".strip())
    printer.print(buyer.status.legend)
    if buyer.address and buyer.address.strip():
        printer.print(buyer.address)


def print_references(printer: HasarPrinter) -> None:
    label = "Remito" if printer.document.kind in ("invoice", "debit-note") else "Comp. original"
    printer.print(*(f"{label}: {text}" for _, text in sorted(printer.memory.references.items())))


def print_plain_heading(printer: HasarPrinter) -> None:
    """That of reports and of documents that are not fiscal."""
    printer.print(*header_lines(printer, 1, 4))
    printer.print(*_owner_status(printer))
    printer.print(f"P.V. {printer.owner.point_of_sale:04}")
    print_time(printer)


def print_dnfh_heading(printer: HasarPrinter, title: str, identifier: str = "") -> None:
    columns = printer.document.columns
    printer.print(
        centre("DOCUMENTO NO FISCAL HOMOLOGADO", columns), centre("NO VALIDO COMO FACTURA", columns)
    )
    printer.print(centre(title, columns))
    if identifier:
        printer.print(f"Nro. {identifier}")
