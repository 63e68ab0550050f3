"""The clock and the fixed lines."""

from datetime import date, datetime, time, timedelta
from typing import Annotated

from fiscalemu.emulator.core.fields import DEL, Es, Integer, Time
from fiscalemu.emulator.core.rejection import Rejection, bad_field, wrong_state
from fiscalemu.emulator.firmware.epson import fixed_lines
from fiscalemu.emulator.firmware.epson.fields import Day
from fiscalemu.emulator.firmware.epson.firmware import Epson, command
from fiscalemu.emulator.firmware.epson.memory import IDLE
from fiscalemu.emulator.firmware.epson.paper import outline
from fiscalemu.emulator.firmware.epson.replies import FixedLine
from fiscalemu.emulator.firmware.shared.replies import DateAndTime

_LineNumber = Annotated[int, Integer(1, fixed_lines.LAST_LINE), Es("Número de línea")]


@command(0x58, "SetDateTime", states=IDLE, manual="p. 103", prints=True, example="58|240301|093000")
def set_date_time(printer: Epson, day: Day, hour: Annotated[time, Time(), Es("Hora", "time")]) -> None:
    """Sets the clock, once between two Zs and before any sale, and prints a DNFH that says so."""
    memory, before = printer.memory, printer.now
    if memory.day.opened_at:
        raise wrong_state("the day has sales in it; a Z close (0x39) must come first")
    if memory.clock_changed:
        raise wrong_state("the clock was set once since the last Z; a Z close (0x39) allows it again")
    if not printer.training:
        last = _last_recorded(printer)
        if not last <= day <= last + timedelta(days=1):
            raise bad_field(
                f"field 1 (day) {day:%y%m%d} must be that of fiscal memory's last record, {last:%y%m%d}, or "
                "the next; --clock and the control API set any date, as a technician can"
            )
    printer.set_clock(datetime.combine(day, hour))
    memory.clock_changed = True
    outline.start_dnfh(printer, "clock")
    outline.flow(printer, "CAMBIO DE FECHA Y HORA")
    outline.row(printer, "ANTERIOR", f"{before:%d/%m/%y %H:%M:%S}")
    outline.row(printer, "NUEVA", f"{printer.now:%d/%m/%y %H:%M:%S}")
    outline.finish_dnfh(printer)


def _last_recorded(printer: Epson) -> date:
    last_event, last_z = printer.lifecycle.events[-1], printer.journal.z_record(printer.lifecycle.last_z)
    return max(last_event.at, (last_z or last_event).at).date()


@command(0x59, "GetDateTime", manual="p. 104", query=True, example="59")
def get_date_time(printer: Epson) -> DateAndTime:
    """Gives the clock's date and time."""
    return DateAndTime.of(printer.now)


@command(0x5D, "SetFixedLine", manual="p. 105", example="5D|11|Gracias por su compra")
def set_fixed_line(
    printer: Epson, line: _LineNumber, text: Annotated[str, fixed_lines.FixedText(), Es("Texto fiscal")]
) -> None:
    """Stores a line: 1 to 10 head a tique, 11 to 20 end every document, and 50 to 65 head an invoice."""
    try:
        fixed_lines.store(printer.memory.headers, line, text)
    except Rejection as rejection:
        raise bad_field(f"field 2 (text) {text!r} {rejection.reason}") from None


@command(0x5E, "GetFixedLine", manual="p. 106", query=True, example="5E|11")
def get_fixed_line(printer: Epson, line: _LineNumber) -> FixedLine:
    """Gives a fixed line's number and text, or DEL if it is not set."""
    return FixedLine(line, printer.memory.headers.get(line, DEL))
