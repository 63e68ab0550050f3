"""The XML and JSON of the Ethernet port: one command to a body, and its answer. No I/O."""

import json
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.core.web_service import MalformedBody, Page
from fiscalemu.emulator.firmware.shared.bodies import in_code_page, json_text, read_json, read_xml

SEQUENCE = "Secuencia"
Answer = Mapping[str, Any]  # of texts, lists of texts, and such mappings
_LONGEST_NAME = 80


class Call(NamedTuple):
    request: Request
    sequence: str = ""
    warnings: tuple[str, ...] = ()


def _call(name: str, fields: Iterable[tuple[str, str]]) -> Call:
    read = {key[:_LONGEST_NAME]: in_code_page(text) for key, text in fields}
    sequence = read.pop(SEQUENCE, ("", []))[0].strip()
    if not name.isidentifier() or not name.isascii() or len(name) > _LONGEST_NAME:
        raise MalformedBody(f"{name[:_LONGEST_NAME]!r} cannot be a command's name.")
    request = Request(None, tuple(text for text, _ in read.values()), name=name, names=tuple(read))
    return Call(request, sequence, tuple(warning for _, said in read.values() for warning in said))


def _xml_text(field: Element) -> str:
    """A list's items are joined by commas."""
    if any(len(item) for item in field):
        raise MalformedBody(f"<{field.tag}> takes text, or a list of texts.")
    return ",".join((item.text or "").strip() for item in field) if len(field) else field.text or ""


def parse_xml(body: bytes) -> Call:
    root = read_xml(body)
    return _call(root.tag, ((field.tag, _xml_text(field)) for field in root))


def _json_text(key: str, value: object) -> str:
    if isinstance(value, bool):
        return "Si" if value else "No"
    if isinstance(value, dict):  # attributes, as the library's structure has them
        value = [name for name, is_on in value.items() if is_on is True]
    items = value if isinstance(value, list) else [value]
    if any(isinstance(item, list | dict | bool) for item in items):
        raise MalformedBody(f"{key[:_LONGEST_NAME]!r} takes a text, a number or a list of texts.")
    return ",".join(json_text(item, repr(key[:_LONGEST_NAME])) for item in items)


def parse_json(body: bytes) -> Call:
    root = read_json(body)
    if not isinstance(root, dict) or len(root) != 1:
        raise MalformedBody("The body must be an object with one key, the command's name.")
    ((name, fields),) = root.items()
    if fields and not isinstance(fields, dict):
        raise MalformedBody(f"{name[:_LONGEST_NAME]!r} must hold an object with the command's fields.")
    return _call(name, ((key, _json_text(key, value)) for key, value in (fields or {}).items()))


def _xml_lines(tag: str, value: Any, indent: str) -> list[str]:
    if isinstance(value, str):
        return [f"{indent}<{tag}>{escape(value, False)}</{tag}>"]
    is_list = isinstance(value, list)
    children = [(tag, item) for item in value] if is_list else value.items()
    inner = [line for name, child in children for line in _xml_lines(name, child, indent + "\t")]
    return [f'{indent}<{tag} type="list">' if is_list else f"{indent}<{tag}>", *inner, f"{indent}</{tag}>"]


def render_xml(root: str, answer: Answer) -> Page:
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', *_xml_lines(root, answer, ""), ""]
    return Page("\n".join(lines).encode(errors="replace"), "text/xml; charset=utf-8")


def render_json(root: str, answer: Answer) -> Page:
    text = json.dumps({root: answer}, ensure_ascii=False, indent="\t")
    return Page(text.encode(errors="replace"), "application/json; charset=utf-8")
