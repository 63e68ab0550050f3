"""What an Epson answers, after its two status words."""

from decimal import Decimal
from typing import Annotated, Any

from fiscalemu.emulator.core.fields import Es, OnlyOn
from fiscalemu.emulator.core.formats import Chars, Code, Whole
from fiscalemu.emulator.core.replies import Group, Reply
from fiscalemu.emulator.firmware.epson.fields import ISSUERS, STATUS_MEANINGS
from fiscalemu.emulator.firmware.shared.codes import YES_OR_NO
from fiscalemu.emulator.firmware.shared.implied import Scaled
from fiscalemu.emulator.firmware.shared.replies import DateAndTime

_APART = OnlyOn(lambda profile: profile.reports_taxes_apart)
_CREDITS = OnlyOn(lambda profile: bool(profile.credit_types))
_Three = Annotated[int, Whole(3)]
_Five = Annotated[int, Whole(5)]
_Eight = Annotated[int, Whole(8)]
_Amount = Annotated[Decimal, Scaled(12)]
_DayAmount = Annotated[Decimal, Scaled(14)]
_Able = Annotated[str, Code(YES_OR_NO)]
_Station = Annotated[str, Code({"R": "the roll", "S": "a sheet"}), Es("Estación seleccionada")]
_LastZ = Annotated[_Five, Es("Número del último cierre de la jornada fiscal", "last Z")]
_Number = Annotated[_Eight, Es("Número del documento recientemente emitido", "document number")]


class Numbered(Reply):
    number: _Number


class NonFiscalClosed(Reply):
    number: Annotated[_Number, OnlyOn(lambda profile: profile.numbers_non_fiscal)]


class Subtotal(Reply):
    unused: Annotated[str, Chars("'S'"), Es("Sin uso")]
    items: Annotated[_Five, Es("Cantidad de ítems de línea")]
    total: Annotated[_Amount, Es("Total de mercadería")]
    vat: Annotated[_Amount, Es("Total de impuesto IVA", "VAT")]
    paid: Annotated[_Amount, Es("Total pago")]
    percent_internal_tax: Annotated[_Amount, Es("Total de impuestos internos porcentuales"), _APART]
    fixed_internal_tax: Annotated[_Amount, Es("Total de impuestos internos fijos"), _APART]
    net: Annotated[_Amount, Es("Monto neto"), _APART]


class TicketBalance(Reply):
    """Unless it cancels."""

    balance_due: Annotated[_Amount, Es("Resto que falta pagar")]


class InvoiceBalance(Reply):
    """Unless it cancels."""

    balance_due: Annotated[Decimal, Scaled(11), Es("Resto que falta pagar")]


class Close(Reply):
    report_number: Annotated[_Five, Es("Número de cierre Z o X")]
    cancelled: Annotated[_Five, Es("Documentos fiscales cancelados", "fiscal documents cancelled")]
    dnfh: Annotated[_Five, Es("Documentos no fiscales homologados", "DNFH issued")]
    non_fiscal: Annotated[_Five, Es("Documentos no fiscales", "non-fiscal documents issued")]
    issued_bc: Annotated[_Five, Es("Comprobantes fiscales tique, B o C emitidos", "documents B/C issued")]
    issued_a: Annotated[_Five, Es("Comprobantes A emitidos", "documents A issued")]
    last_bc: Annotated[_Eight, Es("Número del último comprobante B o C", "last ticket or invoice B/C")]
    total: Annotated[_DayAmount, Es("Monto total facturado", "sales total")]
    vat: Annotated[_DayAmount, Es("Monto total de IVA cobrado", "sales VAT")]
    perceptions: Annotated[_DayAmount, Es("Importe total de las percepciones", "sales perceptions"), _APART]
    last_a: Annotated[_Eight, Es("Número del último comprobante A", "last invoice A"), _APART]


class DayStatus(Reply):
    """For N."""

    last_bc: Annotated[_Eight, Es("Número del último tique o factura B, C", "last ticket or invoice B/C")]
    first_sale: Annotated[DateAndTime, Group("first sale's"), Es("{} del primer comprobante de la jornada")]
    last_z: _LastZ
    partial_audit_datum: Annotated[_Eight, Es("Dato de auditoría parcial")]
    total_audit_datum: Annotated[_Eight, Es("Dato de auditoría total")]
    registry_code: Annotated[str, Chars(width=10), Es("Texto de auditoría que identifica el impresor")]
    audit_text: Annotated[str, Chars(), Es("Texto de auditoría")]


class Abilities(Reply):
    """For P."""

    columns_10: Annotated[_Three, Es("Ancho a 10 CPI", "columns at 10 CPI")]
    columns_12: Annotated[_Three, Es("Ancho a 12 CPI", "columns at 12 CPI")]
    columns_17: Annotated[_Three, Es("Ancho a 17 CPI", "columns at 17 CPI")]
    ticket_columns: Annotated[_Three, Es("Ancho en columnas para tique")]
    validation_lines: Annotated[_Three, Es("Cantidad de líneas de validación")]
    prints_tickets: Annotated[_Able, Es("Puede hacer tiques")]
    prints_ticket_invoices: Annotated[_Able, Es("Puede hacer tique-factura")]
    prints_invoices: Annotated[_Able, Es("Puede hacer facturas")]
    decimals: Annotated[int, Whole(2), Es("Cantidad de dígitos para los centavos")]
    station: _Station
    model: Annotated[str, Chars(), Es("Modelo de la impresora")]


class Taxpayer(Reply):
    """For C."""

    cuit: Annotated[str, Chars("11 digits"), Es("CUIT", "CUIT")]
    point_of_sale: Annotated[int, Whole(4), Es("Número de punto de venta")]
    status: Annotated[
        str,
        Code({code: STATUS_MEANINGS[code] for code in ISSUERS}),
        Es("Tipo de responsabilidad", "VAT status"),
    ]
    standard_rate: Annotated[Decimal, Scaled(4), Es("Tasa estándar de IVA", "standard VAT rate")]
    invoice_limit: Annotated[int, Whole(9), Es("Monto máximo de un tique-factura")]
    unused: Annotated[int, Whole(9), Es("Sin uso")]
    name: Annotated[str, Chars(), Es("Razón social")]


class Counters(Reply):
    """For A."""

    last_z: _LastZ
    closed_bc: Annotated[_Eight, Es("Último B o C emitido sin problemas", "last B/C completed")]
    printed_bc: Annotated[_Eight, Es("Último B o C impreso", "last B/C printed")]
    closed_a: Annotated[_Eight, Es("Último A emitido sin problemas", "last A completed")]
    printed_a: Annotated[_Eight, Es("Último A impreso", "last A printed")]
    non_fiscal: Annotated[_Five, Es("Último documento no fiscal", "last non-fiscal document")]
    dnfh: Annotated[_Five, Es("Último documento no fiscal homologado", "last DNFH")]
    last_reference: Annotated[_Eight, Es("Último número de referencia")]
    credit_a: Annotated[_Eight, Es("Última nota de crédito A", "last credit note A"), _CREDITS]
    credit_bc: Annotated[_Eight, Es("Última nota de crédito B o C", "last credit note B/C"), _CREDITS]


def _document_types(profile: Any) -> dict[str, str]:
    usual = {"N": "none", "T": "tique", "F": "factura", "I": "tique-factura", "O": "non-fiscal"}
    return usual | ({"M": "credit note", "D": "debit note"} if profile.credit_types else {})


class OpenDocument(Reply):
    """For D."""

    document_type: Annotated[str, Code(_document_types), Es("Tipo de documento")]
    letter: Annotated[str, Code({"N": "none", "A": "A", "B": "B", "C": "C"}), Es("Letra del documento")]


class FixedLine(Reply):
    line: Annotated[_Five, Es("Número de línea")]
    text: Annotated[str, Chars("text, or DEL"), Es("Texto fiscal")]


class ChosenStation(Reply):
    """For D."""

    station: _Station
    document_type: Annotated[str, Code({"O": "non-fiscal documents"}), Es("Tipo de documento")]


class SheetSize(Reply):
    """For P."""

    defined_by: Annotated[str, Code({"U": "the user"}), Es("Tamaño definido por")]
    lines: Annotated[_Three, Es("Cantidad de filas")]
    columns: Annotated[_Three, Es("Cantidad de columnas")]


class PortStatus(Reply):
    port_status: Annotated[str, Chars("four hex digits"), Es("Estado del puerto serie auxiliar")]


class Sent(PortStatus):
    bytes_sent: Annotated[_Eight, Es("Cantidad de bytes enviados")]


class Received(PortStatus):
    bytes_received: Annotated[_Eight, Es("Cantidad de bytes recibidos")]
    data: Annotated[str, Chars("pairs of hex digits"), Es("Datos recibidos")]


PARITIES = {"N": "none", "E": "even", "O": "odd"}


class PortFormat(PortStatus):
    """For S and Q."""

    speed: Annotated[int, Whole(), Es("Velocidad")]
    data_bits: Annotated[int, Whole(), Es("Bits de datos")]
    parity: Annotated[str, Code(PARITIES), Es("Paridad")]
    stop_bits: Annotated[int, Whole(), Es("Bits de stop")]
