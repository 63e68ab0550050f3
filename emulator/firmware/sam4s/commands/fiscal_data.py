"""The clock and the fiscal data, which change only between fiscal days (2.05)."""

from datetime import datetime, time
from decimal import Decimal
from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Integer
from fiscalemu.emulator.core.rejection import bad_field, wrong_state
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.fields import (
    Coded,
    Day,
    FullTime,
    Numbered,
    OptionalDay,
    Percent,
    Plain,
    Text,
)
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.memory import IDLE
from fiscalemu.emulator.firmware.sam4s.paper.notices import notice
from fiscalemu.emulator.firmware.sam4s.replies import Changes
from fiscalemu.emulator.firmware.sam4s.tables import ISSUER_CODES
from fiscalemu.emulator.firmware.shared.replies import DateAndTime
from fiscalemu.emulator.firmware.shared.rg3561.printer import CLASS_A, CLASS_A_WITH_LEGEND, CLASS_M
from fiscalemu.emulator.firmware.shared.rg3561.series import CLOCK_CHANGE, GROSS_INCOME_CHANGE, STATUS_CHANGE
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus

_CLASSES = {CLASS_A: 'Clase "A"', CLASS_A_WITH_LEGEND: 'Clase "A" con leyenda', CLASS_M: 'Clase "M"'}
_Limit = Annotated[int | None, Integer(0, 9_999_999_999, Error.AMOUNT)]


@command(0x58, "SetDateTime", states=IDLE, manual="2.05", prints=True, example="58|240301|235900")
def set_date_time(
    printer: Sam4s,
    date: Annotated[Day, Es("Fecha")],
    time_of_day: Annotated[time, FullTime(), Es("Hora", "time")],
) -> None:
    """Sets the time. The date changes only after a technician's work."""
    before, wanted = printer.now, datetime.combine(date, time_of_day)
    printer.require_closed_day()
    last = printer.journal.last_document()
    if last and wanted < last.issued_at:
        raise bad_field(f"{wanted} is before the last document, of {last.issued_at}", Error.CLOCK_BACKWARDS)
    if date != before.date() and not printer.memory.may_set_date:
        raise bad_field(
            f"field 1 (date) must be today, {before:%y%m%d}: only a technician changes the date; "
            "use --clock, POST /clock, or `fiscalemu service mac` first",
            Error.DATE,
        )
    printer.set_clock(wanted)
    _print_change(printer, CLOCK_CHANGE, f"{before:%d/%m/%Y %H:%M:%S}", f"{wanted:%d/%m/%Y %H:%M:%S}")


@command(0x59, "GetDateTime", manual="2.05", query=True, example="59")
def get_date_time(printer: Sam4s) -> DateAndTime:
    """Gives the date and the time."""
    return DateAndTime.of(printer.now)


@command(
    0x69,
    "ChangeFiscalData",
    states=IDLE,
    manual="2.05",
    example=lambda profile: f"69|{profile.registry}||||||50000",
)
def change_fiscal_data(
    printer: Sam4s,
    registry: Annotated[Plain, Es("Número de registro del equipo")],
    tax_status: Annotated[
        TaxStatus | None, Coded(ISSUER_CODES, Error.TAX_STATUS), Es("Responsabilidad frente al IVA")
    ] = None,
    invoice_class: Annotated[int | None, Numbered(_CLASSES), Es("Tipo de habilitación")] = None,
    gross_income: Annotated[
        str | None, Text(lambda profile: profile.gross_income_text), Es("Ingresos brutos")
    ] = None,
    activity_start: Annotated[OptionalDay, Es("Inicio de actividades")] = None,
    standard_vat: Annotated[Decimal | None, Percent(), Es("Tasa general de IVA")] = None,
    ticket_limit: Annotated[_Limit, Es("Monto máximo de tique a consumidor final")] = None,
    invoice_limit: Annotated[_Limit, Es("Monto máximo de tique-factura")] = None,
) -> Changes:
    """Changes each datum that is not empty. Gives how many, and the changes left of fields 2 to 4."""
    owner, memory = printer.owner, printer.memory
    if registry != owner.registry:
        reason = f"field 1 (registry) {registry!r} must be this printer's, {owner.registry}, as 0x2A gives it"
        raise bad_field(reason, Error.WRONG_REGISTRY)
    printer.require_closed_day()
    recorded = (tax_status, invoice_class, gross_income)
    for field, (value, left) in enumerate(zip(recorded, _changes_left(printer), strict=True), 2):
        if value is not None:
            _check_change(printer, field, left)
    if tax_status:
        printer.change_owner(tax_status=tax_status)
        _print_change(printer, STATUS_CHANGE, owner.tax_status.legend, tax_status.legend)
    if invoice_class:
        before = printer.invoice_class
        printer.record("owner-change", f"invoice_class={invoice_class}")
        _print_change(printer, STATUS_CHANGE, _CLASSES[before], _CLASSES[invoice_class])
    if gross_income is not None:
        printer.change_owner(gross_income=gross_income.strip())
        _print_change(printer, GROSS_INCOME_CHANGE, owner.gross_income, gross_income)
    memory.activity_start = activity_start or memory.activity_start
    if standard_vat is not None:
        memory.standard_vat = standard_vat
    if ticket_limit is not None:
        memory.ticket_limit = Decimal(ticket_limit)
    if invoice_limit is not None:
        memory.invoice_limit = Decimal(invoice_limit)
    sent = (*recorded, activity_start, standard_vat, ticket_limit, invoice_limit)
    return Changes(sum(value is not None for value in sent), *_changes_left(printer))


def _changes_left(printer: Sam4s) -> list[int]:
    statuses, numbers = (
        printer.lifecycle.find("owner-change", name) for name in ("tax_status", "gross_income")
    )
    return [printer.profile.max_changes - len(made) for made in (statuses, printer.class_changes, numbers)]


def _check_change(printer: Sam4s, field: int, left: int) -> None:
    printer.require_fiscalised(f"a change of field {field}")
    printer.require_room(Error.MEMORY_FULL)
    printer.require_paper()
    if left <= 0:
        reason = (
            f"fiscal memory has room for {printer.profile.max_changes} changes of field {field}, all used"
        )
        raise wrong_state(reason, Error.NO_CHANGES_LEFT)


def _print_change(printer: Sam4s, code: int, before: str, after: str) -> None:
    notice(printer, f"Anterior: {before}", f"Actual: {after}", code=code)
