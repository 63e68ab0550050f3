"""Declared replies. Each field is `Annotated[type, Format, Es]`, and goes on the wire in that order."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, get_args, get_type_hints

from msgspec import Struct

from fiscalemu.emulator.core.fields import Es, OnlyOn, english_name, last_note
from fiscalemu.emulator.core.formats import Format


class Reply(Struct):
    """What follows the status. A field that is None is left out, and so is one that the model lacks.

    A command with several shapes returns a union; the first line of each one's docstring says when it comes.
    """

    @classmethod
    def exists_on(cls, profile: Any) -> bool:
        """Whether that model ever gives this shape."""
        return True


class Group:
    """In place of a format, for a field that is a `Reply` itself. `prefix` leads its fields' names.

    The group's `Es`, if it has one, is a pattern such as "{} de notas de crédito".
    """

    def __init__(self, prefix: str = "") -> None:
        self.prefix = prefix


class ReplyField(NamedTuple):
    name: str
    spanish: str
    format: Format


class _Part(NamedTuple):
    attribute: str
    field: ReplyField | None  # None for a group
    parts: Sequence["_Part"] = ()


_prepared: dict[tuple[type[Reply], str], list[_Part]] = {}


def _prepare(shape: type[Reply], profile: Any, prefix: str = "", pattern: str = "{}") -> list[_Part]:
    parts, hints = [], get_type_hints(shape, include_extras=True)
    for attribute in shape.__struct_fields__:
        kind, *notes = get_args(hints[attribute])
        only_on, es, group = (last_note(notes, each) for each in (OnlyOn, Es, Group))
        if only_on and not only_on.has_it(profile):
            continue
        if group:
            inner = pattern.format(es.name) if es else pattern
            lead = f"{prefix}{group.prefix} ".lstrip() if group.prefix else prefix
            parts.append(_Part(attribute, None, _prepare(shapes_in(kind)[0], profile, lead, inner)))
            continue
        written = last_note(notes, Format)
        assert written, f"{shape.__name__}.{attribute} has no format"
        name = prefix + english_name(attribute, es)
        parts.append(_Part(attribute, ReplyField(name, pattern.format(es.name) if es else "", written)))
    return parts


def _parts(shape: type[Reply], profile: Any) -> list[_Part]:
    key = shape, profile.id
    if key not in _prepared:
        _prepared[key] = _prepare(shape, profile)
    return _prepared[key]


def shapes_in(annotation: Any) -> list[type[Reply]]:
    """The kinds of `Reply` in a type such as `Totals | Balance | None`."""
    return [
        each
        for each in get_args(annotation) or [annotation]
        if isinstance(each, type) and issubclass(each, Reply) and each is not Reply
    ]


def reply_fields(shape: type[Reply], profile: Any) -> list[ReplyField]:
    """All that the model can send in that shape."""

    def walk(parts: Sequence[_Part]) -> Iterator[ReplyField]:
        for part in parts:
            yield from [part.field] if part.field else walk(part.parts)

    return list(walk(_parts(shape, profile)))


def write_reply(reply: Reply, profile: Any) -> tuple[list[str], list[ReplyField]]:
    """The fields as text, and what each is."""
    texts: list[str] = []
    declared: list[ReplyField] = []
    _write(reply, _parts(type(reply), profile), profile, texts, declared)
    return texts, declared


def _write(
    reply: Reply, parts: Sequence[_Part], profile: Any, texts: list[str], declared: list[ReplyField]
) -> None:
    for attribute, field, inner in parts:
        if (value := getattr(reply, attribute)) is None:
            continue
        if field is None:
            _write(value, inner, profile, texts, declared)
        else:
            texts.append(field.format.write(value, profile))
            declared.append(field)
