import pytest

from support.sam4s import MODEL


@pytest.fixture
def wire(connect):
    return connect(MODEL)
