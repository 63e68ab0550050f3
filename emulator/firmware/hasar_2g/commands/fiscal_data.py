"""The owner's data and the clock, which change only between fiscal days."""

from collections.abc import Sequence
from datetime import date, datetime, time
from typing import Annotated

from fiscalemu.emulator.core.fields import Date, Time
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.hasar_2g import replies, values
from fiscalemu.emulator.firmware.hasar_2g.commands.parties import BUYERS
from fiscalemu.emulator.firmware.hasar_2g.errors import Error, bad_value
from fiscalemu.emulator.firmware.hasar_2g.fields import (
    DATE,
    Day,
    Plain,
    Value,
    named,
)
from fiscalemu.emulator.firmware.hasar_2g.firmware import (
    GUIDE,
    ISSUERS,
    Hasar2g,
    command,
)
from fiscalemu.emulator.firmware.hasar_2g.memory import (
    IDLE,
)
from fiscalemu.emulator.firmware.hasar_2g.paper import notices
from fiscalemu.emulator.firmware.shared.rg3561 import series


@command(
    0x73, "ConsultarDatosInicializacion", manual=GUIDE, query=True, example="ConsultarDatosInicializacion"
)
def get_init_data(printer: Hasar2g) -> replies.InitData:
    """Gives the owner's data."""
    owner, start = printer.owner, printer.activity_start
    standing = next(name for name, each in BUYERS.items() if each is owner.tax_status)
    return replies.InitData(
        owner.cuit,
        owner.name,
        owner.registry,
        owner.point_of_sale,
        start,
        owner.gross_income,
        standing,
        start,
    )


def check_change(printer: Hasar2g, made: Sequence[Record]) -> None:
    """Before one more change of a datum in fiscal memory."""
    if printer.training:
        raise wrong_state(
            "fiscal memory is not written in training mode; `fiscalemu service initialise` ends it"
        )
    printer.require_closed_day()
    printer.require_room(Error.POS_INVALID_STATE)
    if len(made) >= (most := printer.profile.max_changes):
        raise wrong_state(
            f"fiscal memory has room for {most} such changes, all used", Error.POS_NO_MORE_CHANGES
        )


def print_change(printer: Hasar2g, code: int, before: str, after: str) -> None:
    notices.notice(printer, f"Anterior: {before}", f"Actual: {after}", code=code)


@command(
    None,
    "CambiarCategoriaIVA",
    states=IDLE,
    manual=GUIDE,
    prints=True,
    example="CambiarCategoriaIVA|ResponsabilidadIVA=IFMonotributo",
)
def change_status(
    printer: Hasar2g, name: Annotated[str, Value(values.ISSUER_STATUSES), named("ResponsabilidadIVA")]
) -> None:
    """Changes the owner's VAT status, after a Z, and prints that."""
    check_change(printer, printer.lifecycle.find("owner-change", "tax_status"))
    before = printer.owner.tax_status
    printer.change_owner(tax_status=ISSUERS[name])
    print_change(printer, series.STATUS_CHANGE, before.legend, ISSUERS[name].legend)


@command(
    None,
    "CambiarInscripIIBB",
    states=IDLE,
    manual=GUIDE,
    prints=True,
    example="CambiarInscripIIBB|IngBrutos=901-123456-7",
)
def change_gross_income(printer: Hasar2g, number: Annotated[Plain, named("IngBrutos")]) -> None:
    """Changes the owner's gross-income number, after a Z, and prints that."""
    check_change(printer, printer.lifecycle.find("owner-change", "gross_income"))
    before = printer.owner.gross_income
    printer.change_owner(gross_income=number.strip())
    print_change(printer, series.GROSS_INCOME_CHANGE, before, number)


@command(
    None,
    "CambiarFechaInicioActividades",
    states=IDLE,
    manual=GUIDE,
    example="CambiarFechaInicioActividades|Fecha=200101",
)
def change_activity_start(
    printer: Hasar2g, day: Annotated[date, Date(60, DATE.code), named("Fecha")]
) -> None:
    """Changes the owner's start of activities, after a Z."""
    printer.require_closed_day()
    printer.memory.activity_start = day


@command(
    0x58,
    "ConfigurarFechaHora",
    states=IDLE,
    manual=GUIDE,
    prints=True,
    example="ConfigurarFechaHora|Fecha=240301|Hora=235900",
)
def set_clock(
    printer: Hasar2g,
    day: Annotated[Day, named("Fecha")],
    hour: Annotated[time, Time(Error.CMD_PARAM_SYNTAX_ERROR), named("Hora")],
) -> None:
    """Sets the time, after a Z. The date changes only after a technician's work."""
    before, wanted = printer.now, datetime.combine(day, hour)
    printer.require_closed_day()
    if day != before.date() and not printer.memory.may_set_date:
        reason = (
            f"must be today, {before:%y%m%d}: only a technician changes the date; use --clock or POST /clock"
        )
        raise bad_value("Fecha", reason)
    if (last := printer.journal.last_document()) and wanted < last.issued_at:
        raise bad_value("Hora", f"is before the last document, of {last.issued_at}")
    printer.set_clock(wanted)
    print_change(printer, series.CLOCK_CHANGE, f"{before:%d/%m/%Y %H:%M:%S}", f"{wanted:%d/%m/%Y %H:%M:%S}")


@command(0x59, "ConsultarFechaHora", manual=GUIDE, query=True, example="ConsultarFechaHora")
def get_clock(printer: Hasar2g) -> replies.Clock:
    """Gives the date and the time."""
    return replies.Clock(printer.now, printer.now.time())
