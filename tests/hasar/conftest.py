import pytest


@pytest.fixture
def p715(connect):
    return connect("hasar-715f")


@pytest.fixture
def p615(connect):
    return connect("hasar-615f")


@pytest.fixture
def p441(connect):
    return connect("hasar-441f")
