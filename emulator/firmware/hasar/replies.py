"""What a Hasar answers, after its two status words."""

from datetime import date
from decimal import Decimal
from typing import Annotated

from fiscalemu.emulator.core.fields import Es, OnlyOn
from fiscalemu.emulator.core.formats import YYMMDD, Chars, Code, Pointed, Whole
from fiscalemu.emulator.core.replies import Group, Reply
from fiscalemu.emulator.firmware.hasar.fields import STATUS_MEANINGS
from fiscalemu.models.hasar import HasarProfile

_NOTES = OnlyOn(lambda profile: profile.has_notes)
_OTHER_TAXES = OnlyOn(lambda profile: profile.reports_other_taxes)
_BY_LETTER = OnlyOn(lambda profile: profile.counts_by_letter)
_Money = Annotated[Decimal, Pointed()]
_Stored = Annotated[Decimal, Pointed(lambda profile: profile.stored_decimals)]
_Count = Annotated[int, Whole()]
_Number = Annotated[int, Whole(8)]
_Word = Annotated[str, Chars("four hex digits")]
_Zero = Annotated[int, Whole(), Es("Reservado")]


class Numbered(Reply):
    number: Annotated[_Number, Es("Número del comprobante", "document number")]


class Opened(Reply):
    number: Annotated[
        _Number,
        Es("Número del comprobante", "document number"),
        OnlyOn(lambda profile: profile.opening_gives_number),
    ]


class Status(Reply):
    last_bc: Annotated[_Number, Es("Nº último tique / tique-factura B/C", "last ticket or invoice B/C")]
    auxiliary_status: Annotated[_Word, Es("Status auxiliar")]
    last_a: Annotated[_Number, Es("Nº último tique-factura A", "last invoice A")]
    document_status: Annotated[_Word, Es("Status documento"), _NOTES]
    last_credit_bc: Annotated[
        _Number, Es("Nº último tique-nota de crédito B/C", "last credit note B/C"), _NOTES
    ]
    last_credit_a: Annotated[_Number, Es("Nº último tique-nota de crédito A", "last credit note A"), _NOTES]


class Capacity(Reply):
    records: Annotated[_Count, Es("Cantidad total de registros", "Z records")]
    used: Annotated[_Count, Es("Registros utilizados", "Z records used")]


class Subtotal(Reply):
    items: Annotated[
        Decimal, Pointed(lambda profile: profile.count_decimals), Es("Cantidad de items vendidos")
    ]
    total: Annotated[_Money, Es("Monto ventas")]
    vat: Annotated[_Money, Es("Monto IVA", "VAT")]
    paid: Annotated[_Money, Es("Monto pagado")]
    vat_surcharge: Annotated[_Money, Es("IVA responsable no inscripto", "No Inscripto VAT")]
    internal_tax: Annotated[_Money, Es("Monto impuestos internos"), _OTHER_TAXES]


class Balance(Reply):
    balance: Annotated[Decimal, Pointed(), Es("Vuelto o monto faltante", "balance due")]


class Figures(Reply):
    """Of the sales, or of the credit notes."""

    last_bc: Annotated[_Count, Es("Nº último B/C", "last B/C")]
    last_a: Annotated[_Count, Es("Nº último A", "last A")]
    total: Annotated[_Money, Es("Monto")]
    vat: Annotated[_Money, Es("Monto IVA", "VAT")]
    internal_tax: Annotated[_Money, Es("Monto impuestos internos")]
    perceptions: Annotated[_Money, Es("Monto percepciones"), _OTHER_TAXES]
    vat_surcharge: Annotated[_Money, Es("Monto IVA no inscripto", "No Inscripto VAT"), _OTHER_TAXES]


class StoredFigures(Figures):
    total: Annotated[_Stored, Es("Monto")]
    vat: Annotated[_Stored, Es("Monto IVA", "VAT")]
    internal_tax: Annotated[_Stored, Es("Monto impuestos internos")]
    perceptions: Annotated[_Stored, Es("Monto percepciones"), _OTHER_TAXES]
    vat_surcharge: Annotated[_Stored, Es("Monto IVA no inscripto", "No Inscripto VAT"), _OTHER_TAXES]


_SALES, _CREDITS = Es("{} en documentos fiscales"), Es("{} en notas de crédito")


class Totals(Reply):
    sales: Annotated[Figures, Group("sales"), _SALES]
    credits: Annotated[Figures, Group("credit notes"), _CREDITS, _NOTES]
    zero: Annotated[_Zero, Es("Reservado", "reserved 2"), _NOTES]
    credit_notes_cancelled: Annotated[_Count, Es("Cantidad de notas de crédito canceladas"), _NOTES]
    issued_bc: Annotated[
        _Count, Es("Cantidad de documentos fiscales B/C", "documents B/C issued"), _BY_LETTER
    ]
    issued_a: Annotated[_Count, Es("Cantidad de documentos fiscales A", "documents A issued"), _BY_LETTER]
    credit_bc: Annotated[
        _Count, Es("Cantidad de notas de crédito B/C", "credit notes B/C issued"), _BY_LETTER
    ]
    credit_a: Annotated[_Count, Es("Cantidad de notas de crédito A", "credit notes A issued"), _BY_LETTER]


_Cancelled = Annotated[_Count, Es("Cantidad de documentos fiscales cancelados", "fiscal documents cancelled")]
_NonFiscal = Annotated[
    _Count, Es("Cantidad de documentos no fiscales emitidos", "non-fiscal documents issued")
]
_Issued = Annotated[_Count, Es("Cantidad de documentos fiscales emitidos", "fiscal documents issued")]


class Close(Reply):
    report_number: Annotated[_Count, Es("Nº de Z o de informe X")]
    cancelled: _Cancelled
    dnfh: Annotated[_Count, Es("Cantidad de documentos no fiscales homologados emitidos", "DNFH issued")]
    non_fiscal: _NonFiscal
    issued: _Issued
    reserved: _Zero
    totals: Annotated[Totals, Group()]


class WorkingMemory(Reply):
    cancelled: _Cancelled
    non_fiscal: _NonFiscal
    issued: _Issued
    totals: Annotated[Totals, Group()]


class DailyRecord(Reply):
    date: Annotated[date, YYMMDD, Es("Fecha del cierre")]
    number: Annotated[_Count, Es("Número de Z", "Z number")]
    sales: Annotated[StoredFigures, Group("sales"), _SALES]
    credits: Annotated[StoredFigures, Group("credit notes"), _CREDITS, _NOTES]


_RECORD = Es("Número de registro")
_RateText = Annotated[str, Chars("nn.nn, or **.** for every rate"), Es("Porcentaje de IVA", "VAT rate")]


class RateRecord(Reply):
    """For each VAT rate."""

    record: Annotated[str, Code({"1": "sales", "3": "credit notes"}), _RECORD]
    rate: _RateText
    vat: Annotated[_Money, Es("Monto de IVA", "VAT")]
    internal_tax: Annotated[_Money, Es("Monto impuestos internos")]
    vat_surcharge: Annotated[_Money, Es("Monto de IVA no inscripto", "No Inscripto VAT")]
    net: Annotated[_Money, Es("Venta neta")]


class PerceptionRecord(Reply):
    """Then, for each rate that has perceptions."""

    record: Annotated[str, Code({"2": "sales", "4": "credit notes"}), _RECORD]
    rate: _RateText
    perceptions: Annotated[_Money, Es("Monto de la percepción")]


class TotalRecord(Reply):
    """Then the total."""

    record: Annotated[str, Code({"5": "sales", "6": "credit notes"}), _RECORD]
    total: Annotated[_Money, Es("Monto total acumulado")]

    @classmethod
    def exists_on(cls, profile: HasarProfile) -> bool:
        return profile.reports_other_taxes


class NamedPerceptionRecord(Reply):
    """Then, in a day's breakdown, for each kind of perception."""

    record: Annotated[str, Code({"7": "sales", "8": "credit notes"}), _RECORD]
    description: Annotated[str, Chars(), Es("Descripción de la percepción")]
    amount: Annotated[_Money, Es("Monto de la percepción")]

    @classmethod
    def exists_on(cls, profile: HasarProfile) -> bool:
        return profile.vat_report_after_z


class LastRecord(Reply):
    """At the end."""

    record: Annotated[str, Code({"0": "no more records"}), _RECORD]


VatRecord = RateRecord | PerceptionRecord | TotalRecord | NamedPerceptionRecord | LastRecord

_GrossIncome = Annotated[str, Chars(), Es("Número de inscripción en Ingresos Brutos", "gross-income number")]


class InitData(Reply):
    cuit: Annotated[str, Chars("11 digits"), Es("Número de CUIT del emisor", "CUIT")]
    name: Annotated[str, Chars(), Es("Razón social del emisor")]
    registry_code: Annotated[str, Chars("3 letters and 7 digits"), Es("Número de registro")]
    fiscalised_on: Annotated[date, YYMMDD, Es("Fecha de inicialización")]
    point_of_sale: Annotated[int, Whole(4), Es("Número de punto de venta")]
    gross_income: Annotated[_GrossIncome, OnlyOn(lambda profile: not profile.start_before_gross_income)]
    start_of_activities: Annotated[date, YYMMDD, Es("Fecha de inicio de actividades")]
    late_gross_income: Annotated[_GrossIncome, OnlyOn(lambda profile: profile.start_before_gross_income)]
    status: Annotated[
        str,
        Code(lambda profile: {code: STATUS_MEANINGS[code] for code in profile.issuer_statuses}),
        Es("Responsabilidad frente al IVA", "VAT status"),
    ]


class Version(Reply):
    version: Annotated[str, Chars(), Es("Versión de firmware del controlador fiscal", "model and firmware")]


class StoredText(Reply):
    text: Annotated[str, Chars(), Es("Texto almacenado")]


_Switch = Annotated[str, Code({"P": "yes", "N": "no"})]
_GENERAL = OnlyOn(lambda profile: 0x96 in profile.commands)
_EARLY_CHECKS = OnlyOn(lambda profile: "@" in profile.parameters)
_COLOUR = OnlyOn(lambda profile: "C" in profile.parameters)
_Fixed = Annotated[str, Chars("a fixed letter")]


class Configuration(Reply, kw_only=True):
    final_consumer_limit: Annotated[_Money, Es("Límite obligación datos consumidor final")]
    invoice_limit: Annotated[_Money, Es("Límite tique factura")]
    surcharge_percent: Annotated[
        _Money, Es("Porcentaje IVA responsable no inscripto", "No Inscripto percent")
    ]
    copies: Annotated[_Count, Es("Copias de documento")]
    prints_zero_change: Annotated[_Switch, Es("Impresión CAMBIO $0.00")]
    prints_legends: Annotated[_Switch, Es("Impresión leyendas")]
    cut: Annotated[str, Code({"F": "full", "P": "partial", "N": "none"}), Es("Tipo de corte del papel")]
    reserved_1: Annotated[_Fixed, Es("Reservado"), _GENERAL] = "P"
    reprints_after_power_cut: Annotated[_Switch, Es("Reimpresión de comprobantes cancelados"), _GENERAL]
    balance_text: Annotated[str, Chars(), Es("Texto de medio de pago para saldos"), _GENERAL]
    beeps: Annotated[_Switch, Es("Señal sonora por falta de papel"), _EARLY_CHECKS]
    reserved_2: Annotated[_Fixed, Es("Reservado"), _EARLY_CHECKS] = "M"
    reserved_3: Annotated[_Fixed, Es("Reservado"), _EARLY_CHECKS] = "M"
    reserved_4: Annotated[_Fixed, Es("Reservado"), _EARLY_CHECKS] = "T"
    reserved_5: Annotated[_Fixed, Es("Reservado"), _EARLY_CHECKS] = "M"
    checks_limits_at_once: Annotated[_Switch, Es("Chequeo de desborde"), _EARLY_CHECKS]
    reserved_6: Annotated[str | None, Chars("a fixed letter, only in 0x96"), Es("Reservado"), _COLOUR] = None
    names_copies: Annotated[_Switch, Es("Identificación de copias en DNFH", "names DNFH copies"), _COLOUR]
    second_colour: Annotated[_Switch, Es("Uso de color alternativo"), _COLOUR]
