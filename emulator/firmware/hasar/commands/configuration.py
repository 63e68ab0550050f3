"""Settings: changing them in a block or one by one (3.1.3 to 3.1.5, 3.1.9)."""

from decimal import Decimal
from typing import Annotated, Any, NamedTuple

from msgspec import structs

from fiscalemu.emulator.core.fields import Choice, Field, Flag, Integer, Raw, Yes
from fiscalemu.emulator.core.rejection import Rejection, bad_field
from fiscalemu.emulator.firmware.hasar.commands.settings_report import print_settings
from fiscalemu.emulator.firmware.hasar.fields import Number, Text
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import IDLE, NO_TEXT_WAITING, Settings


class _Parameter(NamedTuple):
    setting: str
    field: Field


_YES = Flag("P")
_LIMIT, _PERCENT, _COPIES = Number(9, signed=False), Number(2, signed=False), Integer(0, 4)
_CUT = Choice(lambda profile: "FPN" if profile.accepts_partial_cut else "FN")
_BALANCE_TEXT = Text(lambda profile: profile.balance_text)
_PARAMETERS: dict[str, _Parameter] = {
    "4": _Parameter("prints_zero_change", _YES),
    "5": _Parameter("prints_legends", _YES),
    "6": _Parameter("cut", Choice(lambda profile: "FPN" if profile.cuts_partially else "FN")),
    "8": _Parameter("rebuilds", _YES),
    "9": _Parameter("copies", _COPIES),
    ":": _Parameter("balance_text", _BALANCE_TEXT),
    ";": _Parameter("beeps", _YES),
    "@": _Parameter("checks_limits_early", _YES),
    "B": _Parameter("names_dnfh_copies", _YES),
    "C": _Parameter("second_colour", _YES),  # inverted: P is black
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
    if values.get("surcharge_percent") and not profile.first_edition:
        printer.warn(f"the No Inscripto percentage must be 0.0 on the {profile.id}")
    if values.get("copies") not in (None, 1) and not profile.has_copies:
        printer.warn(f"the number of copies must be 1 on the {profile.id}")
    for code in set(_LAST_OF_GENERAL) - set(profile.parameters):
        values.pop(_PARAMETERS[code].setting, None)
    printer.memory.settings = structs.replace(
        base, **{name: new for name, new in values.items() if new is not None}
    )


@command(0x64, "ConfigureControllerByOne", manual="3.1.5")
def configure_by_one(
    printer: Hasar,
    parameter: Annotated[str, Choice(lambda profile: "".join(profile.parameters))],
    value: Annotated[str, Text(28)],
) -> None:
    """Changes one setting."""
    _apply(printer, printer.memory.settings, _parameter(printer, parameter, value))


@command(0x65, "ConfigureControllerByBlock", states=IDLE, manual="3.1.3")
def configure_by_block(
    printer: Hasar,
    final_consumer_limit: Annotated[Decimal, _LIMIT],
    invoice_limit: Annotated[Decimal, _LIMIT],
    surcharge_percent: Annotated[Decimal, _PERCENT],
    copies: Annotated[int, _COPIES],
    prints_zero_change: Yes,
    prints_legends: Yes,
    cut: Annotated[str, _CUT],
) -> None:
    """Sets the amount limits, copies, optional legends and cut."""
    limits = final_consumer_limit, invoice_limit
    block = (*limits, surcharge_percent, copies, prints_zero_change, prints_legends, cut)
    _apply(printer, printer.memory.settings, dict(zip(_BLOCK, block, strict=True)))


@command(0x95, "GeneralConfiguration", states=IDLE, manual="3.1.4", prints=True)
def general_configuration(
    printer: Hasar,
    prints_report: Yes,
    loads_defaults: Yes,
    final_consumer_limit: Annotated[Decimal | None, _LIMIT] = None,
    invoice_limit: Annotated[Decimal | None, _LIMIT] = None,
    surcharge_percent: Annotated[Decimal | None, _PERCENT] = None,
    copies: Annotated[int | None, _COPIES] = None,
    prints_zero_change: Annotated[bool | None, _YES] = None,
    prints_legends: Annotated[bool | None, _YES] = None,
    cut: Annotated[str | None, _CUT] = None,
    *rebuilds_balance_text_and_beep: Annotated[str, Raw()],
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
    print_settings(printer)


@command(0xA0, "SetComSpeed", states=NO_TEXT_WAITING, manual="3.1.9")
def set_com_speed(printer: Hasar, baud: Annotated[int, Choice(_BAUDS)]) -> None:
    """Sets the line speed, at which `--timing real` paces bytes."""
    printer.memory.settings.baud = baud
