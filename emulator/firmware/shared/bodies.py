"""Reading an HTTP body as XML or JSON, within limits, and its text as the printer would."""

import json
import re
import unicodedata
from decimal import Decimal
from typing import Any, NoReturn
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from fiscalemu.emulator.core.web_service import MAX_BODY, BodyError, MalformedBody
from fiscalemu.emulator.link.frames import CODE_PAGE

_ENCODINGS = ("UTF-8", "ISO-8859-1")
_DECLARED = re.compile(rb"""<\?xml\s[^>]*?encoding\s*=\s*["']([^"']{0,40})""")
_BOM = b"\xef\xbb\xbf"
_PRINTABLE = frozenset(bytes(range(256)).decode(CODE_PAGE))
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")
_LARGEST_EXPONENT = 40


def _within_size(body: bytes) -> bytes:
    if len(body) > MAX_BODY:
        raise BodyError(f"The body has more than {MAX_BODY} bytes.")
    return body.removeprefix(_BOM)


def read_xml(body: bytes) -> Element:
    body = _within_size(body)
    declared = _DECLARED.match(body)
    encoding = declared[1].decode("latin-1").upper() if declared else _ENCODINGS[0]
    if encoding not in _ENCODINGS:
        raise BodyError(f"The encoding must be UTF-8 or ISO-8859-1, not {encoding!r}.")
    if b"\x00" in body:  # expat would take it for UTF-16, whatever it is told
        raise BodyError("The body has a NUL byte, so it is no XML in UTF-8 or ISO-8859-1.")
    parser = DefusedXMLParser(encoding=encoding, forbid_dtd=True)
    try:
        parser.feed(body)
        root: Element = parser.close()
    except DefusedXmlException:
        raise BodyError("A DOCTYPE, and the entities that it could declare, are not allowed.") from None
    except ParseError as error:
        raise MalformedBody(f"The body is not well-formed XML in {encoding}: {error}.") from None
    return root


def read_json(body: bytes) -> Any:
    """Numbers come as text, with the digits that were sent."""
    body = _within_size(body)
    try:
        text = body.decode()
    except UnicodeDecodeError:
        text = body.decode("latin-1")  # the other encoding that XML may have
    try:
        return json.loads(
            text, parse_int=str, parse_float=_plain, parse_constant=_no_number, object_pairs_hook=_object
        )
    except RecursionError:
        raise BodyError("The body is nested too deeply.") from None
    except json.JSONDecodeError as error:
        raise MalformedBody(f"The body is not JSON: {error}.") from None


def _plain(number: str) -> str:
    if "e" not in number.lower():
        return number
    exponent = number.lower().partition("e")[2]
    if len(exponent) > 4 or abs(int(exponent)) > _LARGEST_EXPONENT:
        _no_number(number[:40])
    return f"{Decimal(number):f}"


def _no_number(text: str) -> NoReturn:
    raise BodyError(f"{text} is no number that a field can hold.")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise BodyError(f"The key {key[:40]!r} comes twice.")
        found[key] = value
    return found


def json_text(value: object, where: str) -> str:
    """A string, a number or null, as a field."""
    if value is None:
        return ""
    if not isinstance(value, str):
        raise BodyError(f"{where} must be a string or a number.")
    if found := _NOT_IN_XML.search(value):
        raise BodyError(f"{where} has the character U+{ord(found[0]):04X}, which is no text.")
    return value


def in_code_page(text: str) -> tuple[str, list[str]]:
    """A letter that the printer lacks loses its accent, with a warning."""
    if text.isascii():
        return text, []
    text = unicodedata.normalize("NFC", text)
    read = "".join(map(_printable, text))
    warning = f"{text!r} has characters that code page 437 lacks, and is read as {read!r}"
    return read, [warning] * (read != text)


def _printable(character: str) -> str:
    if character in _PRINTABLE:
        return character
    plain = unicodedata.normalize("NFD", character)[0]
    return plain if plain in _PRINTABLE else "?"
