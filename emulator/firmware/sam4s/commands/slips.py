"""The two DNFH that are sent whole, in one command (0x4F)."""

from collections.abc import Iterable
from typing import Annotated

from fiscalemu.emulator.core.commands import Variants
from fiscalemu.emulator.core.fields import Context, Es, Field, Yes
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.sam4s import forms
from fiscalemu.emulator.firmware.sam4s.commands.non_fiscal import last_sale
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.fields import FullDate, Numbered, OptionalAmount, Plain, Reserved
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command, table
from fiscalemu.emulator.firmware.sam4s.memory import IDLE, Draft, Stage
from fiscalemu.emulator.firmware.sam4s.paper import outline
from fiscalemu.emulator.firmware.shared.rg3561 import writing
from fiscalemu.emulator.firmware.shared.rg3561.series import PHARMACY, VOUCHER
from fiscalemu.emulator.fiscal.money import with_comma
from fiscalemu.models.sam4s import Sam4sProfile


class _ExpiryDate(Field):
    """Gives it as it is printed."""

    code = Error.DATE

    def parse(self, text: str, printer: Context) -> str:
        if text == "000000":
            printer.warn("is Epson's way to leave it out, and no date")
            return ""
        return f"{FullDate().parse(text, printer):%d/%m/%Y}"

    def describe(self, profile: Sam4sProfile) -> str:
        return "YYMMDD"


_Expiry = Annotated[str, _ExpiryDate()]
_TYPES = Variants(table)


@command(
    0x4F,
    "PrintDNFH",
    states=IDLE,
    manual="2.04",
    prints=True,
    example="4F|01|Tarjeta Sur|4000000000000002|Ana Paz|281231|1001|44|7|555|Compra|12100",
)
def print_dnfh(
    printer: Sam4s,
    document_type: Annotated[int, Numbered({1: "card voucher", 2: "pharmacy slip"}), Es("Tipo de documento")],
    *contents: Annotated[str, _TYPES],
) -> None:
    """Prints a whole card voucher (01) or pharmacy slip (02)."""
    _TYPES.forms[f"{document_type:02}"](printer, "", *contents)


@_TYPES.form("01")
def _voucher(
    printer: Sam4s,
    _type: Annotated[Reserved, Es("Tipo de documento")],
    card: Annotated[Plain, Es("Nombre tarjeta")],
    card_number: Annotated[Plain, Es("Número tarjeta")],
    holder: Annotated[Plain, Es("Nombre usuario")],
    expiry: Annotated[_Expiry, Es("Fecha de vencimiento")] = "",
    merchant: Annotated[Plain, Es("Número de establecimiento")] = "",
    coupon: Annotated[Plain, Es("Número de cupón")] = "",
    internal_number: Annotated[Plain, Es("Número interno de comprobante")] = "",
    authorisation: Annotated[Plain, Es("Código de autorización")] = "",
    operation: Annotated[Plain, Es("Tipo de operación")] = "",
    amount: Annotated[OptionalAmount, Es("Importe a pagar")] = None,
    instalments: Annotated[Plain, Es("Cantidad de cuotas")] = "",
    currency: Annotated[Plain, Es("Moneda")] = "",
    terminal: Annotated[Plain, Es("Número de terminal")] = "",
    batch: Annotated[Plain, Es("Número de lote")] = "",
    electronic_terminal: Annotated[Plain, Es("Número de terminal electrónica")] = "",
    branch: Annotated[Plain, Es("Número de sucursal")] = "",
    operator: Annotated[Plain, Es("Nombre de operador")] = "",
    fiscal_document: Annotated[Plain, Es("Número de doc. fiscal de referencia")] = "",
    signature: Annotated[Yes, Es("Espacio para firma")] = False,
    name: Annotated[Yes, Es("Espacio para aclaración")] = False,
    phone: Annotated[Yes, Es("Espacio para teléfono")] = False,
) -> None:
    if amount is None:
        raise bad_field("field 11 (amount) is missing", Error.MISSING)
    lines = [
        ("Tarjeta", card),
        ("Nro. de tarjeta", card_number),
        ("Usuario", holder),
        ("Vencimiento", expiry),
        ("Establecimiento", merchant),
        ("Cupón", coupon),
        ("Nro. interno", internal_number),
        ("Autorización", authorisation),
        ("Operación", operation),
        ("Importe", with_comma(amount)),
        ("Cuotas", instalments),
        ("Moneda", currency),
        ("Terminal", terminal),
        ("Lote", batch),
        ("Terminal electrónica", electronic_terminal),
        ("Sucursal", branch),
        ("Operador", operator),
        ("Doc. fiscal", fiscal_document),
    ]
    _print(printer, VOUCHER, lines, "f" * signature + "a" * name + "t" * phone)


@_TYPES.form("02")
def _pharmacy(
    printer: Sam4s,
    _type: Annotated[Reserved, Es("Tipo de documento")],
    insurer: Annotated[Plain, Es("Nombre obra social")],
    coinsurance: Annotated[Plain, Es("Coseguro línea 1")] = "",
    coinsurance_2: Annotated[Plain, Es("Coseguro línea 2")] = "",
    coinsurance_3: Annotated[Plain, Es("Coseguro línea 3")] = "",
    member_number: Annotated[Plain, Es("Número de afiliado")] = "",
    member: Annotated[Plain, Es("Nombre de afiliado")] = "",
    expiry: Annotated[_Expiry, Es("Fecha de vencimiento")] = "",
    seller: Annotated[Plain, Es("Vendedor línea 1")] = "",
    seller_2: Annotated[Plain, Es("Vendedor línea 2")] = "",
    merchant: Annotated[Plain, Es("Número de establecimiento")] = "",
    internal_number: Annotated[Plain, Es("Número interno de comprobante")] = "",
    extra: Annotated[Plain, Es("Dato extra de obra social 1")] = "",
    extra_2: Annotated[Plain, Es("Dato extra de obra social 2")] = "",
    address: Annotated[Yes, Es("Espacio para domicilio")] = False,
    id_number: Annotated[Yes, Es("Espacio para número de documento")] = False,
    signature: Annotated[Yes, Es("Espacio para firma")] = False,
    name: Annotated[Yes, Es("Espacio para aclaración")] = False,
    phone: Annotated[Yes, Es("Espacio para teléfono")] = False,
) -> None:
    last_sale(printer, PHARMACY)
    lines = [
        ("Obra Social", insurer),
        *(("Coseguro", text) for text in (coinsurance, coinsurance_2, coinsurance_3)),
        ("Nro. de afiliado", member_number),
        ("Afiliado", member),
        ("Vencimiento", expiry),
        *(("Vendedor", text) for text in (seller, seller_2)),
        ("Establecimiento", merchant),
        ("Nro. interno", internal_number),
        *(("Otros datos", text) for text in (extra, extra_2)),
    ]
    _print(
        printer, PHARMACY, lines, "d" * address + "i" * id_number + "f" * signature + "a" * name + "t" * phone
    )


def _print(printer: Sam4s, code: int, lines: Iterable[tuple[str, str]], attributes: str) -> None:
    outline.start(printer, "dnfh", code)
    printer.memory.draft = Draft(Stage.TEXT, code, attributes=attributes)
    printer.memory.parties = {}  # they were for the next DNFH, which is this one
    writing.write(printer, *(f"{label}: {text}" for label, text in lines if text.strip()))
    forms.print_attributes(printer)
    outline.finish(printer)
