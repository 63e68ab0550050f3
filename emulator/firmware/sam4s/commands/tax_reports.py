"""Generating and downloading AFIP's reports F8010, F8011 and F8012 (2.07)."""

from collections.abc import Mapping
from typing import Annotated

from fiscalemu.emulator.core.commands import Undeclared
from fiscalemu.emulator.core.fields import Integer, date_and_time
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.rejection import bad_field, wrong_state
from fiscalemu.emulator.firmware.sam4s import generations
from fiscalemu.emulator.firmware.sam4s.commands import downloads
from fiscalemu.emulator.firmware.sam4s.commands.audits import closes_dated, closes_numbered
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.fields import Day, Numbered, ZNumber
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command
from fiscalemu.emulator.firmware.sam4s.generations import Generation, Report
from fiscalemu.emulator.firmware.sam4s.memory import IDLE, Download

_FORMS = {1: "F8011", 2: "F8012", 3: "F8010"}


@command(0x8A, "GetPendingReports", manual="2.07", query=True)
def get_pending_reports(printer: Sam4s) -> Undeclared:
    """Gives the first and last Z whose reports were not downloaded, and the generations that wait."""
    lifecycle, made = printer.lifecycle, generations.read(printer)
    done = {z for each in made if each.downloaded for z in range(each.first_z, each.last_z + 1)}
    pending = [
        z for z in range(lifecycle.last_z - lifecycle.closes + 1, lifecycle.last_z + 1) if z not in done
    ] or [0]
    waiting = [each.number for each in made if not each.downloaded]
    reply = []
    for z in (pending[0], pending[-1]):
        found = printer.journal.z_record(z)
        reply += [f"{z:05}", *date_and_time(found.at if found else None)]
    return [*reply, f"{len(waiting):05}", f"{min(waiting, default=0):05}"]


@command(0x8B, "GenerateReportsByDate", states=IDLE, manual="2.07")
def generate_reports_by_date(printer: Sam4s, first: Day, last: Day) -> Undeclared:
    """Generates the three reports for the Zs between two dates, and gives the generation's number."""
    printer.require_fiscalised("a tax report")
    asked = {"fechaZDesde": first, "fechaZHasta": last}
    return _generate(printer, closes_dated(printer, first, last), asked)


@command(0x8C, "GenerateReportsByNumber", states=IDLE, manual="2.07")
def generate_reports_by_number(printer: Sam4s, first: ZNumber, last: ZNumber) -> Undeclared:
    """Generates the three reports for the Zs between two numbers, and gives the generation's number."""
    printer.require_fiscalised("a tax report")
    asked = {"numeroZDesde": first, "numeroZHasta": last}
    return _generate(printer, closes_numbered(printer, first, last), asked)


def _generate(printer: Sam4s, closes: list[Record], asked: Mapping[str, object]) -> Undeclared:
    # Imported here, so that a printer that makes no report starts without them.
    from uuid import NAMESPACE_OID, uuid5

    from fiscalemu.emulator.firmware.sam4s import signing, tax_xml

    made, owner = generations.read(printer), printer.owner
    number, reports = len(made) + 1, {}
    contents, sign = tax_xml.reports(printer, closes, asked), signing.signer(printer)
    for report, form in _FORMS.items():
        guid = uuid5(NAMESPACE_OID, f"{owner.cuit}|{owner.registry}|{printer.now}|{number}|{form}")
        name = f"{form}.{owner.cuit}.{owner.registry}.{printer.now:%Y%m%d}.{guid}.pem"
        signed = sign(contents[form])
        downloads.save(printer, name, signed)
        reports[report] = Report(name, len(signed))
    generations.write(printer, [*made, Generation(number, closes[0].number, closes[-1].number, reports)])
    return [f"{number:05}"]


@command(0x8D, "StartReportDownload", manual="2.07")
def start_report_download(
    printer: Sam4s,
    report: Annotated[int, Numbered(_FORMS)],
    generation: Annotated[int | None, Integer(1, 99_999, Error.NUMBER)] = None,
) -> Undeclared:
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
    return [file.name]
