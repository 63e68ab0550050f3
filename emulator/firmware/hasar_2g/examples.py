"""What leads up to a command, in its example."""

OPEN_TICKET = "AbrirDocumento|CodigoComprobante=Tique"
ITEM = (
    "ImprimirItem|Descripcion=Yerba 1 kg|Cantidad=2|PrecioUnitario=60.50|CondicionIVA=Gravado|AlicuotaIVA=21"
    "|OperacionMonto=ModoSumaMonto|TipoImpuestoInterno=IIVariableKIVA|MagnitudImpuestoInterno=0"
    "|ModoDisplay=DisplayNo|ModoBaseTotal=ModoPrecioTotal"
)
SELLING = (OPEN_TICKET, ITEM)
SALE = (*SELLING, "CerrarDocumento")
DAY = (*SALE, "CerrarJornadaFiscal|Reporte=ReporteZ")
BUYER = (
    "CargarDatosCliente|RazonSocial=Almacen Norte SRL|NumeroDocumento=30712345671"
    "|ResponsabilidadIVA=ResponsableInscripto|TipoDocumento=TipoCUIT|Domicilio=Calle 1"
)
EVERY_DATE = "FechaInicial=000101|FechaFinal=991231"
