"""Paper, drawers and diagnostics (2.08, 0x2C)."""

from textwrap import wrap
from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Integer
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.sam4s.commands.settings import MAC_ADDRESS
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.fields import Numbered
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.memory import IDLE
from fiscalemu.emulator.firmware.sam4s.paper import outline
from fiscalemu.emulator.firmware.shared.rg3561 import writing
from fiscalemu.emulator.firmware.shared.rg3561.series import MESSAGE
from fiscalemu.emulator.link.frames import CODE_PAGE
from fiscalemu.fiscal_memory.checks import chain_damage
from fiscalemu.render.layout import styled
from fiscalemu.render.lines import Cut, Style

_STYLES = {
    "Negrita": Style.BOLD,
    "Doble alto": Style.DOUBLE_HEIGHT,
    "Doble ancho": Style.DOUBLE_WIDTH,
    "Subrayado": Style.UNDERLINE,
}


@command(0x4B, "CutPaper", states=IDLE, manual="2.08", prints=True, example="4B")
def cut_paper(printer: Sam4s) -> None:
    """Cuts the paper."""
    printer.move_paper(Cut())


@command(0x50, "FeedPaper", manual="2.08", prints=True, example="50|2")
def feed_paper(
    printer: Sam4s, lines: Annotated[int, Integer(0, 999, Error.NUMBER), Es("Cantidad de líneas a avanzar")]
) -> None:
    """Feeds the paper."""
    printer.move_paper(*[""] * lines)


@command(0x7B, "OpenDrawer1", manual="2.08", example="7B")
def open_drawer_1(printer: Sam4s) -> None:
    """Sends a pulse to the main drawer."""
    printer.pulse_drawer(1)


@command(0x7C, "OpenDrawer2", manual="2.08", example="7C")
def open_drawer_2(printer: Sam4s) -> None:
    """Sends a pulse to the second drawer."""
    printer.pulse_drawer(2)


def _print_information(printer: Sam4s) -> None:
    profile, ports = printer.profile, printer.memory.ports_in_use
    writing.centred(printer, "INFORMACION DEL EQUIPO")
    for label, value in {
        "Modelo": profile.name,
        "Versión": profile.firmware,
        "Cierres Z libres": profile.capacity - printer.lifecycle.closes,
        "Puerto serial": printer.baud,
        "Modo USB": ports.usb,
        "IP": ports.address,
        "Máscara": ports.mask,
        "Puerta de enlace": ports.gateway,
        "MAC": MAC_ADDRESS,
    }.items():
        writing.row(printer, label, value)


def _print_pattern(printer: Sam4s) -> None:
    characters = bytes([*range(0x21, 0x7F), *range(0x80, 0xE0)]).decode(CODE_PAGE)
    writing.centred(printer, "PATRON DE PRUEBA")
    printer.print(*wrap(characters, printer.profile.columns, break_on_hyphens=False))
    printer.print(*(styled(name, style) for name, style in _STYLES.items()))


def _test_audit_unit(printer: Sam4s) -> None:
    """The store stands for the UAI."""
    if not printer.training:
        raise wrong_state("the UAI test (41) runs only in training mode; see --setup", Error.FISCALISED)
    writing.row(printer, "PRUEBA DE UAI", "ERROR" if chain_damage(printer.journal.reader) else "CORRECTA")


_MEANINGS = {11: "the device's data", 12: "a test pattern", 41: "a test of the UAI"}
_DIAGNOSTICS = {11: _print_information, 12: _print_pattern, 41: _test_audit_unit}


@command(0x2C, "Diagnose", states=IDLE, manual="2.05", prints=True, example="2C|11")
def diagnose(printer: Sam4s, test: Annotated[int, Numbered(_MEANINGS), Es("Opción")]) -> None:
    """Prints the device's data (11), a test pattern (12) or, in training mode, a test of the UAI (41)."""
    outline.start(printer, "notice", MESSAGE)
    _DIAGNOSTICS[test](printer)
    outline.finish(printer)
