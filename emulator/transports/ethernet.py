"""A printer's Ethernet port: the HTTP around its family's `WebService`."""

import asyncio
import hmac
from base64 import b64decode
from collections.abc import AsyncIterator, Sequence
from contextlib import suppress

from fastapi import FastAPI, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import PlainTextResponse, StreamingResponse
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from fiscalemu.emulator.core import messages
from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.web_service import MAX_BODY, BodyError, Page, WebService
from fiscalemu.emulator.link.faults import Fault, FaultKind

_UNANSWERED = ("drop_request", "drop_reply", "power_cut")


class _Swallowed(Exception):
    """A fault took a command, and those after it in the body."""


class _Dispatcher:
    """Runs the commands of one body, among the armed faults."""

    def __init__(self, controller: Controller) -> None:
        self._controller = controller
        self.fault: Fault | None = None  # the one that spoils the response
        self.printing_seconds = 0.0

    def run(self, request: messages.Request, warnings: Sequence[str] = ()) -> messages.Response:
        controller = self._controller
        if fault := self._strike(request, "drop_request", "nak"):
            self._swallow(fault)
        fault = self._strike(request, "power_cut", "paper_out_after")
        if fault and fault.kind == "power_cut":
            if fault.when == "after":
                controller.execute(request, warnings)
            controller.cut_power()
            self._swallow(fault)
        response = controller.execute(request, warnings, paper_ends=fault is not None)
        self.printing_seconds += response.printing_seconds
        self.fault = self.fault or self._strike(
            request, "drop_reply", "corrupt_reply", "split_reply", "delay"
        )
        return response

    def _swallow(self, fault: Fault) -> None:
        self.fault, self.printing_seconds = fault, 0.0
        raise _Swallowed

    def _strike(self, request: messages.Request, *kinds: FaultKind) -> Fault | None:
        if fault := self._controller.faults.strike(request.opcode, *kinds):
            self._controller.report(f"Fault {fault.kind} struck command {request.label}, on Ethernet.")
        return fault


def ethernet_app(controller: Controller) -> FastAPI:
    service = controller.web_service()
    app = FastAPI(openapi_url=None, redirect_slashes=False)
    turn = asyncio.Lock()  # two requests' commands never interleave

    async def commands(request: Request) -> Response:
        _check_sender(request)
        await run_in_threadpool(
            _check_password, controller, service, request.headers.get("Authorization", "")
        )
        body, dispatcher = await _read(request), _Dispatcher(controller)
        async with turn:
            page = await run_in_threadpool(_serve, service, request.url.path, body, dispatcher)
        if controller.paced:
            await _wait(request, dispatcher.printing_seconds)
        return await _respond(request, page, dispatcher.fault)

    for path in service.paths:
        app.add_api_route(path, commands, methods=list(service.methods))

    @app.exception_handler(HTTPException)
    def refuse(request: Request, refusal: HTTPException) -> Response:
        status, reason = refusal.status_code, refusal.detail
        if status in (404, 405):
            served = f"The printer serves only POST {' and '.join(service.paths)}."
            reason = f"{service.not_found}. {served}" if service.not_found else served
        controller.report(f"An Ethernet request got {status}: {reason}")
        return PlainTextResponse(f"{reason}\n", status, refusal.headers)

    return app


def _check_sender(request: Request) -> None:
    """The printer has no pages, so whatever page a browser names is another site's."""
    if "Origin" in request.headers or request.headers.get("Sec-Fetch-Site", "none") != "none":
        raise HTTPException(403, "A web page may not send commands: the request has a browser's origin.")


def _check_password(controller: Controller, service: WebService, authorization: str) -> None:
    with controller.lock:
        password = service.password
    if not password:
        return
    scheme, _, credentials = authorization.partition(" ")
    given = b""
    if scheme.lower() == "basic":
        with suppress(ValueError):
            given = b64decode(credentials).partition(b":")[2]
    readings = (given, given.decode("latin-1").encode())  # clients differ in how they encode it
    if not any(hmac.compare_digest(reading, password.encode()) for reading in readings):
        raise HTTPException(
            401, service.password_advice, {"WWW-Authenticate": f'Basic realm="{service.realm}"'}
        )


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


def _serve(service: WebService, path: str, body: bytes, dispatcher: _Dispatcher) -> Page:
    try:
        return service.serve(path, body, dispatcher)
    except BodyError as error:
        raise HTTPException(400, str(error)) from None
    except _Swallowed:
        return Page(b"", "text/plain")


async def _respond(request: Request, page: Page, fault: Fault | None) -> Response:
    content, media_type = page
    if fault is None:
        return Response(content, media_type=media_type)
    half = len(content) // 2
    if fault.kind == "nak":
        return PlainTextResponse("The packet arrived damaged (fault nak).\n", 400)
    if fault.kind == "corrupt_reply":
        return Response(content[:half], media_type=media_type)
    if fault.kind == "split_reply":
        return StreamingResponse(_in_two(content[:half], content[half:], fault), media_type=media_type)
    await _wait(request, fault.seconds)
    return (
        Response(status_code=504) if fault.kind in _UNANSWERED else Response(content, media_type=media_type)
    )


async def _in_two(first: bytes, second: bytes, fault: Fault) -> AsyncIterator[bytes]:
    yield first
    await asyncio.sleep(fault.seconds)
    yield second


async def _wait(request: Request, seconds: float) -> None:
    """Or until the client leaves, which is all that can be received once the body is read."""
    with suppress(TimeoutError):
        await asyncio.wait_for(request.receive(), seconds)
