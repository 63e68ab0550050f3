"""The families of printers. Each is a folder here, whose `FIRMWARE` is all that the rest knows of it."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any

from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.firmware import Firmware
from fiscalemu.models import Profile, all_profiles, load_profile

Family = type[Firmware[Any, Any]]


def firmware_of(profile: Profile) -> Family:
    """Only the family in use is imported."""
    family: Family = import_module(f"{__name__}.{profile.family}").FIRMWARE
    return family


def families() -> list[Family]:
    return list(dict.fromkeys(map(firmware_of, all_profiles())))


def recognise(acknowledges: bool, status: Sequence[str]) -> Family:
    """The family whose status reply that is, on a line that does or does not send ACK."""
    return max(families(), key=lambda family: family.likeness(acknowledges, status))


def switch_on(model: str, **options: Any) -> Controller:
    """A running printer. The options are those of `Controller`."""
    profile = load_profile(model)
    return Controller(firmware_of(profile), profile, **options)
