"""What an Epson prints by itself: a cancellation and its DNFH, and the notices of a start or a service."""

from fiscalemu.emulator.core.firmware import ServiceEvent
from fiscalemu.emulator.core.memory import BAD_FISCAL_MEMORY
from fiscalemu.emulator.firmware.epson.memory import Port
from fiscalemu.emulator.firmware.epson.paper import headings, invoice_lines, outline, sheet_zones
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter

_CALL = "LLAME AL SERVICIO TECNICO."
_POWER_CUT = "CORTE DE CORRIENTE"


def _banner(cause: str, number: str, columns: int) -> list[str]:
    texts = (f" {cause} ", f" COMPROBANTE CANCELADO{number} ")
    return ["*" * columns, *(text.center(columns, "*") for text in texts), "*" * columns]


def cancel(printer: EpsonPrinter, cause: str) -> None:
    """The document keeps its number, and a DNFH says why it was cancelled."""
    document, draft = printer.document, printer.draft
    number = "" if draft.invoice and cause != _POWER_CUT else f" NUM. {document.number:08}"
    if document.station == "sheet" and draft.invoice:
        sheet_zones.print_cancelled(printer, _banner(cause, number, sheet_zones.inner_columns(printer)))
    else:
        outline.flow(printer, *_banner(cause, number, document.columns))
    if draft.invoice:
        last = document.number or 0
        names = [invoice_lines.title(printer, sheet) for sheet in range(last - draft.page + 1, last + 1)]
    else:
        names = [f"{'No. T.' if document.sale else 'NO FISCAL'} Nro. {document.number:08}"]
    outline.finish(printer, "cancelled")

    outline.start_dnfh(printer, "cancellation", asked=False)
    outline.flow(
        printer, *_banner(cause, number, printer.document.columns), *names, headings.time_line(printer)
    )
    outline.row(printer, "CANTIDAD DE HOJAS ANULADAS:", f"{draft.page:04}")
    outline.finish_dnfh(printer)


def power_on(printer: EpsonPrinter) -> None:
    memory = printer.memory
    memory.port, memory.slip_prepared_at = Port(), None
    if memory.draft:
        cancel(printer, _POWER_CUT)
    if memory.blocked == BAD_FISCAL_MEMORY:
        _notice(printer, "ERROR EN MEMORIA FISCAL.", _CALL)
    elif memory.blocked and not printer.software_blocked:
        _notice(printer, "ERROR DE INICIALIZACIONES INTERNAS.", _CALL)


def serviced(printer: EpsonPrinter, event: ServiceEvent) -> None:
    if event == "firmware":
        power_on(printer)
    elif event == "initialise":
        owner = printer.owner
        identity = [
            owner.name,
            *headings.cuit_line(printer),
            headings.point_of_sale(printer),
            owner.tax_status.legend,
        ]
        _notice(printer, "FISCALIZACION", *identity, f"FISCALIZADO FECHA: {printer.now:%d/%m/%y}")
    else:
        _notice(printer, "MEMORIA DE TRABAJO REINICIADA" if event == "mac" else "CERTIFICACION")


def _notice(printer: EpsonPrinter, *lines: str) -> None:
    outline.start(printer, "notice", asked=False)
    outline.flow(printer, *lines)
    outline.finish(printer)
