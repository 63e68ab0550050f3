"""Fiscal records as CSV: a row for each record, and a column for each figure that any of them has."""

import csv
import re
from collections.abc import Iterator, Sequence
from io import StringIO
from typing import Any

from fiscalemu.emulator.core.record_json import period_json
from fiscalemu.emulator.fiscal.period import Period
from fiscalemu.emulator.transcripts.notation import plain

_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")
# Where the list separator is a semicolon, as in Argentina, a spreadsheet starts a new cell after one.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[-+=@])""")


def csv_lines(views: Sequence[dict[str, Any]]) -> Iterator[str]:
    """`views` are what `record_json` gives."""
    rows = [dict(_cells(view)) for view in views]
    always = ["kind", "number", "at", "detail", *dict(_cells(period_json(Period())))]
    columns = always + sorted({name for row in rows for name in row}.difference(always))
    yield _line(columns)
    for row in rows:
        yield _line([row.get(name, "") for name in columns])


def _cells(view: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, object]]:
    """Nested names are joined, as in `sales_total`. Single perceptions are left to their sum."""
    for name, value in view.items():
        if isinstance(value, dict):
            yield from _cells(value, prefix if name in ("period", "by_rate") else f"{prefix}{name}_")
        elif name not in ("period", "owner", "perceptions"):
            yield f"{prefix}{name}", "" if value is None else value


def _line(values: Sequence[object]) -> str:
    line = StringIO()
    csv.writer(line, lineterminator="").writerow(_inert(str(value)) for value in values)
    return line.getvalue()


def _inert(text: str) -> str:
    """An apostrophe makes a spreadsheet take what follows for text."""
    return text if _NUMBER.fullmatch(text) else _FORMULA.sub(r"\1'", plain(text))
