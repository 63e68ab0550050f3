"""Lines of thermal paper. Nothing is cut off: what is too long takes another line."""

from decimal import Decimal
from textwrap import wrap

from fiscalemu.emulator.firmware.shared.rg3561 import tables
from fiscalemu.emulator.firmware.shared.rg3561.parties import Party
from fiscalemu.emulator.firmware.shared.rg3561.printer import Regulated
from fiscalemu.emulator.fiscal.money import with_comma
from fiscalemu.emulator.fiscal.taxpayer import dashed_cuit
from fiscalemu.render.layout import centre, spread
from fiscalemu.render.lines import Line, Span, Styled

TRAINING = "MODO ENTRENAMIENTO - NO FISCAL"
NOT_AN_INVOICE = "DOCUMENTO NO VALIDO COMO FACTURA"


def folded(line: Line, columns: int) -> list[Line]:
    """Double width can make a text that fits its field too wide for the paper."""
    if not isinstance(line, Styled):
        return [line]
    rows: list[list[Span]] = [[]]
    room = columns
    for span in line.spans:
        text = span.text
        while text:
            if room < span.cell:
                rows.append([])
                room = columns
            part, text = text[: room // span.cell], text[room // span.cell :]
            rows[-1].append(Span(part, span.style))
            room -= len(part) * span.cell
    return [Styled(tuple(spans)) for spans in rows]


def write(printer: Regulated, *texts: str) -> None:
    """Each text on as many lines as it needs."""
    columns = printer.profile.columns
    for text in texts:
        printer.print(*([text] if len(text) <= columns else wrap(text, columns)))


def row(printer: Regulated, label: str, value: object) -> None:
    """The value at the right margin. A label that would reach it gets lines of its own."""
    columns, right = printer.profile.columns, with_comma(value) if isinstance(value, Decimal) else str(value)
    if len(label) + len(right) >= columns:
        *above, label = wrap(label, columns) or [""]
        if len(label) + len(right) >= columns:
            above, label = [*above, label], ""
        printer.print(*above)
    printer.print(spread(label, right, columns))


def centred(printer: Regulated, text: str) -> None:
    printer.print(centre(text, printer.profile.columns))


def rule(printer: Regulated) -> None:
    printer.print("-" * printer.profile.columns)


def print_party(printer: Regulated, party: Party) -> None:
    write(printer, *party.names)
    if party.id_number:
        is_cuit = party.id_type in (tables.CUIT, tables.CUIL)
        write(
            printer, f"{party.id_type} Nro.: {dashed_cuit(party.id_number) if is_cuit else party.id_number}"
        )
    if party.status:
        write(printer, party.status.legend)
    write(printer, *party.address)


def reference(code: int, point_of_sale: int, number: int) -> str:
    return f"Cód. {code:03} Nro. {point_of_sale:05}-{number:08}"
