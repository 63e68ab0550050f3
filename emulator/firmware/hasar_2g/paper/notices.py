"""What it prints by itself: at power-on, after a change of its data, and for a technician."""

from copy import deepcopy

from fiscalemu.emulator.core.firmware import ServiceEvent
from fiscalemu.emulator.firmware.hasar_2g import drafts
from fiscalemu.emulator.firmware.hasar_2g.memory import Draft
from fiscalemu.emulator.firmware.hasar_2g.paper import outline
from fiscalemu.emulator.firmware.hasar_2g.printer import Hasar2gPrinter
from fiscalemu.emulator.firmware.shared.rg3561 import events
from fiscalemu.emulator.firmware.shared.rg3561.series import MESSAGE
from fiscalemu.emulator.firmware.shared.rg3561.writing import write


def notice(printer: Hasar2gPrinter, *lines: str, code: int = MESSAGE) -> None:
    outline.start(printer, "notice", code)
    write(printer, *lines)
    outline.finish(printer)


def power_on(printer: Hasar2gPrinter) -> None:
    memory = printer.memory
    memory.download = memory.query = memory.loading_logo = None
    events.add(printer, "ENCENDIDO", power_on=True)
    if memory.draft:
        _after_power_cut(printer, memory.draft)
    if memory.blocked:
        notice(printer, "CONTROLADOR FISCAL BLOQUEADO")


def _after_power_cut(printer: Hasar2gPrinter, draft: Draft) -> None:
    """Cancel the open document. With ReimpresionCancelados, print it again under the next number."""
    head, log = printer.document, printer.log
    body = log.lines[draft.body_start :]
    write(printer, "", "CORTE DE CORRIENTE")
    outline.cancel(printer)
    if printer.is_on("ReimpresionCancelados") and not printer.memory.blocked:
        drafts.begin(printer, draft, deepcopy(head.sale))
        printer.move_paper(*body)
        printer.log.items += log.items
    else:
        drafts.forget_what_was_loaded(printer, draft.code)


def serviced(printer: Hasar2gPrinter, event: ServiceEvent) -> None:
    if printer.memory.draft:
        outline.cancel(printer)
    printer.memory.may_set_date = True
    events.add(printer, events.SERVICES[event])
    notice(printer, events.SERVICES[event])
