"""The event log: starts, blocks, service and errors. It holds no owner's data and no amounts."""

from msgspec import Struct, json

from fiscalemu.emulator.firmware.shared.rg3561.printer import Regulated

SERVICES = {
    "format": "MEMORIA FISCAL CERTIFICADA",
    "initialise": "ALTA FISCAL",
    "mac": "BORRADO DE MEMORIA DE TRABAJO",
    "firmware": "CAMBIO DE VERSION",
}

_FILE = "events"
_KEPT = 200


class _Events(Struct):
    power_ons: int = 0
    lines: list[str] = []


def _read(printer: Regulated) -> _Events:
    return json.decode(printer.read_file(_FILE) or b"{}", type=_Events)


def add(printer: Regulated, event: str, *, power_on: bool = False) -> None:
    before = _read(printer)
    lines = [*before.lines, f"{printer.now} {event}"][-_KEPT:]
    printer.save_file(_FILE, json.encode(_Events(before.power_ons + power_on, lines)))


def as_text(printer: Regulated) -> str:
    """Errors come from the journal's recent exchanges, so that a rejection need write nothing here."""
    events, profile = _read(printer), printer.profile
    errors = [
        f"{exchange.at} COMANDO {exchange.opcode or exchange.command} ERROR {exchange.reply[-1]}"
        for exchange in printer.journal.exchanges()
        if not exchange.accepted
    ]
    lines = [
        "REGISTRO DE EVENTOS",
        f"MODELO: {profile.name}",
        f"VERSION: {profile.firmware}",
        f"REGISTRO: {printer.owner.registry}",
        f"ENCENDIDOS: {events.power_ons}",
        *sorted([*events.lines, *errors[-_KEPT:]], key=lambda line: line[: len(str(printer.now))]),
    ]
    return "".join(f"{line}\n" for line in lines)
