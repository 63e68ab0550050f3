"""Every command says all that the reference, the inspector and `named_reply` need."""

import inspect
import re

import pytest

from fiscalemu.emulator.core.commands import Variants
from fiscalemu.emulator.core.fields import Choice, Flag
from fiscalemu.emulator.core.formats import Code
from fiscalemu.emulator.core.replies import reply_fields
from fiscalemu.emulator.firmware import firmware_of
from fiscalemu.emulator.transcripts.notation import parse_command
from fiscalemu.models import all_profiles

ALWAYS_REJECTED = {"EnviarDocumentoCorreo"}  # the emulator sends no mail

each_model = pytest.mark.parametrize("profile", all_profiles(), ids=lambda profile: profile.id)


def signatures(command):
    yield command
    for parameter in command.parameters:
        if isinstance(parameter.field, Variants):
            yield from parameter.field.forms.values()


def gaps(command, profile):
    for signature in signatures(command):
        if not signature.replies and inspect.signature(signature.handler).return_annotation is not None:
            yield "its reply is not declared"
        parameters = [each for each in signature.parameters if each.exists_on(profile)]
        fields = [each for each in parameters if not isinstance(each.field, Variants)]
        yield from field_gaps([(each.name, each.spanish, each.field) for each in fields], profile)
    for shape in command.replies:
        if shape.exists_on(profile):
            yield from field_gaps(reply_fields(shape, profile), profile)


def field_gaps(fields, profile):
    names = [name for name, _, _ in fields]
    for name, spanish, kind in fields:
        codes = kind.codes(profile)
        if names.count(name) > 1:
            yield f"two fields are named {name!r}"
        if not spanish:
            yield f"{name!r} has no Spanish name"
        if not all(codes.values()) or (isinstance(kind, Choice | Flag | Code) and not codes):
            yield f"a code of {name!r} has no meaning"


@each_model
def test_fields_have_names_and_codes_have_meanings(profile):
    commands = firmware_of(profile).commands_of(profile)
    assert [f"{each.name}: {gap}" for each in commands for gap in gaps(each, profile)] == []


@each_model
def test_every_example_is_accepted_and_its_reply_is_named(connect, profile):
    controller, failures = connect(profile.id).controller, []
    for command in controller.family.commands_of(profile):
        controller.reset()
        exchanges = [controller.execute(parse_command(text)).exchange for text in command.example(profile)]
        if not exchanges or exchanges[-1].command != command.name:
            failures.append(f"{command.name}: its example does not end in it")
        for exchange in exchanges:
            named = exchange.named_reply
            if exchange.warnings or exchange.accepted == (exchange.command in ALWAYS_REJECTED):
                failures.append(f"{command.name}: {exchange.reason or exchange.warnings}")
            elif tuple(named.values()) != exchange.reply or "field 1" in named:
                failures.append(f"{command.name}: the reply to {exchange.command} is {named}")
    assert failures == []


@each_model
def test_a_shortcut_takes_only_what_its_field_takes_and_reads_it_alike(connect, profile):
    printer = connect(profile.id, strict=True).controller.printer
    texts = [
        "Total",
        "sub t-0 tal",
        "T.O.T.A.L",
        "Totem",
        "a\x7f",
        "Caf\xe9",
        "a\n",
        " ",
        "1",
        "1.",
        ".5",
        "-1.0",
    ]
    texts += [*("x" * size for size in range(1, 130)), "1.5\n", "007.50", "\u0663.0"]
    texts += [f"{'9' * digits}.{'0' * decimals}" for digits in range(13) for decimals in range(13)]
    for command in printer.commands_of(profile):
        for parameter in (each for signature in signatures(command) for each in signature.parameters):
            if shortcut := parameter.shortcut(profile):
                taken = [text for text in texts if re.fullmatch(shortcut.pattern, text)]
                assert taken
                for text in taken:
                    assert repr(parameter.field.parse(text, printer)) == repr(shortcut.read(text))
    assert printer.warnings == []
