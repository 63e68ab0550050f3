"""The state of the printer, and what it is."""

from datetime import datetime
from typing import Annotated

from fiscalemu.emulator.firmware.hasar_2g import replies, status, values
from fiscalemu.emulator.firmware.hasar_2g.documents import (
    OPENABLE,
    name_of,
    series_named,
)
from fiscalemu.emulator.firmware.hasar_2g.errors import Error
from fiscalemu.emulator.firmware.hasar_2g.fields import (
    DocumentCode,
    Station,
    Value,
    named,
)
from fiscalemu.emulator.firmware.hasar_2g.firmware import (
    GUIDE,
    UNDESCRIBED,
    WAITING,
    Hasar2g,
    command,
)
from fiscalemu.emulator.firmware.hasar_2g.memory import (
    LastError,
)

_MOST_BLOCKS = 200
_CERTIFIED = datetime(2000, 1, 1), datetime(2099, 12, 31, 23, 59, 59)
_LINES_A_METRE = 250


@command(0x2A, "ConsultarEstado", manual=GUIDE, query=True, example="ConsultarEstado|CodigoComprobante=Tique")
def get_status(printer: Hasar2g, name: DocumentCode = "NoDocumento") -> replies.Status:
    """Gives the printer's state, and the last number and the day's counts of one kind of document."""
    memory, asked = printer.memory, series_named(name)
    cancelled = memory.day.count_cancelled(asked)
    return replies.Status(
        status.auxiliary_word(printer),
        status.internal_state(printer),
        name_of(memory.draft.code if memory.draft else 0),
        name,
        printer.last_number(asked),
        memory.day.count_issued(asked) + cancelled,
        cancelled,
    )


@command(WAITING, "ConsultarEstadoEspera", manual=GUIDE, query=True, example="ConsultarEstadoEspera")
def get_waiting_status(printer: Hasar2g) -> None:
    """Gives ControladorOcupado while a command waits or prints, and then that command's answer."""
    # The link and the web service answer it while one does. Otherwise the status is the whole answer.


@command(0x2C, "ConsultarUltimoError", manual=GUIDE, query=True, example="ConsultarUltimoError")
def get_last_error(printer: Hasar2g) -> replies.ErrorReport:
    """Gives why the command before this one was rejected."""
    last = printer.previous_error or LastError(Error.NO_CURRENT_ERROR.name)
    text = Error[last.identifier].text
    return replies.ErrorReport(last.identifier, last.position, text, last.context, last.parameter)


@command(0x7F, "ConsultarVersion", manual=GUIDE, query=True, example="ConsultarVersion")
def get_version(printer: Hasar2g) -> replies.Version:
    """Gives the model and firmware. Protocol 0 is the one that every version of the library takes."""
    version = f"{printer.profile.name} V: {printer.profile.firmware}"
    return replies.Version(version, "Hasar", "CF", "6.02A", "17/02/2017 11:10:50", 0)


@command(
    None,
    "ConsultarCapacidadesImpresoraFiscal",
    manual=GUIDE,
    query=True,
    example="ConsultarCapacidadesImpresoraFiscal|Capacidad=AnchoTotalImpresion",
)
def get_capability(
    printer: Hasar2g,
    capability: Annotated[str, Value(values.CAPABILITIES), named("Capacidad")],
    station: Station = "EstacionPorDefecto",
    name: DocumentCode = "NoDocumento",
) -> replies.Setting:
    """Gives a width or a height, or whether the model has a station, a drawer or a kind of document."""
    profile, on_roll = printer.profile, station != "EstacionSlip"
    supports = {
        "SoportaComprobante": on_roll and values.DOCUMENTS.numbers[name] in OPENABLE,
        "SoportaCajon": True,
        "SoportaEstacion": on_roll,
    }
    if capability in supports:
        return replies.Setting("Si" if supports[capability] else "No")
    if capability == "EstacionPrincipal":
        return replies.Setting("EstacionTicket")
    size = {"AnchoLogo": profile.logo_width, "AltoLogo": profile.logo_height}.get(capability, profile.columns)
    return replies.Setting(str(size if on_roll else 0))


@command(
    None, "ConsultarInformacionBloqueo", manual=UNDESCRIBED, query=True, example="ConsultarInformacionBloqueo"
)
def get_blocking(printer: Hasar2g) -> replies.Blocking:
    """Gives why the printer is blocked, if it is, and how often it was."""
    cause = printer.memory.blocked
    error = Error.POS_BLOCKED if cause else Error.NO_CURRENT_ERROR
    return replies.Blocking(error.name, error.text, cause, len(printer.lifecycle.find("block")), _MOST_BLOCKS)


@command(None, "ConsultarUltimaConexion", manual=UNDESCRIBED, query=True, example="ConsultarUltimaConexion")
def get_last_connection(printer: Hasar2g) -> replies.Connection:
    """Gives how and when the command before this one came."""
    way, at = printer.connections[0]
    return replies.Connection(way, at, at.time())


@command(
    None,
    "ConsultarParametroHardware",
    manual=UNDESCRIBED,
    query=True,
    example="ConsultarParametroHardware|Parametro=UsoCuchilla",
)
def get_wear(
    printer: Hasar2g, parameter: Annotated[str, Value(values.HARDWARE), named("Parametro")]
) -> replies.Wear:
    """Gives the battery's level, or the use of the cutter, the head or the paper, or the hours in service."""
    memory, is_low = printer.memory, printer.conditions.battery_low
    since = next((record.at for record in printer.lifecycle.find("fiscalisation")), printer.now)
    units, figure, reference = {
        "CargandoBateria": ("", int(is_low), 1),
        "NivelBateria": ("%", 10 if is_low else 100, 100),
        "UsoCuchilla": ("cortes", memory.cuts, 0),
        "UsoCabezal": ("lineas", memory.lines_printed, 0),
        "UsoPapel": ("mm", memory.lines_printed * 1000 // _LINES_A_METRE, 0),
        "TiempoOperacion": ("horas", max(int((printer.now - since).total_seconds()) // 3600, 0), 0),
    }[parameter]
    return replies.Wear(units, figure, figure, reference)


@command(
    None,
    "ConsultarVigenciaCertificados",
    manual=UNDESCRIBED,
    query=True,
    example="ConsultarVigenciaCertificados",
)
def get_certificate(printer: Hasar2g) -> replies.Certificate:
    """Gives the term of the certificate that signs the reports. It is the emulator's, and not AFIP's."""
    start, end = _CERTIFIED
    return replies.Certificate(printer.owner.registry, start, start.time(), end, end.time(), "Si", "No")
