import pytest

from support.hasar_2g import Client


@pytest.fixture
def start():
    """Makes a `Client` of a new printer, with options of `VirtualPrinter`."""
    clients = []

    def make(*model, **options):
        clients.append(Client(*model, **options))
        return clients[-1]

    yield make
    for client in clients:
        client.close()


@pytest.fixture
def host(start):
    return start()
