"""Where the two editions of the manual draw the paper differently."""

from typing import NamedTuple

from fiscalemu.emulator.firmware.hasar.memory import HasarPrinter

Lines = tuple[range, ...]  # of the header, by number


class Layout(NamedTuple):
    non_fiscal_legend: str
    status_on_every_ticket: bool  # the owner's, even with the optional legends off
    before_title: Lines
    after_buyer: Lines
    number_separator: str
    label_end: str  # of a buyer's document
    currency: str  # before an item's amount
    names_discounts: bool  # with a line of their own
    compact_discounts: bool  # what subtracts takes one line, even on an invoice
    net_by_rate: bool  # an invoice A has a block for each rate
    internal_tax_label: str
    received_legend: str


_LAYOUTS = {
    "2001": Layout(
        non_fiscal_legend="NO FISCAL",
        status_on_every_ticket=True,
        before_title=(),
        after_buyer=(range(9, 11), range(5, 9)),
        number_separator=".",
        label_end=".",
        currency="$ ",
        names_discounts=False,
        compact_discounts=True,
        net_by_rate=False,
        internal_tax_label="IMPUESTOS INTERNOS",
        received_legend="",
    ),
    "later": Layout(
        non_fiscal_legend="*** NO FISCAL ***",
        status_on_every_ticket=False,
        before_title=(range(5, 8),),
        after_buyer=(range(8, 11),),
        number_separator="-",
        label_end=":",
        currency="",
        names_discounts=True,
        compact_discounts=False,
        net_by_rate=True,
        internal_tax_label="CONCEPTOS NO GRAVADOS",
        received_legend="RECIBI/MOS :",
    ),
}


def layout_of(printer: HasarPrinter) -> Layout:
    return _LAYOUTS[printer.profile.layout]
