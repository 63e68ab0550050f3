"""The XML and JSON of the Ethernet port (1.05): bytes to packets, and replies to bytes. No I/O."""

import json
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple
from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape

from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.core.web_service import BodyError
from fiscalemu.emulator.firmware.shared.bodies import in_code_page, json_text, read_json, read_xml
from fiscalemu.emulator.link.frames import CODE_PAGE, MAX_FRAME, Frame

_OPCODE = re.compile("[0-9A-Fa-f]{1,2}")
_BARCODE = re.compile(r"[\xe1-\xec][ -Z]+\xe0")
_SEQUENCE = 0x20  # a packet has none, and a frame needs one


class Packet(NamedTuple):
    request: Request
    warnings: tuple[str, ...] = ()


def parse_packets(body: bytes) -> list[Packet]:
    """All of them, or `BodyError`."""
    root = read_xml(body)
    if root.tag != "ifprote":
        raise BodyError(f"The root must be <ifprote>, not <{root.tag}>.")
    packets = [_packet(each, number) for number, each in enumerate(_children(root, "packet"), 1)]
    if not packets:
        raise BodyError("<ifprote> has no <packet>.")
    return packets


def _children(parent: Element, *tags: str) -> list[Element]:
    if any(text and text.strip() for text in (parent.text, *(child.tail for child in parent))):
        raise BodyError(f"<{parent.tag}> has text outside its elements.")
    for child in parent:
        if child.tag not in tags:
            raise BodyError(f"<{parent.tag}> takes <{'> and <'.join(tags)}>, not <{child.tag}>.")
    return list(parent)


def _packet(packet: Element, number: int) -> Packet:
    texts: dict[str, list[str]] = {"cmd": [], "field": []}
    for child in _children(packet, *texts):
        if len(child):
            raise BodyError(f"Packet {number}: <{child.tag}> takes text, not <{child[0].tag}>.")
        texts[child.tag].append(child.text or "")
    if len(texts["cmd"]) != 1 or not _OPCODE.fullmatch(opcode := texts["cmd"][0].strip()):
        raise BodyError(f"Packet {number} needs one <cmd>, in hexadecimal without a prefix, like 2A.")
    return _checked(number, opcode, texts["field"])


def parse_json_packets(body: bytes) -> list[Packet]:
    """`{"ifprote": {"packet": [{"cmd": "42", "field": [...]}]}}`. A list of one may lose its brackets."""
    root = _keys(_keys(read_json(body), "The body", "ifprote").get("ifprote"), '"ifprote"', "packet")
    packets = []
    for number, each in enumerate(_listed(root.get("packet", [])), 1):
        packet = _keys(each, f"Packet {number}", "cmd", "field")
        if not _OPCODE.fullmatch(opcode := json_text(packet.get("cmd"), f'Packet {number}: "cmd"').strip()):
            raise BodyError(f'Packet {number} needs a "cmd", in hexadecimal without a prefix, like "2A".')
        fields = [json_text(field, f"Packet {number}: a field") for field in _listed(packet.get("field", []))]
        packets.append(_checked(number, opcode, fields))
    if not packets:
        raise BodyError('"ifprote" has no "packet".')
    return packets


def _keys(value: object, what: str, *keys: str) -> dict[str, object]:
    if not isinstance(value, dict) or value.keys() - keys:
        raise BodyError(
            f"{what} must be an object with {' and '.join(map(json.dumps, keys))}, and no other key."
        )
    return value


def _listed(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]


def _checked(number: int, opcode: str, texts: list[str]) -> Packet:
    read = [in_code_page(_with_barcode(unicodedata.normalize("NFC", text))) for text in texts]
    frame = Frame(_SEQUENCE, int(opcode, 16), tuple(field for field, _ in read))
    if len(frame.encode()) > MAX_FRAME:
        raise BodyError(f"Packet {number} is longer than the {MAX_FRAME} bytes of a frame.")
    return Packet(Request(frame.opcode, frame.fields), tuple(each for _, said in read for each in said))


def _with_barcode(text: str) -> str:
    """The manual's bytes, written as they stand, are accented letters in XML. No word has that shape."""
    return text.encode("latin-1").decode(CODE_PAGE) if _BARCODE.fullmatch(text) else text


def render_replies(replies: Iterable[Exchange]) -> bytes:
    """They mirror the request, with the two status words as the first fields."""
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', "<ifprote>"]
    for reply in replies:
        fields = (f"<field>{escape(field)}</field>" for field in reply.reply)
        lines += ["<packet>", f"<cmd>{reply.opcode}</cmd>", *fields, "</packet>"]
    return "\n".join([*lines, "</ifprote>\n"]).encode()


def render_json_replies(replies: Iterable[Exchange]) -> bytes:
    packets = [{"cmd": reply.opcode, "field": reply.reply} for reply in replies]
    return json.dumps({"ifprote": {"packet": packets}}, ensure_ascii=False).encode()
