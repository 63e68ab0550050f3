import pytest

from support.epson import SHEET, TM


@pytest.fixture
def wire(connect):
    return connect(TM)


@pytest.fixture
def lx(connect):
    return connect(SHEET)
