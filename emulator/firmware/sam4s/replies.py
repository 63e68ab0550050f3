"""What a SAM4S answers, after its two status words."""

from datetime import date
from decimal import Decimal
from typing import Annotated

from fiscalemu.emulator.core.fields import Es
from fiscalemu.emulator.core.formats import YYMMDD, Chars, Code, Whole
from fiscalemu.emulator.core.replies import Group, Reply
from fiscalemu.emulator.firmware.sam4s.tables import ISSUERS, USB_MODES
from fiscalemu.emulator.firmware.shared.codes import YES_OR_NO
from fiscalemu.emulator.firmware.shared.implied import Scaled
from fiscalemu.emulator.firmware.shared.replies import DateAndTime

_Plain = Annotated[int, Whole()]
_Five = Annotated[int, Whole(5)]
_Eight = Annotated[int, Whole(8)]
_Amount = Annotated[Decimal, Scaled(12)]
_DayAmount = Annotated[Decimal, Scaled(14)]
_Text = Annotated[str, Chars()]
_Able = Annotated[str, Code(YES_OR_NO)]
_RESERVED = Es("Reservado")
_DocumentCode = Annotated[int, Whole(3), Es("Código de tipo de documento")]
_LastZ = Annotated[_Five, Es("Número del último cierre Z", "last Z")]
_LastTicket = Annotated[_Eight, Es("Número del último tique")]


class Failure(Reply):
    error: Annotated[str, Chars("a code and its text"), Es("Descripción del error")]


class Closed(Reply):
    document_number: Annotated[_Eight, Es("Número de documento")]
    document_code: _DocumentCode


class Subtotal(Reply):
    unused: Annotated[str, Chars("'S'"), Es("Sin uso")]
    items: Annotated[_Five, Es("Cantidad de ítems")]
    total: Annotated[_Amount, Es("Total al momento")]
    vat: Annotated[_Amount, Es("Monto de IVA", "VAT")]
    paid: Annotated[_Amount, Es("Monto pagado")]
    percent_internal_tax: Annotated[_Amount, Es("Impuesto interno porcentual")]
    fixed_internal_tax: Annotated[_Amount, Es("Impuesto interno fijo")]
    net: Annotated[_Amount, Es("Monto total neto")]


class TicketBalance(Reply):
    """Unless it cancels."""

    balance_due: Annotated[_Amount, Es("Monto que falta pagar")]
    reserved_1: Annotated[_Plain, _RESERVED] = 0
    reserved_2: Annotated[_Plain, _RESERVED] = 0


class InvoiceBalance(TicketBalance):
    """Unless it cancels."""

    balance_due: Annotated[Decimal, Scaled(11), Es("Monto que falta pagar")]


class Sums(Reply):
    total: Annotated[_DayAmount, Es("Monto total")]
    vat: Annotated[_DayAmount, Es("Monto total de IVA", "VAT")]
    other_taxes: Annotated[_DayAmount, Es("Monto total de otros tributos")]


class Close(Reply, kw_only=True):
    report_number: Annotated[_Five, Es("Número de informe emitido")]
    cancelled: Annotated[
        _Five, Es("Cantidad de documentos fiscales cancelados", "fiscal documents cancelled")
    ]
    dnfh: Annotated[_Five, Es("Cantidad de documentos no fiscales homologados", "DNFH issued")]
    generic_documents_issued: Annotated[_Five, Es("Cantidad de documentos genéricos emitidos")]
    tickets_issued: Annotated[_Five, Es("Cantidad de tiques emitidos")]
    issued_a: Annotated[_Five, Es("Cantidad de tiques factura A emitidos", "invoices A issued")]
    last_ticket: _LastTicket
    sales: Annotated[Sums, Group("sales"), Es("{} en ventas")]
    last_a: Annotated[_Eight, Es("Número del último tique factura A", "last invoice A")]
    credit_a: Annotated[_Eight, Es("Número del último tique nota de crédito A", "last credit note A")]
    credit_b: Annotated[_Eight, Es("Número del último tique nota de crédito B", "last credit note B")]
    reserved: Annotated[_Eight, _RESERVED] = 0
    credits: Annotated[Sums, Group("credit notes"), Es("{} en notas de crédito")]


class DailyRecord(Reply):
    closed: Annotated[DateAndTime, Group("close"), Es("{} emisión")]
    opened: Annotated[DateAndTime, Group("opening"), Es("{} apertura jornada fiscal")]
    fiscal_documents_issued: Annotated[_Five, Es("Cantidad de documentos fiscales emitidos")]


class DayStatus(Reply, kw_only=True):
    """For N."""

    last_ticket: _LastTicket
    opened: Annotated[DateAndTime, Group("day's opening"), Es("{} inicio de jornada fiscal")]
    last_z: _LastZ
    reserved_1: Annotated[_Eight, _RESERVED] = 0
    reserved_2: Annotated[_Eight, _RESERVED] = 0
    registry_code: Annotated[_Text, Es("Número de registro")]
    firmware: Annotated[_Text, Es("Versión del software")]


class Features(Reply, kw_only=True):
    """For P."""

    reserved_1: Annotated[_Plain, _RESERVED] = 0
    reserved_2: Annotated[_Plain, _RESERVED] = 0
    reserved_3: Annotated[_Plain, _RESERVED] = 0
    columns: Annotated[_Plain, Es("Cantidad de columnas en los tiques")]
    reserved_4: Annotated[_Plain, _RESERVED] = 0
    prints_tickets: Annotated[_Able, Es("Puede emitir tiques fiscales")] = "S"
    prints_ticket_invoices: Annotated[_Able, Es("Puede emitir tique factura")] = "S"
    prints_invoices: Annotated[_Able, Es("Puede emitir facturas")] = "N"
    decimals: Annotated[_Plain, Es("Cantidad de dígitos decimales")] = 2
    station: Annotated[str, Code({"R": "the roll", "S": "sheets"}), Es("Estación de impresión")] = "R"
    model: Annotated[_Text, Es("Modelo y versión")]


_Name = Annotated[_Text, Es("Razón social")]
_Cuit = Annotated[str, Chars("11 digits"), Es("Número de CUIT", "CUIT")]
_PointOfSale = Annotated[_Five, Es("Número de punto de venta")]
_Status = Annotated[
    str,
    Code({letter: status.spelt for letter, status in ISSUERS.items()}),
    Es("Responsabilidad frente al IVA", "VAT status"),
]
_StandardRate = Annotated[Decimal, Scaled(4), Es("Tasa de IVA estándar", "standard VAT rate")]
_InvoiceLimit = Annotated[int, Whole(10), Es("Monto máximo permitido en tique factura")]
_TicketLimit = Annotated[int, Whole(10), Es("Monto máximo permitido en tique")]
_Class = Annotated[str, Code({"1": "A", "2": "A with a legend", "3": "M"}), Es("Tipo de habilitación")]
_GrossIncome = Annotated[_Text, Es("Línea de Ingresos Brutos", "gross-income number")]
_Start = Annotated[date, YYMMDD, Es("Inicio de actividades", "start of activities")]


class Taxpayer(Reply):
    """For C."""

    cuit: _Cuit
    point_of_sale: _PointOfSale
    tax_status: _Status
    standard_vat: _StandardRate
    invoice_limit: _InvoiceLimit
    ticket_limit: _TicketLimit
    name: _Name
    invoice_class: _Class
    gross_income: _GrossIncome
    activity_start: _Start


class FiscalData(Reply):
    name: _Name
    cuit: _Cuit
    point_of_sale: _PointOfSale
    tax_status: _Status
    standard_vat: _StandardRate
    invoice_limit: _InvoiceLimit
    fiscalised_on: Annotated[date, YYMMDD, Es("Fecha del alta fiscal")]
    ticket_limit: _TicketLimit
    invoice_class: _Class
    gross_income: _GrossIncome
    activity_start: _Start


class Counters(Reply, kw_only=True):
    """For A."""

    last_z: _LastZ
    last_bc: Annotated[_Eight, Es("Número del último tique factura B o C", "last invoice B/C")]
    again_bc: Annotated[_Eight, Es("Número del último tique factura B o C", "last invoice B/C, again")]
    last_a: Annotated[_Eight, Es("Número del último tique factura A o M", "last invoice A/M")]
    again_a: Annotated[_Eight, Es("Número del último tique factura A o M", "last invoice A/M, again")]
    last_generic_document: Annotated[_Eight, Es("Número del último documento genérico")]
    reserved_1: Annotated[_Five, _RESERVED] = 0
    reserved_2: Annotated[_Five, _RESERVED] = 0
    credit_a: Annotated[_Eight, Es("Número de la última nota de crédito A o M", "last credit note A/M")]
    credit_bc: Annotated[_Eight, Es("Número de la última nota de crédito B o C", "last credit note B/C")]
    reserved_3: Annotated[_Eight, _RESERVED] = 0


_DOCUMENT_TYPES = {
    "N": "none",
    "K": "tique",
    "T": "tique-factura",
    "M": "credit note",
    "D": "debit note",
    "O": "generic or internal",
    "H": "DNFH",
}


class OpenDocument(Reply):
    """For D."""

    document_type: Annotated[str, Code(_DOCUMENT_TYPES), Es("Tipo de documento actual")]
    letter: Annotated[str, Code({"N": "none"} | {each: each for each in "ABCM"}), Es("Letra del comprobante")]
    document_code: _DocumentCode
    document_number: Annotated[_Eight, Es("Número del documento actual")]


class Changes(Reply):
    changes_made: Annotated[_Five, Es("Cantidad de cambios realizados")]
    status: Annotated[_Five, Es("Cambios de responsabilidad restantes", "changes of VAT status left")]
    invoice_class: Annotated[_Five, Es("Cambios de habilitación restantes", "changes of invoice class left")]
    gross_income: Annotated[_Five, Es("Cambios de ingresos brutos restantes", "changes of gross income left")]


class Header(Reply):
    line: Annotated[_Five, Es("Número")]
    text: Annotated[_Text, Es("Texto")]


class Network(Reply):
    address: Annotated[_Text, Es("Dirección de IP", "IP address")]
    mask: Annotated[_Text, Es("Máscara de red")]
    gateway: Annotated[_Text, Es("Puerta de enlace")]
    mac: Annotated[_Text, Es("Dirección MAC", "MAC address")]


class UsbMode(Reply):
    mode: Annotated[str, Code(USB_MODES), Es("Modo actual")]


class Option(Reply):
    value: Annotated[_Text, Es("Valor configurado")]


class PendingZ(Reply):
    number: Annotated[_Five, Es("Número")]
    when: Annotated[DateAndTime, Group()]


class Pending(Reply):
    first: Annotated[PendingZ, Group("first pending Z's"), Es("{} primer Z pendiente")]
    last: Annotated[PendingZ, Group("last pending Z's"), Es("{} último Z pendiente")]
    generations_waiting: Annotated[_Five, Es("Cantidad de generaciones aún no descargadas")]
    first_generation_waiting: Annotated[_Five, Es("Primer número de generación aún no descargado")]


class Generated(Reply):
    generation: Annotated[_Five, Es("Número de generación")]


class FileName(Reply):
    file_name: Annotated[_Text, Es("Nombre del archivo")]


class Block(Reply):
    data: Annotated[_Text, Es("Datos")]
    more_follows: Annotated[_Able, Es("¿Hay más datos?")]
