"""The DNFH that are filled in with 0x85: their ordered fields and fixed legends (3.6.2)."""

from typing import Literal, NamedTuple


class Part(NamedTuple):
    label: str = ""  # starts the line
    width: int = 0  # longer text is cut; 0: the paper's
    most: int = 0  # lines; 0: any number
    heading: str = ""  # printed before its first line
    counted: bool = False  # takes a quantity
    optional: bool = False  # on the models that allow gaps


class Form(NamedTuple):
    title: str
    status: int  # in the document status word
    parts: tuple[Part, ...]
    # Whether 0x86 may turn the signature off. 3.6.2 allows it for forms that 3.6.3 leaves out: "disputed".
    signature: Literal["none", "always", "optional", "disputed"] = "none"
    signature_lines: tuple[str, ...] = ("Firma", "Aclaración")
    any_order: bool = False


def _once(label: str, width: int, *, optional: bool = False) -> Part:
    return Part(label, width, 1, optional=optional)


_FREE = Part()
_EXTRA = Part(optional=True)
_ITEMS = (Part(width=34, counted=True), _EXTRA)
_MONEY = (_once("Monto: ", 35), _EXTRA)
_WHEN = _once("Fecha y Hora: ", 30)

FORMS = {
    "<": Form("PAGARE", 0x52, (_FREE, Part(most=1, heading="Vencimiento:"), _FREE), "always"),
    ",": Form("PRESUPUESTO", 0x61, (_FREE, _FREE, _FREE), "disputed", any_order=True),
    "-": Form(
        "COMPROBANTE DE ENTREGA",
        0x62,
        (_FREE, Part(heading="A CUENTA CORRIENTE"), Part(heading="RETIRADO POR:")),
        "always",
    ),
    ".": Form("TALON DE ESTACIONAMIENTO", 0x63, (_WHEN, _once("Patente: ", 35), _EXTRA)),
    "/": Form("COBRO DE SERVICIOS", 0x64, (_once("Servicio: ", 35), _WHEN, *_MONEY)),
    "0": Form("INGRESO DE DINERO", 0x65, _MONEY, "disputed"),
    "1": Form("RETIRO DE DINERO", 0x66, _MONEY, "disputed"),
    "2": Form("TALON DE CAMBIO", 0x67, _ITEMS, "optional"),
    "3": Form("TALON DE REPARTO", 0x68, _ITEMS, "optional"),
    "4": Form("TALON DE REGALO", 0x69, _ITEMS, "optional"),
    "5": Form(
        "CUENTA CORRIENTE",
        0x6A,
        (
            _EXTRA,
            _once("Débito: ", 35, optional=True),
            _once("Crédito: ", 35, optional=True),
            _once("Saldo: ", 35),
        ),
        "disputed",
    ),
    "6": Form(
        "AVISO DE OPERACION DE CREDITO",
        0x6B,
        (
            _EXTRA,
            _once("Importe Crédito: ", 28),
            _once("Cantidad cuotas: ", 28),
            _once("Monto cuota: ", 32),
            _once("Primer vencimiento: ", 25),
            _once("Sucursal: ", 35),
            _once("Nro. interno: ", 30),
            _EXTRA,
        ),
        "disputed",
    ),
    "7": Form("CUPON DE PROMOCION", 0x6C, (_FREE,)),
    "8": Form(
        "USO INTERNO FARMACIA",
        0x6D,
        (
            _once("Obra social: ", 32),
            _once("Coseguro: ", 35, optional=True),
            _once("Afiliado Nro.: ", 30),
            _once("Vencimiento: ", 30),
            _once("Establecimiento Nro.: ", 23),
            _once("Cupón Nro.: ", 32),
            _ITEMS[0],
            _once("Sub-importe: ", 32),
            _once("recargos/descuentos: ", 24, optional=True),
            _once("Importe sin IVA: ", 28),
            _once("Importe: ", 35),
            Part(heading="Recibi(mos):", optional=True),
        ),
        "optional",
        ("Firma", "Aclaración", "Documento", "Domicilio", "Teléfono"),
    ),
    "!": Form("COMUNICACION CON NUESTROS CLIENTES", 0x56, (Part(most=60),)),
}
