"""What one field's texts mean on one model, as far as that is known without parsing them."""

import re

from fiscalemu.emulator.core.fields import Shortcut

UNKNOWN = object()
_MOST_KEPT = 16  # rates and qualifiers seldom vary, and descriptions and prices would fill any number


class KnownValues(dict[str | None, object]):
    """By text; None is a field that was left out. Gives `UNKNOWN` for a text that must be parsed."""

    def __init__(self, shortcut: Shortcut | None) -> None:
        self._fits = re.compile(shortcut.pattern).fullmatch if shortcut else None
        self._read = shortcut.read if shortcut else str

    def __missing__(self, text: str | None) -> object:
        if not (text and self._fits and self._fits(text)):
            return UNKNOWN
        value = self._read(text)
        self.learn(text, value)
        return value

    def learn(self, text: str | None, value: object) -> None:
        """The text gave that value without a warning."""
        if len(self) < _MOST_KEPT:
            self[text] = value
