from importlib.util import find_spec

import pytest

from support.wire import Wire

collect_ignore = [] if find_spec("playwright") else ["browser"]


@pytest.fixture
def connect():
    """Makes a `Wire` to a new printer: `connect(model, **options of Controller)`."""
    wires = []

    def make(model, **options):
        wires.append(Wire(model, **options))
        return wires[-1]

    yield make
    for wire in wires:
        wire.close()
