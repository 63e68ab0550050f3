"""Settings: changing them and reading them back (3.1.3 to 3.1.5, 3.1.9, 3.2.3, 3.2.4)."""

from decimal import Decimal
from typing import Annotated, Any, NamedTuple

from msgspec import structs

from fiscalemu.emulator.core.fields import Choice, Es, Field, Flag, Integer, Raw, Yes
from fiscalemu.emulator.core.rejection import Rejection, bad_field
from fiscalemu.emulator.firmware.hasar.fields import Number, Text
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import IDLE, NO_TEXT_WAITING, Settings
from fiscalemu.emulator.firmware.hasar.paper.reports import print_settings
from fiscalemu.emulator.firmware.hasar.replies import Configuration
from fiscalemu.emulator.fiscal.money import ZERO


class _Parameter(NamedTuple):
    setting: str
    field: Field


_YES = Flag("P", "yes", "no")
_CUTS = {"F": "full cut", "P": "partial cut", "N": "no cut"}
_LIMIT, _PERCENT, _COPIES = Number(9, signed=False), Number(2, signed=False), Integer(0, 4)
_CUT = Choice(lambda profile: "FPN" if profile.accepts_partial_cut else "FN", meanings=_CUTS)
_BALANCE_TEXT = Text(lambda profile: profile.balance_text)
_PARAMETERS: dict[str, _Parameter] = {
    "4": _Parameter("prints_zero_change", _YES),
    "5": _Parameter("prints_legends", _YES),
    "6": _Parameter("cut", Choice(lambda profile: "FPN" if profile.cuts_partially else "FN", meanings=_CUTS)),
    "8": _Parameter("rebuilds", _YES),
    "9": _Parameter("copies", _COPIES),
    ":": _Parameter("balance_text", _BALANCE_TEXT),
    ";": _Parameter("beeps", _YES),
    "@": _Parameter("checks_limits_early", _YES),
    "B": _Parameter("names_dnfh_copies", _YES),
    "C": _Parameter("second_colour", _YES),  # inverted: P is black
}
_MEANINGS = {
    "4": "print a change of zero: P or other",
    "5": "print the optional legends: P or other",
    "6": "cut: F, P or N",
    "8": "print a document again after a power cut: P or other",
    "9": "copies: 0 to 4",
    ":": "text for what is left on account",
    ";": "beep when paper ends: P or other",
    "@": "check the limits at once: P or other",
    "B": "name the copies of a DNFH: P or other",
    "C": "print in black: P or other",
}
_LAST_OF_GENERAL = ("8", ":", ";")
_BLOCK = (
    "final_consumer_limit",
    "invoice_limit",
    "surcharge_percent",
    "copies",
    "prints_zero_change",
    "prints_legends",
    "cut",
)
_BAUDS = {str(baud): baud for baud in (2400, 4800, 9600, 19200, 38400, 57600, 115200)}


def _parameter(printer: Hasar, code: str, text: str) -> dict[str, Any]:
    name, field = _PARAMETERS[code]
    try:
        value = field.parse(text, printer)
    except Rejection as rejection:
        raise bad_field(f"the value {text!r} of parameter {code!r} {rejection.reason}") from None
    return {name: not value if code == "C" else value}


def _apply(printer: Hasar, base: Settings, values: dict[str, Any]) -> None:
    """None leaves a setting as it is in `base`."""
    profile = printer.profile
    if values.get("surcharge_percent") and not profile.charges_vat_surcharge:
        printer.warn(f"the No Inscripto percentage must be 0.0 on the {profile.id}")
    if values.get("copies") not in (None, 1) and not profile.has_copies:
        printer.warn(f"the number of copies must be 1 on the {profile.id}")
    for code in set(_LAST_OF_GENERAL) - set(profile.parameters):
        values.pop(_PARAMETERS[code].setting, None)
    printer.memory.settings = structs.replace(
        base, **{name: new for name, new in values.items() if new is not None}
    )


@command(0x64, "ConfigureControllerByOne", manual="3.1.5", example="64|4|P")
def configure_by_one(
    printer: Hasar,
    parameter: Annotated[
        str,
        Choice(lambda profile: "".join(profile.parameters), meanings=_MEANINGS),
        Es("Parámetro a modificar"),
    ],
    value: Annotated[str, Text(28), Es("Valor del parámetro")],
) -> None:
    """Changes one setting."""
    _apply(printer, printer.memory.settings, _parameter(printer, parameter, value))


@command(
    0x65, "ConfigureControllerByBlock", states=IDLE, manual="3.1.3", example="65|1000.00|25000.00|0.0|1|N|P|F"
)
def configure_by_block(
    printer: Hasar,
    final_consumer_limit: Annotated[Decimal, _LIMIT, Es("Límite ingreso datos consumidor final")],
    invoice_limit: Annotated[Decimal, _LIMIT, Es("Límite tique-factura")],
    surcharge_percent: Annotated[
        Decimal, _PERCENT, Es("Porcentaje IVA responsable no inscripto", "No Inscripto percent")
    ],
    copies: Annotated[int, _COPIES, Es("Cantidad de copias")],
    prints_zero_change: Annotated[Yes, Es("Impresión CAMBIO $0.00")],
    prints_legends: Annotated[Yes, Es("Impresión leyendas opcionales")],
    cut: Annotated[str, _CUT, Es("Tipo de corte del papel")],
) -> None:
    """Sets the amount limits, copies, optional legends and cut."""
    limits = final_consumer_limit, invoice_limit
    block = (*limits, surcharge_percent, copies, prints_zero_change, prints_legends, cut)
    _apply(printer, printer.memory.settings, dict(zip(_BLOCK, block, strict=True)))


@command(
    0x95,
    "GeneralConfiguration",
    states=IDLE,
    manual="3.1.4",
    prints=True,
    example="95|P|N|1000.00|25000.00|0.0|1|N|P|F|P|Cuenta Corriente|P",
)
def general_configuration(
    printer: Hasar,
    prints_report: Annotated[Yes, Es("Imprimir reportes de configuración")],
    loads_defaults: Annotated[Yes, Es("Valor por defecto en parámetros ausentes")],
    final_consumer_limit: Annotated[
        Decimal | None, _LIMIT, Es("Límite ingreso datos consumidor final")
    ] = None,
    invoice_limit: Annotated[Decimal | None, _LIMIT, Es("Límite tique-factura")] = None,
    surcharge_percent: Annotated[
        Decimal | None, _PERCENT, Es("Porcentaje IVA responsable no inscripto", "No Inscripto percent")
    ] = None,
    copies: Annotated[int | None, _COPIES, Es("Cantidad de copias")] = None,
    prints_zero_change: Annotated[bool | None, _YES, Es("Impresión CAMBIO $0.00")] = None,
    prints_legends: Annotated[bool | None, _YES, Es("Impresión leyendas opcionales")] = None,
    cut: Annotated[str | None, _CUT, Es("Tipo de corte del papel")] = None,
    *rebuilds_balance_text_and_beep: Annotated[
        str,
        Raw("P or other, a text, P or other"),
        Es("Reimpresión, texto para saldo y señal sonora", "reprinting, balance text and beep"),
    ],
) -> None:
    """0x65 plus reprinting, balance text and beep. With 13 to 17 fields, a reserved one follows the cut."""
    rest, settings = rebuilds_balance_text_and_beep, printer.memory.settings
    if len(rest) > 8:
        raise bad_field(f"{9 + len(rest)} fields were sent, and it takes up to 17")
    limits = final_consumer_limit, invoice_limit
    block = (*limits, surcharge_percent, copies, prints_zero_change, prints_legends, cut)
    values: dict[str, Any] = dict(zip(_BLOCK, block, strict=True))
    for code, text in zip(_LAST_OF_GENERAL, rest[1:] if len(rest) > 3 else rest, strict=False):
        values |= _parameter(printer, code, text) if text else {}
    if loads_defaults:
        factory = printer.factory_settings()
        names = [*_BLOCK, *(_PARAMETERS[code].setting for code in _LAST_OF_GENERAL)]
        settings = structs.replace(settings, **{name: getattr(factory, name) for name in names})
    _apply(printer, settings, values)
    print_settings(printer, get_configuration_data(printer))


@command(0xA0, "SetComSpeed", states=NO_TEXT_WAITING, manual="3.1.9", example="A0|9600")
def set_com_speed(
    printer: Hasar,
    baud: Annotated[
        int,
        Choice(_BAUDS, meanings={baud: f"{baud} bits a second" for baud in _BAUDS}),
        Es("Velocidad de comunicación", "speed"),
    ],
) -> None:
    """Sets the line speed, at which `--timing real` paces bytes."""
    printer.memory.settings.baud = baud


def _letter(flag: bool) -> str:
    return "P" if flag else "N"


@command(0x66, "GetConfigurationData", manual="3.2.3", query=True, example="66")
def get_configuration_data(printer: Hasar) -> Configuration:
    """Gives the settings."""
    settings, profile = printer.memory.settings, printer.profile
    return Configuration(
        final_consumer_limit=settings.final_consumer_limit,
        invoice_limit=settings.invoice_limit,
        surcharge_percent=settings.surcharge_percent if profile.charges_vat_surcharge else ZERO,
        copies=settings.copies if profile.has_copies else 0,
        prints_zero_change=_letter(settings.prints_zero_change),
        prints_legends=_letter(settings.prints_legends),
        cut=settings.cut,
        reprints_after_power_cut=_letter(settings.rebuilds),
        balance_text=settings.balance_text,
        beeps=_letter(settings.beeps),
        checks_limits_at_once=_letter(settings.checks_limits_early),
        names_copies=_letter(settings.names_dnfh_copies),
        second_colour=_letter(settings.second_colour),
    )


@command(0x96, "GetGeneralConfigurationData", manual="3.2.4", query=True, example="96")
def get_general_configuration_data(printer: Hasar) -> Configuration:
    """Gives the settings, as 0x66 does."""
    return structs.replace(get_configuration_data(printer), reserved_6="P")
