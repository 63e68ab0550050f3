"""How a new printer starts. A stored printer keeps what it has."""

from decimal import Decimal

from msgspec import Struct

from fiscalemu.emulator.fiscal.taxpayer import Owner


class ConfigError(ValueError):
    """A setting is wrong. The message names it, and says what was expected."""


class Limits(Struct, frozen=True, forbid_unknown_fields=True):
    """None leaves the model's factory limit, and zero means no limit."""

    final_consumer: Decimal | None = None
    invoice: Decimal | None = None


class Config(Struct, frozen=True, forbid_unknown_fields=True):
    owner: Owner = Owner()
    limits: Limits = Limits()
    first_numbers: dict[str, int] = {}  # by series
    headers: dict[int, str] = {}  # by the line numbers of the brand's command 0x5D
    password: str = ""  # that the Ethernet port asks for
