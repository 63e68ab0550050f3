"""Placing text on a character grid."""

from fiscalemu.render.lines import WIDE_BIT, Line, Span, Styled


def spread(left: str, right: str, columns: int) -> str:
    """`left` and `right` at the two margins. The left one gives way, so that no figure is cut."""
    if not right:
        return left[:columns]
    room = columns - len(right) - 1
    return f"{left[:room].ljust(room)} {right}" if room >= 0 else right[-columns:]


def centre(text: str, columns: int) -> str:
    return text.center(columns).rstrip()


def styled(text: str, style: int) -> Styled:
    return Styled((Span(text, int(style)),))


def spread_wide(left: str, right: str, columns: int) -> Line:
    """`spread` in double width, or in single width where that would not fit."""
    if len(left) + len(right) >= columns // 2:
        return spread(left, right, columns)
    text = spread(left, right, columns // 2)
    if columns % 2 == 0 or not right:
        return styled(text, WIDE_BIT)
    # The odd column goes in the middle, so that the figure ends under those above it.
    return Styled((Span(text[: -len(right)], WIDE_BIT), Span(" "), Span(right, WIDE_BIT)))


def clip(line: Line, columns: int) -> Line:
    """Drop what passes the right margin."""
    if isinstance(line, str):
        return line[:columns]
    if not isinstance(line, Styled):
        return line
    spans = []
    for span in line.spans:
        text = span.text[: columns // span.cell]
        spans.append(Span(text, span.style))
        columns -= len(text) * span.cell
        if text != span.text:
            break
    return Styled(tuple(spans))


def restyle(line: Line, add: int = 0, space: str = " ") -> Line:
    """A text line with a style added, or with another character for its spaces."""
    if isinstance(line, str):
        line = line.replace(" ", space)
        return styled(line, add) if add else line
    if isinstance(line, Styled):
        return Styled(
            tuple(Span(span.text.replace(" ", space), span.style | int(add)) for span in line.spans)
        )
    return line
