"""A Hasar's working memory, and the states of its parser (appendix 4)."""

from datetime import date
from decimal import Decimal

from msgspec import Struct, field

from fiscalemu.emulator.core.commands import State
from fiscalemu.emulator.core.memory import Memory
from fiscalemu.emulator.core.printer import Printer
from fiscalemu.emulator.fiscal.money import ZERO, Amounts
from fiscalemu.emulator.fiscal.period import Period
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
from fiscalemu.models.hasar import HasarProfile
from fiscalemu.render.lines import Barcode

# Tickets, invoices and debit notes share a numbering, by letter.
BC, A, CREDIT_BC, CREDIT_A, DNFH, NON_FISCAL = "bc", "a", "credit_bc", "credit_a", "dnfh", "non_fiscal"


class Stage(State):
    IDLE = "idle", "no document is open"
    SELLING = "selling", "a sale is open", "a sale ends with a close (0x45) or a cancel"
    TEXT = "text", "a fiscal text waits for its item (0x42)"
    ADJUSTED = "adjusted", "the sale is past its items, after a bonus, surcharge or container return (0x6D)"
    DISCOUNTED = "discounted", "the sale is past its items, after a general discount or surcharge"
    PERCEIVED = "perceived", "the sale is past its items and discounts, after a perception"
    PAYING = "paying", "the sale is partly paid", "only payments and the close can follow"
    PAID = "paid", "the sale is paid and waits to be closed"
    NON_FISCAL = "non-fiscal", "a non-fiscal document is open", "0x4A closes it"
    FORM = "form", "a DNFH is open", "0x81 closes it"
    RECEIPT_TEXT = "receipt-text", "a recibo X has its text and waits to be closed (0x81)"


IDLE = frozenset({Stage.IDLE})
UNPAID = frozenset({Stage.SELLING, Stage.ADJUSTED, Stage.DISCOUNTED, Stage.PERCEIVED})
IN_SALE = UNPAID | {Stage.PAYING, Stage.PAID}
OPEN = frozenset(Stage) - IDLE
NO_TEXT_WAITING = frozenset(Stage) - {Stage.TEXT}
BETWEEN_LINES = NO_TEXT_WAITING - {Stage.PAID}


class Settings(Struct, kw_only=True, omit_defaults=True):
    final_consumer_limit: Decimal = ZERO
    invoice_limit: Decimal = ZERO
    surcharge_percent: Decimal = Decimal(50)
    copies: int = 2
    prints_zero_change: bool = False
    prints_legends: bool = True
    cut: str = "F"
    rebuilds: bool = True  # the open document, after a power cut
    balance_text: str = "Cuenta Corriente"
    beeps: bool = True
    checks_limits_early: bool = True
    names_dnfh_copies: bool = True
    second_colour: bool = False
    baud: int = 9600


class Buyer(Struct, frozen=True):
    name: str = ""
    document: str = ""
    status: TaxStatus = TaxStatus.FINAL_CONSUMER
    document_type: str = " "
    address: str | None = None


class InternalTax(Struct, frozen=True, omit_defaults=True):
    rate: Decimal = ZERO  # of the net price
    fixed: bool = False
    per_unit: Decimal = ZERO


class Draft(Struct, omit_defaults=True):
    """What the parser knows of the open document."""

    stage: Stage
    code: str  # the type with which it was opened
    identifier: str = ""
    body_start: int = 0  # lines of the heading
    texts: list[str] = []  # fiscal texts since the last item
    last_rate: str = ""  # of the last item sold
    last_tax: InternalTax = InternalTax()
    last_amounts: Amounts = Amounts()
    unpaid_stage: Stage = Stage.SELLING  # to which a refund of every payment goes back
    barcodes: list[Barcode] = []  # to follow payments that wait for the close
    vat_surcharge_set: bool = False  # by 0x61
    part: int = 0  # the last field of a DNFH
    part_lines: int = 0
    signed: bool = True


class Handover(Struct, omit_defaults=True):
    """What only the very next command can take up."""

    document_id: int = 0  # of the one just printed
    exemplars: int = 1  # of it, so far
    vat_rows: list[list[str]] | None = None


class Display(Struct, omit_defaults=True):
    text: str = ""
    number: str = ""
    repetitions: int = 0


class HasarMemory(Memory, kw_only=True, omit_defaults=True):
    settings: Settings = field(default_factory=Settings)
    draft: Draft | None = None
    buyer: Buyer | None = None
    trade_name: dict[int, str] = {}
    preprinted_name: dict[int, str] | None = None  # the trade name that is on the paper already
    references: dict[int, str] = {}
    barcode: Barcode | None = None
    vat_rates: list[str] = []  # the day's table
    voucher_card: dict[str, str] = {}  # by printed label
    voucher_operation: dict[str, str] = {}
    activity_start: date | None = None
    display: Display = field(default_factory=Display)
    last_sale_id: int = 0  # the day's last closed sale or credit note
    last_day: Period | None = None  # from a Z until the next document
    last_day_rates: list[str] = []
    busy_since_z: bool = False  # a command has come between the Z and this one
    handover: Handover | None = None
    last_cancelled: bool = False
    bad_date: bool = False


HasarPrinter = Printer[HasarProfile, HasarMemory]
