"""What the API answers. Amounts are decimal strings, and times are the printer's own, without a zone."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict

from fiscalemu.emulator.control.requests import DAY_SCHEMA, TIME_SCHEMA, Conditions, NewFault
from fiscalemu.emulator.core.document import Status
from fiscalemu.emulator.core.memory import Kind, Station
from fiscalemu.render.lines import Mechanism

_ISO = BeforeValidator(lambda value: value if isinstance(value, str | None) else value.isoformat())
Time = Annotated[Any, _ISO, TIME_SCHEMA]
Day = Annotated[Any, _ISO, DAY_SCHEMA]


class Shape(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)


class Error(Shape):
    detail: str


class Item(Shape):
    kind: str
    description: str
    quantity: str
    unit_price: str
    rate: str
    total: str
    vat: str


class Payment(Shape):
    description: str
    amount: str


class Document(Shape):
    id: int
    """Counts documents in print order, from 1."""
    kind: Kind
    letter: str | None
    number: int | None
    """The number on the paper."""
    status: Status
    issued_at: Time
    station: Station
    total: str
    net: str
    vat: str
    other_taxes: str
    vat_by_rate: dict[str, str]
    items: list[Item]
    payments: list[Payment]
    details: dict[str, str]
    lines: list[str]


class Exchange(Shape):
    id: int
    at: Time
    opcode: str
    command: str
    fields: list[str]
    reply: list[str]
    """The printer's and the fiscal status word, then the data."""
    accepted: bool
    reason: str | None
    """Why it was rejected."""
    warnings: list[str]
    escape: bool
    """It came in an ESC frame."""
    emulator_fault: bool
    """The emulator failed, not the host."""
    documents: list[int] = []
    """This and all below come with `explain`. The ids of those that it finished, and left open."""
    excuse: str = ""
    """Why its rejection is no mistake of the host's; empty if it is one."""
    field_names: list[str] = []
    field_meanings: list[str] = []
    """Each field as it was understood, such as 50.00 for 5000; empty if there is nothing to add."""
    field_spanish: list[str] = []
    reply_names: list[str] = []
    reply_meanings: list[str] = []
    reply_spanish: list[str] = []
    printer_status: list[str] = []
    fiscal_status: list[str] = []


class Notice(Shape):
    """Something that ran no command: a NAK, a fault, a power cycle, a change of conditions."""

    id: int
    at: Time
    after_exchange: int
    message: str
    problem: str | None = None
    """Its kind, if it is a mistake of the host's."""
    text: str = ""
    """The bytes of that mistake."""


class Fault(NewFault):
    model_config = ConfigDict(json_schema_extra=None)

    id: int


class Clock(Shape):
    now: Time


class Display(Shape):
    rows: list[str] | None
    """Null if the model has no customer display."""


class Drawer(Shape):
    open: bool
    pulses: dict[int, int]
    """How often each drawer was told to open."""


class Command(Shape):
    opcode: str
    name: str
    summary: str


class Printer(Shape):
    name: str
    model: str
    brand: str
    title: str
    """The name on the case."""
    sample_report: str
    """The command that prints an X report."""
    mechanism: Mechanism
    columns: int
    baud: int
    strict: bool
    resettable: bool
    """False for a printer with a state folder."""
    addresses: dict[str, str]
    """Its ready line: `port`, and `tcp`, `rfc2217`, `ethernet` or `http` if they are served."""
    life: Literal["training", "in service", "retired"]
    blocked: str | None
    """Why only a technician can bring it back."""
    state: str
    status: list[str]
    """The printer's and the fiscal status word."""
    printer_status: list[str]
    fiscal_status: list[str]
    clock: Time
    conditions: Conditions
    faults: list[Fault]
    display: Display
    drawer: Drawer
    last_document_id: int
    """This and the four below are 0 while there is none. Give one as `after` to read what follows."""
    last_exchange_id: int
    last_notice_id: int
    last_record_id: int
    last_problem_id: int


class Change(Shape):
    revision: str
    """Another one means that something happened."""
    run: str
    """Another one means a reset or a restart: ids may have started again."""
    clock: Time
