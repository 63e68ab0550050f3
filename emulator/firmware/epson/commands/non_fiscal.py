"""Non-fiscal documents, on the roll, a loose sheet or a continuous form."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Raw
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.epson.commands.preferences import prefers_sheet, sheet_columns
from fiscalemu.emulator.firmware.epson.fields import Ignored
from fiscalemu.emulator.firmware.epson.firmware import Epson, command
from fiscalemu.emulator.firmware.epson.memory import IDLE, NON_FISCAL, Draft, Stage
from fiscalemu.emulator.firmware.epson.paper import outline
from fiscalemu.emulator.firmware.epson.paper.grid import Shown
from fiscalemu.emulator.firmware.epson.replies import NonFiscalClosed
from fiscalemu.emulator.firmware.epson.text import TextOrBarcode
from fiscalemu.render.lines import Barcode, Only

_LEGEND_EVERY = 4  # lines


@command(0x48, "OpenNonFiscal", states=IDLE, manual="pp. 81, 97", prints=True, example="48")
def open_non_fiscal(
    printer: Epson,
    station: Annotated[
        str, Raw("'U' for the station of 0x5A; any other for the usual one"), Es("Estación")
    ] = "",
    document_type: Annotated[str, Raw("'O' after 'U'"), Es("Tipo de documento")] = "",
) -> None:
    """Opens a non-fiscal document."""
    printer.require_day_in_time()
    on_loose_sheet = (station, document_type) == ("U", "O") and prefers_sheet(printer)
    if on_loose_sheet:
        printer.require_sheet()
        if printer.profile.has_roll and not printer.slip_prepared:
            raise wrong_state(
                "the slip station is not prepared: 0x5C does it, and then waits "
                f"{printer.profile.slip_wait_seconds} seconds for the sheet"
            )
    columns = sheet_columns(printer) if on_loose_sheet or not printer.profile.has_roll else None
    draft = Draft(Stage.NON_FISCAL, loose_sheet=on_loose_sheet)
    document = outline.start(printer, "non-fiscal", NON_FISCAL, draft, columns=columns)
    outline.print_not_fiscal(printer)
    outline.print_report_heading(printer)
    document.legend, document.legend_every, document.since_legend = outline.NOT_FISCAL, _LEGEND_EVERY, 0


@command(
    0x49,
    "PrintNonFiscalText",
    states={Stage.NON_FISCAL},
    manual="p. 81",
    prints=True,
    example=("48", "49|Mesa 4"),
)
def print_non_fiscal_text(
    printer: Epson, text: Annotated[Shown | Barcode, TextOrBarcode(), Es("Texto no fiscal")]
) -> None:
    """Prints a line of text, or a barcode."""
    outline.flow(printer, text)


@command(
    0x4A, "CloseNonFiscal", states={Stage.NON_FISCAL}, manual="p. 82", prints=True, example=("48", "4A|T")
)
def close_non_fiscal(printer: Epson, cut: Annotated[Ignored, Es("Tipo de corte")] = "") -> NonFiscalClosed:
    """Closes the non-fiscal document. Some models give its number."""
    document = printer.document
    document.legend_every = 0
    outline.print_own_number(printer)
    outline.print_foot(printer, logo=False)
    outline.print_not_fiscal(printer)
    if document.station == "slip":
        printer.print(Only("audit", f"NO FISCAL No. {document.number:08} EN ESTACION SLIP"))
        printer.release_slip()
    outline.finish(printer)
    return NonFiscalClosed(document.number or 0)
