import pytest

from fiscalemu.emulator.firmware import firmware_of
from fiscalemu.models import UnknownModelError, all_profiles, load_profile


@pytest.mark.parametrize(
    ("name", "model"),
    [
        ("hasar-715f", "hasar-715f-4.03"),
        ("HASAR-715F-1.00", "hasar-715f-1.00"),
        ("SMH/P-715F", "hasar-715f-4.03"),
        ("smh/p-pr5f", "hasar-pr5f-2.01"),
    ],
)
def test_a_model_has_several_names(name, model):
    assert load_profile(name).id == model


@pytest.mark.parametrize("name", ["hasar-716f", "hasar-751", "715"])
def test_a_wrong_id_gets_the_nearest(name):
    with pytest.raises(UnknownModelError, match=r"Did you mean hasar-715f"):
        load_profile(name)


@pytest.mark.parametrize("profile", all_profiles(), ids=lambda profile: profile.id)
def test_a_profile_offers_only_commands_that_exist(profile):
    assert profile.commands <= set(firmware_of(profile).table)


@pytest.mark.parametrize(
    "name", ["hasar-320f", "SMH/P-320F", "320F", "epson-tm-t900fa", "TM-T900FA", "hasar-pl-8f"]
)
def test_a_real_model_without_a_profile_is_said_to_be_so(name):
    with pytest.raises(UnknownModelError, match=r"is a real .* but it is not emulated"):
        load_profile(name)
