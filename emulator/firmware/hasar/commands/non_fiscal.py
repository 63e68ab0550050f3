"""Non-fiscal documents, on the roll or on a slip (3.5)."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Integer, Raw, unlisted
from fiscalemu.emulator.firmware.hasar import display, opening
from fiscalemu.emulator.firmware.hasar.commands.closing import print_stored_barcode
from fiscalemu.emulator.firmware.hasar.fields import COPIES, HAS_COPIES, LastDisplayMode, Text
from fiscalemu.emulator.firmware.hasar.firmware import OPEN_SLIP, Hasar, command
from fiscalemu.emulator.firmware.hasar.memory import IDLE, NON_FISCAL, Draft, Stage
from fiscalemu.emulator.firmware.hasar.paper import outline
from fiscalemu.render.layout import centre
from fiscalemu.render.lines import Only

_OPEN = {Stage.NON_FISCAL}
_Blank = Annotated[str, Raw(), unlisted()]  # qfp sends one


@command(0x48, "OpenNonFiscalReceipt", states=IDLE, manual="3.5.1", prints=True, example="48")
def open_non_fiscal_receipt(printer: Hasar, blank: _Blank = "") -> None:
    """Opens a non-fiscal document on the roll."""
    opening.open_draft(printer, Draft(Stage.NON_FISCAL, ""), "non-fiscal", NON_FISCAL)


@command(OPEN_SLIP, "OpenNonFiscalSlip", states=IDLE, manual="3.5.2", prints=True, example="47")
def open_non_fiscal_slip(printer: Hasar, blank: _Blank = "") -> None:
    """Opens a non-fiscal document on the slip station, once a sheet is in it."""
    opening.open_draft(printer, Draft(Stage.NON_FISCAL, ""), "non-fiscal", NON_FISCAL, station="slip")


@command(0x49, "PrintNonFiscalText", states=_OPEN, manual="3.5.3", prints=True, example=("48", "49|Mesa 4|0"))
def print_non_fiscal_text(
    printer: Hasar,
    text: Annotated[str, Text(80, wide="cuts"), Es("Texto a imprimir")],
    display_mode: LastDisplayMode = 0,
) -> None:
    """Prints a line, cut at the paper's width. A legend follows every fourth."""
    printer.print(outline.user_line(text))
    display.show(printer, display_mode, text)


@command(0x4B, "CutNonFiscalReceipt", states=_OPEN, manual="3.6.5 (2001)", prints=True, example=("48", "4B"))
def cut_non_fiscal_receipt(printer: Hasar) -> None:
    """Cuts the roll in the middle of a non-fiscal document."""
    if printer.document.station == "receipt":
        printer.move_paper(outline.cut(printer))
    else:
        printer.memory.loose_lines = [outline.cut(printer)]


@command(0x4A, "CloseNonFiscalReceipt", states=_OPEN, manual="3.5.4", prints=True, example=("48", "4A"))
def close_non_fiscal_receipt(
    printer: Hasar, copies: Annotated[int, Integer(0, 99), HAS_COPIES, COPIES] = 1
) -> None:
    """Closes the non-fiscal document."""
    document = printer.document
    printer.print(*outline.header_lines(printer, 11, 20))
    print_stored_barcode(printer)
    document.legend_every = 0
    printer.print(centre(document.legend, document.columns))
    outline.print_foot(printer, logo=False)
    if document.station == "slip":
        printer.move_paper(
            Only("audit", "Comprobante no fiscal emitido en"), Only("audit", "tercera estación")
        )
    outline.finish(printer, exemplars=copies)
