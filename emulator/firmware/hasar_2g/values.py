"""The lists of values. XML and JSON carry a value's name, and the serial line its code."""


class Values:
    def __init__(self, codes: dict[str, str], numbers: dict[str, int]) -> None:
        self.codes, self.numbers = codes, numbers  # by name
        self.names = {code: name for name, code in codes.items()}
        self._spellings = (
            {name.casefold(): name for name in codes}
            | {str(n): name for name, n in numbers.items()}
            | self.names
        )

    def name_for(self, text: str) -> str | None:
        """From its name in any letter case, its code, or the number that Hasar's library has for it."""
        return self._spellings.get(text) or self._spellings.get(text.strip().casefold().lstrip("0") or "0")


def _pairs(table: str) -> dict[str, str]:
    return dict(pair.split("=") for pair in table.split())


def numbers(table: str) -> Values:
    codes = _pairs(table)
    return Values(codes, {name: int(code) for name, code in codes.items()})


def letters(table: str) -> Values:
    """`_` stands for a space."""
    codes = {name: code.replace("_", " ") for name, code in _pairs(table).items()}
    return Values(codes, {name: ord(code) for name, code in codes.items()})


DOCUMENTS = numbers(
    "NoDocumento=0 FacturaA=1 NotaDeDebitoA=2 NotaDeCreditoA=3 ReciboA=4 FacturaB=6 NotaDeDebitoB=7 "
    "NotaDeCreditoB=8 ReciboB=9 FacturaC=11 NotaDeDebitoC=12 NotaDeCreditoC=13 ReciboC=15 FacturaM=51 "
    "NotaDeDebitoM=52 NotaDeCreditoM=53 ReciboM=54 InformeDiarioDeCierre=80 TiqueFacturaA=81 "
    "TiqueFacturaB=82 Tique=83 RemitoR=91 TiqueNotaCredito=110 TiqueFacturaC=111 TiqueNotaCreditoA=112 "
    "TiqueNotaCreditoB=113 TiqueNotaCreditoC=114 TiqueNotaDebitoA=115 TiqueNotaDebitoB=116 "
    "TiqueNotaDebitoC=117 TiqueFacturaM=118 TiqueNotaCreditoM=119 TiqueNotaDebitoM=120 RemitoX=901 "
    "ReciboX=902 PresupuestoX=903 InformeDeAuditoria=904 ComprobanteDonacion=907 Generico=910 "
    "MensajeCF=923 EstadisticaDeVentaHorariaYPorRubro=937 DetalleDeVentas=940 CambioIVA=950 "
    "CambioFechaHora=951 CambioCategorizacionIVA=952 CambioInscripcionIngBrutos=953 PruebaPerifericos=954"
)
DISPLAY = letters("DisplayNo=0 DisplaySi=1 DisplayRep=2")
VAT_CONDITIONS = numbers("SinCondicionIVA=0 NoGravado=1 Exento=2 Gravado=7")
SIGNS = letters("ModoSumaMonto=M ModoRestaMonto=m")
INTERNAL_TAXES = letters("IIFijoMonto=$ IIVariablePorcentual=% IIFijoKIVA=+ IIVariableKIVA=0")
PRICE_BASES = letters("ModoPrecioBase=B ModoPrecioTotal=T")
UNITS = numbers(
    "SinDescripcion=0 Kilo=1 Metro=2 MetroCuadrado=3 MetroCubico=4 Litro=5 KWH=6 Unidad=7 Par=8 Docena=9 "
    "Quilate=10 Millar=11 MegaUInterActAntib=12 UnidadInternaActInmung=13 Gramo=14 Milimetro=15 "
    "MilimetroCubico=16 Kilometro=17 Hectolitro=18 MegaUnidadIntActInmung=19 Centimetro=20 "
    "KilogramoActivo=21 GramoActivo=22 GramoBase=23 UIACTHOR=24 JuegoPaqueteMazoNaipes=25 MUIACTHOR=26 "
    "CentimetroCubico=27 UIACTANT=28 Tonelada=29 DecametroCubico=30 HectometroCubico=31 "
    "KilometroCubico=32 Microgramo=33 Nanogramo=34 Picogramo=35 MUIACTANT=36 UIACTIG=37 Miligramo=41 "
    "Mililitro=47 Curie=48 Milicurie=49 Microcurie=50 UInterActHormonal=51 MegaUInterActHor=52 "
    "KilogramoBase=53 Gruesa=54 MUIACTIG=55 KilogramoBruto=61 Pack=62 Horma=63 Donacion=90 Ajustes=91 "
    "Devolucion=95 Anulacion=96 SenasAnticipos=97 OtrasUnidades=98 Bonificacion=99"
)
RATE_OPERATIONS = letters(
    "CobroAnticipo=A BonificacionIVA=B DescuentoAnticipo=D DevolucionEnvases=E RecargoIVA=R"
)
ADJUSTMENTS = letters("BonificacionGeneral=B AjusteNeg=D AjustePos=R")
TAXES = numbers(
    "SinImpuestos=0 ImpuestosNacionales=1 ImpuestosProvinciales=2 ImpuestosMunicipales=3 "
    "ImpuestosInternos=4 IIBB=5 PercepcionIVA=6 PercepcionIIBB=7 PercepcionImpuestosMunicipales=8 "
    "OtrasPercepciones=9 ImpuestoInternoItem=10 OtrosTributos=99"
)
SUBTOTAL_PRINTING = letters("NoImprimeSubtotal=N ImprimeSubtotal=P")
PAYMENT_OPERATIONS = letters("Anular=R Pagar=T")
MEANS = numbers(
    "Cambio=0 CartaDeCreditoDocumentario=1 CartaDeCreditoSimple=2 Cheque=3 ChequeCancelatorios=4 "
    "CreditoDocumentario=5 CuentaCorriente=6 Deposito=7 Efectivo=8 EndosoDeCheque=9 FacturaDeCredito=10 "
    "GarantiaBancaria=11 Giro=12 LetraDeCambio=13 MedioDePagoDeComercioExterior=14 "
    "OrdenDePagoDocumentaria=15 OrdenDePagoSimple=16 PagoContraReembolso=17 RemesaDocumentaria=18 "
    "RemesaSimple=19 TarjetaDeCredito=20 TarjetaDeDebito=21 Ticket=22 TransferenciaBancaria=23 "
    "TransferenciaNoBancaria=24 OtrosMediosPago=99"
)
REPORTS = letters("ReporteX=X ReporteZ=Z")
AUDITS = letters("ReporteAuditoriaDiscriminado=D ReporteAuditoriaGlobal=T")
LOGO_STEPS = letters("CargaLogoEnCurso=C FinCargaLogo=F ComienzoCargaLogo=I")
BUYER_STATUSES = letters(
    "NoResponsable=A ConsumidorFinal=C ResponsableExento=E ResponsableInscripto=I Monotributo=M "
    "MonotributoSocial=S NoCategorizado=T Eventual=V EventualSocial=W"
)
ID_TYPES = letters("TipoNinguno=_ TipoLE=0 TipoLC=1 TipoDNI=2 TipoPasaporte=3 TipoCI=4 TipoCUIT=C TipoCUIL=L")
STATIONS = letters("EstacionPorDefecto=D EstacionSlip=S EstacionTicket=T")
ZONES = letters(
    "ZonaFantasia=F Zona1Encabezado=H ZonaDomicilioEmisor=O Zona1Cola=T Zona2Encabezado=h Zona2Cola=t"
)
BARCODES = letters("CodigoDeBorrado=0 CodigoTipoEAN13=1 CodigoTipoEAN8=2 CodigoTipoUPCA=3 CodigoTipoI2OF5=4")
BARCODE_CAPTIONS = letters("NoImprimeNumerosCodigo=_ ImprimeNumerosCodigo=N")
BARCODE_TIMES = letters("ProgramaCodigo=G ImprimeCodigo=P")
ISSUER_STATUSES = letters(
    "IFNoResponsable=A IFResponsableExento=E IFResponsableInscripto=I IFMonotributo=M IFMonotributoSocial=S"
)
SPEEDS = numbers(
    "Baudrate1200=1200 Baudrate2400=2400 Baudrate4800=4800 Baudrate9600=9600 Baudrate19200=19200 "
    "Baudrate38400=38400 Baudrate57600=57600 Baudrate115200=115200"
)
YES_OR_NO = letters("No=N Si=S")
Z_KEYS = letters("ReporteZFecha=F ReporteZNumero=Z")
COMPRESSION = letters("NoComprime=N Comprime=P")
XML_COUNTS = letters("VariosXMLs=N XMLUnico=P")
VARIABLES = letters(
    "ImpresionMarco=1 AltoHoja=2 AnchoHoja=3 EstacionReportesXZ=4 ModoImpresion=5 "
    "ImpresionUsarColorAlternativo=6 ImpresionColorAlternativo=7 TimeoutEnvioRespuestaEnEspera=8 "
    "ImpresionCodigoQR=9 SonidoAviso=A LimiteBC=B ImpresionCambio=C ChequeoDesborde=D "
    "BorradoAutomaticoAuditoria=E TimeoutModoAhorroEnergia=F TipoHabilitacion=H Interlineado=I "
    "ImpresionLeyendas=L CortePapel=P ReimpresionCancelados=R PagoSaldo=S LeyendaAConLeyenda=a "
    "ImpresionCodigoDeProductos=c LeyendaM=m"
)
TAX_REPORTS = letters("ReporteAFIPMemoriaFiscal=N ReporteAFIPCompleto=P")
CAPABILITIES = letters(
    "SoportaComprobante=C SoportaCajon=D SoportaEstacion=E AnchoTotalImpresion=I AnchoLogo=L "
    "AnchoTextoNoFiscal=N AnchoRazonSocial=R AnchoTextoFiscal=T AnchoTextoLineasUsuario=U "
    "AnchoTextoVenta=V EstacionPrincipal=e AltoLogo=l"
)
CASHIER_OPERATIONS = letters("Entrada=E Salida=S")
HARDWARE = letters("CargandoBateria=C NivelBateria=N UsoCuchilla=c UsoCabezal=h UsoPapel=p TiempoOperacion=t")
STATES = numbers(
    "Desconocido=0 NoInicializado=1 InicioJornadaFiscal=2 EnJornadaFiscal=3 VendiendoItems=4 "
    "ImprimiendoTextoFiscal=5 Pagando=6 IngresandoOtrosTributos=7 RealizandoOperacionAjuste=8 "
    "RealizandoOperacionGlobalIVA=9 RealizandoOperacionAnticipo=10 ImprimiendoLineasRecibo=11 "
    "ImprimiendoTextoNoFiscal=12 CintaAuditoriaCasiLlena=13 CintaAuditoriaLlena=14 "
    "ControladorFiscalEsperandoBaja=15 ControladorFiscalDadoDeBaja=16 ControladorFiscalBloqueado=17"
)
# The library's guide has these names, and no source their codes.
RECORDS = numbers(
    "RegistroFinal=0 RegistroDetalladoDF=1 RegistroDetalladoDNFH=2 RegistroDetalladoDNFHNoAcum=3 "
    "RegistroGlobal=4"
)
BLOCKS = numbers("BloqueFinal=0 BloqueInformacion=1")

ATTRIBUTES = {0: "BorradoTexto", 1: "DobleAncho", 2: "Centrado", 3: "Negrita"}  # by bit
ERASE, WIDE, CENTRED, BOLD = (1 << bit for bit in ATTRIBUTES)
