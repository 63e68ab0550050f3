"""The two DNFHs that a host can ask for: a card voucher, and a pharmacy's copy of a sale."""

from decimal import Decimal
from typing import Annotated, Any

from fiscalemu.emulator.core.commands import Result, Variants
from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.fields import DEL, Context, Field, Integer
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.epson.fields import DATE, Ignored, PrintFlag
from fiscalemu.emulator.firmware.epson.firmware import Epson, command, table
from fiscalemu.emulator.firmware.epson.memory import IDLE
from fiscalemu.emulator.firmware.epson.paper import headings, outline
from fiscalemu.emulator.firmware.epson.paper.grid import Shown, fit, join
from fiscalemu.emulator.firmware.epson.paper.outline import flow, row
from fiscalemu.emulator.firmware.epson.text import Text
from fiscalemu.emulator.firmware.shared.implied import Implied
from fiscalemu.emulator.fiscal.money import ZERO, money, with_comma
from fiscalemu.render.layout import centre, spread_wide, styled
from fiscalemu.render.lines import Style


class _Month(Field):
    may_be_empty = True

    def parse(self, text: str, printer: Context) -> str:
        return "" if text == DEL or not text.strip("0") else f"{DATE.parse(text, printer):%m/%y}"

    def describe(self, profile: Any) -> str:
        return "YYMMDD, or 000000"


_Datum = Annotated[Shown, Text(20)]
_Name = Annotated[Shown, Text(23, may_say_total=True)]
_Expiry = Annotated[str, _Month()]
_MODELS = Variants(table)
_LABEL = 16  # columns


@command(0x4F, "PrintDNFH", states=IDLE, manual="p. 83", prints=True)
def print_dnfh(
    printer: Epson, model: Annotated[int, Integer(1, 2)], *fields: Annotated[str, _MODELS]
) -> Result:
    """Prints a card voucher (01), or a pharmacy's copy of the last sale (02). DEL leaves a line out."""
    printer.require_day_in_time()
    return _MODELS.forms[f"{model:02}"](printer, "", *fields)


@_MODELS.form("01")  # p. 84
def _voucher(
    printer: Epson,
    model: Ignored,
    card: _Datum,
    card_number: _Datum,
    holder: _Name,
    expiry: _Expiry,
    establishment: _Datum,
    coupon: _Datum,
    internal_number: _Datum,
    authorisation: _Datum,
    operation: _Datum,
    amount: Annotated[Decimal, Implied(9, 2)],
    instalments: _Datum,
    currency: _Datum,
    terminal: _Datum,
    batch: _Datum,
    electronic_terminal: _Datum,
    branch: _Datum,
    operator: _Datum,
    fiscal_document: _Datum,
    signature: PrintFlag,
    printed_name: PrintFlag,
    telephone: PrintFlag,
) -> None:
    outline.start_dnfh(printer, "voucher")
    flow(printer, headings.time_line(printer), "")
    _print_data(
        printer,
        ("Tipo:", card),
        ("Tarjeta:", card_number),
        ("Cliente:", holder),
        ("Vencimiento:", expiry),
        ("Establ. Nro.:", establishment),
    )
    _print_data(
        printer,
        ("Cupon Nro.:", coupon),
        ("Comprob. Nro.:", internal_number),
        ("Cod. Autoriz.:", authorisation),
        ("Operacion:", operation),
        ("Importe:", with_comma(amount)),
        ("Cant.cuotas:", instalments),
        ("Moneda:", currency),
        ("Terminal Nro.:", terminal),
        ("Lote Nro.:", batch),
        ("T.P.V.:", electronic_terminal),
        ("Sucursal Nro.:", branch),
        ("Operador:", operator),
        ("Tique Ref.:", fiscal_document),
    )
    _print_blanks(
        printer, ("FIRMA CLIENTE", signature), ("ACLARACION", printed_name), ("TELEFONO", telephone)
    )
    outline.finish_dnfh(printer)


@_MODELS.form("02")  # p. 87
def _pharmacy(
    printer: Epson,
    model: Ignored,
    insurer: _Datum,
    coinsurer_1: _Datum,
    coinsurer_2: _Datum,
    coinsurer_3: _Datum,
    member_number: _Datum,
    member: _Name,
    expiry: _Expiry,
    address_1: _Datum,
    address_2: _Datum,
    establishment: _Datum,
    internal_number: _Datum,
    note_1: _Datum,
    note_2: _Datum,
    home: PrintFlag,
    identity: PrintFlag,
    signature: PrintFlag,
    printed_name: PrintFlag,
    telephone: PrintFlag,
) -> None:
    kept = printer.memory.pharmacy_sale_id
    sale = printer.journal.last_document(id=kept) if kept else None
    if sale is None:
        raise wrong_state("it copies the day's last sale, which must have been opened with 'G' and closed")
    outline.start_dnfh(printer, "pharmacy")
    title = styled(centre("USO EXCLUSIVO FARMACIA", printer.document.columns), Style.BOLD)
    flow(printer, headings.time_line(printer), "", title, "")
    _print_data(
        printer,
        ("Obra Social:", insurer),
        ("Coseguro:", coinsurer_1),
        ("Coseguro:", coinsurer_2),
        ("Coseguro:", coinsurer_3),
        ("Afiliado Num.:", member_number),
        ("Nombre:", member),
        ("Vencimiento:", expiry),
        ("Domicilio:", address_1),
        ("Domicilio:", address_2),
        ("Establ. Nro.:", establishment),
        ("Cupon Nro.:", internal_number),
        ("Nota:", note_1),
        ("Nota:", note_2),
    )
    _print_sale(printer, sale)
    _print_blanks(
        printer,
        ("DOMICILIO", home),
        ("DOCUMENTO", identity),
        ("FIRMA CLIENTE", signature),
        ("ACLARACION", printed_name),
        ("TELEFONO", telephone),
    )
    outline.finish_dnfh(printer)


def _print_data(printer: Epson, *data: tuple[str, Shown]) -> None:
    flow(printer, *(join(fit(label, _LABEL), value) for label, value in data if value), "")


def _print_blanks(printer: Epson, *blanks: tuple[str, str]) -> None:
    """Lines for the customer to write on."""
    for legend, flag in blanks:
        if flag == "P":
            flow(printer, "", headings.rule(printer), centre(legend, printer.document.columns), "")


def _print_sale(printer: Epson, sale: Document) -> None:
    columns = printer.document.columns
    invoice = "Tique-Factura" if printer.profile.has_roll else "Factura"
    flow(printer, f"Referencia {f'{invoice} {sale.letter}' if sale.letter else 'Tique'} {sale.number:08}", "")
    items = [item for item in sale.items if item.rate]
    for item in items:
        is_bonus = item.kind in ("discount", "surcharge")
        if abs(item.quantity) != 1 and not is_bonus:
            flow(printer, f"{abs(item.quantity)} X {with_comma(item.unit_price)}")
        text = f"BONIF. {item.description}" if is_bonus else item.description
        row(printer, text, f"({item.rate}) {money(item.total):>9}")
    flow(printer, "")
    row(printer, "IMPORTE SIN DESCUENTO", money(sum((item.amounts.total for item in items), ZERO)))
    for item in sale.items[len(items) :]:
        row(printer, item.description, money(item.total))
    flow(printer, spread_wide("IMPORTE", money(sale.total), columns))
    for payment in sale.payments:
        row(printer, payment.description, money(payment.amount))
    row(printer, "CANTIDAD UNIDADES", money(sale.sale.quantity if sale.sale else ZERO, 3))
    flow(printer, "")
