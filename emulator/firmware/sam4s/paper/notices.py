"""What a SAM4S prints by itself: at power-on, after a change of its data, and for a technician."""

from fiscalemu.emulator.core.firmware import ServiceEvent
from fiscalemu.emulator.firmware.sam4s import status
from fiscalemu.emulator.firmware.sam4s.paper import outline
from fiscalemu.emulator.firmware.sam4s.printer import Sam4sPrinter
from fiscalemu.emulator.firmware.shared.rg3561 import events, writing
from fiscalemu.emulator.firmware.shared.rg3561.series import MESSAGE


def notice(printer: Sam4sPrinter, *lines: str, code: int = MESSAGE) -> None:
    outline.start(printer, "notice", code)
    writing.write(printer, *lines)
    outline.finish(printer)


def power_on(printer: Sam4sPrinter) -> None:
    memory = printer.memory
    memory.download, memory.ports_in_use = None, memory.ports
    events.add(printer, "ENCENDIDO", power_on=True)
    if memory.draft:
        writing.write(printer, "", "CORTE DE CORRIENTE")
        outline.cancel(printer)
    if memory.blocked:
        notice(printer, "EQUIPO BLOQUEADO", status.blocking_error(printer).message)


def serviced(printer: Sam4sPrinter, event: ServiceEvent) -> None:
    if printer.memory.draft:
        outline.cancel(printer)
    printer.memory.may_set_date = True
    events.add(printer, events.SERVICES[event])
    notice(printer, events.SERVICES[event])
