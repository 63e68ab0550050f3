"""The Ethernet port: the shapes of captured answers, and what the known clients send and need."""

import json
from base64 import b64encode
from xml.etree import ElementTree

import pytest

from support.hasar_2g import (
    BUYER_A,
    CLOSE,
    SELLING,
    Z,
    as_xml,
    item,
    opened,
    parts,
    pay,
)
from support.program import eventually, invoke
from support.served import PtyHost

HEAD = """\t<Secuencia>{}</Secuencia>
\t<Estado>
\t\t<Impresora type="list">
\t\t</Impresora>
\t\t<Fiscal type="list">
\t\t\t<Fiscal>MemoriaFiscalInicializada</Fiscal>
\t\t</Fiscal>
\t</Estado>
"""


def xml_answer(root, sequence, first="", **fields):
    lines = "".join(f"\t<{name}>{text}</{name}>\n" for name, text in fields.items())
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<{root}>\n{HEAD.format(sequence)}{first}{lines}</{root}>\n'
    )


def test_the_answers_with_which_hasar_s_library_connects(host):
    assert host.request("/fiscal.xml", as_xml("ConsultarEstado|CodigoComprobante=NoDocumento"))[
        1
    ].decode() == xml_answer(
        "ConsultarEstado",
        1,
        '\t<EstadoAuxiliar type="list">\n\t</EstadoAuxiliar>\n',
        EstadoInterno="InicioJornadaFiscal",
        ComprobanteEnCurso="NoDocumento",
        CodigoComprobante="NoDocumento",
        NumeroUltimoComprobante=0,
        CantidadEmitidos=0,
        CantidadCancelados=0,
    )
    assert host.request("/fiscal.xml", b"<ConsultarVersion />")[1].decode() == xml_answer(
        "ConsultarVersion",
        2,
        Version="SMH/PT-1000F V: 01.00",
        Marca="Hasar",
        NombreProducto="CF",
        VersionMotor="6.02A",
        FechaFirmware="17/02/2017 11:10:50",
        VersionProtocolo=0,
    )


def test_a_z_in_json(host):
    host.ok(opened(), "Cancelar")
    sums = ["Total", "TotalGravado", "TotalNoGravado", "TotalExento", "TotalIVA", "TotalTributos"]
    expected = [("Secuencia", "3"), ("Estado", {"Impresora": [], "Fiscal": ["MemoriaFiscalInicializada"]})]
    expected += [("Reporte", "ReporteZ"), ("Numero", "1"), ("Fecha", "240301")]
    for side, count in (("DF", "1"), ("NC", "0")):
        expected += [(f"{side}_{name}", "0.00") for name in sums]
        expected += [(f"{side}_CantidadEmitidos", count), (f"{side}_CantidadCancelados", count)]
    assert list(host.send(Z)[1].items()) == [
        *expected,
        ("DNFH_Total", "0.00"),
        ("DNFH_CantidadEmitidos", "0"),
    ]


def test_json_xml_and_the_pty_leave_the_same_journal(start):
    named = [
        BUYER_A,
        opened("TiqueFacturaA"),
        item(Descripcion="Caña"),
        pay("200"),
        CLOSE,
        *SELLING,
        "Cancelar",
        Z,
    ]
    line = "42|{}|1|121.00|7|21|M|0|0"
    framed = [
        "62|Comprador SA|20111111112|I|C|Calle 1",
        "40|81",
        line.format("Ca\xa4a"),
        "44|Efectivo|200|T",
        "45",
    ]
    framed += ["40|83", line.format("Yerba"), "98", "39|Z"]
    by_json, by_xml, by_line = start(), start(), start()
    by_json.ok(*named)
    for command in named:
        by_xml.request("/fiscal.xml", as_xml(command))
    with PtyHost(by_line.printer.port) as pty:
        pty.send(*framed)
    assert len(by_json.printer.documents) == 3
    assert by_json.printer.documents == by_xml.printer.documents == by_line.printer.documents


def test_what_open_clients_send(host):
    fields = parts(item())[1] | {
        "Cantidad": 2,
        "PrecioUnitario": 60.5,
        "CodigoProducto": "",
        "UnidadMedida": "",
    }
    host.ok("CargarDatosCliente|ResponsabilidadIVA=ConsumidorFInal")
    host.request("/fiscal.json", json.dumps({"AbrirDocumento": {"CodigoComprobante": 83}}), "GET")
    listed = (
        '<Atributos type="list"><Atributos>Centrado</Atributos><Atributos>Negrita</Atributos></Atributos>'
    )
    text = '<?xml version="1.0" encoding="ISO-8859-1"?>'
    text += f"<ImprimirTextoFiscal>{listed}<Texto>Ñandú</Texto></ImprimirTextoFiscal>"
    host.request("/fiscal.xml", text.encode("latin-1"), **{"Content-Type": "application/json"})
    host.request("/fiscal.json", json.dumps({"ImprimirItem": fields}))
    host.request("/fiscal.json", '{"CerrarDocumento": null}')
    assert not host.printer.problems
    assert (host.last.status, host.last.total, "Ñandú" in host.squeezed) == ("closed", 121, True)


@pytest.mark.parametrize(
    ("path", "body", "cause"),
    [
        ("json", "{", "JSON"),
        ("json", "[]", "one key"),
        ("json", '{"a b": {}}', "cannot be a command's name"),
        ("json", '{"Cancelar": [1]}', "must hold an object"),
        ("json", '{"Cancelar": {"a": [[1]]}}', "takes a text"),
        ("json", '{"Vender": {}}', "Vender"),
        ("xml", "<Cancelar>", "XML"),
        ("xml", "<Cancelar><a><b><c/></b></a></Cancelar>", "takes text"),
    ],
)
def test_a_malformed_or_unknown_command_gets_the_root_error(host, path, body, cause):
    status, answer = host.request(f"/fiscal.{path}", body)
    fields = (
        json.loads(answer)["Error"]
        if path == "json"
        else [each.tag for each in ElementTree.fromstring(answer)]
    )
    assert (status, list(fields)) == (200, ["Identificador", "Descripcion", "Contexto"])
    assert cause in host.printer.problems[0].message


def test_the_limits_of_a_body(start):
    entities = '<!DOCTYPE a [<!ENTITY b "c">]><Cancelar/>'
    assert start().request("/fiscal.xml", entities)[0] == 400
    assert start().request("/fiscal.json", "", **{"Content-Length": str(2**20)})[0] == 413
    assert start().request("/fiscal.json", "{}", Origin="https://example.com")[0] == 403


def test_a_repeated_secuencia_is_not_run_again(host):
    host.ok(opened())
    assert host.send(f"{item()}|Secuencia=7") == host.send(f"{item()}|Secuencia=7")
    assert not host.printer.problems
    assert host.send(f"{CLOSE}|Secuencia=7")[0] == "ImprimirItem"
    assert ([each.kind for each in host.printer.problems], host.last.total) == (["reused_sequence"], 121)
    assert host.send(CLOSE)[1]["Secuencia"] == "8"


@pytest.mark.parametrize("asking", ["ConsultarEstadoEspera", f"{opened()}|Secuencia=5"])
def test_it_is_busy_while_paper_is_out(host, asking):
    with host.printer.set_conditions(paper_out=True):
        for command in (f"{opened()}|Secuencia=5", asking):
            root, answer = host.send(command)
            assert (root, "FaltaPapelReceipt" in answer["Estado"]["Impresora"]) == (
                "ControladorOcupado",
                True,
            )
    root, answer = host.send(asking)
    assert (root, answer["NumeroComprobante"]) == ("AbrirDocumento", "00000001")


def test_a_z_takes_its_time_under_real_timing(start):
    host = start(timing="real")
    assert host.send(Z)[0] == "ControladorOcupado"
    assert eventually(lambda: host.send("ConsultarEstadoEspera")[0] == "CerrarJornadaFiscal")
    assert list(host.printer.closed_days) == [1]


def test_a_password_is_needed_only_if_one_is_set(start):
    host, body = start(config={"password": "9999"}), '{"ConsultarEstado": {}}'
    given = [{}, *({"Authorization": f"Basic {b64encode(each).decode()}"} for each in (b":1", b":9999"))]
    assert [host.request("/fiscal.json", body, **each)[0] for each in given] == [401, 401, 200]
    assert start().request("/fiscal.json", body, **given[1])[0] == 200


def test_a_fault_strikes_a_command_by_its_name(host):
    host.ok(*SELLING)
    host.printer.fault("drop_reply", "CerrarDocumento", seconds=0)
    assert host.request("/fiscal.json", '{"CerrarDocumento": {"Secuencia": "9"}}')[0] == 504
    assert host.ok(f"{CLOSE}|Secuencia=9")["NumeroComprobante"] == "00000001"
    assert not host.printer.problems


def test_a_day_over_http_is_recorded_and_replayed(start, tmp_path):
    host = start(record=tmp_path / "day.txt")
    host.ok("CrearCodigoQR|Informacion=a", *SELLING, "AnularItem|IndiceAuditoria=1", item(), CLOSE, Z)
    host.refused(item())
    host.close()
    assert invoke("replay", tmp_path / "day.txt").output == "1 of 1 cases hold.\n"
