"""Closes, accumulators, audits and downloads."""

from xml.etree import ElementTree

import pytest

from support.hasar_2g import (
    CLOSE,
    DAY,
    MODEL,
    SALE,
    X,
    Z,
    item,
    opened,
    unzipped,
)

REPORTS = "ObtenerPrimerBloqueReporteElectronico|FechaInicial={}|FechaFinal={}|TipoReporte=ReporteAFIP{}"


@pytest.fixture
def days(host):
    """Z 1, of 1 March: a tique of 121. Z 2, of the 2nd: one of 242, and a credit note of 12.10."""
    host.ok(*DAY)
    host.printer.advance_clock(86400)
    host.ok(opened(), item("242"), CLOSE, opened("TiqueNotaCredito"), item("12.10"), CLOSE, Z)
    return host


def records(host, query):
    found = [host.ok(query)]
    while found[-1]["Registro"] != "RegistroFinal":
        found.append(host.ok("ContinuarConsultaAcumulados"))
    return [(each.get("CodigoComprobante"), each.get("Total", each.get("DF_Total"))) for each in found[:-1]]


def test_an_x_leaves_the_day_open(host):
    x = host.ok(*SALE, X)
    assert (x["Numero"], x["DF_Total"], x["DF_TotalIVA"], x["DF_CantidadEmitidos"]) == (
        "1",
        "121.00",
        "21.00",
        "1",
    )
    assert host.ok(Z)["DF_Total"] == "121.00"
    assert host.ok(Z)["DF_Total"] == "0.00"


@pytest.mark.parametrize("key", ["Numero|NumeroZetaFecha=2", "Fecha|NumeroZetaFecha=240302"])
def test_a_z_s_accumulators(days, key):
    query = f"ConsultarAcumuladosCierreZeta|TipoReporte=ReporteZ{key}"
    assert records(days, query) == [("Tique", "242.00"), ("TiqueNotaCredito", "12.10"), (None, "229.90")]
    assert records(days, f"{query}|CodigoComprobante=Tique") == [("Tique", "242.00")]


def test_the_open_day_s_and_a_document_s_accumulators(days):
    days.ok(opened(), item("110.50", AlicuotaIVA="10.5"), CLOSE)
    assert records(days, "ConsultarAcumuladosMemoriaDeTrabajo") == [("Tique", "110.50"), (None, "110.50")]
    one = days.ok("ConsultarAcumuladosComprobante|CodigoComprobante=Tique|NumeroComprobante=2")
    assert (one["AlicuotaIVA_1"], one["MontoIVA_1"], one["MontoNetoSinIVA_1"]) == ("21.00", "42.00", "200.00")


@pytest.mark.parametrize(
    "audit",
    [
        "ReportarZetasPorFecha|FechaInicial=240301|FechaFinal=240331",
        "ReportarZetasPorNumeroZeta|ZetaInicial=1|ZetaFinal=9",
    ],
)
def test_an_audit_sums_its_zs(days, audit):
    for report, shows_each in (("Global", False), ("Discriminado", True)):
        days.ok(f"{audit}|Reporte=ReporteAuditoria{report}")
        text = days.last.text.replace(",", ".")
        assert (days.last.kind, "363.00" in text, "242.00" in text) == ("audit", True, shows_each)


def test_ranges_of_zs(days):
    assert days.ok("ObtenerRangoZetasPorFechas|FechaInicial=240302|FechaFinal=240331") == {
        "ZetaInicial": "2",
        "ZetaFinal": "2",
    }
    assert days.ok("ObtenerRangoFechasPorZetas|ZetaInicial=1|ZetaFinal=2") == {
        "FechaInicial": "240301",
        "FechaFinal": "240302",
    }
    assert days.ok("ConfigurarZetaBorrable|NumeroZeta=1", "ConsultarZetaBorrable") == {"NumeroZeta": "1"}


def test_reports_are_downloaded_in_order(days):
    assert days.refused(REPORTS.format(240302, 240302, "Completo"), "in order") == "POS_REPORT_GAP"
    assert [
        name[:5] for name in unzipped(days.download(REPORTS.format(240302, 240302, "MemoriaFiscal")))
    ] == ["F8011"]
    assert [name[:5] for name in unzipped(days.download(REPORTS.format(240301, 240301, "Completo")))] == [
        "F8011",
        "F8010",
        "F8012",
    ]
    assert days.ok("ConsultarCapacidadZetas")["UltimaZetaBajada"] == "1"
    days.ok(REPORTS.format(240302, 240302, "Completo"))


def test_the_journal_and_the_log(days):
    def totals(xml):
        return [node.text for node in ElementTree.fromstring(xml).iter("importeTotal")]

    journal = "ObtenerPrimerBloqueAuditoria|ZetaFechaInicial=1|ZetaFechaFinal=2|TipoReporte=ReporteZNumero"
    assert totals(days.download(journal)) == ["121.00", "242.00", "12.10"]
    files = unzipped(days.download(f"{journal}|Zipea=Comprime|XMLUnico=VariosXMLs"))
    assert list(map(totals, files.values())) == [["121.00"], ["242.00", "12.10"]]
    assert totals(
        days.download("ObtenerPrimerBloqueDocumento|NumeroInicial=2|NumeroFinal=5|CodigoComprobante=Tique")
    ) == ["242.00"]
    before = days.download("ObtenerPrimerBloqueLog").count("ENCENDIDO")
    days.printer.power_cycle()
    assert days.download("ObtenerPrimerBloqueLog").count("ENCENDIDO") == before + 1


def test_the_serial_answers_of_a_real_unit(connect):
    wire = connect(MODEL)
    assert wire.send("76|210708|210714|P") == "0000|8208"
    assert wire.send("2C").startswith(
        "0000|0200|AUDIT_EMPTY_FISCAL_DAY_RANGE|0|Rango de jornadas fiscales no arroj\xa2 resultados"
        "|Entre fechas 08/07/2021 y 14/07/2021"
    )
    wire.ok("39|Z")
    assert wire.send("ESC BA|1|1") == "0000|0200|240301|240301"
