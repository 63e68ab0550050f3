"""The index of the sets of tax reports. It is a file, so it outlives a reset of working memory."""

from msgspec import Struct

from fiscalemu.emulator.core import stored
from fiscalemu.emulator.firmware.sam4s.printer import Sam4sPrinter

_FILE = "generations"


class Report(Struct):
    name: str
    size: int
    downloaded: bool = False


class Generation(Struct):
    number: int
    first_z: int
    last_z: int
    reports: dict[int, Report]  # by the numbers of 0x8D

    @property
    def downloaded(self) -> bool:
        return all(report.downloaded for report in self.reports.values())


def read(printer: Sam4sPrinter) -> list[Generation]:
    """Oldest first; the first is number 1."""
    return stored.decode(printer.read_file(_FILE) or b"[]", list[Generation])


def write(printer: Sam4sPrinter, generations: list[Generation]) -> None:
    printer.save_file(_FILE, stored.encode(generations))


def mark_downloaded(printer: Sam4sPrinter, generation: int, report: int) -> None:
    generations = read(printer)
    generations[generation - 1].reports[report].downloaded = True
    write(printer, generations)
