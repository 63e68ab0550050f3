"""What a Hasar prints by itself: at power-on, and for a technician (1.2, 1.4, 1.5)."""

from copy import deepcopy

from fiscalemu.emulator.core.firmware import ServiceEvent
from fiscalemu.emulator.core.memory import BAD_WORKING_MEMORY
from fiscalemu.emulator.firmware.hasar import opening
from fiscalemu.emulator.firmware.hasar.memory import Display, Draft, HasarPrinter
from fiscalemu.emulator.firmware.hasar.paper import outline, report_lines


def power_on(printer: HasarPrinter) -> None:
    memory = printer.memory
    memory.handover, memory.display = None, Display()
    if memory.draft:
        _after_power_cut(printer, memory.draft)
    if memory.blocked == BAD_WORKING_MEMORY:
        _notice(printer, "Cont. fiscal bloqueado", "Error en firma de RAM")
    elif memory.blocked:
        _notice(printer, "Controlador fiscal bloqueado")
    elif printer.training and printer.profile.announces_training and not memory.draft:
        _notice(printer, "Eprom sin inicializar")


def _after_power_cut(printer: HasarPrinter, draft: Draft) -> None:
    """Cancel the open document, then print it again under the next number."""
    head, log = printer.document, printer.log
    body, since_legend = log.lines[draft.body_start :], head.since_legend
    rebuilds = printer.memory.settings.rebuilds and not printer.memory.blocked
    printer.print("/" * head.columns, "CORTE DE CORRIENTE")
    opening.cancel(printer, to_rebuild=rebuilds)
    if rebuilds:
        sale = deepcopy(head.sale)
        opening.open_draft(
            printer, draft, head.kind, head.series, letter=head.letter, sale=sale, station=head.station
        )
        printer.move_paper(*body)
        printer.log.items += log.items
        printer.document.since_legend = since_legend


def serviced(printer: HasarPrinter, event: ServiceEvent) -> None:
    if event == "format":
        if not printer.profile.announces_training:  # or the start has printed it
            _notice(printer, "Eprom sin inicializar")
    elif event == "firmware":
        power_on(printer)
    else:
        _notice(
            printer,
            *(["MAC EN PROCESO"] if event == "mac" else []),
            "Inicio de operación fiscal",
            opens_day=True,
        )


def _notice(printer: HasarPrinter, *lines: str, opens_day: bool = False) -> None:
    printer.open_document("notice")
    printer.print(*lines)
    if opens_day:
        report_lines.print_day_opening(printer)
    outline.finish(printer)
    printer.memory.handover = None
