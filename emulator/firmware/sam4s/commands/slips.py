"""The two DNFH that are sent whole, in one command (0x4F)."""

from collections.abc import Iterable
from typing import Annotated

from fiscalemu.emulator.core.commands import Variants
from fiscalemu.emulator.core.fields import Context, Field, Yes
from fiscalemu.emulator.core.rejection import bad_field
from fiscalemu.emulator.firmware.sam4s import forms
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.fields import FullDate, Numbered, OptionalAmount, Plain, Reserved
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command, table
from fiscalemu.emulator.firmware.sam4s.memory import IDLE, Draft, Stage
from fiscalemu.emulator.firmware.sam4s.paper import outline
from fiscalemu.emulator.firmware.sam4s.series import PHARMACY, VOUCHER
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


@command(0x4F, "PrintDNFH", states=IDLE, manual="2.04", prints=True)
def print_dnfh(
    printer: Sam4s,
    document_type: Annotated[int, Numbered((1, 2))],
    *contents: Annotated[str, _TYPES],
) -> None:
    """Prints a whole card voucher (01) or pharmacy slip (02)."""
    _TYPES.forms[f"{document_type:02}"](printer, "", *contents)


@_TYPES.form("01")
def _voucher(
    printer: Sam4s,
    _type: Reserved,
    card: Plain,
    card_number: Plain,
    holder: Plain,
    expiry: _Expiry = "",
    merchant: Plain = "",
    coupon: Plain = "",
    internal_number: Plain = "",
    authorisation: Plain = "",
    operation: Plain = "",
    amount: OptionalAmount = None,
    instalments: Plain = "",
    currency: Plain = "",
    terminal: Plain = "",
    batch: Plain = "",
    electronic_terminal: Plain = "",
    branch: Plain = "",
    operator: Plain = "",
    fiscal_document: Plain = "",
    signature: Yes = False,
    name: Yes = False,
    phone: Yes = False,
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
    _type: Reserved,
    insurer: Plain,
    coinsurance: Plain = "",
    coinsurance_2: Plain = "",
    coinsurance_3: Plain = "",
    member_number: Plain = "",
    member: Plain = "",
    expiry: _Expiry = "",
    seller: Plain = "",
    seller_2: Plain = "",
    merchant: Plain = "",
    internal_number: Plain = "",
    extra: Plain = "",
    extra_2: Plain = "",
    address: Yes = False,
    id_number: Yes = False,
    signature: Yes = False,
    name: Yes = False,
    phone: Yes = False,
) -> None:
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
    outline.write(printer, *(f"{label}: {text}" for label, text in lines if text.strip()))
    forms.print_attributes(printer)
    outline.finish(printer)
