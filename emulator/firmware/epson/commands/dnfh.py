"""The two DNFHs that a host can ask for: a card voucher, and a pharmacy's copy of a sale."""

from decimal import Decimal
from typing import Annotated, Any

from fiscalemu.emulator.core.commands import Variants
from fiscalemu.emulator.core.fields import DEL, Context, Es, Field, Integer
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.epson.fields import DATE, Ignored, PrintFlag
from fiscalemu.emulator.firmware.epson.firmware import Epson, command, table
from fiscalemu.emulator.firmware.epson.memory import IDLE
from fiscalemu.emulator.firmware.epson.paper import headings, outline
from fiscalemu.emulator.firmware.epson.paper.grid import Shown
from fiscalemu.emulator.firmware.epson.paper.outline import flow
from fiscalemu.emulator.firmware.epson.paper.slips import print_blanks, print_data, print_sale
from fiscalemu.emulator.firmware.epson.text import Text
from fiscalemu.emulator.firmware.shared.implied import Implied
from fiscalemu.emulator.fiscal.money import with_comma
from fiscalemu.render.layout import centre, styled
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
_EXAMPLE = "4F|01|Tarjeta Sur|4000000000000002|Ana Paz|281231|1001|44|7|555|Compra|12100|3|Pesos||||||1|P|P|P"


@command(0x4F, "PrintDNFH", states=IDLE, manual="p. 83", prints=True, example=_EXAMPLE)
def print_dnfh(
    printer: Epson,
    model: Annotated[int, Integer(1, 2), Es("Modelo de documento")],
    *fields: Annotated[str, _MODELS],
) -> None:
    """Prints a card voucher (01), or a pharmacy's copy of the last sale (02). DEL leaves a line out."""
    printer.require_day_in_time()
    _MODELS.forms[f"{model:02}"](printer, "", *fields)


@_MODELS.form("01")  # p. 84
def _voucher(
    printer: Epson,
    model: Annotated[Ignored, Es("Modelo de documento")],
    card: Annotated[_Datum, Es("Nombre de la tarjeta")],
    card_number: Annotated[_Datum, Es("Número de tarjeta")],
    holder: Annotated[_Name, Es("Nombre del usuario")],
    expiry: Annotated[_Expiry, Es("Fecha de vencimiento")],
    establishment: Annotated[_Datum, Es("Número de establecimiento")],
    coupon: Annotated[_Datum, Es("Número de cupón")],
    internal_number: Annotated[_Datum, Es("Número interno del comprobante")],
    authorisation: Annotated[_Datum, Es("Código de autorización")],
    operation: Annotated[_Datum, Es("Tipo de operación")],
    amount: Annotated[Decimal, Implied(9, 2), Es("Importe")],
    instalments: Annotated[_Datum, Es("Cantidad de cuotas")],
    currency: Annotated[_Datum, Es("Moneda")],
    terminal: Annotated[_Datum, Es("Número de terminal")],
    batch: Annotated[_Datum, Es("Número de lote")],
    electronic_terminal: Annotated[_Datum, Es("Número de terminal electrónica")],
    branch: Annotated[_Datum, Es("Número de sucursal")],
    operator: Annotated[_Datum, Es("Número o nombre del operador")],
    fiscal_document: Annotated[_Datum, Es("Número de documento fiscal")],
    signature: Annotated[PrintFlag, Es("Espacio para la firma")],
    printed_name: Annotated[PrintFlag, Es("Espacio para la aclaración")],
    telephone: Annotated[PrintFlag, Es("Espacio para el teléfono")],
) -> None:
    outline.start_dnfh(printer, "voucher")
    flow(printer, headings.time_line(printer), "")
    print_data(
        printer,
        ("Tipo:", card),
        ("Tarjeta:", card_number),
        ("Cliente:", holder),
        ("Vencimiento:", expiry),
        ("Establ. Nro.:", establishment),
    )
    print_data(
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
    print_blanks(printer, ("FIRMA CLIENTE", signature), ("ACLARACION", printed_name), ("TELEFONO", telephone))
    outline.finish_dnfh(printer)


@_MODELS.form("02")  # p. 87
def _pharmacy(
    printer: Epson,
    model: Annotated[Ignored, Es("Modelo de documento")],
    insurer: Annotated[_Datum, Es("Nombre de la obra social")],
    coinsurer_1: Annotated[_Datum, Es("Coseguro, línea 1")],
    coinsurer_2: Annotated[_Datum, Es("Coseguro, línea 2")],
    coinsurer_3: Annotated[_Datum, Es("Coseguro, línea 3")],
    member_number: Annotated[_Datum, Es("Número de afiliado")],
    member: Annotated[_Name, Es("Nombre del afiliado")],
    expiry: Annotated[_Expiry, Es("Fecha de vencimiento del carnet")],
    address_1: Annotated[_Datum, Es("Domicilio, línea 1")],
    address_2: Annotated[_Datum, Es("Domicilio, línea 2")],
    establishment: Annotated[_Datum, Es("Número del establecimiento")],
    internal_number: Annotated[_Datum, Es("Número interno del comprobante")],
    note_1: Annotated[_Datum, Es("Nota, línea 1")],
    note_2: Annotated[_Datum, Es("Nota, línea 2")],
    home: Annotated[PrintFlag, Es("Espacio para el domicilio")],
    identity: Annotated[PrintFlag, Es("Espacio para el documento")],
    signature: Annotated[PrintFlag, Es("Espacio para la firma")],
    printed_name: Annotated[PrintFlag, Es("Espacio para la aclaración")],
    telephone: Annotated[PrintFlag, Es("Espacio para el teléfono")],
) -> None:
    kept = printer.memory.pharmacy_sale_id
    sale = printer.journal.last_document(id=kept) if kept else None
    if sale is None:
        raise wrong_state("it copies the day's last sale, which must have been opened with 'G' and closed")
    outline.start_dnfh(printer, "pharmacy")
    title = styled(centre("USO EXCLUSIVO FARMACIA", printer.document.columns), Style.BOLD)
    flow(printer, headings.time_line(printer), "", title, "")
    print_data(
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
    print_sale(printer, sale)
    print_blanks(
        printer,
        ("DOMICILIO", home),
        ("DOCUMENTO", identity),
        ("FIRMA CLIENTE", signature),
        ("ACLARACION", printed_name),
        ("TELEFONO", telephone),
    )
    outline.finish_dnfh(printer)
