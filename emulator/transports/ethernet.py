"""The SAM4S's Ethernet port: commands as XML, posted to /ifcmd.xml."""

import asyncio
import hmac
from base64 import b64decode
from collections.abc import AsyncIterator
from contextlib import suppress

from fastapi import FastAPI, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import PlainTextResponse, StreamingResponse
from msgspec import Struct
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.link.faults import Fault, FaultKind
from fiscalemu.emulator.link.frames import Frame
from fiscalemu.emulator.sam4s.errors import Error
from fiscalemu.emulator.sam4s.packets import MAX_BODY, PacketError, parse_packets, render_replies
from fiscalemu.models import Profile
from fiscalemu.models.sam4s import Sam4sProfile

PATH = "/ifcmd.xml"
_XML = "text/xml; charset=utf-8"
_UNANSWERED = ("drop_request", "drop_reply", "power_cut")


class _Outcome(Struct):
    replies: list[Frame] = []
    fault: Fault | None = None  # the one that spoils the response
    printing_seconds: float = 0.0


def check_ethernet(profile: Profile) -> None:
    if not isinstance(profile, Sam4sProfile):
        raise ValueError(f"The {profile.id} has no Ethernet port. --ethernet is for a SAM4S.")


def ethernet_app(controller: Controller) -> FastAPI:
    check_ethernet(controller.profile)
    app = FastAPI(openapi_url=None, redirect_slashes=False)
    turn = asyncio.Lock()  # two requests' packets never interleave

    @app.post(PATH)
    async def commands(request: Request) -> Response:
        _check_sender(request)
        await run_in_threadpool(_check_password, controller, request.headers.get("Authorization", ""))
        body = await _read(request)
        async with turn:
            outcome = await run_in_threadpool(_run, controller, body)
        if controller.paced:
            await _wait(request, outcome.printing_seconds)
        return await _respond(request, outcome)

    @app.exception_handler(HTTPException)
    def refuse(request: Request, refusal: HTTPException) -> Response:
        status, reason = refusal.status_code, refusal.detail
        if status in (404, 405):
            reason = f"{Error.PAGE_NOT_FOUND.message}. The printer serves only POST {PATH}."
        controller.report(f"An Ethernet request got {status}: {reason}")
        return PlainTextResponse(f"{reason}\n", status, refusal.headers)

    return app


def _check_sender(request: Request) -> None:
    """The printer has no pages, so whatever page a browser names is another site's."""
    if "Origin" in request.headers or request.headers.get("Sec-Fetch-Site", "none") != "none":
        raise HTTPException(403, "A web page may not send commands: the request has a browser's origin.")


def _check_password(controller: Controller, authorization: str) -> None:
    with controller.lock:
        password: str = controller.printer.memory.password
    if not password:
        return
    scheme, _, credentials = authorization.partition(" ")
    given = b""
    if scheme.lower() == "basic":
        with suppress(ValueError):
            given = b64decode(credentials).partition(b":")[2]
    readings = (given, given.decode("latin-1").encode())  # clients differ in how they encode it
    if not any(hmac.compare_digest(reading, password.encode()) for reading in readings):
        reason = "Send the password of option 261 (0x27) by HTTP Basic, with any user name."
        raise HTTPException(401, reason, {"WWW-Authenticate": 'Basic realm="ifcmd"'})


async def _read(request: Request) -> bytes:
    too_large = HTTPException(413, f"The body may have {MAX_BODY} bytes at most.")
    if int(request.headers.get("Content-Length", 0)) > MAX_BODY:
        raise too_large
    body = bytearray()
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > MAX_BODY:
                raise too_large
    except ClientDisconnect:
        raise HTTPException(400, "The client left before its body was whole.") from None
    return bytes(body)


def _run(controller: Controller, body: bytes) -> _Outcome:
    """A rejected packet does not stop those after it. A lost or damaged one does, and so does a power cut."""
    try:
        packets = parse_packets(body)
    except PacketError as error:
        raise HTTPException(400, f"{error} No packet ran.") from None
    outcome = _Outcome()
    for frame, warnings in packets:
        if fault := _strike(controller, frame, "drop_request", "nak"):
            return _Outcome(fault=fault)
        fault = _strike(controller, frame, "power_cut", "paper_out_after")
        if fault and fault.kind == "power_cut":
            if fault.when == "after":
                controller.execute(frame, warnings=warnings)
            controller.cut_power()
            return _Outcome(fault=fault)
        answer = controller.execute(frame, warnings=warnings, paper_ends=fault is not None)
        outcome.replies.append(Frame.decode(answer.reply, escapes=False))
        outcome.printing_seconds += answer.printing_seconds
        outcome.fault = outcome.fault or _strike(
            controller, frame, "drop_reply", "corrupt_reply", "split_reply", "delay"
        )
    return outcome


def _strike(controller: Controller, frame: Frame, *kinds: FaultKind) -> Fault | None:
    if fault := controller.faults.strike(frame.opcode, *kinds):
        controller.report(f"Fault {fault.kind} struck command {frame.opcode:02X}, on Ethernet.")
    return fault


async def _respond(request: Request, outcome: _Outcome) -> Response:
    content, fault = render_replies(outcome.replies), outcome.fault
    if fault is None:
        return Response(content, media_type=_XML)
    half = len(content) // 2
    if fault.kind == "nak":
        return PlainTextResponse("The packet arrived damaged (fault nak).\n", 400)
    if fault.kind == "corrupt_reply":
        return Response(content[:half], media_type=_XML)
    if fault.kind == "split_reply":
        return StreamingResponse(_in_two(content[:half], content[half:], fault), media_type=_XML)
    await _wait(request, fault.seconds)
    return Response(status_code=504) if fault.kind in _UNANSWERED else Response(content, media_type=_XML)


async def _in_two(first: bytes, second: bytes, fault: Fault) -> AsyncIterator[bytes]:
    yield first
    await asyncio.sleep(fault.seconds)
    yield second


async def _wait(request: Request, seconds: float) -> None:
    """Or until the client leaves, which is all that can be received once the body is read."""
    with suppress(TimeoutError):
        await asyncio.wait_for(request.receive(), seconds)
