"""A barcode's bars, exactly as its data says."""

from functools import lru_cache

from barcode import CODABAR, EAN8, EAN13, ITF, Code39
from barcode.errors import BarcodeError

from fiscalemu.render.lines import Barcode

QUIET = 10  # modules of blank paper that a scanner needs on each side


def modules(barcode: Barcode) -> str | None:
    """`1` for each module of bar and `0` for each of space; None if the symbology cannot hold the data."""
    data = barcode.data
    try:
        match barcode.symbology:
            case "EAN13":
                code = EAN13(data)
            case "EAN8":
                code = EAN8(data)
            case "UPCA":
                data = f"0{data}"  # the same bars as that EAN-13
                code = EAN13(data)
            case "ITF":
                code = ITF(data, narrow=1, wide=3)
            case "CODE39":
                code = Code39(data, add_checksum=False)
            case "CODABAR":
                code = CODABAR(data, narrow=1, wide=3)
            case _:
                return None
        # The library mends check digits, pads and trims without a word. Such bars would read as other data.
        return str(code.build()[0]) if data and code.get_fullcode() == data else None
    except (BarcodeError, IndexError, ValueError):
        return None


@lru_cache(maxsize=16)
def qr_rows(data: str) -> list[bytes]:
    """One byte for each module, 1 if it is dark, with the quiet zone."""
    from segno import make_qr

    return [bytes(row) for row in make_qr(data, error="M", encoding="utf-8").matrix_iter()]


def qr_module(data: str, room: int) -> int:
    return max(min(room // len(qr_rows(data)), 6), 1)


def module_width(count: int, room: int) -> int:
    """Whole pixels, so that every bar keeps its proportion. Zero if the bars and quiet zones cannot fit."""
    return min(room // (count + 2 * QUIET), 4)
