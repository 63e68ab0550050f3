"""Logos. Their data is counted and not drawn: a placeholder stands on the paper."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Raw
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.hasar_2g import values
from fiscalemu.emulator.firmware.hasar_2g.errors import not_found
from fiscalemu.emulator.firmware.hasar_2g.fields import Count, Value, named
from fiscalemu.emulator.firmware.hasar_2g.firmware import GUIDE, UNDESCRIBED, Hasar2g, command
from fiscalemu.emulator.firmware.hasar_2g.memory import IDLE

_OWNER = 0
_Step = Annotated[str, Value(values.LOGO_STEPS), named("Operacion")]
_Number = Annotated[int, Count(0, 99), named("NumeroLogo")]
_Data = Annotated[str, Raw("part of a BMP or PNG file, in hex"), named("Informacion")]
_START = "CargarLogoAdicional|Operacion=ComienzoCargaLogo|NumeroLogo=1|Informacion=424D"


def _load(printer: Hasar2g, number: int, step: str, data: str) -> None:
    memory = printer.memory
    if step == "ComienzoCargaLogo":
        memory.loading_logo = number, 0
    if memory.loading_logo is None or memory.loading_logo[0] != number:
        raise wrong_state("this logo's loading has not begun; send ComienzoCargaLogo first")
    memory.loading_logo = number, memory.loading_logo[1] + len(data)
    if step == "FinCargaLogo":
        memory.logos[number], memory.loading_logo = memory.loading_logo[1], None
        printer.note("the logo is kept, and not drawn: a placeholder stands for it on the paper")


@command(
    0x90,
    "CargarLogoEmisor",
    states=IDLE,
    manual=GUIDE,
    example="CargarLogoEmisor|Operacion=ComienzoCargaLogo|Informacion=424D",
)
def load_logo(printer: Hasar2g, step: _Step, data: _Data = "") -> None:
    """Loads a part of the owner's logo, after a Z."""
    printer.require_closed_day()
    _load(printer, _OWNER, step, data)


@command(None, "EliminarLogoEmisor", states=IDLE, manual=GUIDE, example="EliminarLogoEmisor")
def erase_logo(printer: Hasar2g) -> None:
    """Erases the owner's logo, after a Z."""
    printer.require_closed_day()
    printer.memory.logos.pop(_OWNER, None)


@command(None, "CargarLogoAdicional", states=IDLE, manual=UNDESCRIBED, example=_START)
def load_other_logo(printer: Hasar2g, step: _Step, number: _Number, data: _Data = "") -> None:
    """Loads a part of another logo."""
    _load(printer, number, step, data)


@command(
    None,
    "EliminarLogoAdicional",
    states=IDLE,
    manual=UNDESCRIBED,
    example="EliminarLogoAdicional|NumeroLogo=1",
)
def erase_other_logo(printer: Hasar2g, number: _Number) -> None:
    """Erases another logo. If documents bore it, they go back to the owner's."""
    memory = printer.memory
    memory.logos.pop(number, None)
    if memory.chosen_logo == number:
        memory.chosen_logo = _OWNER


@command(None, "CambiarLogoUsuario", manual=UNDESCRIBED, example="CambiarLogoUsuario|NumeroLogo=0")
def choose_logo(printer: Hasar2g, number: _Number) -> None:
    """Chooses the logo that heads documents; 0 is the owner's."""
    if number != _OWNER and number not in printer.memory.logos:
        raise not_found(f"the logo {number} was not loaded")
    printer.memory.chosen_logo = number
