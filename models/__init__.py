"""What each printer is: one TOML profile per model and firmware."""

from fiscalemu.models.loader import UnknownModelError, all_profiles, load_profile
from fiscalemu.models.profile import Profile

__all__ = ["Profile", "UnknownModelError", "all_profiles", "load_profile"]
