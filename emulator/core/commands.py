"""A brand's command table. Only its declaration knows a command's opcode, fields and states."""

import inspect
from collections.abc import Callable, Collection, Sequence
from enum import Enum
from functools import cached_property
from itertools import chain, compress, repeat
from operator import is_
from typing import Any, Literal, NamedTuple, Self, TypeVar, get_args

from fiscalemu.emulator.core.exchange import hex_opcode
from fiscalemu.emulator.core.fields import (
    OFTEN_LEFT_OUT,
    Context,
    Deferred,
    Es,
    Field,
    OnlyOn,
    PerModel,
    Raw,
    Shortcut,
    english_name,
    for_model,
    last_note,
)
from fiscalemu.emulator.core.known_values import UNKNOWN, KnownValues
from fiscalemu.emulator.core.rejection import Rejection, bad_field
from fiscalemu.emulator.core.replies import Reply, shapes_in
from fiscalemu.models.loader import models_that

Result = Reply | None
Example = PerModel[str | Sequence[str]]  # as `43|P|Subtotal|0`; in a list, the others lead up to the last
Handler = TypeVar("Handler", bound=Callable[..., Result])
Surplus = Literal["reject", "warn"]
_REQUIRED = inspect.Parameter.empty


class State(Enum):
    """A brand's states: a stored code, a meaning that completes "while ...", and the way out of it."""

    meaning: str
    advice: str
    __hash__ = object.__hash__  # Enum's own is slow, and every command asks for it

    def __new__(cls, code: str, meaning: str = "", advice: str = "") -> Self:
        member = object.__new__(cls)
        member._value_, member.meaning, member.advice = code, meaning, advice
        return member


class Parameter(NamedTuple):
    name: str
    field: Field
    default: object
    only_on: OnlyOn | None
    repeats: bool  # declared as `*name`
    spanish: str
    often_left_out: bool
    is_pure: bool  # its value depends on nothing but the text and the model

    @property
    def required(self) -> bool:
        return self.default is _REQUIRED and not self.repeats

    def exists_on(self, profile: Any) -> bool:
        return self.only_on is None or self.only_on.has_it(profile)

    def shortcut(self, profile: Any) -> Shortcut | None:
        return self.field.shortcut(profile) if self.exists_on(profile) and not self.repeats else None


_ABSENT = repeat(None)  # the text of each field that was left out
_UNKNOWNS = repeat(UNKNOWN)


class Signature:
    """A handler, and the fields that its parameters declare. It is called with fields as they came.

    `surplus` says what becomes of fields beyond the declared ones. Empty ones are always ignored.
    `missing_code` is the brand's error number for a required field that is absent or empty.
    """

    def __init__(self, handler: Callable[..., Result], surplus: Surplus, missing_code: int | None) -> None:
        self.handler, self._surplus, self._missing_code = handler, surplus, missing_code
        self._known: dict[str, list[KnownValues]] = {}  # by model

    def __call__(self, printer: Context, *fields: str) -> Result:
        return self.handler(printer, *self.parse(fields, printer))

    @cached_property
    def parameters(self) -> list[Parameter]:
        found = []
        for parameter in list(inspect.signature(self.handler).parameters.values())[1:]:
            notes = get_args(parameter.annotation)[1:]
            field, only_on, es = (last_note(notes, kind) for kind in (Field, OnlyOn, Es))
            repeats = parameter.kind is parameter.VAR_POSITIONAL
            name = english_name(parameter.name, es)
            spanish, left_out = es.name if es else "", OFTEN_LEFT_OUT in notes
            is_pure = field.plain is field or isinstance(field, Deferred)
            found.append(
                Parameter(name, field, parameter.default, only_on, repeats, spanish, left_out, is_pure)
            )
        return found

    @cached_property
    def replies(self) -> list[type[Reply]]:
        """Its shapes, with those of its forms."""
        shapes = shapes_in(inspect.signature(self.handler).return_annotation)
        for parameter in self.parameters:
            if isinstance(parameter.field, Variants):
                shapes += [shape for form in parameter.field.forms.values() for shape in form.replies]
        return list(dict.fromkeys(shapes))

    @cached_property
    def _places(self) -> dict[str, int]:
        names = enumerate((each.name, each.spanish) for each in self.parameters)
        return {_folded(name): place for place, both in names for name in both}

    def arrange(self, names: Sequence[str], fields: Sequence[str]) -> tuple[tuple[str, ...], list[str]]:
        """Named fields in their declared order, an absent one empty; and the names that it does not have."""
        placed = {
            self._places.get(_folded(name), name): text for name, text in zip(names, fields, strict=True)
        }
        count = max((place + 1 for place in placed if isinstance(place, int)), default=0)
        unknown = [place for place in placed if isinstance(place, str)]
        return tuple(placed.get(place, "") for place in range(count)), unknown

    def parse(self, fields: Sequence[str], printer: Context) -> list[object]:
        known = self._known.get(printer.profile.id) or self._prepare(printer.profile)
        values = list(map(dict.__getitem__, known, chain(fields, _ABSENT)))
        if len(fields) > len(values) or any(map(is_, values, _UNKNOWNS)):
            return self._parse_unknown(values, fields, known, printer)
        return values

    def _parse_unknown(
        self, values: list[object], fields: Sequence[str], known: list[KnownValues], printer: Context
    ) -> list[object]:
        count, warnings = len(fields), printer.warnings
        named = len(warnings)
        for position in compress(range(len(values)), map(is_, values, _UNKNOWNS)):
            parameter = self.parameters[position]
            text = fields[position] if position < count else None
            if parameter.repeats:
                return values[:position] + [
                    parameter.field.parse(text, printer) for text in fields[position:]
                ]
            try:
                values[position] = self._parse_one(parameter, text, printer)
            except Rejection as rejection:
                reason = f"{_place(position, parameter, text)} {rejection.reason}"
                reason = self._count_first(len(fields), printer.profile, reason)
                code = rejection.code or parameter.field.code
                raise Rejection(rejection.blame, reason, code, parameter.spanish) from None
            if named == len(warnings) and parameter.is_pure:
                known[position].learn(text, values[position])
            while named < len(warnings):
                warnings[named] = f"{_place(position, parameter, text)} {warnings[named]}"
                named += 1
        if count > len(values) and any(fields[len(values) :]):
            self._too_many(f"{len(fields)} fields were sent, and it takes {len(values)}", printer)
        return values

    def _prepare(self, profile: Any) -> list[KnownValues]:
        known = [KnownValues(each.shortcut(profile)) for each in self.parameters]
        return self._known.setdefault(profile.id, known)

    def _count_first(self, count: int, profile: Any, reason: str) -> str:
        """With a field left out, the later ones move up, and the first to fail is seldom the one to mend."""
        present = [each for each in self.parameters if each.exists_on(profile)]
        needed = max((place for place, each in enumerate(self.parameters, 1) if each.required), default=0)
        if count >= needed:
            return reason
        came = "1 field came" if count == 1 else f"{count} fields came"
        names = ", ".join(each.name for each in present[:needed])
        return f"{came} and {needed} {'is' if needed == 1 else 'are'} needed ({names}), so {reason}"

    def _parse_one(self, parameter: Parameter, text: str | None, printer: Context) -> object:
        if parameter.only_on and not parameter.exists_on(printer.profile):
            if text:
                self._lacks(parameter.only_on, printer)
            return parameter.default
        if text:
            return parameter.field.parse(text, printer)
        if parameter.default is not _REQUIRED:
            if parameter.often_left_out:
                printer.warn("is missing, and the manual requires it")
            return parameter.default
        if text is not None and parameter.field.may_be_empty:
            return parameter.field.parse(text, printer)
        raise bad_field("is missing" if text is None else "is empty", self._missing_code)

    def _lacks(self, only_on: OnlyOn, printer: Context) -> None:
        profile = printer.profile
        others = models_that(profile, only_on.has_it)
        message = f"does not exist on the {profile.id}" + (f"; it does on {others}" if others else "")
        if for_model(only_on.tolerated, profile):
            printer.warn(message)
        else:
            self._too_many(message, printer)

    def _too_many(self, message: str, printer: Context) -> None:
        if self._surplus == "reject":
            raise bad_field(message)
        printer.warn(message)


def _folded(name: str) -> str:
    return name.replace(" ", "").replace("_", "").casefold()


def _place(position: int, parameter: Parameter, text: str | None) -> str:
    return f"field {position + 1} ({parameter.name})" + (f" {text!r}" if text else "")


class Command(Signature):
    """`states` are those in which it is allowed (None: all). `prints`: it needs paper.

    `query`: it changes nothing, and is answered even by a blocked printer.
    """

    def __init__(
        self,
        table: "CommandTable",
        opcode: int | None,
        name: str,
        handler: Callable[..., Result],
        states: Collection[State] | None,
        manual: str,
        prints: bool,
        query: bool,
        example: Example,
    ) -> None:
        super().__init__(handler, table.surplus, table.missing_code)
        self.opcode, self.name, self._example = opcode, name, example
        self.hex_opcode = hex_opcode(opcode)
        self.states, self.manual, self.prints, self.query = states, manual, prints, query

    def example(self, profile: Any) -> list[str]:
        """Commands that a new printer of that model accepts, ending in this one."""
        example = for_model(self._example, profile)
        return [example] if isinstance(example, str) else list(example)

    @property
    def summary(self) -> str:
        return (inspect.getdoc(self.handler) or "").partition("\n")[0]


class CommandTable(dict[int, Command]):
    """By opcode; `named` also has those without one. `surplus` and `missing_code` are every `Signature`'s."""

    def __init__(self, surplus: Surplus, missing_code: int | None = None) -> None:
        super().__init__()
        self.surplus, self.missing_code = surplus, missing_code
        self.named: dict[str, Command] = {}

    def find(self, opcode: int | None, name: str = "") -> Command | None:
        return self.named.get(name.casefold()) if opcode is None else self.get(opcode)

    def command(
        self,
        opcode: int | None,
        name: str,
        *,
        manual: str,
        states: Collection[State] | None = None,
        prints: bool = False,
        query: bool = False,
        example: Example = (),
    ) -> Callable[[Handler], Handler]:
        """The handler takes the printer, then one parameter per field. A default makes a field optional."""

        def declare(handler: Handler) -> Handler:
            assert opcode not in self, f"the opcode of {name} is declared twice"
            command = Command(self, opcode, name, handler, states, manual, prints, query, example)
            self.named.setdefault(name.casefold(), command)
            if opcode is not None:
                self[opcode] = command
            return handler

        return declare

    def variant(self, handler: Callable[..., Result]) -> Signature:
        """One form of a command that has several. Its handler declares all of the command's fields."""
        return Signature(handler, self.surplus, self.missing_code)


class Variants(Raw):
    """The fields after the first, in a command whose first field picks one of its `forms`."""

    def __init__(self, table: CommandTable) -> None:
        self._table = table
        self.forms: dict[str, Signature] = {}

    def form(self, first_field: str) -> Callable[[Handler], Handler]:
        def declare(handler: Handler) -> Handler:
            self.forms[first_field] = self._table.variant(handler)
            return handler

        return declare

    def describe(self, profile: Any) -> str:
        def fields(form: Signature) -> str:
            found = [f"{each.name} ({each.field.describe(profile)})" for each in form.parameters[1:]]
            return ", ".join(found) or "none"

        return "; ".join(f"for {first}: {fields(form)}" for first, form in self.forms.items())
