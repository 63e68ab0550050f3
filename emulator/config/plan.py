"""What to start: one printer's options, from a command line, a config file or Python."""

import os
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import Literal

from msgspec import Struct, structs

from fiscalemu.emulator.config import values
from fiscalemu.emulator.config.address import Address
from fiscalemu.emulator.core.clock import checked_time
from fiscalemu.emulator.core.config import Config, Limits
from fiscalemu.emulator.core.setups import SETUPS, Setup
from fiscalemu.models import load_profile

Timing = Literal["instant", "real"]


class Plan(Struct, frozen=True, kw_only=True):
    name: str = "default"
    model: str = "hasar-715f"
    clock: datetime | None = None
    setup: Setup | None = None
    config: Config | None = None
    no_limits: bool = False
    strict: bool = False
    timing: Timing = "instant"
    state: Path | None = None
    out: Path | None = None
    record: Path | None = None
    link: Path | None = None
    tcp: Address | None = None
    rfc2217: Address | None = None
    ethernet: Address | None = None
    device: str | None = None
    spooler: Address | None = None
    spool_dir: Path | None = None

    @property
    def settings(self) -> Config | None:
        """What shapes a new printer: `config`, with its limits lifted by `no_limits`."""
        if not self.no_limits:
            return self.config
        return structs.replace(self.config or Config(), limits=Limits(Decimal(0), Decimal(0)))


def _path(value: object) -> Path:
    if not isinstance(value, str | os.PathLike) or not str(value):
        raise values.expected("a path", value)
    return Path(os.path.expanduser(value))


PATHS = ("state", "out", "record", "link", "spool_dir")
LISTENERS = ("tcp", "rfc2217", "ethernet", "spooler")
OPTIONS: dict[str, values.Reader] = {
    "model": lambda value: load_profile(values.string(value)).id,
    "clock": checked_time,
    "setup": values.choice(*SETUPS),
    "no_limits": values.switch,
    "strict": values.switch,
    "timing": values.choice("instant", "real"),
    **dict.fromkeys(PATHS, _path),
    **dict.fromkeys(LISTENERS, Address.parse),
    "device": values.string,
}
SERVING_OPTIONS = OPTIONS | {"http": Address.parse}  # one control API serves all the printers
