"""The drawer and the paper feed."""

from typing import Annotated

from fiscalemu.emulator.firmware.hasar_2g.fields import Count, named
from fiscalemu.emulator.firmware.hasar_2g.firmware import GUIDE, Hasar2g, command
from fiscalemu.render.lines import Only

_Lines = Annotated[int, Count(0, 999), named("CantidadDeLineas")]


@command(0x7B, "AbrirCajonDinero", manual=GUIDE, example="AbrirCajonDinero")
def open_drawer(printer: Hasar2g) -> None:
    """Sends the drawer its opening pulse."""
    printer.pulse_drawer()


@command(
    None,
    "AvanzarPapelEstacionTique",
    manual=GUIDE,
    prints=True,
    example="AvanzarPapelEstacionTique|CantidadDeLineas=2",
)
def feed_receipt(printer: Hasar2g, lines: _Lines) -> None:
    """Feeds the customer's paper."""
    printer.move_paper(*[Only("paper")] * lines)


@command(
    None,
    "AvanzarPapelEstacionAuditoria",
    manual=GUIDE,
    prints=True,
    example="AvanzarPapelEstacionAuditoria|CantidadDeLineas=2",
)
def feed_journal(printer: Hasar2g, lines: _Lines) -> None:
    """Feeds the audit tape, which on these models is only in memory."""
    printer.move_paper(*[Only("audit")] * lines)


@command(
    None,
    "AvanzarPapelAmbasEstaciones",
    manual=GUIDE,
    prints=True,
    example="AvanzarPapelAmbasEstaciones|CantidadDeLineas=2",
)
def feed_both(printer: Hasar2g, lines: _Lines) -> None:
    """Feeds both."""
    printer.move_paper(*[""] * lines)
