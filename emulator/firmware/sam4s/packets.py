"""The XML of the Ethernet port (1.05): bytes to packets, and replies to bytes. No I/O."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError
from xml.sax.saxutils import escape

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.core.web_service import MAX_BODY
from fiscalemu.emulator.link.frames import CODE_PAGE, MAX_FRAME, Frame

_ENCODINGS = ("UTF-8", "ISO-8859-1")
_DECLARED = re.compile(rb"""<\?xml\s[^>]*?encoding\s*=\s*["']([^"']{0,40})""")
_BOM = b"\xef\xbb\xbf"
_OPCODE = re.compile("[0-9A-Fa-f]{1,2}")
_BARCODE = re.compile(r"[\xe1-\xec][ -Z]+\xe0")
_PRINTABLE = frozenset(bytes(range(256)).decode(CODE_PAGE))
_SEQUENCE = 0x20  # a packet has none, and a frame needs one


class PacketError(ValueError):
    """The body is no list of packets. The message says why."""


class Packet(NamedTuple):
    request: Request
    warnings: tuple[str, ...] = ()


def parse_packets(body: bytes) -> list[Packet]:
    """All of them, or `PacketError`."""
    if len(body) > MAX_BODY:
        raise PacketError(f"The body has more than {MAX_BODY} bytes.")
    root = _parse(body.removeprefix(_BOM))
    if root.tag != "ifprote":
        raise PacketError(f"The root must be <ifprote>, not <{root.tag}>.")
    packets = [_packet(each, number) for number, each in enumerate(_children(root, "packet"), 1)]
    if not packets:
        raise PacketError("<ifprote> has no <packet>.")
    return packets


def _parse(body: bytes) -> Element:
    declared = _DECLARED.match(body)
    encoding = declared[1].decode("latin-1").upper() if declared else _ENCODINGS[0]
    if encoding not in _ENCODINGS:
        raise PacketError(f"The encoding must be UTF-8 or ISO-8859-1, not {encoding!r}.")
    if b"\x00" in body:  # expat would take it for UTF-16, whatever it is told
        raise PacketError("The body has a NUL byte, so it is no XML in UTF-8 or ISO-8859-1.")
    parser = DefusedXMLParser(encoding=encoding, forbid_dtd=True)
    try:
        parser.feed(body)
        root: Element = parser.close()
    except DefusedXmlException:
        raise PacketError("A DOCTYPE, and the entities that it could declare, are not allowed.") from None
    except ParseError as error:
        raise PacketError(f"The body is not well-formed XML in {encoding}: {error}.") from None
    return root


def _children(parent: Element, *tags: str) -> list[Element]:
    if any(text and text.strip() for text in (parent.text, *(child.tail for child in parent))):
        raise PacketError(f"<{parent.tag}> has text outside its elements.")
    for child in parent:
        if child.tag not in tags:
            raise PacketError(f"<{parent.tag}> takes <{'> and <'.join(tags)}>, not <{child.tag}>.")
    return list(parent)


def _packet(packet: Element, number: int) -> Packet:
    texts: dict[str, list[str]] = {"cmd": [], "field": []}
    for child in _children(packet, *texts):
        if len(child):
            raise PacketError(f"Packet {number}: <{child.tag}> takes text, not <{child[0].tag}>.")
        texts[child.tag].append(child.text or "")
    if len(texts["cmd"]) != 1 or not _OPCODE.fullmatch(opcode := texts["cmd"][0].strip()):
        raise PacketError(f"Packet {number} needs one <cmd>, in hexadecimal without a prefix, like 2A.")
    sent = [_with_barcode(unicodedata.normalize("NFC", text)) for text in texts["field"]]
    frame = Frame(_SEQUENCE, int(opcode, 16), tuple("".join(map(_printable, text)) for text in sent))
    if len(frame.encode()) > MAX_FRAME:
        raise PacketError(f"Packet {number} is longer than the {MAX_FRAME} bytes of a frame.")
    warnings = (
        f"{text!r} has characters that code page 437 lacks, and is read as {read!r}"
        for text, read in zip(sent, frame.fields, strict=True)
        if text != read
    )
    return Packet(Request(frame.opcode, frame.fields), tuple(warnings))


def _with_barcode(text: str) -> str:
    """The manual's bytes, written as they stand, are accented letters in XML. No word has that shape."""
    return text.encode("latin-1").decode(CODE_PAGE) if _BARCODE.fullmatch(text) else text


def _printable(character: str) -> str:
    """A letter that the printer lacks loses its accent."""
    if character in _PRINTABLE:
        return character
    plain = unicodedata.normalize("NFD", character)[0]
    return plain if plain in _PRINTABLE else "?"


def render_replies(replies: Iterable[Exchange]) -> bytes:
    """They mirror the request, with the two status words as the first fields."""
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', "<ifprote>"]
    for reply in replies:
        fields = (f"<field>{escape(field)}</field>" for field in reply.reply)
        lines += ["<packet>", f"<cmd>{reply.opcode}</cmd>", *fields, "</packet>"]
    return "\n".join([*lines, "</ifprote>\n"]).encode()
