"""The logs of pyfiscalprinter and fiscalberry, which show a command's fields as a Python list."""

import ast
import re
import warnings
from collections.abc import Iterator
from functools import lru_cache

from fiscalemu.emulator.client.logs.entries import Lines, Logged, Shape
from fiscalemu.emulator.core.messages import Request
from fiscalemu.emulator.link.frames import CODE_PAGE

_LINE = re.compile(
    r"(?:SEND\|0x(?P<hex>[0-9A-Fa-f]{1,2})\|(?P<ignored>[TF])\||_sendCommand:? +(?P<sent>\d{1,3}),? +"
    r"|Command: (?P<command>\d{1,3}), Parameters: )(?P<fields>[\[(].{0,8000}[\])])"
)


def _read(lines: Lines) -> Iterator[Logged]:
    last: Request | None = None
    forms: set[str] = set()
    for number, line in lines:
        if not (found := _LINE.search(line)) or (fields := _fields(found["fields"])) is None:
            continue
        form = next(name for name in ("hex", "sent", "command") if found[name])
        request = Request(int(found[form], 16 if form == "hex" else 10) & 0xFF, fields)
        # Each layer of a driver may log the same command, in its own form.
        if request != last or form in forms:
            last, forms = request, set()
            yield Logged(number, request, errors_ignored=found["ignored"] == "T")
        forms.add(form)


@lru_cache(256)
def _fields(text: str) -> tuple[str, ...] | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            listed = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    if not isinstance(listed, ast.List | ast.Tuple):
        return None
    return tuple(_field(item, escaped="\\x" in text) for item in listed.elts)


def _field(item: ast.expr, *, escaped: bool) -> str:
    if not isinstance(item, ast.Constant):
        return ast.unparse(item)
    if isinstance(item.value, bytes):
        return item.value.decode(CODE_PAGE)
    text = str(item.value)
    if text.isascii():
        return text
    # Python 2 shows a byte string with escapes, and without a prefix.
    is_bytes = escaped and item.kind != "u"
    encodings = ("latin-1", CODE_PAGE) if is_bytes else (CODE_PAGE, "latin-1")
    data = (each.encode(encodings[0], "ignore") or each.encode(encodings[1], "replace") for each in text)
    return b"".join(data).decode(CODE_PAGE)


LOG = Shape("a log of pyfiscalprinter or fiscalberry", "sendCommand: SEND|0x40|F|['T', 'T']", _read)
