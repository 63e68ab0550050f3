"""Linux keeps every pty at 8 bits, no parity. What a host asked for travels in a spare control character."""

import termios

SLOT = 17  # of `c_cc`; the kernel keeps it and gives it no meaning
_MARK, _SHIFT = 0x80, 4


def to_hide(control_flags: int) -> int:
    return _MARK | (control_flags & (termios.CSIZE | termios.PARENB)) >> _SHIFT


def hidden_in(character: int) -> int | None:
    """The host's CSIZE and PARENB, if they were seen."""
    return character << _SHIFT & (termios.CSIZE | termios.PARENB) if character & 0xE0 == _MARK else None
