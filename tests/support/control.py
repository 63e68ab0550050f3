"""The control API on a loopback port of this process, over printers that a `Wire` drives."""

from contextlib import closing, contextmanager

import httpx

from fiscalemu.emulator.config.address import Address
from fiscalemu.emulator.control.app import control_app
from fiscalemu.emulator.transports.web import WebServer

PATIENCE = 30


@contextmanager
def serving(wires, *, host="127.0.0.1", token=None, port=0):
    """Yields the URL. `host` is only what the app is told: the socket is always on loopback."""
    addresses = {}
    app = control_app(
        {name: wire.controller for name, wire in wires.items()}, addresses, host=host, token=token
    )
    addresses |= {name: {"model": wire.model, "port": f"/dev/{name}"} for name, wire in wires.items()}
    with Address("127.0.0.1", port).listen() as listener, closing(WebServer([(app, listener)])):
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"


def client(url, name="default"):
    return httpx.Client(base_url=f"{url}/api/printers/{name}", timeout=PATIENCE, trust_env=False)


def item(text="Yerba", price="121.00"):
    """Hasar's, as are the commands of `sell`."""
    return f"42|{text}|1.0|{price}|21.00|M|0.0|0|T"


def sell(host, text="Yerba", price="121.00"):
    for command in ("40|T|T", item(text, price), f"44|Efectivo|{price}|T|0", "45"):
        host.send(command)
