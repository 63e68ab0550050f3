"""What a SAM4S prints by itself: at power-on, after a change of its data, and for a technician."""

from fiscalemu.emulator.core.printer import ServiceEvent
from fiscalemu.emulator.sam4s import events, paper, status
from fiscalemu.emulator.sam4s.machine import Sam4sMachine
from fiscalemu.emulator.sam4s.series import MESSAGE

_WORK = {
    "format": "MEMORIA FISCAL CERTIFICADA",
    "initialise": "ALTA FISCAL",
    "mac": "BORRADO DE MEMORIA DE TRABAJO",
    "firmware": "CAMBIO DE VERSION",
}


def notice(printer: Sam4sMachine, *lines: str, code: int = MESSAGE) -> None:
    paper.start(printer, "notice", code)
    paper.write(printer, *lines)
    paper.finish(printer)


def power_on(printer: Sam4sMachine) -> None:
    memory = printer.memory
    memory.download, memory.ports_in_use = None, memory.ports
    events.add(printer, "ENCENDIDO", power_on=True)
    if memory.draft:
        paper.write(printer, "", "CORTE DE CORRIENTE")
        paper.cancel(printer)
    if memory.blocked:
        notice(printer, "EQUIPO BLOQUEADO", status.blocking_error(printer).message)


def serviced(printer: Sam4sMachine, event: ServiceEvent) -> None:
    if printer.memory.draft:
        paper.cancel(printer)
    printer.memory.may_set_date = True
    events.add(printer, _WORK[event])
    notice(printer, _WORK[event])
