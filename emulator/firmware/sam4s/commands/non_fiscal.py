"""Generic and internal documents, and the DNFH that are sent line by line (2.04)."""

from typing import Annotated

from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.fields import DEL, Choice, Es, Integer
from fiscalemu.emulator.core.rejection import bad_field, wrong_state
from fiscalemu.emulator.firmware.sam4s.commands.parties import RECEIVER, ROLES
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.fields import Numbered, Plain, Reserved, Rich
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.forms import ATTRIBUTES, COMMON_ATTRIBUTES, FORMS, Form
from fiscalemu.emulator.firmware.sam4s.memory import IDLE, OPEN, Draft, Stage
from fiscalemu.emulator.firmware.sam4s.paper import outline
from fiscalemu.emulator.firmware.sam4s.tables import BUYER_DATA
from fiscalemu.emulator.firmware.shared.rg3561 import writing
from fiscalemu.emulator.firmware.shared.rg3561.parties import record_party
from fiscalemu.emulator.firmware.shared.rg3561.series import DNFH, FISCAL, GENERIC, INTERNAL, PHARMACY, TITLES
from fiscalemu.emulator.fiscal.money import with_comma
from fiscalemu.emulator.fiscal.sale import Sale
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus

_ROLE_TITLES = ("RECEPTOR", "BENEFICIARIO", "TRANSPORTISTA", "CHOFER")


@command(0x48, "OpenNonFiscal", states=IDLE, manual="2.04", prints=True, example="48|||G")
def open_non_fiscal(
    printer: Sam4s,
    _reserved: Reserved = "",
    _reserved_2: Reserved = "",
    document_type: Annotated[
        int, Choice({"G": GENERIC, "I": INTERNAL}, meanings={"G": "generic", "I": "internal"}), Es("Tipo")
    ] = GENERIC,
) -> None:
    """Opens a generic (G) or an internal (I) document."""
    outline.start(printer, "non-fiscal", document_type)
    printer.memory.draft = Draft(Stage.TEXT, document_type)


@command(0x49, "PrintNonFiscalText", states=OPEN, manual="2.04", prints=True, example=("48", "49|Mesa 4"))
def print_non_fiscal_text(
    printer: Sam4s,
    text: Annotated[Rich, Es("Texto")],
    slot: Annotated[int, Integer(0, 999), Es("Tipo de texto no fiscal")] = 0,
) -> None:
    """Prints a line or a barcode. Lines come out in the order sent, whatever their slot."""
    if printer.state is not Stage.TEXT:
        code = printer.draft.code
        error = Error.STATE if code in FISCAL else Error.MISPLACED_TEXT
        raise wrong_state(f"a {TITLES[code]} is open, whose text goes with its items (0x41)", error)
    if text != DEL:
        outline.print_user_line(printer, text)
    printer.draft.lacks_text = False


@command(0x80, "OpenDNFH", states=IDLE, manual="2.04", prints=True, example="80|938|fa")
def open_dnfh(
    printer: Sam4s,
    document_code: Annotated[int, Numbered(DNFH), Es("Código de DNFH")],
    attributes: Annotated[Plain, Es("Atributos")] = "",
) -> None:
    """Opens a DNFH. Its attributes add legends, and spaces to fill in by hand."""
    form = FORMS[document_code]
    attributes = _own_attributes(printer, attributes.replace(" ", ""), document_code)
    title = "VOUCHER TARJETA DE DEBITO" if "D" in attributes else ""
    document = outline.start(printer, "dnfh", document_code, title=title)
    # Given only now, because a document that opens with a sale begins the fiscal day.
    document.sale = Sale() if form.has_total else None
    has_vat = printer.owner.tax_status is TaxStatus.REGISTERED
    printer.memory.draft = Draft(
        form.stage, document_code, has_vat, attributes=attributes, lacks_text=form.needs_text
    )
    _print_parties(printer, form)
    if form.follows_sale:
        _print_last_sale(printer)
    if document_code == PHARMACY:
        writing.write(printer, "Obra Social" if "o" in attributes else "Medicina Prepaga")


def _own_attributes(printer: Sam4s, attributes: str, code: int) -> str:
    own = COMMON_ATTRIBUTES + FORMS[code].attributes
    for attribute in dict.fromkeys(attributes):
        if attribute not in ATTRIBUTES:
            raise bad_field(
                f"field 2 (attributes) has {attribute!r}, and a {TITLES[code]} takes any of {own!r}"
            )
        if attribute not in own:
            printer.warn(f"the attribute {attribute!r} is not for a {TITLES[code]}, and is ignored")
    return "".join(attribute for attribute in own if attribute in attributes)


def _print_parties(printer: Sam4s, form: Form) -> None:
    given, printer.memory.parties = printer.memory.parties, {}
    for role in form.parties:
        if role in given:
            writing.write(printer, _ROLE_TITLES[role])
            writing.print_party(printer, given[role])
            if role == RECEIVER:
                outline.print_headers(printer, BUYER_DATA)
            writing.rule(printer)
            record_party(printer.document, ROLES[role], given[role])
        elif form.needs_parties:
            reason = (
                f"a {TITLES[printer.draft.code]} needs its {ROLES[role]}; send 0x81 with role {role} first"
            )
            raise wrong_state(reason, Error.PARTY_NEEDED)


def last_sale(printer: Sam4s, code: int) -> Document:
    sale = printer.journal.last_document(id=printer.memory.last_sale_id)
    if sale is None:
        raise wrong_state(f"a {TITLES[code]} refers to a fiscal document, and none was closed yet")
    return sale


def _print_last_sale(printer: Sam4s) -> None:
    sale = last_sale(printer, printer.draft.code)
    reference = writing.reference(int(sale.series), printer.owner.point_of_sale, sale.number or 0)
    printer.document.details["refers_to"] = reference
    writing.write(printer, "Comprobante de referencia:", reference)
    if "buyer" in sale.details:
        writing.write(printer, sale.details["buyer"])
    writing.row(printer, f"Fecha {sale.issued_at:%d/%m/%Y}", f"Importe {with_comma(sale.total)}")
    writing.rule(printer)
