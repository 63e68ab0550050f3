"""The plugin as a user's project meets it, in a pytest of its own."""

import subprocess
import sys

import pytest

SUITE = """
import sys

import pytest

pytestmark = pytest.mark.fiscal_printer(setup="training")


def test_nothing_heavy_is_imported():
    assert not {"sqlalchemy", "msgspec", "serial", "PIL", "typer", "fastapi"} & set(sys.modules)


def test_the_command_line_names_the_model(fiscal_printer):
    assert fiscal_printer.model == "hasar-615f"


@pytest.mark.fiscal_printer(model="hasar-pr4f")
def test_markers_add_up(fiscal_printer):
    assert (fiscal_printer.model, fiscal_printer.fiscal_memory) == ("hasar-pr4f", [])


@pytest.mark.fiscal_printer(setup="ready")
def test_that_fails(fiscal_printer):
    assert fiscal_printer.send("40|T|T", "42|Yerba|1.0|121.00|21.00|M|0.0|0|T", "48").accepted


def test_with_an_emulator_fault(fiscal_printer, monkeypatch):
    monkeypatch.setattr(fiscal_printer._controller.printer.table[0x2A], "handler", lambda printer: 1 / 0)
    fiscal_printer.send("2A")


@pytest.mark.fiscal_printer("hasar-751f")
def test_with_a_wrong_model(fiscal_printer):
    pass


@pytest.mark.fiscal_printer(state=__file__)
def test_with_a_wrong_folder(fiscal_printer):
    pass
"""


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    (folder / "test_shop.py").write_text(SUITE)
    command = [sys.executable, "-m", "pytest", "-v", "--strict-markers", "--fiscal-model", "hasar-615f"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120).stdout


def test_the_plugin_in_a_project(output):
    for passing in ("nothing_heavy_is_imported", "the_command_line_names_the_model", "markers_add_up"):
        assert f"test_{passing} PASSED" in output
    assert "2 failed, 3 passed, 2 errors" in output

    assert "> 42|Yerba|1.0|121.00|21.00|M|0.0|0|T" in output
    assert "rejected: OpenNonFiscalReceipt (0x48): not allowed while a sale is open" in output
    assert "| COMERCIO DE PRUEBA S.A." in output

    assert "test_with_an_emulator_fault FAILED" in output
    assert "emulator fault: ZeroDivisionError" in output
    assert "fiscal_printer: model: There is no model 'hasar-751f'. Did you mean" in output
    assert "cannot be used as a state folder" in output
    assert "lock_folder" not in output
