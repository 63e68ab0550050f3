"""The owner's data, the clock and retirement (3.1.2, 3.1.6 to 3.1.8, 3.2.5, 3.2.6, 3.9.1, 3.9.2)."""

from datetime import date, datetime, time
from typing import Annotated

from fiscalemu.emulator.core.fields import Choice, Context, Date, Es, OnlyOn, Time
from fiscalemu.emulator.core.formats import Stamp
from fiscalemu.emulator.core.rejection import Blame, Rejection, bad_field, wrong_state
from fiscalemu.emulator.firmware.hasar.fields import (
    DATE,
    STATUS_MEANINGS,
    TAX_STATUSES,
    Day,
    Text,
    tax_status,
)
from fiscalemu.emulator.firmware.hasar.firmware import SET_DATE_TIME, Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import IDLE
from fiscalemu.emulator.firmware.hasar.replies import InitData, Version
from fiscalemu.emulator.firmware.shared.replies import DateAndTime
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus

MOST_CHANGES = 5


def _require_writable(printer: Hasar) -> None:
    if printer.training:
        raise wrong_state(
            "fiscal memory is not written in training mode; `fiscalemu service initialise` ends it"
        )
    printer.require_closed_day()


def _change_owner(printer: Hasar, name: str, value: object) -> None:
    _require_writable(printer)
    if len(printer.lifecycle.find("owner-change", name)) >= MOST_CHANGES:
        raise wrong_state(f"fiscal memory has room for {MOST_CHANGES} such changes, all used")
    printer.change_owner(**{name: value})


@command(0x63, "ChangeIVAResponsability", states=IDLE, manual="3.1.6", example=("39|Z", "63|E"))
def change_iva_responsability(
    printer: Hasar,
    status: Annotated[
        TaxStatus,
        Choice(lambda profile: tax_status(profile.issuer_statuses), meanings=STATUS_MEANINGS),
        Es("Responsabilidad frente al IVA", "VAT status"),
    ],
) -> None:
    """Changes the owner's VAT status, up to five times, after a Z."""
    _change_owner(printer, "tax_status", status)


@command(0x6E, "ChangeIBNumber", states=IDLE, manual="3.1.7", example=("39|Z", "6E|901-123456-7"))
def change_ib_number(
    printer: Hasar,
    number: Annotated[
        str,
        Text(lambda profile: profile.gross_income_text),
        Es("Nuevo número de ingresos brutos", "gross-income number"),
    ],
) -> None:
    """Changes the owner's gross-income number, up to five times, after a Z."""
    _change_owner(printer, "gross_income", number)


@command(0x78, "ChangeStartDate", states=IDLE, manual="3.1.8", example=("39|Z", "78|200101"))
def change_start_date(printer: Hasar, start: Annotated[Day, Es("Fecha", "start of activities")]) -> None:
    """Changes the start of activities that invoices print, after a Z. A MAC undoes it."""
    printer.require_closed_day()
    printer.memory.activity_start = start


@command(
    0xB1,
    "KillEpromFiscal",
    states=IDLE,
    manual="3.1.2",
    example=lambda profile: ("39|Z", "B1" + f"|{profile.registry}" * profile.retires_by_registry),
)
def kill_eprom_fiscal(
    printer: Hasar,
    registry: Annotated[
        str, Text(10), OnlyOn(lambda profile: profile.retires_by_registry), Es("Nº de registro del equipo")
    ] = "",
) -> None:
    """Retires the printer for good, after a Z."""
    if printer.profile.retires_by_registry and registry != printer.owner.registry:
        raise bad_field(f"field 1 (registry) must be this printer's, {printer.owner.registry}")
    _require_writable(printer)
    printer.record("retirement")


@command(0x73, "GetInitData", manual="3.2.5", query=True, example="73")
def get_init_data(printer: Hasar) -> InitData:
    """Gives the owner's data in fiscal memory."""
    owner = printer.owner
    status = next(code for code, status in TAX_STATUSES.items() if status is owner.tax_status)
    if printer.training:
        return InitData("0" * 11, "", owner.registry, Stamp.NEVER, 0, "", Stamp.NEVER, "", status)
    return InitData(
        cuit=owner.cuit,
        name=owner.name,
        registry_code=owner.registry,
        fiscalised_on=printer.lifecycle.find("fiscalisation")[0].at,
        point_of_sale=owner.point_of_sale,
        gross_income=owner.gross_income,
        start_of_activities=owner.activity_start,
        late_gross_income=owner.gross_income,
        status=status,
    )


@command(0x7F, "GetPrinterVersion", manual="3.2.6", query=True, example="7F")
def get_printer_version(printer: Hasar) -> Version:
    """Gives the model and firmware."""
    return Version(f"{printer.profile.name} - Versión {printer.profile.firmware}")


class _ClockDate(Date):
    """A bad one also sets bit 11, until a good one comes."""

    def parse(self, text: str, printer: Context) -> date:
        try:
            return super().parse(text, printer)
        except Rejection as rejection:
            raise Rejection(rejection.blame | Blame.BIT_11, rejection.reason) from None


@command(SET_DATE_TIME, "SetDateTime", states=IDLE, manual="3.9.1", example=("39|Z", "58|270301|093000"))
def set_date_time(
    printer: Hasar,
    day: Annotated[date, _ClockDate(DATE.pivot), Es("Fecha", "date")],
    hour: Annotated[time, Time(), Es("Hora", "time")],
) -> None:
    """Sets the clock, after a Z."""
    printer.require_closed_day()
    printer.set_clock(datetime.combine(day, hour))
    printer.memory.bad_date, printer.memory.barcode = False, None


@command(0x59, "GetDateTime", manual="3.9.2", query=True, example="59")
def get_date_time(printer: Hasar) -> DateAndTime:
    """Gives the date and time."""
    return DateAndTime.of(printer.now)
