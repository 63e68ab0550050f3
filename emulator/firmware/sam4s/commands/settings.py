"""The settings that are not fiscal: headers, ports and options (2.05)."""

from ipaddress import IPv4Address
from typing import Annotated

from msgspec import structs

from fiscalemu.emulator.core.fields import DEL, Choice, Context, Es, Field
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.fields import Numbered, Rich, Text
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.memory import IDLE, Ports
from fiscalemu.emulator.firmware.sam4s.replies import Header, Network, Option, UsbMode
from fiscalemu.emulator.firmware.sam4s.tables import HEADER_LINES, HEADER_MEANINGS, USB_MODES
from fiscalemu.models.sam4s import Sam4sProfile

MAC_ADDRESS = "02:00:00:00:00:01"  # locally administered, so it is no maker's


class _Dotted(Field):
    code = Error.ADDRESS

    def __init__(self, *, mask: bool = False) -> None:
        self.mask = mask

    def parse(self, text: str, printer: Context) -> str:
        try:
            bits = f"{IPv4Address(text):b}"
        except ValueError:
            bits = ""
        if not bits or (self.mask and "01" in bits):
            raise bad_field(f"must be {self.describe(printer.profile)}")
        return text

    def describe(self, profile: Sam4sProfile) -> str:
        return "a network mask, like 255.255.255.0" if self.mask else "an IPv4 address, like 192.168.0.100"


_HeaderLine = Annotated[int, Numbered(HEADER_MEANINGS, Error.HEADER), Es("Número")]
_Option = Annotated[int, Numbered({261: "the Ethernet password"}), Es("Opción")]
_Address = Annotated[str, _Dotted()]


@command(0x5D, "SetHeader", manual="2.05", example="5D|11|Gracias por su compra")
def set_header(printer: Sam4s, line: _HeaderLine, text: Annotated[Rich, Es("Texto")]) -> None:
    """Sets a header or trailer line. DEL (0x7F) removes it."""
    if text == DEL:
        printer.memory.headers.pop(HEADER_LINES[line], None)
    else:
        printer.memory.headers[HEADER_LINES[line]] = text


@command(0x5E, "GetHeader", manual="2.05", query=True, example="5E|11")
def get_header(printer: Sam4s, line: _HeaderLine) -> Header:
    """Gives a header or trailer line."""
    return Header(line, printer.memory.headers.get(HEADER_LINES[line], ""))


@command(0x21, "SetNetwork", manual="2.05", example="21|192.168.0.100|255.255.255.0|192.168.0.1")
def set_network(
    printer: Sam4s,
    address: Annotated[_Address, Es("Dirección de IP")] = "",
    mask: Annotated[str, _Dotted(mask=True), Es("Máscara de red")] = "",
    gateway: Annotated[_Address, Es("Puerta de enlace")] = "",
) -> None:
    """Stores the Ethernet settings whose fields are not empty. They do not move the emulator's listener."""
    old = printer.memory.ports
    printer.memory.ports = Ports(address or old.address, mask or old.mask, gateway or old.gateway, old.usb)


@command(0x22, "GetNetwork", manual="2.05", query=True, example="22")
def get_network(printer: Sam4s) -> Network:
    """Gives the stored address, mask and gateway, and the MAC address."""
    ports = printer.memory.ports
    return Network(ports.address, ports.mask, ports.gateway, MAC_ADDRESS)


@command(0x2F, "ConfigureUSB", manual="2.05", example="2F|S")
def configure_usb(
    printer: Sam4s, mode: Annotated[str, Choice("SP", meanings=USB_MODES), Es("Modo")] = ""
) -> UsbMode:
    """Stores the USB mode, serial (S) or storage (P), and gives it. Without a mode, it only gives it."""
    if mode:
        printer.memory.ports = structs.replace(printer.memory.ports, usb=mode)
    return UsbMode(printer.memory.ports.usb)


@command(0x27, "SetOption", manual="2.05", example="27|261|secreto")
def set_option(
    printer: Sam4s, option: _Option, value: Annotated[str, Text(20), Es("Valor a configurar")]
) -> None:
    """Sets option 261, the Ethernet password. An empty one turns it off."""
    printer.memory.password = value


@command(0x28, "GetOption", manual="2.05", query=True, example="28|261")
def get_option(printer: Sam4s, option: _Option) -> Option:
    """Gives option 261, the Ethernet password."""
    return Option(printer.memory.password)


@command(0x2B, "FactoryReset", states=IDLE, manual="2.05", example="2B")
def factory_reset(printer: Sam4s) -> None:
    """Clears the headers and the password, and resets the ports. Fiscal data and totals stay."""
    memory = printer.memory
    memory.headers, memory.password, memory.ports = {}, "", Ports()
