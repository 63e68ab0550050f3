"""Commands and replies as text: `42|field|field`, with `\\xNN` for any byte."""

import re
import unicodedata
from collections.abc import Callable, Iterable

from fiscalemu.emulator.core.exchange import Exchange, hex_opcode
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.link.frames import CODE_PAGE, FS, Frame

_HEAD = re.compile(r"\s*(ESC\s+)?(?:0x)?([0-9a-f]{2})((?:\\x[0-9a-f]{2})*)\s*", re.IGNORECASE)
_BY_CHARACTER = re.compile(r"([^\s|\x00-\x1f]|\xa0)(?:([|\x1c])(.*))?", re.DOTALL)
_NAME = re.compile("[A-Z][a-z]{2}[A-Za-z0-9]*")
_NAMED_FIELD = re.compile("[A-Za-z][A-Za-z0-9_]*=")
_ESCAPE = re.compile(r"\\[xX]([0-9a-fA-F]{2})?")
_FRAMING = re.compile("[\x02\x03\x11\x13\x1c]")
_NOT_ASCII = re.compile(r"[^ -~]|[|\\]")
_NOT_TEXT = re.compile(r"[\x00-\x1f\x7f-\xa0|\\]|[^\x00-\xff]|[°±²·µß÷]")  # the last are style bytes


def parse_command(text: str) -> Request:
    """`42|Pan|1`; or by name, `ImprimirItem|Pan|1` and `ImprimirItem|Descripcion=Pan|Cantidad=1`."""
    head, *fields = text.split("|")
    if _NAME.fullmatch(head.strip()):
        return _named_command(head.strip(), fields)
    if not (found := _HEAD.fullmatch(head)):
        raise ValueError(
            f"{text[:60]!r} is not a command. Expected two hex digits and a | before each field: 40|T|T."
        )
    stray, *fields = map(unescape, (found[3], *fields))
    opcode = int(found[2], 16)
    if framing := _FRAMING.search("".join((stray, *fields, "" if opcode == 0x1C else chr(opcode)))):
        raise ValueError(
            f"{text[:60]!r} has the byte 0x{ord(framing[0]):02X}, which cannot be inside a frame."
        )
    return Request(opcode, tuple(fields), bool(found[1]), stray)


def _named_command(name: str, fields: list[str]) -> Request:
    if not all(map(_NAMED_FIELD.match, fields)):
        return Request(None, tuple(map(unescape, fields)), name=name)
    pairs = [field.split("=", 1) for field in fields]
    names = tuple(key for key, _ in pairs)
    return Request(None, tuple(unescape(text) for _, text in pairs), name=name, names=names)


def unescape(text: str) -> str:
    def character(found: re.Match[str]) -> str:
        if not found[1]:
            raise ValueError(f"Expected two hex digits after \\x in {text[:60]!r}.")
        return bytes.fromhex(found[1]).decode(CODE_PAGE)

    text = unicodedata.normalize("NFC", text)
    try:
        text.encode(CODE_PAGE)
    except UnicodeEncodeError as error:
        raise ValueError(
            f"{text[error.start]!r} is not in code page 437, the printer's. Write a byte as \\xNN."
        ) from None
    return _ESCAPE.sub(character, text)


def _escaped(text: str) -> str:
    return "".join(f"\\x{byte:02x}" for byte in text.encode(CODE_PAGE, "replace"))


def exact(field: str) -> str:
    """For a file: ASCII alone, so that no editor can change a byte."""
    return _NOT_ASCII.sub(lambda found: _escaped(found[0]), field)


def readable(field: str) -> str:
    """For a terminal: letters stay letters, and nothing can act as a control."""
    return _NOT_TEXT.sub(lambda found: _escaped(found[0]), field)


def spell_fields(fields: Iterable[str], spell: Callable[[str], str] = readable) -> str:
    text = "|".join(map(spell, fields))
    return text[:-1] + "\\x20" if text.endswith(" ") else text


def spell_command(command: Frame | Request | Exchange, spell: Callable[[str], str] = readable) -> str:
    if isinstance(command, Exchange):
        opcode, name = command.opcode, command.command
    else:
        opcode, name = hex_opcode(command.opcode), getattr(command, "name", "")
    head = f"{'ESC ' * command.escape}{opcode}{_escaped(command.stray)}" if opcode else name
    fields = spell_fields(command.fields, spell)
    if names := getattr(command, "names", ()):
        fields = "|".join(map("{}={}".format, names, fields.split("|")))
    elif not opcode:
        fields = fields.replace("=", "\\x3d")  # or it could pass for a named field
    return f"{head}|{fields}" if command.fields else head


def plain(text: str) -> str:
    """One line of prose or paper, which may quote the wire, without control characters."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() or each == "\xa0" else ascii(each)[1:-1] for each in text)


def printer_text(text: str) -> str:
    """With `?` for what the printer's code page lacks."""
    return text if text.isascii() else text.encode(CODE_PAGE, "replace").decode(CODE_PAGE)


def opcode_of(character: str) -> int | None:
    """A file that was saved again as UTF-8 may have been read in any of these code pages."""
    for encoding in (CODE_PAGE, "cp1252", "latin-1"):
        if byte := character.encode(encoding, "ignore"):
            return byte[0]
    return None


def spelt_by_character(text: str) -> Request | None:
    """Hasar's spelling: `@|T|T`, or the same with FS."""
    if not (found := _BY_CHARACTER.fullmatch(text)) or (opcode := opcode_of(found[1])) is None:
        return None
    return Request(
        opcode, tuple(printer_text(found[3]).split(FS if found[2] == FS else "|")) if found[2] else ()
    )


def parse_either(text: str) -> Request:
    """Our spelling, or Hasar's."""
    return spelt_by_character(text) or parse_command(text)
