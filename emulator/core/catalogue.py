"""A model's commands, described from their declarations: for `fiscalemu commands` and the reference."""

import inspect
import re
from difflib import get_close_matches
from typing import Any

from msgspec import Struct

from fiscalemu.emulator.core.commands import Command, Signature, Variants
from fiscalemu.emulator.core.firmware import Firmware
from fiscalemu.emulator.core.replies import Reply, reply_fields
from fiscalemu.models import Profile
from fiscalemu.models.loader import models_that


class FieldEntry(Struct, frozen=True):
    position: int  # from 1; a reply's two status words come first
    name: str
    spanish: str
    format: str
    codes: dict[str, str]
    required: bool = True
    repeats: bool = False


class Shape(Struct, frozen=True):
    when: str
    fields: list[FieldEntry]


class CommandEntry(Struct, frozen=True):
    opcode: str  # two hex digits; empty if it is not known
    name: str
    summary: str
    manual: str
    states: list[str]  # those in which it is allowed
    refused_in: list[str]
    fields: list[FieldEntry]
    forms: list[Shape]  # of the fields after the first, if that picks one
    replies: list[Shape]
    example: list[str]  # a new printer accepts these, and the last is this command


def describe(command: Command, profile: Profile) -> CommandEntry:
    every = list(type(next(iter(command.states)))) if command.states else []
    variants = [each.field for each in command.parameters if isinstance(each.field, Variants)]
    replies = [_shape(shape, profile) for shape in command.replies if shape.exists_on(profile)]
    return CommandEntry(
        command.hex_opcode,
        command.name,
        command.summary,
        command.manual,
        [state.meaning for state in every if state in (command.states or ())],
        [state.meaning for state in every if state not in (command.states or ())],
        _fields(command, profile),
        [
            Shape(f"With {first!r} in field 1", _fields(form, profile)[1:])
            for each in variants
            for first, form in each.forms.items()
            if {first, first.lstrip("0")} & set(command.parameters[0].field.codes(profile) or [first])
        ],
        [shape for shape in replies if shape.fields],
        command.example(profile),
    )


def _fields(signature: Signature, profile: Profile) -> list[FieldEntry]:
    return [
        FieldEntry(
            position,
            each.name,
            each.spanish,
            each.field.describe(profile),
            dict(each.field.codes(profile)),
            each.required or each.often_left_out,
            each.repeats,
        )
        for position, each in enumerate(signature.parameters, 1)
        if each.exists_on(profile) and not isinstance(each.field, Variants)
    ]


def _shape(shape: type[Reply], profile: Profile) -> Shape:
    fields = [
        FieldEntry(
            position, each.name, each.spanish, each.format.describe(profile), dict(each.format.codes(profile))
        )
        for position, each in enumerate(reply_fields(shape, profile), 3)
    ]
    return Shape(inspect.cleandoc(shape.__doc__ or "").partition("\n")[0], fields)


def find_commands(family: type[Firmware[Any, Any]], profile: Profile, wanted: str) -> list[Command]:
    """By opcode, as hex or as its character; by name; or by a part of names. Raises `ValueError`."""
    text, own = wanted.strip().casefold(), family.commands_of(profile)
    opcode = (
        int(text, 16) if re.fullmatch("(0x)?[0-9a-f]{2}", text) else ord(wanted) if len(wanted) == 1 else None
    )
    if found := [
        each for each in own if (each.name.casefold() == text if opcode is None else each.opcode == opcode)
    ]:
        return found
    if other := family.table.find(opcode, text):
        others = models_that(profile, lambda each: family.has(each, other))
        raise ValueError(f"The {profile.id} does not have {other.name}; these models do: {others}.")
    if opcode is None and (found := [each for each in own if text in each.name.casefold()]):
        return found
    names = {each.name.casefold(): each.name for each in own}
    guess = "".join(f" Did you mean {names[name]}?" for name in get_close_matches(text, names, 1))
    raise ValueError(f"The {profile.id} has no command {wanted!r}.{guess} `fiscalemu commands` lists them.")
