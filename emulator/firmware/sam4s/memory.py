"""A SAM4S's working memory, and its states."""

from datetime import date
from decimal import Decimal

from msgspec import Struct

from fiscalemu.emulator.core.commands import State
from fiscalemu.emulator.core.memory import Memory
from fiscalemu.emulator.firmware.shared.rg3561.parties import Party
from fiscalemu.emulator.fiscal.money import ZERO


class Stage(State):
    IDLE = "idle", "no document is open"
    SELLING = "selling", "a sale or a quote is open"
    ADJUSTED = "adjusted", "the sale is past its items, after a general discount or surcharge"
    PAYING = "paying", "the sale is being paid", "only payments, the close and a cancel can follow"
    LISTING = "listing", "a remito, recibo X or donation slip is open"
    TEXT = "text", "a non-fiscal document of text lines is open", "0x4A closes it"


IDLE = frozenset({Stage.IDLE})
TAKES_ITEMS = frozenset({Stage.SELLING, Stage.LISTING})
UNPAID = frozenset({Stage.SELLING, Stage.ADJUSTED})
IN_SALE = UNPAID | {Stage.PAYING}
OPEN = frozenset(Stage) - IDLE


class Draft(Struct, omit_defaults=True):
    """What the printer knows of the open document, beside its head."""

    stage: Stage
    code: int
    has_vat: bool = True  # only a Responsable Inscripto charges it
    texts: list[str] = []  # of 0x41, for the next item
    adjustments: str = ""  # D and R, once each was made
    attributes: str = ""  # of 0x80
    lacks_text: bool = False  # a DNFH that needs some has had none yet


class Ports(Struct, frozen=True, omit_defaults=True):
    address: str = "192.168.1.1"
    mask: str = "255.255.255.0"
    gateway: str = "0.0.0.0"
    usb: str = "S"


class Download(Struct, omit_defaults=True):
    file: str
    size: int
    generation: int = 0  # 0 for the event log
    report: int = 0
    offset: int = 0


class Sam4sMemory(Memory, kw_only=True, omit_defaults=True):
    draft: Draft | None = None
    last_sale_id: int = 0  # the last fiscal document that was closed
    associated: dict[int, str] = {}  # of 0x93, by line
    parties: dict[int, Party] = {}  # of 0x81, by role
    download: Download | None = None
    may_set_date: bool = False  # a technician has just been at it

    # Fiscal data that 0x69 keeps out of fiscal memory. None: the owner's.
    ticket_limit: Decimal = ZERO
    invoice_limit: Decimal = ZERO
    activity_start: date | None = None
    standard_vat: Decimal | None = None

    # What 0x2B resets, with the headers
    password: str = ""
    ports: Ports = Ports()
    ports_in_use: Ports = Ports()  # `ports` as they were at power-on
