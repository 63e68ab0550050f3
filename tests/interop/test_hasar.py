import pytest

pytestmark = pytest.mark.interop


@pytest.mark.parametrize(
    ("model", "driver"), [("hasar-715f-4.03", "715v2"), ("hasar-715f-1.00", "715v1"), ("hasar-615f", "615")]
)
def test_a_day_with_pyfiscalprinter(drive, model, driver):
    seen, documents = drive(model, "hasar_day.py", driver)
    has_notes = driver != "615"

    assert (seen["ticket"], seen["invoice"], seen["last"]) == ("00000001", "00000001", [2, 1])
    assert seen["credit"] == ("00000001" if has_notes else "unknown")
    for close in (seen["x"], seen["z"]):
        assert (close[0], close[1], close[4], close[8], close[9]) == ("1", "1", "2", "352.50", "52.50")
        assert close[15:17] == (["60.50", "10.50"] if has_notes else [])

    assert [(d["kind"], d["letter"], d["status"], d["total"]) for d in documents] == [
        ("ticket", None, "closed", "231.50"),
        ("invoice", "A", "closed", "121.00"),
        *[("credit-note", "A", "closed", "60.50")] * has_notes,
        ("non-fiscal", None, "closed", "0.00"),
        ("ticket", None, "cancelled", "10.00"),
        ("x-report", None, "closed", "0.00"),
        ("z-report", None, "closed", "0.00"),
    ]
    paper = [line.replace(" ", "") for document in documents for line in document["lines"]]
    for line in ("Ofertadeldia", "TOTAL231.50", "CAMBIO68.50", "NETOSINIVA100.00", "T#taldeenvases:3"):
        assert line in paper
