"""Each brand's commands for the same everyday actions, so that one test runs on every model."""

from importlib import import_module

from fiscalemu.models import all_profiles, load_profile

MODELS = [profile.id for profile in all_profiles()]
ONE_PER_BRAND = [
    model for model in ("hasar-715f-4.03", "epson-tm-2000af+", "sam4s-ellix40f") if model in MODELS
]
ONE_PER_FAMILY = [*ONE_PER_BRAND, "hasar-pt-1000f"]


def till_for(model):
    profile = load_profile(model)
    return import_module(f"support.tills.{profile.family}").Till(profile)
