"""The auxiliary serial port, for a display or a scanner."""

import re
from typing import Annotated, Any

from fiscalemu.emulator.core.commands import Undeclared, Variants
from fiscalemu.emulator.core.fields import Choice, Context, Field, Integer, Raw, parse_later
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.core.replies import Reply
from fiscalemu.emulator.firmware.epson.fields import Ignored
from fiscalemu.emulator.firmware.epson.firmware import Epson, command, table

_MOST_BYTES = 128  # in one command
_BAUDS = (75, 110, 150, 300, 1200, 2400, 3600, 4800, 9600, 19200, 38400, 57600)
_Milliseconds = Annotated[int, Integer(0, 99_999_999)]
_YES_OR_NO = Choice({"S": True, "N": False})
_Level = Annotated[str, Raw("'S' high or 'N' low")]
_OPTIONS = Variants(table)


class _HexBytes(Field):
    def parse(self, text: str, printer: Context) -> bytes:
        if len(text) > 2 * _MOST_BYTES or not re.fullmatch("([0-9A-Fa-f]{2})+", text):
            raise bad_field(f"must be {self.describe(printer.profile)}")
        return bytes.fromhex(text)

    def describe(self, profile: Any) -> str:
        return f"up to {_MOST_BYTES} pairs of hex digits"


def _port_word(printer: Epson) -> str:
    """What is sent leaves at once. DSR is up and CTS down, as in appendix S."""
    port = printer.memory.port
    return f"{1 | (not port.received) << 1 | port.dtr << 2 | port.rts << 3 | 1 << 4:04X}"


@command(0x6A, "AuxiliarySend", manual="p. 141")
def auxiliary_send(
    printer: Epson, data: Annotated[bytes, _HexBytes()], timeout: _Milliseconds = 1000
) -> Undeclared:
    """Sends bytes out of the auxiliary port. Gives the port's status and how many were sent."""
    printer.effects.auxiliary = data
    return [_port_word(printer), f"{len(data):08}"]


@command(0x6B, "AuxiliaryReceive", manual="p. 143")
def auxiliary_receive(
    printer: Epson, count: Annotated[int, Integer(0, 99999)], timeout: _Milliseconds = 1000
) -> Undeclared:
    """Takes up to 128 of the bytes that have come in. Gives the port's status, their count and their hex."""
    port, count = printer.memory.port, min(count, _MOST_BYTES)
    data, port.received = port.received[:count], port.received[count:]
    return [_port_word(printer), f"{len(data):08}", data.hex().upper()]


@command(0x6C, "AuxiliaryControl", manual="p. 144")
def auxiliary_control(
    printer: Epson, option: Annotated[str, Choice("SQRTM")], *fields: Annotated[str, _OPTIONS]
) -> Undeclared:
    """Sets (S) or gives (Q) the port's format, empties a buffer (R, T), or sets DTR and RTS (M)."""
    more = _OPTIONS.forms[option](printer, option, *fields)
    assert not isinstance(more, Reply)
    return [_port_word(printer), *(more or ())]


@_OPTIONS.form("S")  # p. 145
def _set_format(
    printer: Epson,
    option: Ignored,
    baud: Annotated[int, Integer(75, 57600)],
    data_bits: Annotated[int, Integer(5, 8)],
    parity: Annotated[str, Choice("NEO")],
    stop_bits: Annotated[int, Integer(1, 1)],
) -> Undeclared:
    if baud not in _BAUDS:
        raise bad_field(f"field 2 (baud) '{baud}' must be one of {', '.join(map(str, _BAUDS))}")
    port = printer.memory.port
    port.baud, port.data_bits, port.parity = baud, data_bits, parity
    return _get_format(printer, option)


@_OPTIONS.form("Q")  # p. 146
def _get_format(printer: Epson, option: Ignored) -> Undeclared:
    port = printer.memory.port
    return [str(port.baud), str(port.data_bits), port.parity, "1"]


@_OPTIONS.form("R")  # p. 147
@_OPTIONS.form("T")  # p. 148
def _empty_buffer(printer: Epson, option: Ignored) -> None:
    # Nothing ever waits in the transmit buffer.
    if option == "R":
        printer.memory.port.received = b""


@_OPTIONS.form("M")  # p. 149
def _set_lines(
    printer: Epson,
    option: Ignored,
    sets_dtr: Annotated[bool, _YES_OR_NO],
    dtr: _Level,
    sets_rts: Annotated[bool, _YES_OR_NO],
    rts: _Level = "",
) -> None:
    port = printer.memory.port
    if sets_dtr:
        port.dtr = parse_later(_YES_OR_NO, dtr, printer, 3, "dtr")
    if sets_rts:
        port.rts = parse_later(_YES_OR_NO, rts, printer, 5, "rts")
