"""What a client may send. An unknown key is an error, because a misspelt one would spoil a test unseen."""

import re
from datetime import date, datetime
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema, model_validator

from fiscalemu.emulator.core.lifecycle import RecordKind
from fiscalemu.emulator.core.memory import Kind
from fiscalemu.emulator.link.faults import MAX_SECONDS, FaultKind

LARGEST_ID = 2**53


def _opcode(value: object) -> str:
    if not (isinstance(value, str) and re.fullmatch("(0[xX])?[0-9A-Fa-f]{2}", value)):
        raise ValueError(f'should be a string of two hex digits, such as "45", not {value!r}.')
    return value[-2:].upper()


def _time(value: object) -> datetime:
    try:
        return datetime.fromisoformat(value if isinstance(value, str) else "")
    except ValueError:
        raise ValueError(f'should be a time such as "2024-03-01T10:00:00", not {value!r}.') from None


def _day(value: object) -> date:
    try:
        return datetime.fromisoformat(value if isinstance(value, str) else "").date()
    except ValueError:
        raise ValueError(f'should be a date such as "2024-03-01", not {value!r}.') from None


# Not typed as dates, because pydantic does not know those classes while, or after, freezegun replaces them.
TIME_SCHEMA, DAY_SCHEMA = (
    WithJsonSchema({"type": "string", "format": each}) for each in ("date-time", "date")
)
GivenTime = Annotated[Any, BeforeValidator(_time), TIME_SCHEMA]
GivenDay = Annotated[Any, BeforeValidator(_day), DAY_SCHEMA]
Opcode = Annotated[str, BeforeValidator(_opcode)]
Number = Annotated[int, Field(ge=0, le=LARGEST_ID)]
Wait = Annotated[float, Field(ge=0, le=300, description="Seconds to wait, if there is nothing to give yet.")]


class Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)

    @model_validator(mode="before")
    @classmethod
    def _name_the_keys(cls, given: Any) -> Any:
        if isinstance(given, dict) and (unknown := [key for key in given if key not in cls.model_fields]):
            known = f"The keys are {', '.join(cls.model_fields)}." if cls.model_fields else "It takes none."
            raise ValueError(f"This request has no key {unknown[0]!r}. {known}")
        return given


# Bodies


class Body(Keys):
    model_config = ConfigDict(strict=True, allow_inf_nan=False)


def _example(**keys: object) -> ConfigDict:
    example: Any = keys
    return ConfigDict(json_schema_extra={"examples": [example]})


class Conditions(Body):
    """In a request, a key that is left out keeps its value."""

    model_config = _example(paper_out=True)

    paper_out: bool = False
    paper_low: bool = False
    journal_out: bool = False
    """The audit tape is out."""
    cover_open: bool = False
    offline: bool = False
    drawer_open: bool = False
    battery_low: bool = False
    slip_inserted: bool = True
    printer_error: bool = False


class NewFault(Body):
    model_config = _example(kind="drop_reply", opcode="45", times=1)

    kind: FaultKind
    opcode: Opcode | None = None
    """Two hex digits. Without it or `command`, any command is struck."""
    command: Annotated[str, Field(max_length=100)] | None = None
    """A command's name, in place of `opcode`."""
    at: Annotated[int, Field(ge=1, le=LARGEST_ID)] | None = None
    """Strike the Nth command that fits, counted from now and without retransmissions."""
    times: Annotated[int, Field(ge=1, le=LARGEST_ID)] | None = 1
    """Strikes left. With null, it strikes until it is removed."""
    seconds: Annotated[float, Field(ge=0, le=MAX_SECONDS)] = 2.0
    """How late the reply is (`delay`) or its second half (`split_reply`); how long the cable is out."""
    when: Literal["before", "after"] = "after"
    """For `power_cut` and `cable_pulled`: before or after the command takes effect."""
    reload: bool = False
    """For `paper_out_after`: paper is loaded after `seconds`."""

    @model_validator(mode="after")
    def _one_target(self) -> Self:
        if self.opcode and self.command:
            raise ValueError("Give either opcode or command.")
        return self


class NewExchange(Body):
    model_config = _example(command="40|T|T")

    command: Annotated[str, Field(max_length=8192)]
    """As `fiscalemu send` takes it."""


class ClockChange(Body):
    model_config = _example(advance_seconds=90000)

    advance_seconds: float | None = None
    """A negative number moves it back."""
    set: GivenTime | None = None
    """The time that the printer shows. A time zone is dropped, not converted."""

    @model_validator(mode="after")
    def _one_of_the_two(self) -> Self:
        if (self.advance_seconds is None) == (self.set is None):
            raise ValueError("Give either advance_seconds or set.")
        return self


class Block(Body):
    model_config = _example()

    code: int | None = None
    """A blocking code, on a printer that has them."""


# Query strings


class Page(Keys):
    after: Number = 0
    """Only ids above this one."""
    before: Number | None = None
    """Only ids below this one."""
    limit: Annotated[int, Field(ge=1, le=LARGEST_ID)] | None = None
    """At most this many. Without it, all."""
    newest: bool = False
    """The limit keeps the last ones, not the first. They still come oldest first."""


class DocumentQuery(Page):
    kind: Kind | None = None
    status: Literal["closed", "cancelled"] | None = None
    letter: Annotated[str, Field(min_length=1, max_length=1)] | None = None
    number: Number | None = None
    """The number on the paper."""
    day: Number | None = None
    """The number of the Z that closes, or will close, the document's day."""
    since: GivenDay | None = None
    until: GivenDay | None = None
    """Both dates count."""
    search: Annotated[str, Field(max_length=200)] = ""
    """Text on one line of the paper. Letter case, accents and spaces are ignored."""
    wait: Wait = 0


class OneDocument(Keys):
    wait: Wait = 0


class Picture(OneDocument):
    page: Annotated[int, Field(ge=1)] = 1


class PaperQuery(Keys):
    tape: Literal["customer", "audit"] = "customer"
    after: Number = 0
    """Only documents whose id is above this one."""
    limit: Annotated[int, Field(ge=1, le=20)] = 5
    """How many of the last finished documents."""


class ExchangeQuery(Page):
    accepted: bool | None = None
    """With false, the rejections."""
    warned: bool | None = None
    """With true, those that have warnings."""
    problems: bool = False
    """Only those that were rejected or have warnings."""
    opcode: Opcode | None = None
    document: Number | None = None
    """Only the commands of the document with this id."""
    search: Annotated[str, Field(max_length=200)] = ""
    """Text in its name, fields, reply, reason or warnings. Letter case, accents and spaces are ignored."""
    explain: bool = False
    """Add the names and meanings of its fields and status bits."""
    wait: Wait = 0


class WireQuery(Page):
    exchange: Number | None = None
    """Only the request and the reply of this exchange."""


class RecordQuery(Page):
    kind: RecordKind | None = None


class ChangeQuery(Keys):
    since: str = ""
    """The `revision` that the client has seen."""
    wait: Wait = 0
