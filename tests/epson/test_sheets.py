"""The LX-300F's full page."""

import pytest

from fiscalemu.emulator.core.config import Config
from fiscalemu.render.lines import Cut
from fiscalemu.render.text import text_lines
from support.epson import SHEET, factura, invoice, line


def pages(document):
    """Each page's rows, without the frame and with single spaces."""
    found = [[]]
    for printed in document.paper[:-1]:
        if printed == Cut("sheet"):
            found.append([])
        else:
            found[-1] += [" ".join(row.replace("|", " ").split()) for row in text_lines([printed], 200)]
    return found


@pytest.mark.parametrize(("pitch", "columns"), [(10, 80), (12, 96), (17, 137), (15, 80)])
def test_a_factura_fills_its_page(lx, pitch, columns):
    assert lx.send(factura(pitch=pitch)) == "0080|7600"
    assert lx.ok("2A|D") == "F|A"
    lx.ok(line(), "66|IIBB|O|300", "64|Cheque|12400|T", "65|F|A|FINAL")
    document = lx.documents[-1]
    assert (document.station, document.columns, len(document.lines)) == ("sheet", columns, 66)
    assert {len(row) for row in document.lines} == {columns}
    (page,) = pages(document)
    expected = [
        "COMERCIO DE PRUEBA S.A. A Factura Nro. 0001-00000001",
        "FECHA: 01/03/24 HORA: 10:00",
        "Comprador SA",
        "C.U.I.T. Nro: 20-11111111-2",
        "IVA RESPONSABLE INSCRIPTO Remito 1",
        "1,000 Caja 100,00 (21.00) 100,00",
        "PERCEPCION IIBB 3,00",
        "100,00 (21,00) 21,00 3,00",
        "FINAL TOTAL 124,00",
        "RECIBI/MOS",
        "Cheque 124,00",
        "REGISTRO Nro: SIM0000001 ORIGINAL",
        "[ LOGO ]",
    ]
    assert [row for row in page if row in expected] == expected
    assert "VUELTO" not in document.text


def test_copies_are_named_and_counted_once(lx):
    lx.ok(factura("B", "E", copies=3), line(), "65|F|B|")
    original, *copies = pages(lx.documents[-1])
    assert copies == [
        [row.replace("ORIGINAL", name) for row in original] for name in ("DUPLICADO", "TRIPLICADO")
    ]
    assert lx.ok("39|Z").split("|")[4:8] == ["00001", "00000", "00000001", "00000000010000"]


@pytest.mark.parametrize("setup", ["ready", "training"])
def test_no_page_overflows_whatever_the_number_of_items(connect, setup):
    lx = connect(SHEET, setup=setup)
    for count in range(20, 38):
        lx.ok(factura(), *(line(rate=n % 3) for n in range(count)), *["64|Vale|1|T"] * 5, "65|F|A|")
        assert {len(page) for page in pages(lx.documents[-1])} <= {65, 66}


def test_each_sheet_carries_over_and_takes_a_number(lx):
    assert lx.ok(factura(), *[line()] * 80, "65|F|A|") == "00000003"
    document = lx.documents[-1]
    first, second, third = pages(document)
    on_first = first.count("1,000 Caja 100,00 (21.00) 100,00")
    carried = f"{on_first * 100},00 (21,00) {on_first * 21},00"
    assert {f"TRANSPORTE A LA HOJA N° 2 {on_first * 121},00", carried} <= set(first)
    assert {f"TRANSPORTE DE LA HOJA N° 1 {on_first * 121},00", carried} <= set(second)
    assert {"TOTAL 9680,00", "SON 3 HOJAS"} <= set(third)
    assert [page[1][-8:] for page in (first, second, third)] == ["00000001", "00000002", "00000003"]
    assert (document.text.count("Caja"), document.details["first_number"]) == (80, "1")
    assert lx.ok(factura(), line(), "65|F|A|") == "00000004"


def test_no_sheet_takes_a_number_past_the_last(connect):
    lx = connect(SHEET, config=Config(first_numbers={"a": 99_999_999}))
    lx.ok(factura())
    for _ in range(40):
        lx.send(line())
    assert lx.refused(line(), "last number") == "F640"
    lx.ok("64|Cancelar|0|C")
    assert (lx.documents[0].status, lx.documents[0].number) == ("cancelled", 99_999_999)


def test_a_refused_item_turns_no_page(lx):
    lx.ok(factura())
    for _ in range(40):
        lx.ok(line())
        before = lx.paper
        lx.refused(line(9999999, sign="R"))
        assert lx.paper == before
    assert lx.ok("65|F|A|") == "00000002"


def test_a_cancellation_names_every_sheet(lx):
    lx.ok(factura(), *[line()] * 40)
    lx.controller.power_cycle()
    names = {"Factura Nro. 0001-00000001", "Factura Nro. 0001-00000002", "CANTIDAD DE HOJAS ANULADAS: 0002"}
    assert names <= set(lx.squeezed)
    assert [document.station for document in lx.documents] == ["sheet", "sheet"]


def test_preprinted_forms_leave_out_lines_or_the_heading(lx):
    lx.ok(factura(form="F"), line(), "65|F|A|", factura(kind="R", form="A"), line(), "65|R|A|")
    lined, headed = lx.documents
    assert "|" not in lined.text
    assert "COMERCIO" in lined.text
    assert "COMERCIO" not in headed.text
    assert "Recibo-Factura Nro. 0001-00000002" in headed.text


@pytest.mark.parametrize(
    ("command", "word"),
    [
        (invoice(), "8610"),
        (factura(copies=6), "8610"),
        (factura(form="X"), "8610"),
        (factura(output=""), "8610"),
        ("40", "8608"),
    ],
)
def test_what_it_does_not_print(lx, command, word):
    assert lx.refused(command) == word


def test_a_loose_sheet_that_ends_cancels_the_factura(lx):
    lx.ok(factura(output="S"), line())
    lx.controller.set_conditions(slip_inserted=False)
    assert lx.send(line()) == "8080|8600"
    assert [(d.status, "FIN DE PAPEL" in d.text) for d in lx.documents] == [
        ("cancelled", True),
        ("closed", True),
    ]
    assert lx.refused(factura(output="S"), "slip_inserted") == "8600"
    assert lx.ok(factura(output="C"), line(), "65|F|A|") == "00000002"


def test_a_long_audit_repeats_its_heading_on_every_page(connect):
    lx = connect(SHEET, setup="memory-almost-full")
    lx.ok("3B|1|100|D")
    found = pages(lx.documents[-1])
    assert [page[1] for page in found] == ["COMERCIO DE PRUEBA S.A. X"] * 3
    assert found[0][-1] == "Nro. Registro SIM0000001 Hoja 0001"
    assert sum(row.endswith("0.00 0.00 00000000 00000000") for page in found for row in page) == 100


def test_an_audit_is_worded_as_the_manual_draws_it_on_a_sheet(lx):
    lx.ok(factura(), line(), "64|Promo|1000|D", "65|F|A|")
    assert "Promo -10.00" in pages(lx.documents[-1])[0]
    lx.ok("39|Z", "36", "3A|240301|240302|D")
    expected = {
        "(24/03/01 - 24/03/02)",
        "01/03/24 0001 108.90 18.90 00000000 00000001",
        "BLOQUEO POR SOFTWARE 01/03/24",
    }
    assert expected <= set(lx.squeezed)
