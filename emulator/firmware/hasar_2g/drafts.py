"""Beginning a document that takes several commands, and what it uses up."""

from fiscalemu.emulator.firmware.hasar_2g.documents import DONATION, OPENABLE, PRICED_DNFH, REMITOS
from fiscalemu.emulator.firmware.hasar_2g.memory import Draft
from fiscalemu.emulator.firmware.hasar_2g.paper import outline
from fiscalemu.emulator.firmware.hasar_2g.printer import Hasar2gPrinter
from fiscalemu.emulator.firmware.shared.rg3561.parties import record_party
from fiscalemu.emulator.firmware.shared.rg3561.series import FISCAL
from fiscalemu.emulator.fiscal.sale import Sale


def roles_of(code: int) -> tuple[str, ...]:
    """The parties that the document prints."""
    if code in REMITOS:
        return "buyer", "carrier", "driver"
    if code == DONATION:
        return "buyer", "beneficiary"
    return ("buyer",) if OPENABLE[code][1] or code in PRICED_DNFH else ()


def begin(printer: Hasar2gPrinter, draft: Draft, sale: Sale | None) -> None:
    kind, letter = OPENABLE[draft.code]
    # Only a fiscal document's sale begins the fiscal day.
    document = outline.start(
        printer, kind, draft.code, letter=letter, sale=sale if draft.code in FISCAL else None
    )
    document.sale, roles = sale, roles_of(draft.code)
    outline.print_parties(printer, roles)
    for role in roles:
        if role in printer.memory.parties:
            record_party(document, role, printer.memory.parties[role])
    draft.body_start = len(printer.log.lines)
    printer.memory.draft = draft


def forget_what_was_loaded(printer: Hasar2gPrinter, code: int) -> None:
    """A party waits for a document that prints it."""
    memory = printer.memory
    memory.associated, memory.barcode = {}, None
    for role in roles_of(code):
        memory.parties.pop(role, None)
