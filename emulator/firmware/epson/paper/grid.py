"""Putting styled text in columns. A double-width character takes two."""

from fiscalemu.render.layout import clip
from fiscalemu.render.lines import Span, Styled

Shown = str | Styled


def plain(text: Shown) -> str:
    return text if isinstance(text, str) else "".join(span.text for span in text.spans)


def width(text: Shown) -> int:
    return len(text) if isinstance(text, str) else sum(len(span.text) * span.cell for span in text.spans)


def cut(text: Shown, columns: int) -> Shown:
    clipped = clip(text, max(columns, 0))
    assert isinstance(clipped, str | Styled)
    return clipped


def join(*parts: Shown) -> Shown:
    if all(isinstance(part, str) for part in parts):
        return "".join(map(plain, parts))
    spans = (span for part in parts for span in ((Span(part),) if isinstance(part, str) else part.spans))
    return Styled(tuple(span for span in spans if span.text))


def fit(text: Shown, columns: int) -> Shown:
    """Cut or padded to exactly that width."""
    text = cut(text, columns)
    return join(text, " " * (columns - width(text)))


def between(left: Shown, right: str, columns: int) -> Shown:
    """At the two margins. The left one gives way, so that no figure is cut."""
    return join(fit(left, columns - len(right) - 1), f" {right}")
