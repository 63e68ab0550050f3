"""What the tools around a printer cost: the trace, JSON, a sweep, `--as` and `explain`."""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from pathlib import Path
from statistics import median

from figures import Figure, ratio, side_by_side
from host import PROGRAM, TWENTY_TICKETS, Host, serve, started

_ITEM = {
    "Descripcion": "Yerba",
    "Cantidad": "1",
    "PrecioUnitario": "1.21",
    "CondicionIVA": "Gravado",
    "AlicuotaIVA": "21",
    "TipoImpuestoInterno": "IIVariableKIVA",
    "MagnitudImpuestoInterno": "0",
}
_JSON_TICKET = [
    json.dumps(body).encode()
    for body in (
        {"AbrirDocumento": {"CodigoComprobante": "Tique"}},
        *[{"ImprimirItem": _ITEM | {"OperacionMonto": "ModoSumaMonto", "ModoBaseTotal": "ModoPrecioTotal"}}]
        * 10,
        {"ImprimirPago": {"Descripcion": "Efectivo", "Monto": "20.00", "Operacion": "Pagar"}},
        {"CerrarDocumento": {}},
    )
]
_EMPTY_ROUTE = """
import json, time
from starlette.requests import Request
from starlette.responses import Response
from fiscalemu.emulator.config.address import Address
from fiscalemu.emulator.transports.web import WebServer

async def app(scope, receive, send):
    await Request(scope, receive).body()
    await Response(b"{}")(scope, receive, send)

listener = Address("127.0.0.1", 0).listen()
WebServer([(app, listener)])
print(json.dumps({"ethernet": f"http://127.0.0.1:{listener.getsockname()[1]}"}), flush=True)
time.sleep(600)
"""
_SWITCHED_TRACE = """
import signal
from fiscalemu.emulator.cli import main
from fiscalemu.emulator.core.wire import WireTrace

note = WireTrace.note.__code__
nothing = (lambda self, direction, data, meaning="": None).__code__
def switch(*_):
    WireTrace.note.__code__ = nothing if WireTrace.note.__code__ is note else note
signal.signal(signal.SIGWINCH, switch)
main()
"""


def _till(items: int, timeout: float) -> list[str]:
    source = f"""
import os, sys
sys.path.insert(0, {str(Path(__file__).parents[1] / "examples")!r})
from till import Till
with Till(os.environ["FISCALEMU_PORT"], timeout={timeout}) as till:
    till.sell(*[("Yerba", 1, "1.21")] * {items})
"""
    return [sys.executable, "-c", source]


def _peak_megabytes(*command: str) -> float:
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    assert process.returncode == 0
    return usage.ru_maxrss / 1024


def _timed(*command: object, **options: object) -> float:
    began = time.perf_counter()
    subprocess.run(
        list(map(str, command)), check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **options
    )
    return time.perf_counter() - began


def trace(folder: Path) -> Iterator[Figure]:
    """In one process, whose trace a signal switches: two processes differ by more than it costs."""
    with ExitStack() as stack:
        process, ready = stack.enter_context(
            started([sys.executable, "-c", _SWITCHED_TRACE, "serve", "--json"])
        )
        host = stack.enter_context(closing(Host(ready["port"])))

        def tickets() -> float:
            seconds = host.time(TWENTY_TICKETS[:65]) / 5
            process.send_signal(signal.SIGWINCH)
            time.sleep(0.002)
            return seconds

        traced, bare = side_by_side(200, tickets, tickets)
    yield ratio("ticket with the wire trace / without", traced, bare, 1.05)


def json_ticket(folder: Path) -> Iterator[Figure]:
    def tickets(stack: ExitStack, command: list[str]) -> Callable[[], float]:
        address = stack.enter_context(started(command))[1]["ethernet"].removeprefix("http://")
        connection = stack.enter_context(closing(HTTPConnection(address)))

        def measure() -> float:
            began = time.perf_counter()
            for body in _JSON_TICKET * 4:
                connection.request("POST", "/fiscal.json", body)
                assert b"Error" not in connection.getresponse().read()
            return (time.perf_counter() - began) / 4

        return measure

    with ExitStack() as stack:
        servers = serve("--model", "hasar-pt-1000f", "--ethernet", 0), [sys.executable, "-c", _EMPTY_ROUTE]
        printer, empty = side_by_side(25, *(tickets(stack, command) for command in servers))
    yield ratio("10-item ticket in JSON / empty route", printer, empty, 3)


def sweep(folder: Path) -> Iterator[Figure]:
    """Ten commands by ten kinds. The till's own waits, 0.05 s for a lost reply, count against us."""
    till = _till(5, timeout=0.05)
    with started(serve()) as (_, ready):
        starts = sum(_timed(*till, env=os.environ | {"FISCALEMU_PORT": ready["port"]}) for _ in range(100))
    swept = _timed(PROGRAM, "sweep", "--seconds", 0.02, "--", *till)
    yield ratio("sweep of 100 trials / 100 starts", swept, starts, 1.5)


def long_sweep(folder: Path) -> Iterator[Figure]:
    """Two kinds of fault against all ten, on a till that sends 150 commands."""
    till = ["--seconds", "0.02", "--", *_till(145, timeout=0.5)]
    few = _peak_megabytes(PROGRAM, "sweep", "--kinds", "nak,drop_reply", *till)
    many = _peak_megabytes(PROGRAM, "sweep", *till)
    yield Figure("memory to sweep 1,500 trials / 300", many / few, 1.2, f"{many:.0f} MB / {few:.0f} MB")


def named_port(folder: Path) -> Iterator[Figure]:
    opening = "import os, time; t = time.perf_counter(); [os.close(os.open('.', 0)) for _ in range(20000)]"
    command = [sys.executable, "-c", f"{opening}; print((time.perf_counter() - t) / 20)"]
    under = [PROGRAM, "run", "--as", str(folder / "port"), "--", *command]
    slow, plain = (
        median(float(subprocess.check_output(each)) for _ in range(3)) for each in (under, command)
    )
    yield ratio("1,000 opens under --as / without", slow, plain, None)


def long_log(folder: Path) -> Iterator[Figure]:
    day = [*(f"{chr(int(each[:2], 16))}{each[2:]}" for each in TWENTY_TICKETS), "9|Z"]
    text = "".join(f"05/03-09:15:02: Comando completado: {command}\r\n" for command in day).encode()
    sizes, seconds = [], 0.0
    for megabytes in (10, 100):
        with (folder / "log").open("wb") as log:
            log.writelines([text] * (megabytes * 2**20 // len(text)))
        began = time.perf_counter()
        command = [PROGRAM, "explain", str(folder / "log"), "--model", "hasar-715f", "--brief"]
        sizes.append(_peak_megabytes(*command))
        seconds = time.perf_counter() - began
    basis = f"{sizes[1]:.0f} MB / {sizes[0]:.0f} MB; 100 MB took {seconds:.0f} s"
    yield Figure("memory to explain 100 MB / 10 MB", sizes[1] / sizes[0], 1.2, basis)
