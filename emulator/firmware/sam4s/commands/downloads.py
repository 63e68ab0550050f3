"""Files that the host fetches block by block (0x2D, 0x2E)."""

from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.firmware.sam4s import generations
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.memory import Download
from fiscalemu.emulator.firmware.sam4s.replies import Block
from fiscalemu.emulator.firmware.shared.rg3561 import events, files
from fiscalemu.emulator.link.frames import CODE_PAGE

_EVENT_LOG = "event-log"


@command(0x2D, "StartEventLogDownload", manual="2.05", example="2D")
def start_event_log_download(printer: Sam4s) -> None:
    """Starts the download of the event log, a text file. 0x2E fetches it."""
    content = events.as_text(printer).encode(CODE_PAGE, "replace")
    files.save(printer, _EVENT_LOG, content)
    printer.memory.download = Download(_EVENT_LOG, len(content))


@command(0x2E, "DownloadBlock", manual="2.07", example=("2D", "2E"))
def download_block(printer: Sam4s) -> Block:
    """Gives the next block of the file being downloaded, and whether more follow (S or N)."""
    download, size = printer.memory.download, printer.profile.block_size
    if download is None:
        raise wrong_state("no download is under way; start one with 0x8D or 0x2D")
    data = files.block_at(printer, download.file, download.offset)
    download.offset += size
    more = download.offset < download.size
    if not more:
        printer.memory.download = None
        if download.generation:
            generations.mark_downloaded(printer, download.generation, download.report)
    return Block(data.decode(CODE_PAGE), "S" if more else "N")
