"""Routes: what a test does to a printer."""

from fastapi import APIRouter, HTTPException

from fiscalemu.emulator.control import responses
from fiscalemu.emulator.control.errors import refusing
from fiscalemu.emulator.control.printers import describe, list_faults, read_conditions
from fiscalemu.emulator.control.requests import Block, Body, ClockChange, Conditions, NewFault
from fiscalemu.emulator.control.watch import Watched
from fiscalemu.emulator.core.aiming import aim
from fiscalemu.emulator.link.faults import Fault
from fiscalemu.fiscal_memory.rows import StoreError

router = APIRouter(tags=["Switches"])
MAX_FAULTS = 100


@router.patch("/conditions")
def set_conditions(watch: Watched, change: Conditions) -> Conditions:
    """Change some conditions. Answers with all of them."""
    if changes := change.model_dump(exclude_unset=True):
        watch.controller.set_conditions(**changes)
    return read_conditions(watch)


@router.post("/faults")
def arm_fault(watch: Watched, new: NewFault) -> responses.Fault:
    """Arm a fault. It strikes the next commands that fit it."""
    controller = watch.controller
    named = new.opcode or new.command
    with refusing():
        opcode, name = aim(controller.family, controller.profile, named)
    fault = Fault(new.kind, opcode, new.times, new.seconds, new.when, at=new.at, name=name, reload=new.reload)
    with controller.lock:
        if len(controller.faults.armed) >= MAX_FAULTS:
            raise HTTPException(409, f"{MAX_FAULTS} faults are armed already. Remove some, or use `times`.")
        target = f"command {named}" if named else "any command"
        place = f", at number {new.at} from now" if new.at else ""
        controller.report(f"Fault {new.kind} is armed for {target}{place}.")
        number = watch.arm(fault)
    return responses.Fault(id=number, **new.model_dump())


@router.delete("/faults")
def clear_faults(watch: Watched) -> list[responses.Fault]:
    """Remove every armed fault."""
    armed = watch.controller.faults.armed
    watch.controller.faults.clear()  # it also plugs a pulled cable in
    if armed:
        watch.controller.report("Every fault was removed.")
    return list_faults(watch)


@router.delete("/faults/{id}")
def remove_fault(watch: Watched, id: int) -> list[responses.Fault]:
    """Remove one armed fault. Answers with those that are left."""
    fault = watch.faults().get(id)
    if fault is None:
        raise HTTPException(404, f"No fault {id} is armed. It may have struck already.")
    watch.controller.faults.remove(fault)
    watch.controller.report(f"Fault {fault.kind} was removed.")
    return list_faults(watch)


@router.post("/clock")
def change_clock(watch: Watched, change: ClockChange) -> responses.Clock:
    """Move the printer's clock, or set it."""
    with refusing():
        if change.set is not None:
            watch.controller.set_clock(change.set)
        elif change.advance_seconds is not None:
            watch.controller.advance_clock(change.advance_seconds)
    return responses.Clock(now=watch.controller.now)


@router.post("/power-cycle")
def power_cycle(watch: Watched, body: Body | None = None) -> responses.Printer:
    """Switch the printer off and on. It treats an open document as its manual says."""
    watch.controller.power_cycle()
    return describe(watch)


@router.post("/block")
def block(watch: Watched, body: Block | None = None) -> responses.Printer:
    """Fail a self-check, which blocks the printer until a reset or a technician's service."""
    with refusing():
        watch.controller.block(body.code if body else None)
    return describe(watch)


@router.post("/reset")
def reset(watch: Watched, body: Body | None = None) -> responses.Printer:
    """Become a new printer on the same ports. One with a state folder answers 409."""
    with refusing(409, StoreError):
        watch.controller.reset()
    return describe(watch)
