"""Files that the host fetches block by block (0x2D, 0x2E)."""

from fiscalemu.emulator.core.commands import Undeclared
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.sam4s import events, generations
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.memory import Download
from fiscalemu.emulator.link.frames import CODE_PAGE

_EVENT_LOG = "event-log"
_BLOCKS_A_PIECE = 32


def save(printer: Sam4s, name: str, content: bytes) -> None:
    """In pieces, so that a block costs the same whatever the size of its file."""
    size = printer.profile.block_size * _BLOCKS_A_PIECE
    for piece, start in enumerate(range(0, len(content), size)):
        printer.save_file(f"{name}/{piece}", content[start : start + size])


@command(0x2D, "StartEventLogDownload", manual="2.05")
def start_event_log_download(printer: Sam4s) -> None:
    """Starts the download of the event log, a text file. 0x2E fetches it."""
    content = events.as_text(printer).encode(CODE_PAGE, "replace")
    save(printer, _EVENT_LOG, content)
    printer.memory.download = Download(_EVENT_LOG, len(content))


@command(0x2E, "DownloadBlock", manual="2.07")
def download_block(printer: Sam4s) -> Undeclared:
    """Gives the next block of the file being downloaded, and whether more follow (S or N)."""
    download, size = printer.memory.download, printer.profile.block_size
    if download is None:
        raise wrong_state("no download is under way; start one with 0x8D or 0x2D")
    piece, start = divmod(download.offset, size * _BLOCKS_A_PIECE)
    content = printer.read_file(f"{download.file}/{piece}")
    assert content is not None, f"{download.file} is not whole"
    download.offset += size
    more = download.offset < download.size
    if not more:
        printer.memory.download = None
        if download.generation:
            generations.mark_downloaded(printer, download.generation, download.report)
    return [content[start : start + size].decode(CODE_PAGE), "S" if more else "N"]
