"""The lines that head and end Epson documents, on a roll and on a sheet. Nothing here prints."""

from fiscalemu.emulator.firmware.epson import fixed_lines
from fiscalemu.emulator.firmware.epson.paper.grid import Shown, fit, join
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter
from fiscalemu.emulator.firmware.shared.paper import LOGO
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, dashed_cuit
from fiscalemu.render.layout import centre, spread
from fiscalemu.render.lines import Line


def rule(printer: EpsonPrinter) -> str:
    return "-" * printer.document.columns


def cuit_line(printer: EpsonPrinter) -> list[str]:
    return [] if printer.training else [f"C.U.I.T. Nro: {dashed_cuit(printer.owner.cuit)}"]


def point_of_sale(printer: EpsonPrinter) -> str:
    return f"P.V. Nro: {printer.owner.point_of_sale:04}"


def time_line(printer: EpsonPrinter) -> str:
    return spread(f"FECHA {printer.now:%d/%m/%y}", f"HORA {printer.now:%H:%M}", printer.document.columns)


def ticket_heading(printer: EpsonPrinter) -> list[Line]:
    """Appendix B, up to its date."""
    return [
        *fixed_lines.lines(printer, 1, 5),
        printer.owner.name,
        *cuit_line(printer),
        point_of_sale(printer),
        *fixed_lines.lines(printer, 6, 8),
        printer.owner.tax_status.legend,
        TaxStatus.FINAL_CONSUMER.legend,
        *fixed_lines.lines(printer, 9, 10),
    ]


def issuer_zones(
    printer: EpsonPrinter,
    columns: int,
    letter: str,
    title: str,
    issuer: TaxStatus,
    *,
    boxed: bool = True,
    preprinted: bool = False,
) -> list[Shown]:
    """Zones 1 to 3 of a sheet (appendices D and L). `preprinted`: the form has what never changes."""
    now, side = printer.now, (columns - 7) // 2

    def fixed(first: int, last: int) -> list[Shown]:
        return [fixed_lines.line(printer, number) for number in range(first, last + 1)]

    left = [printer.owner.name, "", *fixed(50, 55), point_of_sale(printer), issuer.legend]
    right = [
        title,
        "",
        f"FECHA: {now:%d/%m/%y}  HORA: {now:%H:%M}",
        "".join(cuit_line(printer)),
        *fixed(57, 62),
    ]
    if preprinted:
        left, right = [""] * len(left), [*right[:3], *[""] * (len(right) - 3)]
    middle = [f"| {letter} |", "+---+", *["  |  "] * 8] if boxed else [f"  {letter}  ", *[" " * 5] * 9]
    return [join(fit(a, side), f" {b} ", c) for a, b, c in zip(left, middle, right, strict=True)]


def sheet_heading(printer: EpsonPrinter) -> list[Shown]:
    zones = issuer_zones(printer, printer.document.columns, "X", "", printer.owner.tax_status)
    return [rule(printer), *zones, rule(printer)]


def registry_lines(printer: EpsonPrinter, *, logo: bool = True) -> list[str]:
    mark = [centre(LOGO, printer.document.columns)] if logo and not printer.training else []
    return [f"REGISTRO Nro: {printer.owner.registry}", *mark]


def page_foot(printer: EpsonPrinter) -> str:
    registry, page = f"Nro. Registro {printer.owner.registry}", f"Hoja {printer.draft.page:04}"
    return spread(registry, page, printer.document.columns)
