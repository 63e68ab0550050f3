"""Structures to and from JSON. Use these, not msgspec's own, for anything that holds a date or a time.

While freezegun is at work those are of classes that msgspec does not know, and in a module that was first
imported then, so are the annotations.
"""

from collections.abc import Callable
from datetime import date, datetime
from functools import cache
from typing import Any, TypeVar, cast

from msgspec import DecodeError, json, to_builtins

T = TypeVar("T")


def _written(value: object) -> str:
    if isinstance(value, date):
        return value.isoformat()
    raise NotImplementedError(f"{type(value)} cannot be stored")


def _read(kind: type, text: Any) -> Any:
    if not issubclass(kind, date):
        raise NotImplementedError(f"{kind} cannot be stored")
    return (datetime if hasattr(kind, "hour") else date).fromisoformat(text)


encode: Callable[[object], bytes] = json.Encoder(enc_hook=_written).encode


@cache
def _decoder(kind: Any) -> Callable[[bytes], Any]:
    return json.Decoder(kind, dec_hook=_read).decode


def decode(body: bytes, kind: type[T]) -> T:
    """Raises `DecodeError` for whatever is not such a structure."""
    try:
        value: T = _decoder(cast(Any, kind))(body)
    except (UnicodeError, TypeError) as error:
        raise DecodeError(str(error)) from None
    return value


def to_plain(value: object) -> Any:
    return to_builtins(value, enc_hook=_written)
