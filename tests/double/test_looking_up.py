"""`fiscalemu commands`, and what a new user is told of models and limits."""

import json

import pytest

from fiscalemu.emulator import VirtualPrinter
from support.program import invoke, sale
from support.tills import MODELS, till_for


@pytest.mark.parametrize("asked", ["62", "0x62", "setcustomerdata"])
def test_a_command_with_its_codes(asked):
    shown = invoke("commands", asked, "--model", "hasar-715f").stdout
    assert all(part in shown for part in ("SetCustomerData", "Responsable Inscripto", "62|"))


def test_a_model_lists_only_what_it_has():
    def names(model):
        return json.dumps(json.loads(invoke("commands", "--model", model, "--json").stdout))

    assert "OpenDNFH" in names("hasar-715f") and "OpenDNFH" not in names("hasar-615f")
    assert "AnularItem" in names("hasar-pt-250f")
    assert invoke("commands", "80", "--model", "hasar-615f").exit_code == 2


@pytest.mark.parametrize("model", ["hasar-320f", "TM-T900FA"])
def test_a_real_model_that_is_missing_is_said_to_be_so(model):
    assert "not emulated" in invoke("commands", "--model", model).stderr


@pytest.mark.parametrize("model", MODELS)
def test_no_limits_lets_today_s_prices_through(model):
    with VirtualPrinter(model, no_limits=True) as printer:
        assert printer.send(*sale(till_for(model), "45000.00")).reason is None


@pytest.mark.parametrize("model", ["epson-tm-2000af+", "sam4s-ellix40f"])
def test_each_form_of_a_command_has_its_fields(model):
    shown = invoke("commands", "4F", "--model", model).stdout
    assert "With '01' in field 1" in shown and "With '02' in field 1" in shown
