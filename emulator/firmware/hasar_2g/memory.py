"""A second-generation Hasar's working memory, and its states."""

from datetime import date
from decimal import Decimal

from msgspec import Struct

from fiscalemu.emulator.core.commands import State
from fiscalemu.emulator.core.memory import Memory
from fiscalemu.emulator.firmware.shared.rg3561.parties import Party
from fiscalemu.emulator.fiscal.money import ZERO
from fiscalemu.render.lines import Barcode


class Stage(State):
    IDLE = "idle", "no document is open", "AbrirDocumento opens one"
    SELLING = "selling", "a document is taking items"
    TEXT = "text", "a fiscal text waits for its item"
    ADJUSTED = "adjusted", "the sale is past its items, after ImprimirAjuste"
    TAXED = "taxed", "the sale is past its items and discounts, after ImprimirOtrosTributos"
    PAYING = "paying", "the sale is being paid"
    CONCEPTS = "concepts", "a receipt is past its items, after ImprimirConceptoRecibo"
    GENERIC = "generic", "a document of text lines is open", "CerrarDocumento closes it"


IDLE = frozenset({Stage.IDLE})
OPEN = frozenset(Stage) - IDLE
TAKES_ITEMS = frozenset({Stage.SELLING, Stage.TEXT})
ADJUSTABLE = frozenset({Stage.SELLING, Stage.ADJUSTED})
PAYABLE = ADJUSTABLE | {Stage.TAXED, Stage.PAYING, Stage.CONCEPTS}


class Styled(Struct, frozen=True, array_like=True):
    text: str
    attributes: int = 0


class Draft(Struct, omit_defaults=True):
    """What the printer knows of the open document, beside its head."""

    stage: Stage
    code: int
    texts: list[Styled] = []  # for the next item
    body_start: int = 0  # lines of the heading
    doing: str = ""  # its EstadoInterno, after an operation that has one of its own


class Associated(Struct, frozen=True, array_like=True):
    code: str
    point_of_sale: int
    number: int
    day: date | None


class LastError(Struct, frozen=True, omit_defaults=True):
    identifier: str
    context: str = ""
    parameter: str = ""
    position: int = 0


class Download(Struct, omit_defaults=True):
    kind: str
    size: int
    offset: int = 0
    last_z: int = 0  # of a tax report, which counts as downloaded after its last block


class Query(Struct, omit_defaults=True):
    """An accumulator query under way: of a Z, of one document, or else of the open day."""

    code: str
    z: int = 0
    document_id: int = 0
    given: int = 0


class Network(Struct, frozen=True, omit_defaults=True):
    address: str = "192.168.1.1"
    mask: str = "255.255.255.0"
    gateway: str = "0.0.0.0"
    dhcp: str = "No"


class MailServer(Struct, frozen=True, omit_defaults=True):
    address: str = ""
    port: int = 25
    sender: str = ""
    user: str = ""
    password: str = ""


class Hasar2gMemory(Memory, kw_only=True, omit_defaults=True):
    draft: Draft | None = None
    last_error: LastError | None = None
    last_cancelled: bool = False
    last_document_id: int = 0  # of the last one that was closed and can be printed again
    reprints: int = 0  # of it
    download: Download | None = None
    query: Query | None = None
    may_set_date: bool = False  # a technician has just been at it

    # For the next document
    parties: dict[str, Party] = {}  # by role
    associated: dict[int, Associated] = {}
    barcode: Barcode | None = None

    # Settings
    variables: dict[str, str] = {}  # those that are not at their factory value
    zones: dict[str, dict[int, Styled]] = {}
    qr_code: str = ""
    logos: dict[int, int] = {}  # hex digits, by number; 0 is the owner's
    loading_logo: tuple[int, int] | None = None  # its number, and hex digits so far
    chosen_logo: int = 0
    invoice_limit: Decimal = ZERO
    activity_start: date | None = None
    erasable_z: int = 0
    cashier: tuple[int, str] | None = None
    baud: int = 9600
    network: Network = Network()
    mail: MailServer = MailServer()
    password: str = ""

    # Wear
    lines_printed: int = 0
    cuts: int = 0
