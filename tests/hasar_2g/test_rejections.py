"""A programmer's mistakes: the reason that we give, and the identifier that the printer does."""

import pytest

from support.hasar_2g import (
    BUYER_A,
    BUYER_B,
    CLOSE,
    DAY,
    MODEL,
    SALE,
    SELLING,
    Z,
    item,
    opened,
    pay,
    variable,
)

SYNTAX, RANGE, SEMANTIC = "CMD_PARAM_SYNTAX_ERROR", "CMD_PARAM_OUT_OF_RANGE", "CMD_PARAM_SEMANTIC_ERROR"
MISSING, STATE, NOT_FOUND = "CMD_PARAM_NOT_PRESENT", "CMD_INVALID_STATE", "CMD_DATA_NOT_FOUND"
ZERO, TOO_MUCH = "ARITHMETIC_ZERO_AMOUNT", "ARITHMETIC_INVALID_NET_AMOUNT_FOR_DISCOUNT"
OPEN = (opened(),)
TAX = "ImprimirOtrosTributos|Codigo=IIBB|Descripcion=IIBB|Importe=1"
DISCOUNT = "ImprimirDescuentoItem|Descripcion=Oferta|Monto="
BACK = {"OperacionMonto": "ModoRestaMonto"}
BUYER = "CargarDatosCliente|ResponsabilidadIVA=ResponsableInscripto"
TEXT = "ImprimirTextoFiscal|Texto=Oferta"
IIBB = "CambiarInscripIIBB|IngBrutos=1"
HUGE = item("9000000000")

MISTAKES = [
    ((), item(), "no document is open", STATE),
    (OPEN, opened(), "taking items", STATE),
    (OPEN, Z, "taking items", STATE),
    (OPEN, CLOSE, "no item yet", "ARITHMETIC_ZERO_SUBTOTAL"),
    ((), opened("Ticket"), "Tique", RANGE),
    ((), opened("FacturaB"), "on a roll it is TiqueFacturaB", SEMANTIC),
    ((), opened("TiqueFacturaA"), "CargarDatosCliente first", "CMD_FIELD_NOT_LOADED"),
    ((BUYER_B,), opened("TiqueFacturaA"), "has the letter A", SEMANTIC),
    ((BUYER_B,), opened("ComprobanteDonacion"), "CargarBeneficiario first", "CMD_FIELD_NOT_LOADED"),
    (OPEN, item(TipoImpuestoInterno=None, MagnitudImpuestoInterno=None), "TipoImpuestoInterno", MISSING),
    (OPEN, item("121,00"), "point", SYNTAX),
    (OPEN, item("1e20"), "under", RANGE),
    (OPEN, item(Cantidad="0"), "Cantidad is zero", ZERO),
    (OPEN, item(AlicuotaIVA=""), "a taxed line needs it", MISSING),
    (OPEN, item(AlicuotaIVA="2100"), "under 100", RANGE),
    (OPEN, item(Descripcion="x" * 1001), "1001 characters", RANGE),
    (OPEN, item(MagnitudImpuestoInterno="12.5"), "coefficient", SEMANTIC),
    (
        OPEN,
        item(TipoImpuestoInterno="IIFijoMonto", MagnitudImpuestoInterno="200"),
        "fixed internal tax",
        "ARITHMETIC_TAX_AMOUNT_GREATER_THAN_PRICE",
    ),
    (OPEN, item("9000000000", Cantidad="2"), "the line comes to", "ARITHMETIC_TYPE_OVERFLOW"),
    ((*OPEN, HUGE), HUGE, "the total would pass", "ARITHMETIC_DOCUMENT_LIMIT_OVERFLOW"),
    (SELLING, item("200", **BACK), "-79.00", "ARITHMETIC_NEGATIVE_TOTAL"),
    (SELLING, item("1", AlicuotaIVA="27", **BACK), "at the rate 27.00", "ARITHMETIC_NEGATIVE_VAT"),
    (
        (*OPEN, *(item(AlicuotaIVA=rate) for rate in range(1, 11))),
        item(),
        "10 VAT rates",
        "ARITHMETIC_VAT_TABLE_OVERFLOW",
    ),
    ((variable("LimiteBC", "100"), *OPEN), item(), "--no-limits", "ARITHMETIC_END_CONSUMER_LIMIT_OVERFLOW"),
    (
        (variable("LimiteBC", "100"), variable("ChequeoDesborde", "N"), *SELLING),
        CLOSE,
        "limit of 100.00",
        "ARITHMETIC_END_CONSUMER_LIMIT_OVERFLOW",
    ),
    ((*OPEN, *[TEXT] * 4), TEXT, "4 fiscal texts", STATE),
    (OPEN, f"{TEXT}|Atributos=Cursiva", "Negrita", SYNTAX),
    (OPEN, f"{DISCOUNT}1", "right after the item", STATE),
    (SELLING, f"{DISCOUNT}122", "more than the 121.00", TOO_MUCH),
    (SELLING, f"{DISCOUNT}0", "Monto is zero", ZERO),
    (SELLING, "ImprimirAjuste|Descripcion=a|Monto=1", "Operacion is missing", MISSING),
    (SELLING, "ImprimirAjuste|Descripcion=a|Monto=122|Operacion=AjusteNeg", "has 121.00", TOO_MUCH),
    (
        SELLING,
        "ImprimirAnticipoBonificacionEnvases|Descripcion=a|Monto=1|AlicuotaIVA=21",
        "Operacion is missing",
        MISSING,
    ),
    ((*SELLING, TAX), item(), "after ImprimirOtrosTributos", STATE),
    (OPEN, TAX, "no item yet", "ARITHMETIC_NO_TOTAL_AMOUNT_FOR_TAX"),
    (SELLING, TAX.replace("Codigo=IIBB", "Codigo=SinImpuestos"), "no tax", SEMANTIC),
    ((*SELLING, *[TAX] * 20), TAX, "20 other taxes", "ARITHMETIC_TAX_TABLE_OVERFLOW"),
    (SELLING, "AnularItem|IndiceAuditoria=2", "no line 2", NOT_FOUND),
    (
        (*SELLING, item(), "AnularItem|IndiceAuditoria=1"),
        "AnularItem|IndiceAuditoria=1",
        "was voided",
        SEMANTIC,
    ),
    (SELLING, "AnularItem|IndiceAuditoria=uno", "whole number", SYNTAX),
    (SELLING, "ConsultarInformacionAritmetica|IndiceAuditoria=2", "no line 2", NOT_FOUND),
    (SELLING, "ImprimirConceptoRecibo|Descripcion=a", "for a receipt", STATE),
    ((opened("Generico"),), "ImprimirTextoPruebaPerifericos|Texto=a", "only for", STATE),
    (SELLING, pay("0"), "Monto is zero", ZERO),
    (SELLING, pay("5", "Anular"), "no payment of 5.00", NOT_FOUND),
    ((*SELLING, *[pay("1")] * 30), pay("1"), "30 payments", STATE),
    ((*SELLING, pay("1")), item(), "being paid", STATE),
    ((BUYER_A, opened("RemitoX"), item()), pay("1"), "no amounts", "CMD_INVALID_OPERATION"),
    ((), BUYER_A.replace("20111111112", "20-11111111-2"), "dashes", SEMANTIC),
    ((), BUYER_A.replace("20111111112", "20111111113"), "check digit", SEMANTIC),
    ((), f"{BUYER}|NumeroDocumento=1", "RazonSocial is empty", MISSING),
    ((), f"{BUYER}|RazonSocial=a", "NumeroDocumento is empty", MISSING),
    ((), f"{BUYER}|RazonSocial=a|NumeroDocumento=1|TipoDocumento=TipoDNI", "must be TipoCUIT", SEMANTIC),
    ((), "CargarDocumentoAsociado|NumeroLinea=11", "from 1 to 10", RANGE),
    ((), "ConsultarZona|NumeroLinea=5|IdentificadorZona=Zona1Cola", "lines 1 to 4", RANGE),
    (
        (),
        "CargarCodigoBarras|TipoCodigo=CodigoTipoEAN13|Numero=123",
        "Numero '123'",
        "CMD_BAD_BARCODE_LENGTH",
    ),
    ((), "CrearCodigoQR|Informacion=", "is empty", MISSING),
    ((), "CargarLogoEmisor|Operacion=FinCargaLogo", "ComienzoCargaLogo first", STATE),
    ((), "CambiarLogoUsuario|NumeroLogo=2", "was not loaded", NOT_FOUND),
    ((), variable("CortePapel", "X"), "one of F, P, N", RANGE),
    ((opened("Generico"),), variable("TipoHabilitacion", "M"), "not allowed", STATE),
    ((), "ConfigurarRed|DireccionIP=caja", "IPv4", SEMANTIC),
    ((), "OperacionCajero|NumeroCajero=1|Operacion=Salida", "not signed in", STATE),
    (SALE, IIBB, "with a Z first", STATE),
    ([f"{IIBB}{number}" for number in range(10)], IIBB, "all used", "POS_NO_MORE_CHANGES"),
    ((), "ConfigurarFechaHora|Fecha=240302|Hora=100000", "must be today", SEMANTIC),
    (DAY, "ConfigurarFechaHora|Fecha=240301|Hora=090000", "before the last document", SEMANTIC),
    ((), "ObtenerRangoZetasPorFechas|FechaInicial=2024-03-01|FechaFinal=240301", "YYMMDD", SYNTAX),
    ((), "ReportarZetasPorNumeroZeta|ZetaInicial=1|ZetaFinal=2", "no Z", "AUDIT_EMPTY_FISCAL_DAY_RANGE"),
    (DAY, "ObtenerRangoFechasPorZetas|ZetaInicial=1|ZetaFinal=2", "the last is 1", NOT_FOUND),
    ((), "PedirReimpresion", "there is none", NOT_FOUND),
    (SALE, "CopiarComprobante|CodigoComprobante=Tique|NumeroComprobante=2", "no Tique number 2", NOT_FOUND),
    (
        SALE,
        "ObtenerPrimerBloqueDocumento|NumeroInicial=2|NumeroFinal=3|CodigoComprobante=Tique",
        "no Tique from 2",
        NOT_FOUND,
    ),
    ((), "ObtenerSiguienteBloqueLog", "ObtenerPrimerBloqueLog starts it", STATE),
    ((), "ContinuarConsultaAcumulados", "no accumulator query", STATE),
]


@pytest.mark.parametrize(("before", "command", "reason", "error"), MISTAKES, ids=[row[2] for row in MISTAKES])
def test_a_mistake(host, before, command, reason, error):
    host.ok("ConsultarEstado", *before)
    assert host.refused(command, reason) == error


def test_the_last_error_names_its_field_and_is_cleared_by_the_next_command(host):
    host.ok(opened())
    assert "ErrorParametro" in host.send(item("x"))[1]["Estado"]["Fiscal"]
    error = host.ok("ConsultarUltimoError")
    assert (error["NumeroParametro"], error["NombreParametro"]) == ("3", "PrecioUnitario")
    assert host.ok("ConsultarUltimoError")["UltimoError"] == "NO_CURRENT_ERROR"


def test_a_day_left_without_its_z(host):
    host.ok(*SALE)
    host.printer.advance_clock(86400)
    assert host.refused(opened(), "close it with a Z") == "POS_DOCUMENT_BEYOND_FISCAL_DAY"
    host.ok(Z, opened())


def test_what_its_life_forbids(start):
    start(setup="training").refused(IIBB, "training mode")
    start(setup="retired").refused(opened("Generico"), "retired")
    limited = start(config={"limits": {"invoice": "100"}})
    limited.ok(BUYER_A, opened("TiqueFacturaA"))
    limited.refused(item(), "limits.invoice")


def test_a_header_that_it_lacks(start):
    with pytest.raises(ValueError, match="from 1 to 22"):
        start(config={"headers": {23: "x"}})


def test_the_most_in_a_document_and_in_a_day(connect):
    wire, line = connect(MODEL), "42|a|1|{}|7|21|M|0|0|0|T"
    wire.ok("40|83", *[line.format(1)] * 2000)
    wire.refused(line.format(1), "2000 lines")
    wire.ok("98", *["40|83", line.format("9999999999.99"), "45"] * 100, "40|83")
    wire.refused(line.format(5), "the day's total")
