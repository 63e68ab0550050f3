"""The owner's data, the clock and retirement (3.1.2, 3.1.6 to 3.1.8, 3.2.5, 3.2.6, 3.9.1, 3.9.2)."""

from datetime import date, datetime, time
from typing import Annotated

from fiscalemu.emulator.core.commands import Undeclared
from fiscalemu.emulator.core.fields import Choice, Context, Date, OnlyOn, Time, date_and_time
from fiscalemu.emulator.core.rejection import Blame, Rejection, bad_field, wrong_state
from fiscalemu.emulator.firmware.hasar.fields import DATE, TAX_STATUSES, Day, Text, tax_status
from fiscalemu.emulator.firmware.hasar.firmware import SET_DATE_TIME, Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import IDLE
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


@command(0x63, "ChangeIVAResponsability", states=IDLE, manual="3.1.6")
def change_iva_responsability(
    printer: Hasar, status: Annotated[TaxStatus, Choice(lambda profile: tax_status(profile.issuer_statuses))]
) -> None:
    """Changes the owner's VAT status, up to five times, after a Z."""
    _change_owner(printer, "tax_status", status)


@command(0x6E, "ChangeIBNumber", states=IDLE, manual="3.1.7")
def change_ib_number(
    printer: Hasar, number: Annotated[str, Text(lambda profile: profile.gross_income_text)]
) -> None:
    """Changes the owner's gross-income number, up to five times, after a Z."""
    _change_owner(printer, "gross_income", number)


@command(0x78, "ChangeStartDate", states=IDLE, manual="3.1.8")
def change_start_date(printer: Hasar, start: Day) -> None:
    """Changes the start of activities that invoices print, after a Z. A MAC undoes it."""
    printer.require_closed_day()
    printer.memory.activity_start = start


@command(0xB1, "KillEpromFiscal", states=IDLE, manual="3.1.2")
def kill_eprom_fiscal(
    printer: Hasar, registry: Annotated[str, Text(10), OnlyOn(lambda profile: not profile.first_edition)] = ""
) -> None:
    """Retires the printer for good, after a Z."""
    if not printer.profile.first_edition and registry != printer.owner.registry:
        raise bad_field(f"field 1 (registry) must be this printer's, {printer.owner.registry}")
    _require_writable(printer)
    printer.record("retirement")


@command(0x73, "GetInitData", manual="3.2.5", query=True)
def get_init_data(printer: Hasar) -> Undeclared:
    """Gives the owner's data in fiscal memory."""
    owner = printer.owner
    status = next(code for code, status in TAX_STATUSES.items() if status is owner.tax_status)
    if printer.training:
        first, pair = ["00000000000", "", owner.registry, "000000", "0000"], ["", "000000"]
    else:
        since = printer.lifecycle.find("fiscalisation")[0].at
        first = [owner.cuit, owner.name, owner.registry, f"{since:%y%m%d}", f"{owner.point_of_sale:04}"]
        pair = [owner.gross_income, f"{owner.activity_start:%y%m%d}"]
    return [*first, *(pair[::-1] if printer.profile.start_before_gross_income else pair), status]


@command(0x7F, "GetPrinterVersion", manual="3.2.6", query=True)
def get_printer_version(printer: Hasar) -> Undeclared:
    """Gives the model and firmware."""
    return [f"{printer.profile.name} - Versión {printer.profile.firmware}"]


class _ClockDate(Date):
    """A bad one also sets bit 11, until a good one comes."""

    def parse(self, text: str, printer: Context) -> date:
        try:
            return super().parse(text, printer)
        except Rejection as rejection:
            raise Rejection(rejection.blame | Blame.BIT_11, rejection.reason) from None


@command(SET_DATE_TIME, "SetDateTime", states=IDLE, manual="3.9.1")
def set_date_time(
    printer: Hasar, day: Annotated[date, _ClockDate(DATE.pivot)], hour: Annotated[time, Time()]
) -> None:
    """Sets the clock, after a Z."""
    printer.require_closed_day()
    printer.set_clock(datetime.combine(day, hour))
    printer.memory.bad_date, printer.memory.barcode = False, None


@command(0x59, "GetDateTime", manual="3.9.2", query=True)
def get_date_time(printer: Hasar) -> Undeclared:
    """Gives the date and time."""
    return date_and_time(printer.now)
