"""What each command of a document does. The figures are worked by hand."""

from decimal import Decimal as D

import pytest

from support.hasar_2g import (
    BUYER_A,
    BUYER_B,
    CLOSE,
    SELLING,
    Z,
    item,
    opened,
    pay,
    variable,
)


def figures(host, *names):
    answer = host.ok("ConsultarSubtotal")
    return tuple(answer[name] for name in names or ("Subtotal", "MontoIVA"))


def test_a_tique(host):
    assert host.ok(opened()) == {"NumeroComprobante": "00000001", "IndiceAuditoria": "1"}
    assert host.ok(item("60.50", Cantidad="2")) == {"IndiceAuditoria": "1"}
    assert host.ok(item("110.50", AlicuotaIVA="10.5")) == {"IndiceAuditoria": "2"}
    assert figures(host, "CantidadItems", "Subtotal", "MontoIVA", "MontoBase") == (
        "3.0000",
        "231.50",
        "31.50",
        "200.00",
    )
    assert host.ok(pay("200")) == {"Saldo": "31.50"}
    assert host.ok(pay("50")) == {"Saldo": "-18.50"}
    assert host.ok(CLOSE) == {
        "NumeroComprobante": "00000001",
        "CantidadDePaginas": "1",
        "IndiceAuditoria": "1",
    }
    assert host.last.says("TOTAL 231,50") or host.last.says("TOTAL 231.50")
    assert host.last.says("CAMBIO")


@pytest.mark.parametrize(
    ("before", "name", "kind", "letter"),
    [
        ([BUYER_A], "TiqueFacturaA", "invoice", "A"),
        ([], "TiqueFacturaB", "invoice", "B"),
        ([BUYER_A], "TiqueNotaCreditoA", "credit-note", "A"),
        ([BUYER_B], "TiqueNotaCreditoB", "credit-note", "B"),
        ([], "TiqueNotaCredito", "credit-note", None),
        ([BUYER_A], "TiqueNotaDebitoA", "debit-note", "A"),
        ([BUYER_B], "TiqueNotaDebitoB", "debit-note", "B"),
        ([BUYER_A], "ReciboA", "receipt", "A"),
        *(
            ([variable("TipoHabilitacion", "M"), BUYER_A], f"Tique{name}M", kind, "M")
            for name, kind in (
                ("Factura", "invoice"),
                ("NotaCredito", "credit-note"),
                ("NotaDebito", "debit-note"),
            )
        ),
        *(
            (["CambiarCategoriaIVA|ResponsabilidadIVA=IFMonotributo", BUYER_A], f"Tique{name}C", kind, "C")
            for name, kind in (
                ("Factura", "invoice"),
                ("NotaCredito", "credit-note"),
                ("NotaDebito", "debit-note"),
            )
        ),
    ],
)
def test_each_fiscal_document_reaches_the_z(host, before, name, kind, letter):
    host.ok(*before, opened(name), item(), CLOSE)
    assert (host.last.kind, host.last.letter, host.last.number) == (kind, letter, 1)
    z, side = host.ok(Z), "NC" if kind == "credit-note" else "DF"
    assert [z[f"{side}_{field}"] for field in ("Total", "TotalIVA", "CantidadEmitidos")] == [
        "121.00",
        "0.00" if letter == "C" else "21.00",
        "1",
    ]


@pytest.mark.parametrize(
    ("kind", "size", "total", "tax"),
    [
        ("IIFijoMonto", "5", "126.00", "5.00"),
        ("IIVariablePorcentual", "10", "131.00", "10.00"),
        ("IIVariableKIVA", "0.8", "146.00", "25.00"),
        ("IIFijoKIVA", "0.8", "146.00", "25.00"),
    ],
)
def test_internal_tax_on_a_net_price_of_100(host, kind, size, total, tax):
    host.ok(
        opened(),
        item("100", ModoBaseTotal="ModoPrecioBase", TipoImpuestoInterno=kind, MagnitudImpuestoInterno=size),
    )
    assert figures(host, "Subtotal", "MontoIVA", "MontoImpInternos") == (total, "21.00", tax)


def test_exempt_and_untaxed_lines(host):
    host.ok(
        *SELLING,
        item("30", CondicionIVA="Exento", AlicuotaIVA=""),
        item("7", CondicionIVA="NoGravado"),
        CLOSE,
    )
    z = host.ok(Z)
    assert [z[f"DF_Total{part}"] for part in ("", "Gravado", "Exento", "NoGravado")] == [
        "158.00",
        "100.00",
        "30.00",
        "7.00",
    ]


def at_a_rate(operation, amount="12.10"):
    fields = f"Descripcion=Otro|Monto={amount}|AlicuotaIVA=21|Operacion={operation}"
    return f"ImprimirAnticipoBonificacionEnvases|{fields}"


@pytest.mark.parametrize(
    ("command", "total", "vat"),
    [
        (item("12.10", OperacionMonto="ModoRestaMonto"), "108.90", "18.90"),
        ("ImprimirDescuentoItem|Descripcion=Otro|Monto=12.10", "108.90", "18.90"),
        ("ImprimirDescuentoItem|Descripcion=Otro|Monto=10|ModoBaseTotal=ModoPrecioBase", "108.90", "18.90"),
        (at_a_rate("BonificacionIVA"), "108.90", "18.90"),
        (at_a_rate("DevolucionEnvases"), "108.90", "18.90"),
        (at_a_rate("DescuentoAnticipo"), "108.90", "18.90"),
        (at_a_rate("RecargoIVA"), "133.10", "23.10"),
        (at_a_rate("CobroAnticipo"), "133.10", "23.10"),
        ("ImprimirAjuste|Descripcion=Otro|Monto=12.10|Operacion=AjustePos", "133.10", "23.10"),
        ("ImprimirAjuste|Descripcion=Otro|Monto=12.10|Operacion=AjusteNeg", "108.90", "18.90"),
        ("ImprimirOtrosTributos|Codigo=PercepcionIIBB|Descripcion=Otro|Importe=3", "124.00", "21.00"),
    ],
)
def test_what_changes_a_sale_of_121(host, command, total, vat):
    host.ok(*SELLING, command)
    assert figures(host) == (total, vat)
    assert host.ok(CLOSE, Z)["DF_Total"] == total


def test_a_general_bonus_is_spread_over_the_rates(host):
    host.ok(*SELLING, item("110.50", AlicuotaIVA="10.5"))
    assert (
        host.ok("ImprimirAjuste|Descripcion=10 %|Monto=23.15|Operacion=BonificacionGeneral")["CantidadIVAs"]
        == "2"
    )
    assert host.last.to_json()["vat_by_rate"] == {"21.00": "18.90", "10.50": "9.45"}
    assert host.ok("ConsultarCantidadIvasOtrosTributos") == {
        "CantidadAlicuotasIVA": "2",
        "CantidadOtrosTributos": "0",
    }


def test_voiding_an_item_takes_its_discount_with_it(host):
    host.ok(opened(), item("242"), "ImprimirDescuentoItem|Descripcion=Oferta|Monto=12.10", item())
    host.ok("AnularItem|IndiceAuditoria=1")
    assert figures(host, "CantidadItems", "Subtotal", "MontoIVA") == ("1.0000", "121.00", "21.00")
    assert host.last.says("ANULACION")


def test_a_line_s_arithmetic(host):
    answer = host.ok(opened(), item("10"), "ConsultarInformacionAritmetica|IndiceAuditoria=1")
    assert (answer["MontoIVA"], answer["MontoIVAImpreso"], answer["MontoBaseImpreso"]) == (
        "1.73553719",
        "1.74",
        "8.26",
    )


def test_a_voided_payment_is_owed_again(host):
    assert host.ok(*SELLING, pay("100"), pay("100", "Anular")) == {"Saldo": "121.00"}
    host.ok(CLOSE)
    assert host.last.payments == []


def test_a_fiscal_text_stands_above_its_item(host):
    host.ok(opened(), "ImprimirTextoFiscal|Atributos=Negrita|Texto=Oferta", item())
    first = host.squeezed.index("Oferta")
    assert any("Yerba" in line for line in host.squeezed[first : first + 3])


def test_a_subtotal_is_printed_when_asked(host):
    host.ok(*SELLING, "ConsultarSubtotal|Impresion=NoImprimeSubtotal")
    assert not host.last.says("SUBTOT")
    host.ok("ConsultarSubtotal|Impresion=ImprimeSubtotal")
    assert host.last.says("SUBTOT")


def test_a_cancelled_document_counts_as_issued(host):
    assert host.ok(*SELLING, "Cancelar", "ConsultarEstado|CodigoComprobante=Tique") == {
        "EstadoAuxiliar": ["UltimoComprobanteFueCancelado"],
        "EstadoInterno": "EnJornadaFiscal",
        "ComprobanteEnCurso": "NoDocumento",
        "CodigoComprobante": "Tique",
        "NumeroUltimoComprobante": "1",
        "CantidadEmitidos": "1",
        "CantidadCancelados": "1",
    }


def test_a_remito_has_its_carrier_and_no_amounts(host):
    host.ok(
        BUYER_A,
        "CargarTransportista|RazonSocial=Fletes Sur|Cuit=20111111112|NombreChofer=Luis|Dominio1=AB123CD",
    )
    host.ok(opened("RemitoX"), item(), CLOSE)
    assert all(map(host.last.says, ("Comprador SA", "Fletes Sur", "Luis", "AB123CD", "Yerba")))
    assert not host.last.says("121") and host.ok(Z)["DF_Total"] == "0.00"


def test_a_receipt_x_and_a_donation_add_only_to_their_own_total(host):
    host.ok(BUYER_A, opened("ReciboX"), item(), "ImprimirConceptoRecibo|Descripcion=Alquiler", CLOSE)
    assert host.last.says("Alquiler")
    host.ok(
        BUYER_B, "CargarBeneficiario|RazonSocial=Club Norte", opened("ComprobanteDonacion"), item("5"), CLOSE
    )
    assert host.last.says("Club Norte")
    z = host.ok(Z)
    assert (z["DF_Total"], z["DNFH_Total"], z["DNFH_CantidadEmitidos"]) == ("0.00", "126.00", "2")


@pytest.mark.parametrize("name", ["Generico", "PruebaPerifericos"])
def test_a_document_of_text(host, name):
    host.ok(opened(name), f"ImprimirTexto{name}|Atributos=Centrado|Texto=Mesa 4", CLOSE)
    assert " " * 27 + "Mesa 4" in host.last.lines
    assert host.last.kind == "non-fiscal"


def test_an_associated_document_is_printed_once(host):
    query = "ConsultarDocumentoAsociado|NumeroLinea=1"
    host.ok(
        "CargarDocumentoAsociado|NumeroLinea=1|CodigoComprobante=TiqueFacturaB|NumeroPos=3|NumeroComprobante=12"
    )
    assert host.ok(query)["NumeroComprobante"] == "12"
    host.ok(opened("TiqueNotaCreditoB"), item(), CLOSE)
    assert host.last.says("00003-00000012")
    assert host.ok(query)["CodigoComprobante"] == "NoDocumento"


def test_copies_add_nothing(host):
    host.ok(opened("TiqueFacturaB"), item(), "CerrarDocumento|Copias=2")
    assert host.last.says("DUPLICADO")
    assert host.ok("PedirReimpresion", "PedirReimpresion") == {"NumeroDeCopia": "2"}
    assert host.ok("CopiarComprobante|CodigoComprobante=TiqueFacturaB|NumeroComprobante=1") == {
        "Zeta": "1",
        "Indice": "1",
    }
    assert [each.says("COPIA DEL ORIGINAL") for each in host.printer.documents] == [False, True, True, True]
    assert host.printer.totals.sales == D("121.00")


def test_a_power_cut_prints_the_sale_again_if_so_configured(host):
    host.ok(variable("ReimpresionCancelados", "P"), *SELLING)
    host.printer.power_cycle()
    assert host.ok(CLOSE)["NumeroComprobante"] == "00000002"
    assert [(each.status, each.total) for each in host.printer.documents] == [
        ("cancelled", 121),
        ("closed", 121),
    ]
