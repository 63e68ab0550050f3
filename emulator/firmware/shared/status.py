"""Telling a rejection from the two status words alone, as a host must."""

from collections.abc import Sequence

_STATUS_REQUEST = 0x2A
_ERROR, _BLAME, _FAILURE, _ADVICE, _DOCUMENT_OPEN = 0x8000, 0x0078, 0x0803, 0x0184, 0x2000  # fiscal bits
_STOPPED, _PAPER_LOW = 0x400C, 0x0030  # printer bits of Epson and SAM4S


def shows_rejection(opcode: int | None, reply: Sequence[str], *, waits_for_paper: bool) -> bool:
    """Bit 15 alone does not tell: it also sums up a low battery, or a fiscal memory that is filling."""
    printer, fiscal = int(reply[0], 16), int(reply[1], 16)
    if not fiscal & _ERROR or (opcode == _STATUS_REQUEST and not fiscal & _BLAME):
        return False
    if fiscal & (_BLAME | _FAILURE) or not fiscal & _ADVICE:
        return True
    # A printer that does not wait for its mechanism refuses, and on low paper it opens no document.
    nothing_opened = len(reply) == 2 and not fiscal & _DOCUMENT_OPEN
    return not waits_for_paper and bool(printer & _STOPPED or (printer & _PAPER_LOW and nothing_opened))
