"""The named conditions in which a new printer can start."""

from datetime import timedelta
from typing import Any, Literal, get_args

from msgspec import structs

from fiscalemu.emulator.core.config import Config, ConfigError
from fiscalemu.emulator.core.firmware import Firmware
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.printer import LAST_NUMBER
from fiscalemu.emulator.fiscal.period import Period
from fiscalemu.models import Profile

Setup = Literal["ready", "training", "z-overdue", "memory-almost-full", "memory-full", "blocked", "retired"]
SETUPS: tuple[Setup, ...] = get_args(Setup)
_GROSS_INCOME_TEXT = 30  # for a model whose profile gives no length


def set_up(printer: Firmware[Any, Any], setup: Setup, config: Config) -> None:
    if setup not in SETUPS:
        raise ConfigError(f"There is no setup {setup!r}. Expected one of {', '.join(SETUPS)}.")
    profile, now = printer.profile, printer.now
    closes = {"memory-full": profile.capacity, "memory-almost-full": profile.capacity - profile.almost_full}
    days = closes.get(setup, 0)
    fit_memory(printer, config)
    if setup == "training":
        return
    printer.now = now - timedelta(days=days + 2 * (setup == "z-overdue"))
    fiscalise(printer, config)
    printer.now = now
    numbers = printer.memory.numbers
    for days_ago in range(days, 0, -1):
        numbers["z"] = numbers.get("z", 0) + 1
        printer.append(
            Record("z", now - timedelta(days_ago), numbers["z"], period=Period(), numbers=dict(numbers))
        )
    if setup == "z-overdue":
        printer.memory.day.opened_at = printer.memory.shift.opened_at = now - timedelta(hours=25)
    elif setup == "blocked":
        printer.block(None)
    elif setup == "retired":
        printer.record("retirement")


def fit_memory(printer: Firmware[Any, Any], config: Config) -> None:
    """Give the printer a new working memory, as the config describes it."""
    _check_lengths(config, printer.profile)
    if config.owner.tax_status not in printer.issuer_statuses:
        expected = ", ".join(status.value for status in printer.issuer_statuses)
        raise ConfigError(f"owner.tax_status: expected one of {expected} for the {printer.profile.id}.")
    if config.password and not printer.profile.ethernet:
        raise ConfigError(f"password: the {printer.profile.id} has no Ethernet port to ask for one.")
    printer.memory = printer.new_memory(config)
    for series, first in config.first_numbers.items():
        if series not in printer.series:
            expected = ", ".join(printer.series)
            raise ConfigError(
                f"first_numbers.{series}: the {printer.profile.id} has only these series: {expected}."
            )
        most = 9999 if series == "z" else LAST_NUMBER
        if not 1 <= first <= most:
            raise ConfigError(f"first_numbers.{series}: expected a number from 1 to {most}, not {first}.")
        printer.memory.numbers[series] = printer.memory.completed[series] = first - 1


def _check_lengths(config: Config, profile: Profile) -> None:
    lengths = {
        "name": profile.columns,
        "gross_income": getattr(profile, "gross_income_text", _GROSS_INCOME_TEXT),
        "registry": len(profile.registry),
    }
    for key, most in lengths.items():
        if (length := len(getattr(config.owner, key))) > most:
            raise ConfigError(
                f"owner.{key}: expected at most {most} characters for the {profile.id}, not {length}."
            )


def fiscalise(printer: Firmware[Any, Any], config: Config) -> None:
    owner = structs.replace(config.owner, registry=config.owner.registry or printer.profile.registry)
    numbers = dict(printer.memory.numbers)
    firmware = printer.profile.firmware
    printer.append(
        Record("fiscalisation", printer.now, numbers.get("z", 0), firmware, owner, numbers=numbers)
    )
