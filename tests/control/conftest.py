import pytest

from support.control import client, serving
from support.wire import Wire


@pytest.fixture(scope="session")
def shop():
    """One server for most tests, with a 715F named `default` and a 615F named `lane 2`."""
    wires = {"default": Wire("hasar-715f-4.03"), "lane 2": Wire("hasar-615f")}
    with serving(wires) as url, client(url) as api:
        yield url, wires, api
    for wire in wires.values():
        wire.close()


@pytest.fixture
def wires(shop):
    for wire in shop[1].values():
        wire.controller.reset()
    return shop[1]


@pytest.fixture
def wire(wires):
    return wires["default"]


@pytest.fixture
def url(shop, wires):
    return shop[0]


@pytest.fixture
def api(shop, wires):
    return shop[2]
