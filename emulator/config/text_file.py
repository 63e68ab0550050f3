"""Reading a file that a person saved: the one place where config files and transcripts are decoded."""

import codecs
import re
import unicodedata
from pathlib import Path

MEGABYTE = 1024 * 1024

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# What Spanish in a DOS or Mac code page turns into when it is read as Windows-1252.
_IMPLAUSIBLE = re.compile(
    r"[^\x00-\x7fÀ-ÿ¿¡ºª°«»“”‘’–—…€£¢¥½¼²±µ·¬§©®™•]"  # signs that nobody writes
    r"|[^\W\d][¡«“‘£¢¥¼§µ]|[£¢¥µ][^\W\d]{2}|\w[–—…]\w|\w’[a-z]"  # a sign in a word
    r"|[a-z][À-ÖØ-Þ]|[A-Z]{2}[àéêîòç]|[A-Z][àéêîòç][A-Z]|[A-Z]ÖA|[N\d]ø"  # a letter of the wrong case
)


def read_text(path: Path, most_megabytes: int) -> str:
    """With `\\n` for every line ending. Raises ValueError, with the path and the cause."""
    try:
        with path.open("rb") as file:
            data = file.read(most_megabytes * MEGABYTE + 1)
    except OSError as error:
        raise ValueError(f"{path} cannot be read: {error.strerror}.") from None
    if len(data) > most_megabytes * MEGABYTE:
        raise ValueError(f"{path} is larger than the limit of {most_megabytes} MB.")
    try:
        return decode(data)
    except ValueError as error:
        raise ValueError(f"{path} {error}. Save it as UTF-8 text.") from None


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and 0 in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise ValueError(f"starts as {encoding.upper()}, and breaks at byte {error.start}") from None
        text = _windows_text(data)
    if "\0" in text:
        raise ValueError("has NUL bytes, as a binary file does")
    # A DOS editor may end the file with Ctrl-Z, and text from a web page has no-break spaces.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\xa0", " ")
    return unicodedata.normalize("NFC", re.sub("\r{1,2}\n|\r", "\n", text))


def _windows_text(data: bytes) -> str:
    text = data.decode("cp1252", "replace")
    if found := _IMPLAUSIBLE.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise ValueError(f"is not UTF-8, and line {line} does not read as Windows-1252 either")
    return text
