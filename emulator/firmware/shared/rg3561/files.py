"""Files that a host fetches block by block."""

from fiscalemu.emulator.firmware.shared.rg3561.printer import Regulated

_BLOCKS_A_PIECE = 32


def save(printer: Regulated, name: str, content: bytes) -> None:
    """In pieces, so that a block costs the same whatever the size of its file."""
    size = printer.profile.block_size * _BLOCKS_A_PIECE
    for piece, start in enumerate(range(0, len(content), size)):
        printer.save_file(f"{name}/{piece}", content[start : start + size])


def block_at(printer: Regulated, name: str, offset: int) -> bytes:
    size = printer.profile.block_size
    piece, start = divmod(offset, size * _BLOCKS_A_PIECE)
    content = printer.read_file(f"{name}/{piece}")
    assert content is not None, f"{name} is not whole"
    return content[start : start + size]
