"""What it answers, after `Secuencia` and `Estado`, or on the line after the two status words."""

from datetime import date, time
from decimal import Decimal
from typing import Annotated

from fiscalemu.emulator.core.formats import HHMMSS, YYMMDD, Chars, Pointed, Stamp, Whole
from fiscalemu.emulator.core.replies import Reply
from fiscalemu.emulator.firmware.hasar_2g import values
from fiscalemu.emulator.firmware.hasar_2g.fields import Bits, Named, named
from fiscalemu.emulator.firmware.hasar_2g.status import AUXILIARY_BITS

_Money = Annotated[Decimal, Pointed()]
_Exact = Annotated[Decimal, Pointed(8)]
_Count = Annotated[int, Whole()]
_Eight = Annotated[int, Whole(8)]
_Text = Annotated[str, Chars()]
_Date = Annotated[date, YYMMDD]
_Time = Annotated[time, HHMMSS]
_Code = Annotated[str, Named(values.DOCUMENTS)]
_YesOrNo = Annotated[str, Named(values.YES_OR_NO)]


class Status(Reply):
    auxiliary: Annotated[int, Bits(AUXILIARY_BITS), named("EstadoAuxiliar")]
    state: Annotated[str, Named(values.STATES), named("EstadoInterno")]
    open_document: Annotated[_Code, named("ComprobanteEnCurso")]
    asked: Annotated[_Code, named("CodigoComprobante")]
    last_number: Annotated[_Count, named("NumeroUltimoComprobante")]
    issued: Annotated[_Count, named("CantidadEmitidos")]
    cancelled: Annotated[_Count, named("CantidadCancelados")]


class Opened(Reply):
    number: Annotated[_Eight, named("NumeroComprobante")]
    index: Annotated[_Count, named("IndiceAuditoria")]


class Closed(Reply):
    number: Annotated[_Eight, named("NumeroComprobante")]
    pages: Annotated[_Count, named("CantidadDePaginas")]
    index: Annotated[_Count, named("IndiceAuditoria")]


class Indexed(Reply):
    index: Annotated[_Count, named("IndiceAuditoria")]


class Adjusted(Reply):
    index: Annotated[_Count, named("IndiceAuditoria")]
    rates: Annotated[_Count, named("CantidadIVAs")]


class Subtotal(Reply):
    items: Annotated[Decimal, Pointed(4), named("CantidadItems")]
    total: Annotated[_Money, named("Subtotal")]
    vat: Annotated[_Money, named("MontoIVA")]
    paid: Annotated[_Money, named("MontoPagado")]
    other_taxes: Annotated[_Money, named("MontoOtrosTributos")]
    internal_tax: Annotated[_Money, named("MontoImpInternos")]
    net: Annotated[_Money, named("MontoBase")]
    rounding: Annotated[_Money, named("AjusteRedondeo")]


class Balance(Reply):
    balance: Annotated[_Money, named("Saldo")]


class XReport(Reply):
    """For an X."""

    report: Annotated[str, Named(values.REPORTS), named("Reporte")]
    number: Annotated[_Count, named("Numero")]
    start_date: Annotated[_Date, named("FechaInicio")]
    start_time: Annotated[_Time, named("HoraInicio")]
    end_date: Annotated[_Date, named("FechaCierre")]
    end_time: Annotated[_Time, named("HoraCierre")]
    total: Annotated[_Money, named("DF_Total")]
    vat: Annotated[_Money, named("DF_TotalIVA")]
    taxes: Annotated[_Money, named("DF_TotalTributos")]
    issued: Annotated[_Count, named("DF_CantidadEmitidos")]
    credit_total: Annotated[_Money, named("NC_Total")]
    credit_vat: Annotated[_Money, named("NC_TotalIVA")]
    credit_taxes: Annotated[_Money, named("NC_TotalTributos")]
    credit_issued: Annotated[_Count, named("NC_CantidadEmitidos")]
    dnfh_issued: Annotated[_Count, named("DNFH_CantidadEmitidos")]


class ZReport(Reply):
    """For a Z."""

    report: Annotated[str, Named(values.REPORTS), named("Reporte")]
    number: Annotated[_Count, named("Numero")]
    day: Annotated[_Date, named("Fecha")]
    total: Annotated[_Money, named("DF_Total")]
    taxed: Annotated[_Money, named("DF_TotalGravado")]
    untaxed: Annotated[_Money, named("DF_TotalNoGravado")]
    exempt: Annotated[_Money, named("DF_TotalExento")]
    vat: Annotated[_Money, named("DF_TotalIVA")]
    taxes: Annotated[_Money, named("DF_TotalTributos")]
    issued: Annotated[_Count, named("DF_CantidadEmitidos")]
    cancelled: Annotated[_Count, named("DF_CantidadCancelados")]
    credit_total: Annotated[_Money, named("NC_Total")]
    credit_taxed: Annotated[_Money, named("NC_TotalGravado")]
    credit_untaxed: Annotated[_Money, named("NC_TotalNoGravado")]
    credit_exempt: Annotated[_Money, named("NC_TotalExento")]
    credit_vat: Annotated[_Money, named("NC_TotalIVA")]
    credit_taxes: Annotated[_Money, named("NC_TotalTributos")]
    credit_issued: Annotated[_Count, named("NC_CantidadEmitidos")]
    credit_cancelled: Annotated[_Count, named("NC_CantidadCancelados")]
    dnfh_total: Annotated[_Money, named("DNFH_Total")]
    dnfh_issued: Annotated[_Count, named("DNFH_CantidadEmitidos")]


class Capacity(Reply):
    remaining: Annotated[_Count, named("CantidadDeZetasRemanentes")]
    last_z: Annotated[_Count, named("UltimaZeta")]
    last_downloaded: Annotated[_Count, named("UltimaZetaBajada")]
    last_erasable: Annotated[_Count, named("UltimaZetaBorrable")]
    download_date: Annotated[_Date, named("FechaUltimaBajada")]
    downloaded_z_date: Annotated[_Date, named("FechaUltimaZetaBajada")]
    digests: Annotated[_Count, named("DigestosGrabados")]
    digests_free: Annotated[_Count, named("DigestosDisponibles")]
    day: Annotated[_Date, named("FechaJornadaActual")]
    full_at: Annotated[_Count, named("UmbralMemoriaFiscalLlena")]
    almost_full_at: Annotated[_Count, named("UmbralMemoriaFiscalCasiLlena")]
    first_in_journal: Annotated[_Count, named("PrimeraZetaEnMemoriaAuditoria")]
    last_in_journal: Annotated[_Count, named("UltimaZetaEnMemoriaAuditoria")]
    journal_size: Annotated[_Count, named("AlmacenamientoTotalMemoriaAuditoria")]
    journal_free: Annotated[_Count, named("AlmacenamientoLibreMemoriaAuditoria")]
    journal_full_at: Annotated[_Count, named("UmbralMemoriaAuditoriaLlena")]
    journal_almost_full_at: Annotated[_Count, named("UmbralMemoriaAuditoriaCasiLlena")]
    has_secondary: Annotated[_YesOrNo, named("AlmacenamientoSecundario")]
    retirements: Annotated[_Count, named("BajasAnteriores")]
    memory_used: Annotated[_Count, named("BytesMemoriaDinamicaUsada")]
    memory_free: Annotated[_Count, named("BytesMemoriaDinamicaLibre")]
    storage: Annotated[_Count, named("BytesAlmacenamientoPrincipal")]
    storage_free: Annotated[_Count, named("BytesAlmacenamientoPrincipalLibre")]
    secondary: Annotated[_Count, named("BytesAlmacenamientoSecundario")]
    secondary_free: Annotated[_Count, named("BytesAlmacenamientoSecundarioLibre")]


class InitData(Reply):
    cuit: Annotated[_Text, named("CUIT")]
    name: Annotated[_Text, named("RazonSocial")]
    registry: Annotated[_Text, named("Registro")]
    point_of_sale: Annotated[_Count, named("NumeroPos")]
    start: Annotated[_Date, named("FechaInicioActividades")]
    gross_income: Annotated[_Text, named("IngBrutos")]
    status: Annotated[str, Named(values.BUYER_STATUSES), named("ResponsabilidadIVA")]
    full_start: Annotated[date, Stamp("%Y%m%d", "YYYYMMDD"), named("FechaInicioActividadesCompleta")]


class AssociatedDocument(Reply):
    code: Annotated[_Code, named("CodigoComprobante")]
    point_of_sale: Annotated[_Count, named("NumeroPos")]
    number: Annotated[_Count, named("NumeroComprobante")]
    day: Annotated[_Date, named("FechaComprobante")]


class ZoneLine(Reply):
    attributes: Annotated[int, Bits(values.ATTRIBUTES, 2), named("Atributos")]
    text: Annotated[_Text, named("Descripcion")]
    lines: Annotated[_Count, named("MaximaCantidadLineas")]


class Clock(Reply):
    day: Annotated[_Date, named("Fecha")]
    hour: Annotated[_Time, named("Hora")]


class Version(Reply):
    version: Annotated[_Text, named("Version")]
    brand: Annotated[_Text, named("Marca")]
    product: Annotated[_Text, named("NombreProducto")]
    engine: Annotated[_Text, named("VersionMotor")]
    built: Annotated[_Text, named("FechaFirmware")]
    protocol: Annotated[_Count, named("VersionProtocolo")]


class ErrorReport(Reply):
    identifier: Annotated[_Text, named("UltimoError")]
    position: Annotated[_Count, named("NumeroParametro")]
    description: Annotated[_Text, named("Descripcion")]
    context: Annotated[_Text, named("Contexto")]
    parameter: Annotated[_Text, named("NombreParametro")]


class Reprinted(Reply):
    copy: Annotated[_Count, named("NumeroDeCopia")]


class Copied(Reply):
    z: Annotated[_Count, named("Zeta")]
    index: Annotated[_Count, named("Indice")]


class NetworkSettings(Reply):
    address: Annotated[_Text, named("DireccionIP")]
    mask: Annotated[_Text, named("Mascara")]
    gateway: Annotated[_Text, named("Gateway")]
    dhcp: Annotated[_YesOrNo, named("DHCP")]


class MailSettings(Reply):
    address: Annotated[_Text, named("DireccionIP")]
    port: Annotated[_Count, named("Puerto")]
    sender: Annotated[_Text, named("DireccionRemitente")]
    user: Annotated[_Text, named("Usuario")]
    password: Annotated[_Text, named("Clave")]


class Block(Reply):
    record: Annotated[str, Named(values.BLOCKS), named("Registro")]
    data: Annotated[_Text, named("Informacion")]


class ErasableZ(Reply):
    z: Annotated[_Count, named("NumeroZeta")]


class Setting(Reply):
    value: Annotated[_Text, named("Valor")]


class ZRange(Reply):
    first: Annotated[_Count, named("ZetaInicial")]
    last: Annotated[_Count, named("ZetaFinal")]


class DateRange(Reply):
    first: Annotated[_Date, named("FechaInicial")]
    last: Annotated[_Date, named("FechaFinal")]


class Blocking(Reply):
    code: Annotated[_Text, named("CodigoBloqueo")]
    description: Annotated[_Text, named("Descripcion")]
    context: Annotated[_Text, named("Contexto")]
    earlier: Annotated[_Count, named("BloqueosAnteriores")]
    most: Annotated[_Count, named("MaximaCantidadBloqueos")]


class Cashier(Reply):
    number: Annotated[_Count, named("NumeroCajero")]
    name: Annotated[_Text, named("NombreCajero")]


class Arithmetic(Reply):
    quantity: Annotated[_Exact, named("Cantidad")]
    net_price: Annotated[_Exact, named("PrecioUnitarioBase")]
    gross_price: Annotated[_Exact, named("PrecioUnitarioTotal")]
    condition: Annotated[str, Named(values.VAT_CONDITIONS), named("CondicionIVA")]
    rate: Annotated[_Money, named("TasaIVA")]
    vat: Annotated[_Exact, named("MontoIVA")]
    internal_tax: Annotated[_Exact, named("MontoImpuestosInternos")]
    tax_is_fixed: Annotated[_YesOrNo, named("ImpuestosInternosFijos")]
    net: Annotated[_Exact, named("MontoBase")]
    total: Annotated[_Exact, named("MontoTotal")]
    printed_vat: Annotated[_Money, named("MontoIVAImpreso")]
    printed_internal_tax: Annotated[_Money, named("MontoImpuestosInternosImpreso")]
    printed_net: Annotated[_Money, named("MontoBaseImpreso")]
    printed_total: Annotated[_Money, named("MontoTotalImpreso")]


class Connection(Reply):
    way: Annotated[_Text, named("IdentificadorConexion")]
    day: Annotated[_Date, named("Fecha")]
    hour: Annotated[_Time, named("Hora")]


class TableSizes(Reply):
    rates: Annotated[_Count, named("CantidadAlicuotasIVA")]
    taxes: Annotated[_Count, named("CantidadOtrosTributos")]


class Wear(Reply):
    units: Annotated[_Text, named("Unidades")]
    present: Annotated[_Count, named("Actual")]
    accumulated: Annotated[_Count, named("Acumulado")]
    reference: Annotated[_Count, named("Referencia")]


class Certificate(Reply):
    name: Annotated[_Text, named("Nombre")]
    from_day: Annotated[_Date, named("FechaDesde")]
    from_hour: Annotated[_Time, named("HoraDesde")]
    until_day: Annotated[_Date, named("FechaHasta")]
    until_hour: Annotated[_Time, named("HoraHasta")]
    is_valid: Annotated[_YesOrNo, named("CRTValido")]
    has_chain: Annotated[_YesOrNo, named("CadenaAFIPValida")]


class ElectronicInvoice(Reply):
    code: Annotated[_Text, named("CodigoAutorizacion")] = ""
    kind: Annotated[_Text, named("TipoAutorizacion")] = ""
    point_of_sale: Annotated[_Text, named("PuntoVentaAutorizacion")] = ""
    valid_from: Annotated[_Text, named("VigenciaDesde")] = ""
    valid_until: Annotated[_Text, named("VigenciaHasta")] = ""
    number: Annotated[_Text, named("NumeroComprobanteAutorizado")] = ""
    remark_1: Annotated[_Text, named("Observaciones1")] = ""
    remark_2: Annotated[_Text, named("Observaciones2")] = ""
    remark_3: Annotated[_Text, named("Observaciones3")] = ""
    error_1: Annotated[_Text, named("Errores1")] = ""
    error_2: Annotated[_Text, named("Errores2")] = ""
    error_3: Annotated[_Text, named("Errores3")] = ""
    url: Annotated[_Text, named("URLComprobante")] = ""


class ElectronicInvoicing(Reply):
    mode: Annotated[_Text, named("Modo")]
    reaches_local_server: Annotated[_YesOrNo, named("ComunicacionServidorLocal")]
    reaches_afip: Annotated[_YesOrNo, named("ComunicacionServidorAFIP")]
    afip_is_up: Annotated[_YesOrNo, named("ServidorAFIPOperando")]
    description: Annotated[_Text, named("DescripcionEstado")]
