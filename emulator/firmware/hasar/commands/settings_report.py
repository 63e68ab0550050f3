"""Settings: reading them back, in a reply or on paper (3.1.4, 3.2.3, 3.2.4)."""

from fiscalemu.emulator.core.commands import Undeclared
from fiscalemu.emulator.firmware.hasar.firmware import Hasar, command
from fiscalemu.emulator.firmware.hasar.paper import headings, outline, report_lines
from fiscalemu.emulator.fiscal.money import ZERO, money

# In the order of `_general_settings`. A value without a label is not printed.
_LABELS = (
    "LIMITE CONSUMIDOR FINAL",
    "LIMITE TIQUE FACTURA",
    "% IVA NO INSCRIPTO",
    "COPIAS",
    "CAMBIO $0.00",
    "LEYENDAS",
    "CORTE",
    "",
    "REIMPRESION",
    "SALDO",
)
_FIELDS_OF_BLOCK = 7  # of 0x65


def print_settings(printer: Hasar) -> None:
    outline.start(printer, "notice")
    headings.print_plain_heading(printer)
    report_lines.print_title(printer, "REPORTE DE CONFIGURACION")
    for label, value in zip(_LABELS, _general_settings(printer), strict=False):
        if label:
            report_lines.row(printer, label, value)
    outline.print_foot(printer, logo=False)
    outline.finish(printer)


def _letter(flag: bool) -> str:
    return "P" if flag else "N"


def _general_settings(printer: Hasar) -> list[str]:
    settings, profile = printer.memory.settings, printer.profile
    values = [
        money(settings.final_consumer_limit),
        money(settings.invoice_limit),
        money(settings.surcharge_percent if profile.first_edition else ZERO),
        str(settings.copies if profile.has_copies else 0),
        _letter(settings.prints_zero_change),
        _letter(settings.prints_legends),
        settings.cut,
        "P",
        _letter(settings.rebuilds),
        settings.balance_text,
    ]
    if "@" in profile.parameters:
        values += [_letter(settings.beeps), *"MMTM", _letter(settings.checks_limits_early)]
    return values


@command(0x66, "GetConfigurationData", manual="3.2.3", query=True)
def get_configuration_data(printer: Hasar) -> Undeclared:
    """Gives the settings."""
    values, settings = _general_settings(printer), printer.memory.settings
    if "C" in printer.profile.parameters:
        return [*values, _letter(settings.names_dnfh_copies), _letter(settings.second_colour)]
    return values[:_FIELDS_OF_BLOCK] if printer.profile.first_edition else values


@command(0x96, "GetGeneralConfigurationData", manual="3.2.4", query=True)
def get_general_configuration_data(printer: Hasar) -> Undeclared:
    """Gives the settings of 0x95."""
    return _general_settings(printer)
