"""Finding a profile by id, and reading it with what it inherits.

`profiles/BRAND-MODEL[-FIRMWARE].toml` is checked against `PROFILE` in the module of its `family`, by default
`BRAND`. `inherits` names another file; the tables `add` and `remove` change inherited lists. A file whose
name starts with `_` is only there to be inherited.
"""

import re
import tomllib
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import msgspec

from fiscalemu.models.missing import not_emulated
from fiscalemu.models.profile import Profile

_MOST_NAMED = 6
_FOLDER = Path(__file__).with_name("profiles")
# A short id keeps the firmware that it first meant, because users' snapshots depend on it.
_USUAL = {"hasar-715f": "hasar-715f-4.03", "hasar-pr5f": "hasar-pr5f-2.01", "hasar-441f": "hasar-441f-2.01"}


class UnknownModelError(ValueError):
    """No profile has that id or name."""


def load_profile(model: str) -> Profile:
    """By id or by the name on the case, in any letter case. Without a version, the usual firmware."""
    return _load(_resolve(model.strip().lower()))


def all_profiles() -> list[Profile]:
    return [_load(model_id) for model_id in _ids()]


def models_that(like: Profile, can: Callable[[Any], bool]) -> str:
    """For a message: the models of the same family that can do something, or nothing."""
    ids = [profile.id for profile in all_profiles() if profile.family == like.family and can(profile)]
    return ", ".join(ids) if len(ids) <= _MOST_NAMED else f"{', '.join(ids[:_MOST_NAMED])} and others"


@cache
def _ids() -> list[str]:
    return sorted(file.stem for file in _FOLDER.glob("[a-z]*.toml"))


def _resolve(wanted: str) -> str:
    # The ids are sorted, so the newest firmware is the one that stays.
    known = {_without_version(model_id): model_id for model_id in _ids()}
    known |= _USUAL | {model_id: model_id for model_id in _ids()}
    if wanted in known:
        return known[wanted]
    named = {_squeeze(model_id): found for model_id, found in known.items()}
    for profile in all_profiles():
        for name in (profile.name, profile.brand + profile.name):
            named[_squeeze(name)] = known[_without_version(profile.id)]
            named[_squeeze(name + profile.firmware)] = profile.id
    if _squeeze(wanted) in named:
        return named[_squeeze(wanted)]
    if real := not_emulated(_squeeze(wanted)):
        raise UnknownModelError(f"{real} `fiscalemu models` lists the emulated ones.")
    nearest = list(dict.fromkeys(named[name] for name in _like(_squeeze(wanted), list(named))))[:4]
    hint = f"Did you mean {', '.join(nearest)}? " if nearest else ""
    raise UnknownModelError(f"There is no model {wanted!r}. {hint}`fiscalemu models` lists them all.")


def _without_version(model_id: str) -> str:
    return re.sub(r"-\d\.\d\d$", "", model_id)


def _like(wanted: str, names: list[str]) -> list[str]:
    """Names that hold it, then those with its characters in another order, then other near ones."""
    from difflib import get_close_matches

    if len(wanted) < 3:
        return []
    close = get_close_matches(wanted, names, n=len(names))
    shuffled = [name for name in close if sorted(name[: len(wanted)]) == sorted(wanted)]
    return [name for name in names if wanted in name] + shuffled + close


def _squeeze(name: str) -> str:
    return re.sub(r"[^a-z0-9+]", "", name.lower())


@cache
def _load(model_id: str) -> Profile:
    brand = model_id.partition("-")[0]
    values = {"family": brand, **_read(model_id), "id": model_id, "brand": brand}
    kind: type[Profile] = import_module(f"fiscalemu.models.{values['family']}").PROFILE
    return msgspec.convert(values, kind)


def _read(name: str) -> dict[str, Any]:
    own = tomllib.loads((_FOLDER / f"{name}.toml").read_text("utf-8"))
    values = _read(own.pop("inherits")) if "inherits" in own else {}
    for key, more in own.pop("add", {}).items():
        values[key] = [*values[key], *more]
    for key, fewer in own.pop("remove", {}).items():
        values[key] = [value for value in values[key] if value not in fewer]
    return values | own
