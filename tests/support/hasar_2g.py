"""A JSON client of a second-generation Hasar, and commands that many tests send, as `Name|Field=value`."""

import io
import json
import zipfile
from base64 import a85decode
from http.client import HTTPConnection
from xml.etree import ElementTree

from fiscalemu.emulator import VirtualPrinter
from support.wire import START

MODEL = "hasar-pt-1000f"
CLOSE, Z, X = (
    "CerrarDocumento",
    "CerrarJornadaFiscal|Reporte=ReporteZ",
    "CerrarJornadaFiscal|Reporte=ReporteX",
)
BUYER_A = (
    "CargarDatosCliente|RazonSocial=Comprador SA|NumeroDocumento=20111111112"
    "|ResponsabilidadIVA=ResponsableInscripto|TipoDocumento=TipoCUIT|Domicilio=Calle 1"
)
BUYER_B = "CargarDatosCliente|RazonSocial=Juana Prueba|NumeroDocumento=12345678|TipoDocumento=TipoDNI"


def opened(name="Tique"):
    return f"AbrirDocumento|CodigoComprobante={name}"


def item(price="121.00", **changes):
    fields = {
        "Descripcion": "Yerba",
        "Cantidad": "1",
        "PrecioUnitario": price,
        "CondicionIVA": "Gravado",
        "AlicuotaIVA": "21",
        "OperacionMonto": "ModoSumaMonto",
        "TipoImpuestoInterno": "IIVariableKIVA",
        "MagnitudImpuestoInterno": "0",
    } | changes
    return "|".join(["ImprimirItem", *(f"{key}={text}" for key, text in fields.items() if text is not None)])


def pay(amount, operation="Pagar", text="Efectivo"):
    return f"ImprimirPago|Descripcion={text}|Monto={amount}|Operacion={operation}"


def variable(name, value):
    return f"ConfigurarImpresoraFiscal|Variable={name}|Valor={value}"


SELLING = (opened(), item())
SALE = (*SELLING, CLOSE)
DAY = (*SALE, Z)


def parts(command):
    name, *fields = command.split("|")
    return name, dict(field.split("=", 1) for field in fields)


def as_xml(command):
    name, fields = parts(command)
    root = ElementTree.Element(name)
    for key, text in fields.items():
        ElementTree.SubElement(root, key).text = text
    return ElementTree.tostring(root, "UTF-8", xml_declaration=True)


def unzipped(text):
    archive = zipfile.ZipFile(io.BytesIO(a85decode(text, adobe=True)))
    return {name: archive.read(name) for name in archive.namelist()}


class Client:
    def __init__(self, model=MODEL, **options):
        self.printer = VirtualPrinter(model, **{"clock": START, "ethernet": 0, **options})
        self._connection = HTTPConnection(self.printer.ethernet.removeprefix("http://"), timeout=30)

    def close(self):
        self._connection.close()
        self.printer.close()

    def request(self, path, body, method="POST", **headers):
        self._connection.request(method, path, body, headers)
        response = self._connection.getresponse()
        return response.status, response.read()

    def send(self, command):
        """The answer's root, and what it holds."""
        name, fields = parts(command)
        status, body = self.request("/fiscal.json", json.dumps({name: fields}).encode())
        assert status == 200
        assert not self.printer.emulator_faults
        return next(iter(json.loads(body).items()))

    def ok(self, *commands):
        """Send commands that must be accepted; returns the last one's fields."""
        for command in commands:
            root, answer = self.send(command)
            assert root == parts(command)[0], answer
            assert "ErrorEjecucion" not in answer["Estado"]["Fiscal"], self.printer.rejections[-1].reason
        return {key: value for key, value in answer.items() if key not in ("Secuencia", "Estado")}

    def refused(self, command, reason=""):
        """Send a command that must be rejected for `reason`; returns the last error's identifier."""
        assert "ErrorEjecucion" in self.send(command)[1]["Estado"]["Fiscal"], f"{command} was accepted"
        assert reason in self.printer.rejections[-1].reason
        return self.ok("ConsultarUltimoError")["UltimoError"]

    def download(self, first):
        answer, text = self.ok(first), ""
        while answer["Registro"] != "BloqueFinal":
            text += answer["Informacion"]
            answer = self.ok(parts(first)[0].replace("Primer", "Siguiente"))
        return text

    @property
    def last(self):
        return self.printer.open_document or self.printer.documents[-1]

    @property
    def squeezed(self):
        return [" ".join(line.split()) for line in self.last.lines]
