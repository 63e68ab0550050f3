"""Generating and downloading AFIP's reports F8010, F8011 and F8012 (2.07)."""

from datetime import date
from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Integer
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.rejection import bad_field, wrong_state
from fiscalemu.emulator.firmware.sam4s import generations
from fiscalemu.emulator.firmware.sam4s.commands.audits import closes_dated, closes_numbered
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.examples import GENERATED
from fiscalemu.emulator.firmware.sam4s.fields import Day, Numbered, ZNumber
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.generations import Generation, Report
from fiscalemu.emulator.firmware.sam4s.memory import IDLE, Download
from fiscalemu.emulator.firmware.sam4s.replies import FileName, Generated, Pending, PendingZ
from fiscalemu.emulator.firmware.shared.replies import DateAndTime
from fiscalemu.emulator.firmware.shared.rg3561 import files

_FORMS = {1: "F8011", 2: "F8012", 3: "F8010"}


@command(0x8A, "GetPendingReports", manual="2.07", query=True, example=("39|Z", "8A"))
def get_pending_reports(printer: Sam4s) -> Pending:
    """Gives the first and last Z whose reports were not downloaded, and the generations that wait."""
    lifecycle, made = printer.lifecycle, generations.read(printer)
    done = {z for each in made if each.downloaded for z in range(each.first_z, each.last_z + 1)}
    pending = [
        z for z in range(lifecycle.last_z - lifecycle.closes + 1, lifecycle.last_z + 1) if z not in done
    ] or [0]
    waiting = [each.number for each in made if not each.downloaded]
    first, last = (_pending(printer, z) for z in (pending[0], pending[-1]))
    return Pending(first, last, len(waiting), min(waiting, default=0))


def _pending(printer: Sam4s, z: int) -> PendingZ:
    found = printer.journal.z_record(z)
    return PendingZ(z, DateAndTime.of(found.at if found else None))


@command(0x8B, "GenerateReportsByDate", states=IDLE, manual="2.07", example=("39|Z", "8B|000101|991231"))
def generate_reports_by_date(
    printer: Sam4s,
    first: Annotated[Day, Es("Fecha de inicio de rango", "first date")],
    last: Annotated[Day, Es("Fecha de fin de rango", "last date")],
) -> Generated:
    """Generates the three reports for the Zs between two dates, and gives the generation's number."""
    printer.require_fiscalised("a tax report")
    return _generate(printer, closes_dated(printer, first, last), (first, last))


@command(0x8C, "GenerateReportsByNumber", states=IDLE, manual="2.07", example=GENERATED)
def generate_reports_by_number(
    printer: Sam4s,
    first: Annotated[ZNumber, Es("Número de cierre Z de inicio de rango", "first Z")],
    last: Annotated[ZNumber, Es("Número de cierre Z de fin de rango", "last Z")],
) -> Generated:
    """Generates the three reports for the Zs between two numbers, and gives the generation's number."""
    printer.require_fiscalised("a tax report")
    return _generate(printer, closes_numbered(printer, first, last), (first, last))


def _generate(printer: Sam4s, closes: list[Record], asked: tuple[date, date] | tuple[int, int]) -> Generated:
    from fiscalemu.emulator.firmware.shared.rg3561 import signing, tax_reports  # slow to import

    made = generations.read(printer)
    number, reports = len(made) + 1, {}
    contents, sign = tax_reports.reports(printer, closes, asked), signing.signer(printer)
    for report, form in _FORMS.items():
        name = signing.file_name(printer, form, number)
        signed = sign(contents[form])
        files.save(printer, name, signed)
        reports[report] = Report(name, len(signed))
    generations.write(printer, [*made, Generation(number, closes[0].number, closes[-1].number, reports)])
    return Generated(number)


@command(0x8D, "StartReportDownload", manual="2.07", example=(*GENERATED, "8D|1"))
def start_report_download(
    printer: Sam4s,
    report: Annotated[int, Numbered(_FORMS), Es("Número de reporte")],
    generation: Annotated[int | None, Integer(1, 99_999, Error.NUMBER), Es("Número de generación")] = None,
) -> FileName:
    """Starts the download of an F8011 (1), F8012 (2) or F8010 (3), and gives its file name."""
    made = generations.read(printer)
    if not made:
        raise wrong_state("no reports were generated yet; send 0x8B or 0x8C first", Error.EMPTY_RANGE)
    number = generation or len(made)
    if number > len(made):
        raise bad_field(f"field 2 (generation) is {number}, and the last one is {len(made)}", Error.NUMBER)
    for earlier in made[: number - 1]:
        if left := [_FORMS[which] for which, file in earlier.reports.items() if not file.downloaded]:
            raise wrong_state(
                f"generation {earlier.number} must be downloaded before {number}; "
                f"still to be read to the last block: {', '.join(left)}"
            )
    file = made[number - 1].reports[report]
    printer.memory.download = Download(file.name, file.size, number, report)
    return FileName(file.name)
