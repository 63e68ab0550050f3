"""Real fiscal printers that have no profile, so that asking for one is not taken for a typing mistake."""

import re

# What they are, their names, and the profile whose protocol is nearest, if any is near.
_MISSING = (
    (
        "Hasar page printer",
        "320F 321F 322F 330F 340F 425F 435F 1120F PL-8F PL-9F PL-23F PJ-20F",
        "hasar-715f",
    ),
    ("Hasar ticket printer", "262F 272F 614F", "hasar-615f"),
    ("second-generation Hasar", "P-HAS-5100-FAR 5100-FAR", "hasar-pt-1000f"),
    ("Epson with the extended protocol", "TM-T900FA TM-T900 TM-U220AFII TM-U220AF-II", ""),
    ("printer of another make", "Kinder Genesis NCR-2008 SRP-250 SRP-270 SRP-350", ""),
)
_PREFIX = re.compile("^(hasar|epson|moretti|samsung|bixolon)?(smh)?(p(?=[0-9])|tm)?")


def _core(name: str) -> str:
    return _PREFIX.sub("", re.sub("[^a-z0-9]", "", name.lower())).removesuffix("f")


def not_emulated(wanted: str) -> str | None:
    """A sentence about that printer, if it is a real one."""
    for what, names, nearest in _MISSING:
        for name in names.split():
            if _core(name) == _core(wanted):
                hint = f" The nearest protocol is that of {nearest}." if nearest else ""
                return f"The {name} is a real {what}, but it is not emulated.{hint}"
    return None
