"""The variables of ConfigurarImpresoraFiscal, and the zones of ConfigurarZona."""

from typing import NamedTuple


class Variable(NamedTuple):
    factory: str
    pattern: str = ".*"  # of its value
    expected: str = ""


def _among(factory: str, letters: str) -> Variable:
    return Variable(factory, f"[{letters}]", f"one of {', '.join(letters)}")


_ON, _OFF = Variable("P"), Variable("N")  # P is on, and any other value off
_SECONDS = Variable("0", "[0-9]{1,4}", "seconds, from 0 to 9999")
VARIABLES = {
    "ImpresionMarco": _ON,
    "AltoHoja": _among("A", "CAO"),
    "AnchoHoja": _among("N", "MN"),
    "EstacionReportesXZ": _among("T", "TS"),
    "ModoImpresion": _among("A", "MA"),
    "ImpresionUsarColorAlternativo": _OFF,
    "ImpresionColorAlternativo": _among("N", "NR"),
    "TimeoutEnvioRespuestaEnEspera": _SECONDS,
    "ImpresionCodigoQR": _ON,
    "SonidoAviso": _ON,
    "LimiteBC": Variable("0", r"[0-9]{1,10}(\.[0-9]{0,4})?", "an amount, or 0 for no limit"),
    "ImpresionCambio": _OFF,
    "ChequeoDesborde": _ON,
    "BorradoAutomaticoAuditoria": _ON,
    "TimeoutModoAhorroEnergia": _SECONDS,
    "TipoHabilitacion": _among("A", "ALM"),
    "Interlineado": _among("N", "MNA"),
    "ImpresionLeyendas": _ON,
    "CortePapel": _among("F", "FPN"),
    "ReimpresionCancelados": _OFF,
    "PagoSaldo": Variable("Saldo"),
    "LeyendaAConLeyenda": Variable("PAGO EN CBU INFORMADA"),
    "ImpresionCodigoDeProductos": _ON,
    "LeyendaM": Variable("OPERACION SUJETA A RETENCION"),
}

TRADE_NAME, ADDRESS = "ZonaFantasia", "ZonaDomicilioEmisor"
HEADINGS, TRAILERS = ("Zona1Encabezado", "Zona2Encabezado"), ("Zona1Cola", "Zona2Cola")
ZONE_LINES = {HEADINGS[0]: 3, HEADINGS[1]: 3, ADDRESS: 4, TRAILERS[0]: 4, TRAILERS[1]: 6, TRADE_NAME: 2}
# A config's `headers` count the lines of all zones, in that order.
CONFIGURED_LINES = dict(
    enumerate(((zone, n + 1) for zone, most in ZONE_LINES.items() for n in range(most)), 1)
)
