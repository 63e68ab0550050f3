"""Routes: how a printer stands now."""

from typing import Annotated

from fastapi import APIRouter, Query, Request
from fastapi.concurrency import run_in_threadpool
from msgspec import structs

from fiscalemu.emulator.control import responses
from fiscalemu.emulator.control.requests import ChangeQuery, Conditions
from fiscalemu.emulator.control.watch import Watch, Watched

router = APIRouter(tags=["State"])


@router.get("", name="read_printer")
def describe(watch: Watched) -> responses.Printer:
    """The printer's model, addresses, state and surroundings."""
    controller = watch.controller
    with controller.lock:
        printer, profile = controller.printer, controller.profile
        status = controller.status_fields()
        printer_status, fiscal_status = printer.spell_status(status)
        return responses.Printer(
            name=watch.name,
            model=profile.id,
            brand=profile.brand,
            title=profile.name,
            sample_report=printer.sample_report(profile),
            mechanism=profile.mechanism,
            columns=profile.columns,
            baud=controller.baud,
            strict=controller.strict,
            resettable=controller.store.folder is None,
            addresses=watch.addresses,
            life="retired" if printer.lifecycle.retired else "training" if printer.training else "in service",
            blocked=printer.memory.blocked or None,
            state=printer.state.meaning,
            status=list(status),
            printer_status=printer_status,
            fiscal_status=fiscal_status,
            clock=controller.now,
            conditions=read_conditions(watch),
            faults=list_faults(watch),
            display=read_display(watch),
            drawer=read_drawer(watch),
            last_document_id=printer.last_document_id,
            last_exchange_id=watch.last_exchange_id,
            last_notice_id=watch.last_notice_id,
            last_record_id=printer.lifecycle.closes + len(printer.lifecycle.events),
            last_problem_id=controller.problems.last_id,
        )


@router.get("/conditions")
def read_conditions(watch: Watched) -> Conditions:
    """Paper, cover, drawer and the rest."""
    return Conditions(**structs.asdict(watch.controller.printer.conditions))


@router.get("/faults")
def list_faults(watch: Watched) -> list[responses.Fault]:
    """The faults that wait to strike, oldest first."""
    return [
        responses.Fault(
            id=number,
            kind=fault.kind,
            opcode=None if fault.opcode is None else f"{fault.opcode:02X}",
            times=times,
            seconds=fault.seconds,
            when=fault.when,
            at=fault.at,
            command=fault.name or None,
            reload=fault.reload,
        )
        for number, fault in watch.faults().items()
        if (times := fault.times) != 0  # it may strike meanwhile
    ]


@router.get("/clock")
def read_clock(watch: Watched) -> responses.Clock:
    """The printer's own time."""
    return responses.Clock(now=watch.controller.now)


@router.get("/display")
def read_display(watch: Watched) -> responses.Display:
    """What the customer display shows."""
    with watch.controller.lock:
        return responses.Display(rows=watch.controller.printer.display)


@router.get("/drawer")
def read_drawer(watch: Watched) -> responses.Drawer:
    """The drawer's sensor, which is the condition `drawer_open`, and the pulses that it was sent."""
    with watch.controller.lock:
        printer = watch.controller.printer
        return responses.Drawer(open=printer.conditions.drawer_open, pulses=printer.memory.drawer_pulses)


@router.get("/changes")
async def wait_for_change(
    watch: Watched, query: Annotated[ChangeQuery, Query()], request: Request
) -> responses.Change:
    """Answers as soon as the revision is not `since`, or when `wait` is over."""

    async def changed() -> bool:
        return watch.revision != query.since

    await watch.until(changed, query.wait, request)
    return await run_in_threadpool(_change, watch)


def _change(watch: Watch) -> responses.Change:
    with watch.controller.lock:
        return responses.Change(revision=watch.revision, run=watch.run, clock=watch.controller.now)
