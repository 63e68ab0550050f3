"""Two days of a real unit, sold again. The figures are from its F8010 and F8011 (seba5618/epsonComm)."""

from decimal import Decimal as D

import pytest

from support import sam4s
from support.hasar_2g import (
    BUYER_B,
    CLOSE,
    Z,
    item,
    opened,
    pay,
    unzipped,
)

PAINT, FRONT, PAD = ("13215.99", "2293.68"), ("13075.91", "2269.37"), ("2022.40", "351.00")
OFFER, CASH = ("-9202.16", "-1597.07"), ("-505.60", "-87.75")
ONE_BY_ONE = [PAINT, FRONT, ("-4576.57", "-794.28"), ("-4625.59", "-802.79")]
# Each document's lines as amount and VAT, and then its total and VAT.
CREDITS = [([("491.26", "85.26"), ("534.17", "92.71"), ("2971.63", "515.74")], "3997.06", "693.71")] * 2
INVOICES = [
    ([("26431.98", "4587.37"), ("-9251.19", "-1605.58")], "17180.79", "2981.79"),
    ([PAINT, FRONT, PAD, OFFER, CASH], "18606.54", "3229.23"),
    ([PAINT, FRONT, OFFER], "17089.74", "2965.98"),
    ([PAINT, FRONT, PAD, ("6146.43", "1066.74"), ("-11353.41", "-1970.43"), CASH], "22601.72", "3922.61"),
    (ONE_BY_ONE, "17089.74", "2965.98"),
    ([PAINT, FRONT, OFFER], "17089.74", "2965.98"),
    (ONE_BY_ONE, "17089.74", "2965.98"),
]


def line(amount):
    if amount == "26431.98":
        return item(PAINT[0], Cantidad="2")
    bonus = f"ImprimirAnticipoBonificacionEnvases|Descripcion=Promo|Monto={amount[1:]}|AlicuotaIVA=21"
    return f"{bonus}|Operacion=BonificacionIVA" if amount[0] == "-" else item(amount)


@pytest.fixture
def sold(host):
    closes = []
    for name, documents in (("TiqueNotaCreditoB", CREDITS), ("TiqueFacturaB", INVOICES)):
        for lines, total, _ in documents:
            host.ok(BUYER_B, opened(name), *(line(amount) for amount, _ in lines), pay(total), CLOSE)
        closes.append(host.ok(Z))
    return closes


def test_the_documents_and_their_zs(host, sold):
    assert [(each.total, each.vat) for each in host.printer.documents if each.sale] == [
        (D(total), D(vat)) for _, total, vat in CREDITS + INVOICES
    ]
    parts = ("Total", "TotalGravado", "TotalIVA", "CantidadEmitidos")
    assert [sold[0][f"NC_{part}"] for part in parts] == ["7994.12", "6606.70", "1387.42", "2"]
    assert [sold[1][f"DF_{part}"] for part in parts] == ["126748.01", "104750.46", "21997.55", "7"]


def test_their_tax_reports(host, sold):
    files = unzipped(
        host.download("ObtenerPrimerBloqueReporteElectronico|FechaInicial=240301|FechaFinal=240307")
    )
    totals, journal, duplicates = (sam4s.opened(pem.decode()) for pem in files.values())
    base = "{http://ar.gob.afip.controladorfiscal/"
    assert [
        (each.tag.removeprefix(base), each.findtext("codigoTipoInfRep"))
        for each in (totals, journal, duplicates)
    ] == [
        ("comprobantes_auditoria}auditoria", "905"),
        ("cinta_testigo_digital}cintaTestigoDigital", "909"),
        ("cinta_testigo_digital}cintaTestigoDigital", "908"),
    ]
    assert [
        (
            [(each.findtext("importeItem"), each.findtext("importeIVA")) for each in document.iter("item")],
            document.findtext("importeTotal"),
            document.findtext("arraySubtotalesIVA/subtotalIVA/importe"),
        )
        for document in journal.iter("detalleComprobante")
    ] == CREDITS + INVOICES
    paths = (
        "totalGravadoComprobantesFiscales",
        "arraySubtotalesIVA/subtotalIVA/importe",
        "totalDescuentosCod99ComprobantesFiscales",
        "importeTotalComprobantesFiscales",
    )
    assert [
        list(map(node.findtext, paths))
        for node in (*totals.iter("cierreZ"), *totals.iter("comprobanteAuditoria"))
    ] == [
        ["-6606.70", "-1387.42", "0.00", "-7994.12"],
        ["104750.46", "21997.55", "-67626.60", "126748.01"],
        ["98143.76", "20610.13", "-67626.60", "118753.89"],
    ]
