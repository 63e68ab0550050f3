"""The kinds of field that a command can declare, as `Annotated[type, Field]`. Brands add their own."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from datetime import date, time
from typing import Annotated, Any, NamedTuple, Protocol, TypeAlias, TypeVar

from fiscalemu.emulator.core.rejection import Rejection, bad_field
from fiscalemu.emulator.link.frames import CODE_PAGE
from fiscalemu.models.loader import models_that

OTHER = "any other"  # in a table of codes
DEL = "\x7f"  # as a text, it clears a line or leaves it out
# Each with the letters that give it away. Code page 850 differs from 437 only in its accented capitals.
_OTHER_ENCODINGS = (
    ("utf-8", "UTF-8", ""),
    ("cp1252", "Windows-1252", "áéíóúüñÁÉÍÓÚÜÑ¿°º"),
    ("cp850", "code page 850", "ÁÍÓÚ"),
)

T = TypeVar("T")
PerModel: TypeAlias = T | Callable[[Any], T]  # a figure, or a function that takes it from the profile


def for_model(value: PerModel[T], profile: Any) -> T:
    return value(profile) if callable(value) else value


class Context(Protocol):
    """What a field sees of the printer."""

    @property
    def profile(self) -> Any: ...

    @property
    def warnings(self) -> list[str]: ...

    def warn(self, message: str, /) -> None: ...

    def note(self, message: str, /) -> None: ...


class Shortcut(NamedTuple):
    """`parse` takes every text of that pattern without a warning, and gives what `read` gives."""

    pattern: str
    read: Callable[[str], object]


class Field(ABC):
    """`parse` raises `bad_field("must be ...")`, or warns. The table puts its name and value in front."""

    code: int | None = None  # the brand's error number, if the rejection has none
    may_be_empty = False  # an empty field reaches `parse`, and is not taken for an absent one

    @property
    def plain(self) -> "Field":
        """What reads it when it counts. Only a field that is not its own `plain` may look at the state."""
        return self

    @abstractmethod
    def parse(self, text: str, printer: Context) -> object:
        """The value is remembered, so it must be immutable."""

    def shortcut(self, profile: Any) -> Shortcut | None:
        """For a field whose text changes with every item, so that remembering values does not help."""
        return None

    @abstractmethod
    def describe(self, profile: Any) -> str:
        """For the command reference."""

    def codes(self, profile: Any) -> Mapping[str, str]:
        """What each code means, if the field takes codes."""
        return {}


class Es(NamedTuple):
    """A field's name in the manual. `english` replaces the name of its parameter or attribute."""

    name: str
    english: str = ""


def english_name(identifier: str, es: Es | None) -> str:
    return es.english if es and es.english else identifier.strip("_").replace("_", " ")


def last_note(notes: Iterable[object], kind: Any) -> Any:
    """Among those of an `Annotated`. The last wins, so that an alias can be refined."""
    return next((note for note in reversed(list(notes)) if isinstance(note, kind)), None)


def one_of(codes: Mapping[str, str], spell: Callable[[str], str] = repr) -> str:
    """Such as "one of 'G', 'I' (G is generic; I is internal)"."""
    listed = ", ".join(map(spell, codes))
    meant = "; ".join(
        f"{code.strip() or 'a space'} is {meaning}" for code, meaning in codes.items() if meaning
    )
    return f"{'one of ' * (len(codes) > 1)}{listed}" + (f" ({meant})" if meant else "")


class OnlyOn:
    """A second annotation, for a field that some models lack. Its parameter needs a default.

    `tolerated`: drivers send it all the same, so it is only a warning there.
    """

    def __init__(self, has_it: Callable[[Any], bool], *, tolerated: PerModel[bool] = False) -> None:
        self.has_it, self.tolerated = has_it, tolerated


def unlisted(*, tolerated: PerModel[bool] = True) -> OnlyOn:
    """For a field that no manual has, and drivers send."""
    return OnlyOn(lambda profile: False, tolerated=tolerated)


OFTEN_LEFT_OUT = object()  # annotates a field that the manual requires, and whose absence is a warning


class Raw(Field):
    """Anything: a reserved field, or one that the handler reads. `meaning` says which values count."""

    may_be_empty = True

    def __init__(self, meaning: str = "any", *, meanings: PerModel[Mapping[str, str]] | None = None) -> None:
        self.meaning, self.meanings = meaning, meanings or {}

    def codes(self, profile: Any) -> Mapping[str, str]:
        return for_model(self.meanings, profile)

    def parse(self, text: str, printer: Context) -> str:
        return text

    def describe(self, profile: Any) -> str:
        return self.meaning


class Deferred(Field):
    """Reaches the handler as text, for `parse_later`: another field decides whether it counts."""

    def __init__(self, field: Field) -> None:
        self.field = field

    @property
    def plain(self) -> Field:
        return self.field

    def parse(self, text: str, printer: Context) -> str:
        return text

    def describe(self, profile: Any) -> str:
        return self.field.describe(profile)

    def codes(self, profile: Any) -> Mapping[str, str]:
        return self.field.codes(profile)


class ByModel(Field):
    """One kind of field on the models that pass `test`, and another on the rest."""

    def __init__(self, test: Callable[[Any], bool], then: Field, otherwise: Field) -> None:
        self.test, self.then, self.otherwise = test, then, otherwise

    def _on(self, profile: Any) -> Field:
        return self.then if self.test(profile) else self.otherwise

    def parse(self, text: str, printer: Context) -> object:
        return self._on(printer.profile).parse(text, printer)

    def describe(self, profile: Any) -> str:
        return self._on(profile).describe(profile)

    def codes(self, profile: Any) -> Mapping[str, str]:
        return self._on(profile).codes(profile)


class Choice(Field):
    """One of a few codes. With a mapping, the handler gets the code's value."""

    def __init__(
        self,
        options: PerModel[str | Mapping[str, object]],
        code: int | None = None,
        *,
        meanings: PerModel[Mapping[str, str]] | None = None,
    ) -> None:
        self.options, self.code, self.meanings = options, code, meanings or {}

    def codes(self, profile: Any) -> Mapping[str, str]:
        meanings = for_model(self.meanings, profile)
        return {code: meanings.get(code, "") for code in for_model(self.options, profile)}

    def parse(self, text: str, printer: Context) -> object:
        options = self.options(printer.profile) if callable(self.options) else self.options
        if isinstance(options, str):
            if len(text) == 1 and text in options:
                return text
        elif text in options:
            return options[text]
        profile = printer.profile
        raise bad_field(f"must be {one_of(self.codes(profile))}{self._hint(text, profile)}")

    def _hint(self, text: str, profile: Any) -> str:
        if others := models_that(profile, lambda other: text in self.codes(other)):
            meaning = for_model(self.meanings, profile).get(text)
            return f"; the {profile.id} has no {meaning or repr(text)}, and these models do: {others}"
        if text.swapcase() in self.codes(profile):
            return "; the letter case counts"
        return "; it has a space" if text.strip() in self.codes(profile) else ""

    def describe(self, profile: Any) -> str:
        codes = [repr(code) for code in for_model(self.options, profile)]
        return codes[0] if len(codes) == 1 else f"one of {', '.join(codes)}"


class Flag(Field):
    """One character: `yes` is true, and any other false."""

    def __init__(self, yes: str, meaning: str = "", otherwise: str = "") -> None:
        self.yes, self.meaning, self.otherwise = yes, meaning, otherwise

    def codes(self, profile: Any) -> Mapping[str, str]:
        return {self.yes: self.meaning, OTHER: self.otherwise}

    def parse(self, text: str, printer: Context) -> bool:
        if len(text) != 1:
            raise bad_field(f"must be one character: {self.describe(printer.profile)}")
        if text != self.yes and text.upper() == self.yes and self.meaning:
            printer.note(
                f"means {self.otherwise}: the letter case counts, and {self.yes!r} is {self.meaning}"
            )
        return text == self.yes

    def describe(self, profile: Any) -> str:
        return f"{self.yes!r} or any other"


class Integer(Field):
    def __init__(self, low: PerModel[int], high: PerModel[int], code: int | None = None) -> None:
        self.low, self.high, self.code = low, high, code

    def parse(self, text: str, printer: Context) -> int:
        low, high = for_model(self.low, printer.profile), for_model(self.high, printer.profile)
        if not (is_digits(text.removeprefix("-") if low < 0 else text) and low <= int(text) <= high):
            raise bad_field(f"must be a whole number from {low} to {high}")
        return int(text)

    def describe(self, profile: Any) -> str:
        return f"{for_model(self.low, profile)} to {for_model(self.high, profile)}"


class Date(Field):
    """YYMMDD; the year may lose its leading zeros. Years from `pivot` on are of the 1900s."""

    def __init__(self, pivot: int = 100, code: int | None = None) -> None:
        self.pivot, self.code = pivot, code

    def parse(self, text: str, printer: Context) -> date:
        try:
            year, month, day = _three_pairs(text)
            return date(year + (1900 if year >= self.pivot else 2000), month, day)
        except ValueError:
            raise bad_field(f"must be a date that exists, as YYMMDD{_date_hint(text)}") from None

    def describe(self, profile: Any) -> str:
        return "YYMMDD"


class Time(Field):
    """HHMMSS; the hour may lose its leading zeros."""

    def __init__(self, code: int | None = None) -> None:
        self.code = code

    def parse(self, text: str, printer: Context) -> time:
        try:
            return time(*_three_pairs(text))
        except ValueError:
            raise bad_field("must be a time of day, as HHMMSS") from None

    def describe(self, profile: Any) -> str:
        return "HHMMSS"


Yes = Annotated[bool, Flag("P", "yes", "no")]


def parse_later(field: Field, text: str, printer: Context, position: int, name: str) -> Any:
    """Parse a field once the handler knows that it counts, or what kind it is."""
    warnings = printer.warnings
    earlier = len(warnings)
    try:
        value = field.parse(text, printer)
    except Rejection as rejection:
        reason = f"field {position} ({name}) {text!r} {rejection.reason}"
        raise Rejection(rejection.blame, reason, rejection.code or field.code, name) from None
    warnings[earlier:] = [f"field {position} ({name}) {text!r} {each}" for each in warnings[earlier:]]
    return value


def _date_hint(text: str) -> str:
    if not is_digits(text):
        return "; it takes no separators"
    return "; the year has two digits" if len(text) == 8 else "; the year comes first, and the day last"


def _three_pairs(text: str) -> tuple[int, int, int]:
    if not (is_digits(text) and 4 <= len(text) <= 6):
        raise ValueError(text)
    return int(text[:-4] or 0), int(text[-4:-2]), int(text[-2:])


def is_digits(text: str) -> bool:
    return text.isascii() and text.isdigit()


def number_hint(text: str) -> str:
    """A clause to append to a reason, for a number that should have had a point."""
    if "," in text:
        return "; the decimal separator is a point, and thousands have none"
    if text != text.strip():
        return "; it takes no spaces"
    if "e" in text.lower() and text[0].isdigit():
        return "; it takes no exponent"
    return "; it takes no $ or % sign" if "$" in text or "%" in text else ""


def encoding_hint(text: str) -> str:
    """A clause to append to a reason or warning, if `text` was probably not sent as code page 437."""
    if text.isascii():
        return ""
    data = text.encode(CODE_PAGE)
    for encoding, name, telling in _OTHER_ENCODINGS:
        try:
            meant = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if not telling or any(character in telling for character in meant):
            return f"; the bytes look like {meant!r} in {name}, and the printer reads code page 437"
    return ""
