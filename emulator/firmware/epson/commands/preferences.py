"""Where non-fiscal documents go, and the size of their paper."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Choice, Es, Integer, Raw, parse_later
from fiscalemu.emulator.firmware.epson.firmware import Epson, command
from fiscalemu.emulator.firmware.epson.memory import IDLE
from fiscalemu.emulator.firmware.epson.replies import ChosenStation, SheetSize


def _only(code: str, meaning: str) -> Choice:
    return Choice(code, meanings={code: meaning})


_Printer = Annotated[str, _only("P", "the printer"), Es("Preferencias de", "preferences of")]
_Subject = Annotated[str, Choice("DP", meanings={"D": "the station", "P": "the paper"}), Es("Preferencia")]
_LINES = Integer(10, 999)
_COLUMNS = Integer(lambda profile: profile.slip_columns or 40, lambda profile: profile.slip_columns or 137)


def prefers_sheet(printer: Epson) -> bool:
    """A model with nothing but a roll keeps the preference, and ignores it."""
    profile = printer.profile
    return printer.memory.preferences.loose_sheet and bool(profile.slip_columns or not profile.has_roll)


def sheet_columns(printer: Epson) -> int:
    return printer.memory.preferences.columns or printer.profile.slip_columns or printer.profile.columns


@command(0x5A, "SetPreferences", states=IDLE, manual="p. 92", example="5A|P|D|S|O")
def set_preferences(
    printer: Epson,
    of: _Printer,
    subject: _Subject,
    setting: Annotated[str, _only("S", "a loose sheet, or its size"), Es("Opción")],
    value: Annotated[str, Raw("'O' after 'D'; 'U' after 'P'"), Es("Valor")],
    lines: Annotated[str, Raw("after 'P', 10 to 999"), Es("Cantidad de filas")] = "",
    columns: Annotated[
        str, Raw("after 'P', 40 to 137; a slip station takes only its own width"), Es("Cantidad de columnas")
    ] = "",
) -> None:
    """Chooses the loose sheet for non-fiscal documents (D), or sets the size of a sheet (P)."""
    preferences = printer.memory.preferences
    parse_later(Choice("O" if subject == "D" else "U"), value, printer, 4, "value")
    if subject == "D":
        preferences.loose_sheet = True
    else:
        preferences.lines = parse_later(_LINES, lines, printer, 5, "lines")
        preferences.columns = parse_later(_COLUMNS, columns, printer, 6, "columns")


@command(0x5B, "GetPreferences", manual="p. 94", query=True, example="5B|P|P|S")
def get_preferences(
    printer: Epson,
    of: _Printer,
    subject: _Subject,
    setting: Annotated[str, Raw("'S' after 'P'"), Es("Opción")] = "",
) -> ChosenStation | SheetSize:
    """Gives the station chosen for non-fiscal documents (D), or the size of a sheet (P)."""
    preferences = printer.memory.preferences
    if subject == "D":
        return ChosenStation("S" if preferences.loose_sheet else "R", "O")
    parse_later(Choice("S"), setting, printer, 3, "setting")
    return SheetSize("U", preferences.lines or printer.profile.sheet_lines, sheet_columns(printer))


@command(0x5C, "PrepareStation", states=IDLE, manual="p. 96", example="5C|D|P|P|U|O")
def prepare_station(
    printer: Epson,
    of: Annotated[str, _only("D", "documents"), Es("Manejo de", "handling of")],
    subject: Annotated[str, _only("P", "printing"), Es("Función")],
    action: Annotated[str, _only("P", "prepare"), Es("Acción")],
    station: Annotated[str, _only("U", "the one chosen with 0x5A"), Es("Estación")],
    document_type: Annotated[str, _only("O", "non-fiscal"), Es("Tipo de documento")],
) -> None:
    """Readies the station chosen with 0x5A for the next non-fiscal document."""
    if prefers_sheet(printer):
        printer.memory.slip_prepared_at, printer.slip_left_in = printer.now, False
