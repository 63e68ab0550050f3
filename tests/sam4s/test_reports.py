"""X, Z and audits, and AFIP's reports. The day's figures are worked by hand."""

import re
import shutil
from decimal import Decimal as D

import pytest

from fiscalemu.emulator.core import service
from fiscalemu.emulator.core.config import Config
from support.sam4s import MODEL, REGISTRY, SALE, download, download_set, invoice, item, numbers, opened

DAY = [
    # 121.00 + 110.50 + 50.00 + 20.00, less 10 %: 271.35, with VAT 18.90 + 9.45
    *("40", item(name="Yerba & <Mate>"), item("110.50", "1050"), item("50.00", "E"), item("20.00", "N")),
    *("44|Promo|3015|D", "45"),
    *("40", item("999.00"), "44|||C"),
    # 200.00 + VAT 42.00 + fixed tax 4.00 + perception 6.00: 252.00
    *(invoice(), item("100.00", quantity="2000", more="|0|0|2.0"), "66||07|600", "65"),
    *(invoice("N"), item("10.00"), "65"),
    *("48", "4A", "80|917", "4A"),
]
FIGURES = [1, 1, 1, 1, 1, 2, 52335, 7035, 1000, 1, 1, 0, 0, 1210, 210, 0]
needs_openssl = pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl")


def report(wire, which):
    wire.ok(f"8D|{which}")
    return opened(download(wire))


def texts(parent, *paths):
    return [parent.findtext(path) for path in paths]


def test_39_an_x_shows_the_day_and_only_a_z_ends_it(wire):
    wire.ok(*DAY)
    printed = len(wire.documents)
    assert numbers(wire.ok("39|X")) == [0, *FIGURES]
    assert len(wire.documents) == printed
    assert numbers(wire.ok("39|X|P")) == [1, *FIGURES]
    assert "TOTAL VENTAS 523,35" in wire.squeezed and "IVA 10,50% 9,45" not in wire.squeezed
    assert numbers(wire.ok("39|x|P")) == [2, *FIGURES]
    assert "IVA 10,50% 9,45" in wire.squeezed
    closed = wire.ok("39|Z")
    assert numbers(closed) == [1, *FIGURES]
    assert [len(field) for field in closed.split("|")] == [5] * 6 + [8] + [14] * 3 + [8] * 4 + [14] * 3
    assert numbers(wire.ok("39|Z"))[:10] == [2, 0, 0, 0, 0, 0, 2, 0, 0, 0]


@pytest.fixture
def three_days(wire):
    for price in ("121.00", "242.00", "363.00"):
        wire.ok("40", item(price), "45")
        wire.controller.advance_clock(3600)
        wire.ok("39|Z")
        wire.controller.advance_clock(23 * 3600)
    return wire


@pytest.mark.parametrize("asked", ["3A|240302|240309", "3B|2|9"])
def test_3A_3B_an_audit_adds_up_its_range(three_days, asked):
    for kind, totals in (("T", ["605,00"]), ("D", ["242,00", "363,00", "605,00"])):
        three_days.ok(f"{asked}|{kind}")
        assert [line.split()[-1] for line in three_days.paper if "TOTAL VENTAS" in line] == totals


def test_3C_gives_a_days_start_and_end(three_days):
    assert three_days.ok("3C|2") == "240302|110000|240302|100000|00001"


def test_8A_8B_8C_a_z_is_pending_until_its_set_is_downloaded(three_days):
    wire = three_days
    assert wire.ok("8A") == "00001|240301|110000|00003|240303|110000|00000|00000"
    assert wire.ok("8B|240201|240302") == "00001"
    assert wire.ok("8C|3|3") == "00002"
    assert wire.ok("8A") == "00001|240301|110000|00003|240303|110000|00002|00001"
    download_set(wire, 1)
    assert wire.ok("8A") == "00003|240303|110000|00003|240303|110000|00001|00002"
    download_set(wire)
    assert numbers(wire.ok("8A")) == [0] * 8


def test_8D_a_set_is_downloaded_whole_before_the_next(three_days):
    wire = three_days
    wire.ok("8C|1|1", "8C|2|2")
    wire.refused("8D|1", "F8011, F8012, F8010")
    for which, form in (("1", "F8011"), ("2", "F8012")):
        name = wire.ok(f"8D|{which}|1")
        assert re.fullmatch(rf"{form}\.30000000007\.{REGISTRY}\.20240304\.[0-9a-f-]{{36}}\.pem", name)
        download(wire)
    assert wire.ok("8D|3|1", "2E").endswith("|S")
    wire.refused("8D|1|2", "last block: F8010")
    download(wire)
    wire.ok("8D|1|2", "8D|1|1")


def test_2E_blocks_survive_retransmission_and_files_a_restart(connect, tmp_path):
    wire = connect(MODEL, state=tmp_path)
    wire.ok(*SALE, "39|Z", "8C|1|1", "8D|1")
    whole = download(wire)
    assert whole.startswith("-----BEGIN CMS-----\n") and whole.endswith("\n-----END CMS-----\n")
    wire.restart()
    service.mac(wire.controller)
    first = wire.ok("8D|1", "2E")
    assert wire.resend().endswith(first)
    assert first[:-2] + download(wire) == whole


def test_the_key_is_made_once_when_first_needed(wire):
    wire.ok(*SALE, "39|Z", "8A")
    assert wire.controller.store.file("signing-key") is None
    wire.ok("8C|1|1")
    key = wire.controller.store.file("signing-key")
    wire.ok("8C|1|1")
    assert key and wire.controller.store.file("signing-key") == key
    assert b"SIN VALIDEZ FISCAL" in wire.controller.store.file("signing-certificate")
    assert len(wire.controller.store.working().body) < 600


@needs_openssl
def test_the_f8011_opens_with_openssl_and_agrees_with_the_z_replies(wire):
    replies = [numbers(wire.ok(*day, "39|Z")) for day in (DAY, SALE, ())]
    wire.ok("8C|1|5")
    root = report(wire, 1)
    assert root.tag == "{http://ar.gob.afip.controladorfiscal/comprobantes_auditoria}auditoria"
    assert texts(root, "emisor/cuitEmisor", "emisor/numeroPuntoVenta") == ["30000000007", "00001"]
    audit = root.find("arrayComprobantesAuditoria/comprobanteAuditoria")
    assert [each.text for each in audit.find("rangoEncontrado")] == ["1", "3", "2024-03-01", "2024-03-01"]
    assert texts(audit, "rangoSolicitado/numeroZHasta", "cantidadComprobantesFiscales") == ["5", "4"]
    closes = audit.findall("arrayCierresZ/cierreZFecha/cierreZ")
    for close, reply in zip(closes, replies, strict=True):
        total = D(close.findtext("importeTotalComprobantesFiscales"))
        vat = sum(D(each.text) for each in close.findall("arraySubtotalesIVA/subtotalIVA/importe"))
        others = sum(D(each.text) for each in close.findall("arrayOtrosTributos/otroTributo/importe"))
        assert int(close.findtext("numeroZ")) == reply[0]
        assert [total * 100, vat * 100, others * 100] == [
            sold - back for sold, back in zip(reply[7:10], reply[14:], strict=True)
        ]
    nets = (f"total{part}ComprobantesFiscales" for part in ("Gravado", "NoGravado", "Exento"))
    assert texts(closes[0], *nets) == ["370.00", "18.00", "45.00"]
    tags = (
        "codigoTipoComprobante",
        "primerNumeroComprobante",
        "ultimoNumeroComprobante",
        "cantidadComprobantes",
        "cantidadComprobantesCancelados",
        "importeTotalGravado",
        "importeTotalComprobantes",
    )
    assert [texts(each, *tags) for each in closes[0].find("arrayConjuntosComprobantesFiscales")] == [
        ["081", "1", "1", "1", "0", "200.00", "252.00"],
        ["083", "1", "2", "1", "1", "180.00", "271.35"],
        ["112", "1", "1", "1", "0", "10.00", "12.10"],
    ]


@needs_openssl
def test_the_f8010_has_every_item_and_the_f8012_only_class_a(wire):
    wire.ok(*DAY, "39|Z", "8C|1|1")
    groups = report(wire, 3).findall("arrayGruposComprobantesFiscales/grupoComprobantes")
    (ticket,) = groups[1].findall("arrayDetallesComprobantes/detalleComprobante")
    assert texts(ticket, "numeroComprobante", "fechaHoraEmision") == ["1", "2024-03-01T10:00:00"]
    tags = ("descripcion", "codigoCondicionIVA", "porcentajeIVA", "importeIVA", "importeItem")
    assert [texts(each, *tags) for each in ticket.find("arrayItems")] == [
        ["Yerba & <Mate>", "7", "21.00", "21.00", "121.00"],
        ["Yerba", "7", "10.50", "10.50", "110.50"],
        ["Yerba", "2", "0.00", "0.00", "50.00"],
        ["Yerba", "1", "0.00", "0.00", "20.00"],
        ["Promo", "7", "21.00", "-2.10", "-12.10"],
        ["Promo", "7", "10.50", "-1.05", "-11.05"],
        ["Promo", "2", "0.00", "0.00", "-5.00"],
        ["Promo", "1", "0.00", "0.00", "-2.00"],
    ]
    assert [each.text for each in report(wire, 2).iter("codigoTipoComprobante")] == ["081", "112"]


@needs_openssl
def test_a_report_of_many_pieces_is_whole(wire):
    wire.ok("40", *(item(name=f"Articulo {number}") for number in range(250)), "45", "39|Z", "8C|1|1", "8D|3")
    pem = download(wire)
    assert len(pem) > 2 * 32 * 1024
    assert [each.findtext("descripcion") for each in opened(pem).iter("item")][-1] == "Articulo 249"


@needs_openssl
def test_sales_from_training_mode_stay_out_of_reports_and_reprints(connect):
    wire = connect(MODEL, setup="training")
    wire.ok(*SALE, *SALE)
    service.initialise(wire.controller, Config())
    wire.ok("40", item("5.00"), "45", "39|Z", "8C|1|1")
    assert [each.text for each in report(wire, 3).iter("importeItem")] == ["5.00"]
    wire.refused("24|83|2", "the last number given is 1")
