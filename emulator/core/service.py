"""What a technician does, outside the public protocol."""

from msgspec import structs

from fiscalemu.emulator.core.config import Config
from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.memory import BAD_FISCAL_MEMORY
from fiscalemu.emulator.core.setups import fiscalise, fit_memory
from fiscalemu.models import load_profile

MAX_FIRMWARE_CHANGES = 16


class ServiceError(Exception):
    """The hardware would not allow it. The message says why."""


def initialise(controller: Controller, config: Config) -> None:
    """Leave training mode for good. What was sold in training is dropped."""
    with controller.transaction("The printer was fiscalised.") as printer:
        if not printer.training:
            raise ServiceError(f"This printer is fiscalised already, for {printer.owner.name}.")
        if printer.memory.blocked:
            raise ServiceError(f"This printer is blocked: {printer.memory.blocked}. Do a MAC first.")
        if printer.memory.document:
            printer.finish_document("cancelled")
        offset = printer.memory.clock_offset
        fit_memory(printer, config)
        printer.memory.clock_offset = offset
        fiscalise(printer, config)
        printer.serviced("initialise")


def mac(controller: Controller) -> None:
    """Erase working memory and lift a block. Numbering goes on from what fiscal memory holds."""
    with controller.transaction("Working memory was erased (MAC).") as printer:
        before = printer.memory
        if before.blocked == BAD_FISCAL_MEMORY:
            raise ServiceError(f"A MAC cannot mend this: {controller.damage or before.blocked}.")
        if before.document:
            printer.finish_document("cancelled")
        lifecycle = printer.lifecycle
        known = printer.journal.z_record(lifecycle.last_z) or next(
            iter(lifecycle.find("fiscalisation")), None
        )
        numbers = dict(known.numbers) if known else {}
        fresh = printer.new_memory(Config())
        printer.memory = structs.replace(
            fresh, numbers=numbers, completed=dict(numbers), clock_offset=before.clock_offset
        )
        if not printer.training and not printer.lifecycle.retired:
            printer.record("block", before.blocked or "MAC")
        printer.serviced("mac")


def change_firmware(controller: Controller, model: str) -> None:
    """The printer is left blocked until a MAC, and its folder holds `model` from now on."""
    old, new = controller.profile, load_profile(model)
    if new.name != old.name or new.id == old.id:
        raise ServiceError(f"{new.id} is not another firmware of the {old.name} {old.firmware}.")
    with controller.transaction(f"The firmware was changed to {new.firmware}.", model=new.id) as printer:
        if controller.damage:
            raise ServiceError(f"The firmware stays as it is, because {controller.damage}.")
        if len(printer.lifecycle.find("firmware")) >= MAX_FIRMWARE_CHANGES:
            raise ServiceError(
                f"Fiscal memory has room for {MAX_FIRMWARE_CHANGES} firmware changes, all used."
            )
        if not printer.training:
            printer.record("firmware", new.firmware)
        printer.memory.blocked = "the firmware was changed"
        printer.serviced("firmware")
