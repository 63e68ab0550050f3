"""An Epson's working memory, and the states of its parser."""

from datetime import datetime
from decimal import Decimal

from msgspec import Struct, field

from fiscalemu.emulator.core.commands import State
from fiscalemu.emulator.core.memory import Memory
from fiscalemu.emulator.firmware.epson.paper.grid import Shown
from fiscalemu.emulator.fiscal.money import ZERO
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus

# Tiques share a numbering with B and C invoices. REFERENCE counts non-fiscal documents and DNFHs together.
BC, A, DNFH, NON_FISCAL, REFERENCE, AUDIT = "bc", "a", "dnfh", "non_fiscal", "reference", "audit"

CREDIT_BC, CREDIT_A = "credit_bc", "credit_a"  # debit notes go with the invoices
BY_SOFTWARE = "software"  # the detail of the record of 0x36
SOFTWARE_BLOCK = "command 0x36 blocked it"  # a value of `Memory.blocked`


class Stage(State):
    IDLE = "idle", "no document is open"
    TICKET = "ticket", "a tique is open (its commands are 0x41 to 0x45)"
    TICKET_ADJUSTED = "ticket-adjusted", "a tique is past its items, after a global discount or surcharge"
    TICKET_PAYING = (
        "ticket-paying",
        "a tique is being paid",
        "only payments, the close and a cancel can follow",
    )
    INVOICE = "invoice", "an invoice is open (its commands are 0x62 to 0x66)"
    INVOICE_ADJUSTED = (
        "invoice-adjusted",
        "an invoice is past its items, after a global discount or surcharge",
    )
    INVOICE_PERCEIVED = "invoice-perceived", "an invoice is past its items and discounts, after a perception"
    INVOICE_PAYING = (
        "invoice-paying",
        "an invoice is being paid",
        "only payments, the close and a cancel can follow",
    )
    NON_FISCAL = "non-fiscal", "a non-fiscal document is open", "0x4A closes it"


IDLE = frozenset({Stage.IDLE})
NO_SALE = IDLE | {Stage.NON_FISCAL}
SELLING = frozenset({Stage.TICKET, Stage.INVOICE})
ADJUSTABLE = SELLING | {Stage.TICKET_ADJUSTED, Stage.INVOICE_ADJUSTED}
IN_TICKET = frozenset({Stage.TICKET, Stage.TICKET_ADJUSTED, Stage.TICKET_PAYING})
IN_INVOICE = frozenset(Stage) - NO_SALE - IN_TICKET


class Buyer(Struct, frozen=True, omit_defaults=True):
    status: TaxStatus = TaxStatus.FINAL_CONSUMER
    names: tuple[Shown, ...] = ()
    document_type: str = ""
    document: str = ""
    addresses: tuple[Shown, ...] = ()
    delivery_notes: tuple[Shown, ...] = ()
    capital_goods: bool = False


class Invoice(Struct, frozen=True, omit_defaults=True):
    """What 0x60 was told."""

    code: str  # its first field
    issuer: TaxStatus
    buyer: Buyer
    form: str = "P"
    copies: int = 1


class Draft(Struct, omit_defaults=True):
    """What the parser knows of the open document."""

    stage: Stage
    invoice: Invoice | None = None
    for_pharmacy: bool = False
    dated: bool = False  # a tique prints its date with its first line
    text_count: int = 0  # fiscal texts since the last item
    item_count: int = 0
    packages: int = 0
    payment_texts: list[Shown] = []  # as they will be printed
    loose_sheet: bool = False  # it needs a sheet put in by hand
    page_lines: int = 0  # 0: a roll
    page: int = 1
    page_start: int = 0  # in the document's lines
    body_start: int = 0  # likewise, after this page's heading


class Preferences(Struct, omit_defaults=True):
    """Of 0x5A. Zero is the model's own size."""

    loose_sheet: bool = False  # for non-fiscal documents
    lines: int = 0
    columns: int = 0


class Port(Struct, omit_defaults=True):
    """The auxiliary serial port, as power-on leaves it."""

    baud: int = 9600
    data_bits: int = 8
    parity: str = "N"
    dtr: bool = True
    rts: bool = True
    received: bytes = b""


class EpsonMemory(Memory, kw_only=True, omit_defaults=True):
    draft: Draft | None = None
    final_consumer_limit: Decimal = ZERO
    invoice_limit: Decimal = ZERO
    preferences: Preferences = field(default_factory=Preferences)
    pitch: str = "10"  # characters per inch of the last factura
    slip_prepared_at: datetime | None = None
    port: Port = field(default_factory=Port)
    z_due: bool = False  # bit 11, as last looked at
    clock_changed: bool = False  # since the last Z
    pharmacy_sale_id: int = 0  # the last sale, if it was kept for a pharmacy's DNFH
