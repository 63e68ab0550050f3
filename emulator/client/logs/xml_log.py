"""The log of Hasar's second-generation library: each XML request, and its answer."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from fiscalemu.emulator.client.logs.entries import Lines, Logged, NamedAnswer, Shape
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.core.web_service import MAX_BODY
from fiscalemu.emulator.transcripts.notation import printer_text

_DECLARATION = re.compile(r"<\?xml[^>]*\?>")
_ROOT = re.compile(r"\s*<(\w+)[^>]*?(/?)>")
_ANSWER_FOLLOWS = "*** Respuesta ***"
_BUSY, _POLL, _SEQUENCE = "ControladorOcupado", "ConsultarEstadoEspera", "Secuencia"


def _documents(lines: Lines) -> Iterator[tuple[int, Element, bool]]:
    """Each with its first line, and whether it was announced as an answer."""
    start, parts, size, root, is_answer = 0, [""], 0, None, False
    for number, line in lines:
        if _ANSWER_FOLLOWS in line:
            start, is_answer = 0, True
        elif found := _DECLARATION.search(line):
            start, parts, size, root, line = number, [], 0, None, line[found.end() :]
        if not start:
            continue
        parts.append(line)
        size += len(line) + 1
        root = root or _ROOT.match(line)
        if root and (root[2] or f"</{root[1]}>" in line):
            try:
                element = fromstring("\n".join(parts))
            except (ParseError, DefusedXmlException):
                element = None
            if element is not None:
                yield start, element, is_answer
            start, is_answer = 0, False
        elif size > MAX_BODY:
            start, is_answer = 0, False


def _text(field: Element) -> str:
    return ",".join((item.text or "").strip() for item in field) if len(field) else field.text or ""


def _read(lines: Lines) -> Iterator[Logged]:
    last = None
    for number, root, is_answer in _documents(lines):
        if is_answer:
            if last and last.reply is None and root.tag != _BUSY:
                status = [item.text or "" for item in root.iterfind("Estado/Fiscal/*")]
                fields = {
                    each.tag: each.text or "" for each in root if not len(each) and not each.get("type")
                }
                last.reply = NamedAnswer(status, fields, root.tag == "Error")
        elif root.tag != _POLL:
            yield from [last] if last else ()
            sent = {each.tag: printer_text(_text(each)) for each in root if each.tag != _SEQUENCE}
            last = Logged(number, Request(None, tuple(sent.values()), name=root.tag, names=tuple(sent)))
    if last:
        yield last


LOG = Shape(
    "a log of Hasar's second-generation library",
    '21:13:25 - <?xml version="1.0"?><ConsultarVersion />',
    _read,
)
