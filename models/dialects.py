"""How each brand's drivers write the commands of a sale, to notice one that talks to another's printer."""

import re

# The families that take it, whose it is, and the command as `42|field|field`.
_SIGNS = (
    (
        ("hasar",),
        "Hasar's first generation",
        r"40\|[TABDE]\|[TS]|42\|[^|]*\|[0-9]+\.[0-9]+\|.*\|[Mm]\|[^|]*\|[^|]*\|[TB]|62\|[^|]*\|[0-9]{11}\|[A-Z]\|C(\|.*)?",
    ),
    (
        ("epson", "sam4s"),
        "Epson's or SAM4S's",
        r"40(\|[CG]?)?|60(\|[^|]*){14,}|[46]2\|[^|]*(\|[0-9]{3,}){3}\|[MmRr](\|[0-9]*)*",
    ),
)


def foreign_dialect(family: str, command: str) -> str | None:
    """Whose protocol the command is written in, if that is not the family's."""
    return next(
        (whose for families, whose, sign in _SIGNS if family not in families and re.fullmatch(sign, command)),
        None,
    )
