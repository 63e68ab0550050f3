"""Its variables, its ports and its cashiers."""

import re
from ipaddress import IPv4Address
from typing import Annotated

from msgspec import structs

from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.hasar_2g import replies, values
from fiscalemu.emulator.firmware.hasar_2g.commands.fiscal_data import check_change, print_change
from fiscalemu.emulator.firmware.hasar_2g.errors import Error, bad_value
from fiscalemu.emulator.firmware.hasar_2g.fields import (
    Count,
    Plain,
    Value,
    named,
)
from fiscalemu.emulator.firmware.hasar_2g.firmware import (
    GUIDE,
    UNDESCRIBED,
    Hasar2g,
    command,
)
from fiscalemu.emulator.firmware.hasar_2g.memory import (
    IDLE,
    Network,
    Stage,
)
from fiscalemu.emulator.firmware.hasar_2g.paper import notices
from fiscalemu.emulator.firmware.hasar_2g.settings import VARIABLES
from fiscalemu.emulator.firmware.shared.rg3561 import series

_Variable = Annotated[str, Value(values.VARIABLES), named("Variable")]
_CLASSES = "ALM"  # of TipoHabilitacion, in the order of their numbers


@command(
    0xAD,
    "ConfigurarImpresoraFiscal",
    manual=GUIDE,
    example="ConfigurarImpresoraFiscal|Variable=ImpresionCambio|Valor=P",
)
def set_variable(printer: Hasar2g, name: _Variable, value: Annotated[Plain, named("Valor")] = "") -> None:
    """Changes one variable. TipoHabilitacion goes to fiscal memory, and changes only after a Z."""
    if not re.fullmatch(VARIABLES[name].pattern, value):
        reason = f"{value!r} must be {VARIABLES[name].expected} for {name}"
        raise bad_value("Valor", reason, Error.CMD_PARAM_OUT_OF_RANGE)
    if name != "TipoHabilitacion":
        printer.memory.variables[name] = value
    elif value != (before := _CLASSES[printer.invoice_class - 1]):
        if printer.state is not Stage.IDLE:
            raise printer.out_of_state()
        check_change(printer, printer.class_changes)
        printer.record("owner-change", f"invoice_class={_CLASSES.index(value) + 1}")
        print_change(printer, series.STATUS_CHANGE, f"Habilitación {before}", f"Habilitación {value}")


@command(
    0xAE,
    "ConsultarConfiguracionImpresoraFiscal",
    manual=GUIDE,
    query=True,
    example="ConsultarConfiguracionImpresoraFiscal|Variable=LimiteBC",
)
def get_variable(printer: Hasar2g, name: _Variable) -> replies.Setting:
    """Gives one variable."""
    is_class = name == "TipoHabilitacion"
    return replies.Setting(_CLASSES[printer.invoice_class - 1] if is_class else printer.variable(name))


@command(
    None, "CambiarVelocidadPuerto", manual=GUIDE, example="CambiarVelocidadPuerto|Baudios=Baudrate115200"
)
def set_speed(printer: Hasar2g, speed: Annotated[str, Value(values.SPEEDS), named("Baudios")]) -> None:
    """Sets the serial port's speed."""
    printer.memory.baud = values.SPEEDS.numbers[speed]


def _address(field: str, text: str, old: str) -> str:
    try:
        return str(IPv4Address(text.strip() or old))
    except ValueError:
        raise bad_value(field, f"{text!r} must be an IPv4 address, like 192.168.0.100") from None


@command(
    None,
    "ConfigurarRed",
    manual=GUIDE,
    example="ConfigurarRed|DireccionIP=192.168.0.100|Mascara=255.255.255.0|Gateway=192.168.0.1|DHCP=No",
)
def set_network(
    printer: Hasar2g,
    address: Annotated[Plain, named("DireccionIP")] = "",
    mask: Annotated[Plain, named("Mascara")] = "",
    gateway: Annotated[Plain, named("Gateway")] = "",
    dhcp: Annotated[str, Value(values.YES_OR_NO), named("DHCP")] = "",
) -> None:
    """Stores the network settings whose fields are not empty. They do not move the emulator's listener."""
    old = printer.memory.network
    printer.memory.network = Network(
        _address("DireccionIP", address, old.address),
        _address("Mascara", mask, old.mask),
        _address("Gateway", gateway, old.gateway),
        dhcp or old.dhcp,
    )


@command(None, "ConsultarConfiguracionRed", manual=GUIDE, query=True, example="ConsultarConfiguracionRed")
def get_network(printer: Hasar2g) -> replies.NetworkSettings:
    """Gives the stored network settings."""
    return replies.NetworkSettings(*structs.astuple(printer.memory.network))


@command(
    None,
    "OperacionCajero",
    states=IDLE,
    manual=UNDESCRIBED,
    prints=True,
    example="OperacionCajero|NumeroCajero=1|NombreCajero=Ana|Operacion=Entrada",
)
def change_cashier(
    printer: Hasar2g,
    number: Annotated[int, Count(0, 99_999), named("NumeroCajero")],
    name: Annotated[Plain, named("NombreCajero")] = "",
    operation: Annotated[str, Value(values.CASHIER_OPERATIONS), named("Operacion")] = "Entrada",
) -> None:
    """Signs a cashier in, whom documents then name, or out."""
    memory = printer.memory
    if operation == "Entrada":
        memory.cashier = number, name.strip()
        notices.notice(printer, "ENTRADA DE CAJERO")
        return
    if memory.cashier is None or memory.cashier[0] != number:
        raise wrong_state(f"the cashier {number} is not signed in")
    notices.notice(printer, "SALIDA DE CAJERO")
    memory.cashier = None


@command(None, "ConsultarEstadoECR", manual=UNDESCRIBED, query=True, example="ConsultarEstadoECR")
def get_cashier(printer: Hasar2g) -> replies.Cashier:
    """Gives the cashier who is signed in, or 0."""
    return replies.Cashier(*printer.memory.cashier or (0, ""))
