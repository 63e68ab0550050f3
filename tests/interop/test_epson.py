import pytest

pytestmark = pytest.mark.interop

ON_ROLL = ["Almacendelaesquina", "Ofertadeldia", "TOTAL231.50", "Suvuelto68.50", "NETOSINIVA110,00"]
ON_SHEET = ["2,000Yerba60,50(21.00)121,00", "FINALTOTAL231,50", "Efectivo300,00", "110,00(21,00)23,10"]


@pytest.mark.parametrize(
    ("model", "driver", "sale", "lines"),
    [
        ("epson-tm-2000af+", "tickeadoras", ("ticket", None), ON_ROLL),
        ("epson-lx-300f", "epsonlx300+", ("invoice", "B"), ON_SHEET),
    ],
)
def test_a_day_with_pyfiscalprinter(drive, model, driver, sale, lines):
    seen, documents = drive(model, "epson_day.py", driver)

    assert (seen["ticket"], seen["invoice"], seen["last"]) == ("00000001", "00000001", [2, 1])
    assert (seen["cancelled"], seen["warnings"]) == ([True, False], [])
    assert "Desbordamiento de totales" in seen["refused"]
    for close in (seen["x"], seen["z"]):
        assert [int(field) for field in close] == [1, 1, 1, 1, 1, 1, 2, 36460, 5460, 0, 1]

    assert [(d["kind"], d["letter"], d["status"], d["total"]) for d in documents] == [
        (*sale, "closed", "231.50"),
        ("invoice", "A", "closed", "133.10"),
        ("non-fiscal", None, "closed", "0.00"),
        (*sale, "cancelled", "10.00"),
        ("dnfh", None, "closed", "0.00"),
        ("x-report", None, "closed", "0.00"),
        ("z-report", None, "closed", "0.00"),
    ]
    paper = [line.replace(" ", "").strip("|") for document in documents for line in document["lines"]]
    for line in (*lines, "Graciasporsucompra", "Tot..deenvases:3", "TOT.VENTASDIARIO364,60"):
        assert line in paper


@pytest.mark.parametrize(
    ("model", "driver"), [("epson-tm-u220af", "tm-220-af"), ("epson-lx-300f+", "epsonlx300+")]
)
def test_credit_notes_with_pyfiscalprinter(drive, model, driver):
    seen, documents = drive(model, "epson_credit.py", driver)

    assert seen == {"numbers": [1, 1, 1, 2], "last": [1, 2]}
    assert [(d["kind"], d["letter"], d["total"]) for d in documents[:4]] == [
        ("invoice", "A", "242.00"),
        ("credit-note", "A", "121.00"),
        ("credit-note", "B", "60.50"),
        ("credit-note", "B", "12.10"),
    ]
    assert any("193,60" in line or "193.60" in line for line in documents[4]["lines"])
