"""What each DNFH of 0x80 needs, and what its attributes print."""

from typing import NamedTuple

from fiscalemu.emulator.firmware.sam4s.commands.parties import BENEFICIARY, CARRIER, DRIVER, RECEIVER
from fiscalemu.emulator.firmware.sam4s.memory import Stage
from fiscalemu.emulator.firmware.sam4s.printer import Sam4sPrinter
from fiscalemu.emulator.firmware.shared.paper import print_blanks
from fiscalemu.emulator.firmware.shared.rg3561 import writing
from fiscalemu.emulator.firmware.shared.rg3561.series import DNFH, PHARMACY, PROMISSORY_NOTE, QUOTE, VOUCHER


class Form(NamedTuple):
    stage: Stage = Stage.TEXT
    parties: tuple[int, ...] = ()
    needs_parties: bool = True
    has_total: bool = False
    follows_sale: bool = False
    needs_text: bool = False
    attributes: str = ""  # beside those of every DNFH


_REMITO = Form(Stage.LISTING, (RECEIVER, CARRIER, DRIVER))
FORMS = dict.fromkeys(DNFH, Form(needs_text=True)) | {
    91: _REMITO,
    901: _REMITO,
    902: Form(Stage.LISTING, (RECEIVER,), has_total=True),
    QUOTE: Form(Stage.SELLING, (RECEIVER,), needs_parties=False, has_total=True),
    907: Form(Stage.LISTING, (RECEIVER, BENEFICIARY), has_total=True),
    **dict.fromkeys((911, 912, 916), Form(follows_sale=True)),
    PROMISSORY_NOTE: Form(needs_text=True, attributes="pPvFcC"),
    VOUCHER: Form(needs_text=True, attributes="D"),
    PHARMACY: Form(follows_sale=True, attributes="o"),
}

COMMON_ATTRIBUTES = "ifatd"
ATTRIBUTES = COMMON_ATTRIBUTES + "".join(form.attributes for form in FORMS.values())
_LEGENDS = {
    "p": "sin protesto",
    "P": "con protesto",
    "v": "Por igual valor recibido en ............",
    "F": "La falta de pago en término ............",
}
_SPACES = {
    "d": "Dirección",
    "i": "Nro. de documento",
    "f": "Firma",
    "a": "Aclaración",
    "t": "Teléfono",
    "c": "Firma del codeudor",
    "C": "Aclaración del codeudor",
}


def print_attributes(printer: Sam4sPrinter) -> None:
    wanted = printer.draft.attributes
    if "P" in wanted:
        wanted = wanted.replace("p", "")
    writing.write(printer, *(legend for attribute, legend in _LEGENDS.items() if attribute in wanted))
    print_blanks(printer, (label for attribute, label in _SPACES.items() if attribute in wanted))
