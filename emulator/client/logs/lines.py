"""A log's lines, as shops save them: in any encoding, of any length, with any ending."""

import codecs
import io
import unicodedata
from collections.abc import Callable, Iterator
from pathlib import Path

from fiscalemu.emulator.link.frames import CODE_PAGE

MOST_MEGABYTES = 1024
_LONGEST_LINE = 512 * 1024


def decode_line(raw: bytes) -> str:
    """UTF-8 if it can be. Or else each byte stands for itself, as the printer would have got it."""
    try:
        text = raw.decode()
    except UnicodeDecodeError:
        return raw.decode(CODE_PAGE)
    return text if text.isascii() else unicodedata.normalize("NFC", text.lstrip("\ufeff"))


def read_lines(
    path: Path, progress: Callable[[int], None] = lambda position: None
) -> Iterator[tuple[int, str]]:
    """Numbered from 1, and cut if longer than any command. `progress` gets the count of bytes read."""
    with path.open("rb") as file:
        start = file.peek(4)[:4]
        wide = start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        # Latin-1 keeps each byte, so that every line can be decoded by itself.
        text = io.TextIOWrapper(file, "utf-16" if wide else "latin-1", "replace", newline="")
        number, position, previous = 0, 0, "\n"
        while line := text.readline(_LONGEST_LINE):
            position += len(line) * (1 + wide)
            if previous == "\n" or (previous == "\r" and line != "\r\n"):  # CR CR LF is one ending
                number += 1
                whole = line.rstrip("\r\n\x1a").lstrip("\0")
                yield number, whole if wide or whole.isascii() else decode_line(whole.encode("latin-1"))
                if not number % 512:
                    progress(position)
            previous = line[-1]
