import pytest

from support.epson import FIRST, PHARMACY, SALE, SLIP, VOUCHER, invoice, item, line


def printed(wire):
    return [row for row in wire.squeezed if row.strip("-")]


def test_a_voucher_prints_what_is_not_left_out(wire):
    assert wire.send(VOUCHER) == "0080|0600"
    assert printed(wire)[5:] == [
        "FECHA 01/03/24 HORA 10:00",
        "Tipo: VISO",
        "Tarjeta: 4500123412341234",
        "Cliente: Juan Perez",
        "Vencimiento: 05/27",
        "Establ. Nro.: 77",
        "Cupon Nro.: 1234",
        "Cod. Autoriz.: 998877",
        "Operacion: Compra",
        "Importe: 123,45",
        "Cant.cuotas: 3",
        "Moneda: Pesos",
        "Tique Ref.: 00000031",
        "FIRMA CLIENTE",
        "TELEFONO",
        "DOCUMENTO NO FISCAL No. 00000001",
        "Nro. Ref 00000001",
        "NO FISCAL HOMOLOGADO",
    ]


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        (VOUCHER.replace("|12345|", "|\x7f|"), "field 11 (amount)"),
        (VOUCHER.replace("270501", "271301"), "field 5 (expiry)"),
        (VOUCHER[:-2], "field 22 (telephone) is missing"),
    ],
)
def test_a_bad_voucher(wire, command, reason):
    assert wire.refused(command, reason) == "8610"


@pytest.mark.parametrize("model", [FIRST, SLIP])
def test_two_models_print_none(connect, model):
    assert connect(model).refused(VOUCHER) == "8608"


def test_a_pharmacy_copies_its_sale_without_the_extra_text(wire):
    wire.ok(
        "40|G", "41|Lote 7", item(5000, "Jarabe", units=2000), item(2100, "Gasa"), "44|Obra social|6000|D"
    )
    wire.ok("44|Efectivo|6100|T", "45", PHARMACY)
    assert printed(wire)[6:-3] == [
        "USO EXCLUSIVO FARMACIA",
        "Obra Social: Premiter",
        "Afiliado Num.: 555",
        "Nombre: Juan Perez",
        "Nota: A cargo O.S. 60%",
        "Referencia Tique 00000001",
        "2.000 X 50,00",
        "Jarabe (21.00) 100.00",
        "Gasa (21.00) 21.00",
        "IMPORTE SIN DESCUENTO 121.00",
        "Obra social -60.00",
        "I M P O R T E 6 1 . 0 0",
        "Efectivo 61.00",
        "CANTIDAD UNIDADES 3.000",
        "DOCUMENTO",
        "FIRMA CLIENTE",
    ]
    wire.ok(invoice("B", "F", storage="G"), line(), "65|T|B|", PHARMACY)
    assert "Referencia Tique-Factura B 00000002" in wire.paper


@pytest.mark.parametrize("before", [SALE, ("40|G", item(), "44|||C"), ("40|G", item(), "45", *SALE)])
def test_a_pharmacy_needs_the_last_sale_kept(wire, before):
    wire.ok(*before)
    assert wire.refused(PHARMACY, "'G'") == "8620"
