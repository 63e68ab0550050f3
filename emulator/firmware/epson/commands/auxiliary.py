"""The auxiliary serial port, for a display or a scanner."""

import re
from typing import Annotated, Any

from fiscalemu.emulator.core.commands import Variants
from fiscalemu.emulator.core.fields import Choice, Context, Es, Field, Integer, Raw, parse_later
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.epson.fields import Ignored
from fiscalemu.emulator.firmware.epson.firmware import (
    MOST_AUXILIARY_BYTES,
    RECEIVE_MILLISECONDS,
    Epson,
    command,
    table,
)
from fiscalemu.emulator.firmware.epson.replies import PARITIES, PortFormat, PortStatus, Received, Sent
from fiscalemu.emulator.firmware.shared.codes import YES_OR_NO

_BAUDS = (75, 110, 150, 300, 1200, 2400, 3600, 4800, 9600, 19200, 38400, 57600)
_Milliseconds = Annotated[int, Integer(0, 99_999_999), Es("Time out en milisegundos")]
_YES_OR_NO = Choice({"S": True, "N": False}, meanings=YES_OR_NO)
_Level = Annotated[str, Raw("'S' high or 'N' low")]
_OPTIONS = Variants(table)
_MEANINGS = {
    "S": "set the format",
    "Q": "give the format",
    "R": "empty the receive buffer",
    "T": "empty the transmit buffer",
    "M": "set DTR and RTS",
}
_Option = Annotated[Ignored, Es("Opción")]


class _HexBytes(Field):
    def parse(self, text: str, printer: Context) -> bytes:
        if len(text) > 2 * MOST_AUXILIARY_BYTES or not re.fullmatch("([0-9A-Fa-f]{2})+", text):
            raise bad_field(f"must be {self.describe(printer.profile)}")
        return bytes.fromhex(text)

    def describe(self, profile: Any) -> str:
        return f"up to {MOST_AUXILIARY_BYTES} pairs of hex digits"


def _port_word(printer: Epson) -> str:
    """What is sent leaves at once. DSR is up and CTS down, as in appendix S."""
    port = printer.memory.port
    return f"{1 | (not port.received) << 1 | port.dtr << 2 | port.rts << 3 | 1 << 4:04X}"


@command(0x6A, "AuxiliarySend", manual="p. 141", example="6A|484F4C41|1000")
def auxiliary_send(
    printer: Epson, data: Annotated[bytes, _HexBytes(), Es("Datos a enviar")], timeout: _Milliseconds = 1000
) -> Sent:
    """Sends bytes out of the auxiliary port. Gives the port's status and how many were sent."""
    printer.effects.auxiliary = data
    return Sent(_port_word(printer), len(data))


@command(0x6B, "AuxiliaryReceive", manual="p. 143", example="6B|13|100")
def auxiliary_receive(
    printer: Epson,
    count: Annotated[int, Integer(0, 99999), Es("Cantidad de bytes a recibir")],
    timeout: _Milliseconds = RECEIVE_MILLISECONDS,
) -> Received:
    """Takes up to 128 bytes from the port, and waits for them until its timeout."""
    port, count = printer.memory.port, min(count, MOST_AUXILIARY_BYTES)
    data, port.received = port.received[:count], port.received[count:]
    return Received(_port_word(printer), len(data), data.hex().upper())


@command(0x6C, "AuxiliaryControl", manual="p. 144", example="6C|S|9600|8|N|1")
def auxiliary_control(
    printer: Epson,
    option: Annotated[str, Choice("SQRTM", meanings=_MEANINGS), Es("Opción")],
    *fields: Annotated[str, _OPTIONS],
) -> PortStatus:
    """Sets (S) or gives (Q) the port's format, empties a buffer (R, T), or sets DTR and RTS (M)."""
    reply = _OPTIONS.forms[option](printer, option, *fields)
    return reply if isinstance(reply, PortFormat) else PortStatus(_port_word(printer))


@_OPTIONS.form("S")  # p. 145
def _set_format(
    printer: Epson,
    option: _Option,
    baud: Annotated[int, Integer(75, 57600), Es("Velocidad")],
    data_bits: Annotated[int, Integer(5, 8), Es("Bits de datos")],
    parity: Annotated[str, Choice("NEO", meanings=PARITIES), Es("Paridad")],
    stop_bits: Annotated[int, Integer(1, 1), Es("Bits de stop")],
) -> PortFormat:
    if baud not in _BAUDS:
        raise bad_field(f"field 2 (baud) '{baud}' must be one of {', '.join(map(str, _BAUDS))}")
    port = printer.memory.port
    port.baud, port.data_bits, port.parity = baud, data_bits, parity
    return _get_format(printer, option)


@_OPTIONS.form("Q")  # p. 146
def _get_format(printer: Epson, option: _Option) -> PortFormat:
    port = printer.memory.port
    return PortFormat(_port_word(printer), port.baud, port.data_bits, port.parity, 1)


@_OPTIONS.form("R")  # p. 147
@_OPTIONS.form("T")  # p. 148
def _empty_buffer(printer: Epson, option: _Option) -> None:
    # Nothing ever waits in the transmit buffer.
    if option == "R":
        printer.memory.port.received = b""


@_OPTIONS.form("M")  # p. 149
def _set_lines(
    printer: Epson,
    option: _Option,
    sets_dtr: Annotated[bool, _YES_OR_NO, Es("Modificar DTR")],
    dtr: Annotated[_Level, Es("Estado de DTR")],
    sets_rts: Annotated[bool, _YES_OR_NO, Es("Modificar RTS")],
    rts: Annotated[_Level, Es("Estado de RTS")] = "",
) -> None:
    port = printer.memory.port
    if sets_dtr:
        port.dtr = parse_later(_YES_OR_NO, dtr, printer, 3, "dtr")
    if sets_rts:
        port.rts = parse_later(_YES_OR_NO, rts, printer, 5, "rts")
