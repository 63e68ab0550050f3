"""The 16 colours of a page. So few make a PNG small, and quick to encode."""

from enum import IntEnum
from functools import cache

_SHADES = 5
PAPER = 0
BACKDROP = 1  # what the paper lies on: the faintest black


class Ink(IntEnum):
    """The value is the colour of full ink. The shades before it are fainter."""

    BLACK = 5
    RED = 10
    MARK = 15  # no printer has it, so the simulation mark is not taken for print


_RGB = {Ink.BLACK: (16, 16, 24), Ink.RED: (200, 24, 32), Ink.MARK: (32, 88, 176)}
PALETTE = [255, 255, 255] + [
    255 - (255 - part) * shade // _SHADES
    for ink in Ink
    for shade in range(1, _SHADES + 1)
    for part in _RGB[ink]
]


@cache
def shades(ink: Ink) -> list[int]:
    """The colour for each coverage of a pixel, from 0 to 255."""
    levels = (round(coverage * _SHADES / 255) for coverage in range(256))
    return [ink - _SHADES + level if level else PAPER for level in levels]
