"""Holding our reply against the hardware's. Numbers, dates and the printer's surroundings are left aside."""

import re
from collections.abc import Sequence

from fiscalemu.emulator.client.logs.entries import NamedAnswer
from fiscalemu.emulator.core.messages import Response
from fiscalemu.emulator.firmware import Family
from fiscalemu.models import Profile

_BLAME = 0x0878  # the fiscal bits that blame a command
DOCUMENT_OPEN = 0x3000
_NUMBER_OR_DATE = re.compile(r"[-+0-9.,:/ T]*")


def is_number(text: str) -> bool:
    return bool(_NUMBER_OR_DATE.fullmatch(text))


def as_words(family: Family, reply: Sequence[str] | NamedAnswer) -> Sequence[str]:
    """With its two status words first."""
    if not isinstance(reply, NamedAnswer):
        return reply
    word = sum(1 << bit for bit, name in family.fiscal_bits.items() if name in reply.status)
    blamed = reply.is_error or word & _BLAME
    return "0000", f"{word | 0x8000 if blamed else word:04X}"


def difference(family: Family, profile: Profile, ours: Response, theirs: Sequence[str] | NamedAnswer) -> str:
    """Empty if they agree."""
    exchange, words = ours.exchange, as_words(family, theirs)
    opcode = int(exchange.opcode, 16) if exchange.opcode else None
    refused = family.is_rejection(opcode, words)
    if refused == exchange.accepted:
        return (
            "the printer rejected it, and we accept it"
            if refused
            else "the printer accepted it, and we reject it"
        )
    if isinstance(theirs, NamedAnswer) and theirs.is_error:
        return ""
    differing = (int(words[1], 16) ^ int(exchange.reply[1], 16)) & (_BLAME | DOCUMENT_OPEN)
    if bits := [bit for bit in range(16) if differing >> bit & 1]:
        whose = ["the printer's" if int(words[1], 16) >> bit & 1 else "ours" for bit in bits]
        names = [family.fiscal_bits.get(bit, f"bit {bit}") for bit in bits]
        return "; ".join(map("{!r} is set only in {}".format, names, whose))
    if isinstance(theirs, NamedAnswer):
        return "" if refused else _named_difference(profile, ours, theirs)
    if len(theirs) != len(exchange.reply):
        return f"the printer's reply has {len(theirs)} fields, and ours has {len(exchange.reply)}"
    for name, mine, other in zip(exchange.data_names, ours.fields, theirs[2:], strict=True):
        if not _alike(mine, other):
            return f"{name} is {other!r} in the printer's reply, and {mine!r} in ours"
    return ""


def _named_difference(profile: Profile, ours: Response, theirs: NamedAnswer) -> str:
    for field, text in zip(ours.declared, ours.fields, strict=True):
        other = theirs.fields.get(field.spanish)
        if other is not None and not _alike(mine := field.format.codes(profile).get(text, text), other):
            return f"{field.spanish} is {other!r} in the printer's answer, and {mine!r} in ours"
    return ""


def _alike(mine: str, other: str) -> bool:
    return mine.strip() == other.strip() or (is_number(mine) and is_number(other))
