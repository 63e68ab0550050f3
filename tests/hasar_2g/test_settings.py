"""Each setting takes effect, and each query tells what is so."""

import pytest
import serial
import zxingcpp

from support.hasar_2g import (
    BUYER_A,
    CLOSE,
    SALE,
    X,
    Z,
    opened,
    variable,
)
from support.wire import frame


def scanned(document):
    return sorted(found.text for found in zxingcpp.read_barcodes(document.image().convert("L")))


def test_a_zone_is_printed_read_and_erased(host):
    place = "NumeroLinea=2|IdentificadorZona=Zona1Cola"
    host.ok(f"ConfigurarZona|{place}|Atributos=Centrado,Negrita|Descripcion=Gracias", *SALE)
    assert host.last.says("Gracias")
    assert host.ok(f"ConsultarZona|{place}") == {
        "Atributos": ["Centrado", "Negrita"],
        "Descripcion": "Gracias",
        "MaximaCantidadLineas": "4",
    }
    host.ok(f"ConfigurarZona|{place}|Atributos=BorradoTexto|Descripcion=Gracias", *SALE)
    assert not host.last.says("Gracias")


@pytest.mark.parametrize("model", ["hasar-pt-1000f", "hasar-pt-250f"])
def test_a_barcode_is_for_one_document_and_a_qr_code_until_it_is_erased(start, model):
    host, url = start(model), "https://example.com/promo?n=12"
    host.ok(
        "CargarCodigoBarras|TipoCodigo=CodigoTipoEAN13|Numero=779123456789",
        f"CrearCodigoQR|Informacion={url}",
    )
    host.ok(*SALE, *SALE, "EliminarCodigoQR", *SALE)
    assert list(map(scanned, host.printer.documents)) == [["7791234567898", url], [url], []]


def test_logos_leave_a_placeholder_and_a_warning(host):
    def logo():
        host.ok(opened("Generico"), CLOSE)
        return [line for line in host.squeezed if "LOGO" in line]

    for step in ("ComienzoCargaLogo", "CargaLogoEnCurso", "FinCargaLogo"):
        host.ok(f"CargarLogoEmisor|Operacion={step}|Informacion=424D")
    assert "not drawn" in host.printer.warnings[-1]
    assert logo() == ["[ LOGO DEL EMISOR ]"]
    for step in ("ComienzoCargaLogo", "FinCargaLogo"):
        host.ok(f"CargarLogoAdicional|Operacion={step}|NumeroLogo=3|Informacion=424D")
    host.ok("CambiarLogoUsuario|NumeroLogo=3")
    assert logo() == ["[ LOGO 3 ]"]
    host.ok("EliminarLogoAdicional|NumeroLogo=3")
    assert logo() == ["[ LOGO DEL EMISOR ]"]
    host.ok("EliminarLogoEmisor")
    assert logo() == []


@pytest.mark.parametrize(
    ("change", "query", "expected"),
    [
        (
            variable("LimiteBC", "500"),
            "ConsultarConfiguracionImpresoraFiscal|Variable=LimiteBC",
            {"Valor": "500"},
        ),
        (
            variable("TipoHabilitacion", "L"),
            "ConsultarConfiguracionImpresoraFiscal|Variable=TipoHabilitacion",
            {"Valor": "L"},
        ),
        (
            "ConfigurarRed|DireccionIP=10.0.0.9|DHCP=Si",
            "ConsultarConfiguracionRed",
            {"DireccionIP": "10.0.0.9", "Mascara": "255.255.255.0", "DHCP": "Si"},
        ),
        (
            "ConfigurarServidorCorreo|Puerto=587|Usuario=ana",
            "ConsultarConfiguracionServidorCorreo",
            {"Puerto": "587", "Usuario": "ana"},
        ),
        (
            "CambiarCategoriaIVA|ResponsabilidadIVA=IFMonotributo",
            "ConsultarDatosInicializacion",
            {"ResponsabilidadIVA": "Monotributo"},
        ),
        ("CambiarInscripIIBB|IngBrutos=901-1", "ConsultarDatosInicializacion", {"IngBrutos": "901-1"}),
        (
            "CambiarFechaInicioActividades|Fecha=200131",
            "ConsultarDatosInicializacion",
            {"FechaInicioActividades": "200131"},
        ),
        (
            "ConfigurarFechaHora|Fecha=240301|Hora=110500",
            "ConsultarFechaHora",
            {"Fecha": "240301", "Hora": "110500"},
        ),
        (
            "OperacionCajero|NumeroCajero=7|NombreCajero=Ana",
            "ConsultarEstadoECR",
            {"NumeroCajero": "7", "NombreCajero": "Ana"},
        ),
        (BUYER_A, "ConsultarEstado", {"EstadoAuxiliar": ["DatosClienteAlmacenados"]}),
        (X, "ConsultarParametroHardware|Parametro=UsoCuchilla", {"Acumulado": "1"}),
        (Z, "ConsultarCapacidadZetas", {"CantidadDeZetasRemanentes": "3649", "UltimaZeta": "1"}),
    ],
)
def test_a_change_survives_a_power_cycle(host, change, query, expected):
    assert not expected.items() <= host.ok(query).items()
    host.ok(change)
    host.printer.power_cycle()
    assert expected.items() <= host.ok(query).items()


def test_a_cashier_is_named_until_signing_out(host):
    host.ok("OperacionCajero|NumeroCajero=7|NombreCajero=Ana", *SALE)
    assert host.last.says("Cajero: 7 Ana")
    host.ok("OperacionCajero|NumeroCajero=7|Operacion=Salida", *SALE)
    assert not host.last.says("Cajero")


def test_the_drawer_and_the_feeds(host):
    host.ok("AbrirCajonDinero", opened("Generico"))
    assert host.printer.drawer_pulses == 1
    paper, tape = len(host.last.lines), len(host.last.audit_lines)
    for station, lines in (("EstacionTique", 1), ("EstacionAuditoria", 2), ("AmbasEstaciones", 4)):
        host.ok(f"AvanzarPapel{station}|CantidadDeLineas={lines}")
    assert (len(host.last.lines) - paper, len(host.last.audit_lines) - tape) == (5, 6)


def test_a_new_speed_is_expected_of_the_line(host):
    host.ok("CambiarVelocidadPuerto|Baudios=Baudrate115200")
    with serial.Serial(host.printer.port, 9600, timeout=10) as line:
        line.write(frame("2A"))
        line.read(1)
    assert [(each.kind, "115200" in each.message) for each in host.printer.problems] == [
        ("line_settings", True)
    ]


@pytest.mark.parametrize(
    ("model", "asked", "value"),
    [
        ("hasar-pt-1000f", "AnchoLogo", "552"),
        ("hasar-pt-250f", "AnchoLogo", "576"),
        ("hasar-pt-250f", "AnchoTotalImpresion", "63"),
        ("hasar-pt-250f", "SoportaComprobante|CodigoComprobante=FacturaA", "No"),
        ("hasar-pt-250f", "SoportaComprobante|CodigoComprobante=TiqueFacturaA", "Si"),
        ("hasar-pt-250f", "SoportaEstacion|Estacion=EstacionSlip", "No"),
    ],
)
def test_capabilities(start, model, asked, value):
    assert start(model).ok(f"ConsultarCapacidadesImpresoraFiscal|Capacidad={asked}") == {"Valor": value}


def test_a_blocked_printer_says_so(host):
    assert host.ok("ConsultarInformacionBloqueo")["CodigoBloqueo"] == "NO_CURRENT_ERROR"
    host.printer.block()
    assert host.refused(opened(), "blocked") == "POS_BLOCKED"
    assert host.ok("ConsultarInformacionBloqueo")["CodigoBloqueo"] == "POS_BLOCKED"
    assert host.ok("ConsultarEstado")["EstadoInterno"] == "ControladorFiscalBloqueado"


def test_the_last_connection_is_that_of_the_command_before(host):
    host.printer.send("2A")
    host.printer.advance_clock(60)
    assert host.ok("ConsultarUltimaConexion") == {
        "IdentificadorConexion": "Serial",
        "Fecha": "240301",
        "Hora": "100000",
    }
    assert host.ok("ConsultarUltimaConexion")["IdentificadorConexion"] == "HTTP"


def test_no_service_is_set_up(host):
    assert host.ok("ConsultarEstadoFacturaElectronica")["ComunicacionServidorAFIP"] == "No"
    assert set(host.ok("ConsultarDatosFacturaElectronica").values()) == {""}
    assert host.ok("ConsultarVigenciaCertificados")["CadenaAFIPValida"] == "No"
    host.ok(*SALE)
    host.refused(
        "EnviarDocumentoCorreo|CodigoComprobante=Tique|NumeroComprobante=1|DireccionEMail=a@example.com",
        "no mail",
    )
