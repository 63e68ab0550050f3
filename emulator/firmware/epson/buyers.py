"""Who may buy under which letter (appendix K), and what an invoice must say of them (appendix L)."""

from typing import Any

from fiscalemu.emulator.core.fields import DEL, Context, Field, is_digits
from fiscalemu.emulator.core.rejection import Blame, bad_field
from fiscalemu.emulator.firmware.epson.memory import Buyer, Invoice
from fiscalemu.emulator.firmware.epson.paper.grid import plain
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus, cuit_problem, letter_for

NONE = "-"


class DocumentNumber(Field):
    may_be_empty = True

    def parse(self, text: str, printer: Context) -> str:
        if text.strip() in ("", DEL):
            return ""
        if text == NONE:
            if not printer.profile.dash_is_none:
                printer.warn("is taken for no document; the manual wants digits, or nothing")
            return ""
        if not is_digits(text) or len(text) > 11:
            raise bad_field("must be up to 11 digits, without dashes")
        return text

    def describe(self, profile: Any) -> str:
        return "up to 11 digits"


def check_opening(printer: EpsonPrinter, invoice: Invoice, letter: str) -> None:
    buyer = invoice.buyer
    expected = letter_for(invoice.issuer, TaxStatus.CAPITAL_GOODS if buyer.capital_goods else buyer.status)
    if letter != expected:
        unless = buyer.status is TaxStatus.NOT_REGISTERED and (letter, expected) == ("B", "A")
        raise bad_field(
            f"field 3 (letter) {letter!r} must be {expected!r} when a {invoice.issuer.value} sells to a "
            f"{buyer.status.value}{', unless field 13 marks capital goods with B' if unless else ''}"
        )
    if (letter == "A" or buyer.document_type in ("CUIT", "CUIL")) and (blame := cuit_problem(buyer.document)):
        raise bad_field(f"field 12 (document number) {buyer.document!r} is taken as a CUIT, and {blame}")
    if buyer.status is not TaxStatus.FINAL_CONSUMER and (missing := _missing(buyer)):
        printer.warn(f"a buyer who is no final consumer must be given with {missing}")


def check_closing(printer: EpsonPrinter, invoice: Invoice) -> None:
    total, memory = printer.sale.total, printer.memory
    anonymous = invoice.buyer.status is TaxStatus.FINAL_CONSUMER and (missing := _missing(invoice.buyer))
    if anonymous and 0 < memory.final_consumer_limit <= total:
        printer.warn(
            f"from {memory.final_consumer_limit} on, a final consumer must be given with {missing}; "
            "limits.final_consumer in the config, or --no-limits, lifts this",
            Blame.OVERFLOW,
        )


def _missing(buyer: Buyer) -> str:
    data = {
        "a name (field 9)": "".join(map(plain, buyer.names)),
        "a document (field 12)": buyer.document,
        "an address (field 14)": "".join(map(plain, buyer.addresses)),
    }
    return " and ".join(name for name, value in data.items() if not value.strip())
