"""`fiscalemu memory`."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from fiscalemu.emulator.cli.errors import clear_errors
from fiscalemu.emulator.cli.reading import (
    STATE,
    AsJson,
    check_target,
    json_array,
    one_of,
    opened,
    say,
    with_progress,
)

if TYPE_CHECKING:
    from fiscalemu.emulator.core.journal import Journal
    from fiscalemu.emulator.core.lifecycle import Record

app = typer.Typer(help="List, verify or export a printer's fiscal memory.")

_ROW = "{:<19}  {:<13}  {:>5}  {:>13}  {:>12}  {:>13}  {}"
_State = Annotated[Path | None, STATE]
_Kind = Annotated[str | None, typer.Option(metavar="NAME", help="Only records of this kind, such as z.")]


@app.callback(invoke_without_command=True)
def memory(context: typer.Context, state: _State = None, kind: _Kind = None, as_json: AsJson = False) -> None:
    """Without a command, it lists."""
    context.obj = state
    if context.invoked_subcommand is None:
        list_records(context, state, kind, as_json)
    elif kind or as_json:
        context.fail(f"Put --kind and --json after `{context.invoked_subcommand}`.")


def _folder(context: typer.Context, state: Path | None) -> Path:
    """`--state` may come before the command or after it."""
    with clear_errors():
        if (folder := state or context.obj) is None:
            raise ValueError("Say which printer, with --state DIR.")
    return Path(folder)


def _records(journal: "Journal", kind: str | None) -> list["Record"]:
    """There are never many more than the model's capacity. A broken chain is told, and read anyway."""
    from fiscalemu.emulator.core.lifecycle import RecordKind
    from fiscalemu.fiscal_memory.checks import chain_damage

    wanted = one_of("--kind", kind, RecordKind)
    if broken := chain_damage(journal.reader):
        say([f"fiscalemu: warning: {broken}."], err=True)
    return journal.records(wanted)


@app.command("list")
def list_records(
    context: typer.Context, state: _State = None, kind: _Kind = None, as_json: AsJson = False
) -> None:
    """List the records, oldest first."""
    from fiscalemu.emulator.core.record_json import record_json
    from fiscalemu.models import load_profile

    with opened(_folder(context, state)) as journal:
        records = _records(journal, kind)
        if as_json:
            say(json_array(map(record_json, records)))
            return
        profile, (closes, _) = load_profile(journal.reader.model), journal.reader.count_records("z")
        say([*_table(records), f"{profile.id}: {closes} of {profile.capacity} Z records used."])


def _table(records: Iterable["Record"]) -> Iterator[str]:
    from fiscalemu.emulator.fiscal.money import money

    yield _ROW.format("AT", "KIND", "Z", "SALES", "VAT", "CREDITS", "DETAIL")
    for record in records:
        day, owner = record.period, record.owner
        amounts = map(money, (day.sales.total, day.sales.amounts.vat, day.credits.total)) if day else [""] * 3
        detail = ", ".join(filter(None, [record.detail, f"{owner.name}, CUIT {owner.cuit}" if owner else ""]))
        at, number = f"{record.at:%Y-%m-%d %H:%M:%S}", record.number if day else ""
        yield _ROW.format(at, record.kind, number, *amounts, detail).rstrip()


@app.command()
def verify(context: typer.Context, state: _State = None) -> None:
    """Check the store's file, fiscal memory, working memory and the journal. Exits 1 if one fails."""
    from fiscalemu.fiscal_memory.checks import chain_damage, journal_damage, page_damage
    from fiscalemu.models import load_profile

    with opened(_folder(context, state)) as journal, journal.reader.snapshot():
        reader = journal.reader
        load_profile(reader.model)
        if problem := page_damage(reader):
            say([f"The store's file is DAMAGED: {problem}."])
            raise typer.Exit(1)
        broken, damaged = chain_damage(reader), _working_damage(journal)
        spoilt = journal_damage(reader) or journal.unreadable()
        count = len(reader.records())
        say(
            [
                f"Fiscal memory is BROKEN: {broken}."
                if broken
                else f"Fiscal memory is intact: {count} record{'s' * (count != 1)}.",
                f"Working memory is DAMAGED: {damaged}." if damaged else "Working memory is intact.",
                *([f"The journal is DAMAGED: {spoilt}."] if spoilt else []),
            ]
        )
    if broken or damaged or spoilt:
        raise typer.Exit(1)


def _working_damage(journal: "Journal") -> str | None:
    from fiscalemu.fiscal_memory.rows import StoreError

    if not journal.reader.working().intact:
        return "its checksum is wrong"
    try:
        journal.reader.open_document()
        journal.open_document()
    except StoreError as error:
        return str(error).rstrip(".")
    return None


@app.command()
def export(
    context: typer.Context,
    state: _State = None,
    form: Annotated[
        str | None,
        typer.Option("--format", metavar="json|csv", help="Default: csv for a .csv file, or else json."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Default: standard output.")
    ] = None,
    kind: _Kind = None,
) -> None:
    """Write the records as JSON, or as CSV for a spreadsheet."""
    from fiscalemu.emulator.cli.records_csv import csv_lines
    from fiscalemu.emulator.core.record_json import record_json

    folder = _folder(context, state)
    with opened(folder) as journal:
        named_csv = output is not None and output.suffix.lower() == ".csv"
        as_csv = one_of("--format", form, Literal["json", "csv"]) == "csv" or (named_csv and not form)
        views = [record_json(record) for record in _records(journal, kind)]
        lines = with_progress(csv_lines(views) if as_csv else json_array(views), "Writing lines")
        if output is None:
            say(lines)
            return
        check_target(output, folder)
        # Without the byte order mark, Excel reads UTF-8 as the system's code page.
        with output.open("w", encoding="utf-8-sig" if as_csv else "utf-8") as file:
            file.writelines(f"{line}\n" for line in lines)
        say([f"Wrote {len(views)} record{'s' * (len(views) != 1)} to {output}."], err=True)
