"""A printer's Ethernet port: the HTTP around its family's `WebService`."""

import asyncio
import hmac
from base64 import b64decode
from collections.abc import AsyncIterator
from contextlib import suppress

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response, StreamingResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.web_service import MAX_BODY, BodyError, Page, Swallowed, WebService
from fiscalemu.emulator.link.faults import Fault
from fiscalemu.emulator.transports.dispatcher import Dispatcher

_UNANSWERED = ("drop_request", "drop_reply", "power_cut", "cable_pulled")


def ethernet_app(controller: Controller) -> ASGIApp:
    return _Port(controller)


class _Port:
    def __init__(self, controller: Controller) -> None:
        self._controller, self._service = controller, controller.web_service()
        self._turn = asyncio.Lock()  # two requests' commands never interleave

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request, body = Request(scope, receive), b""
        try:
            self._check_route(scope["method"], scope["path"])
            _check_sender(request)
            body = await _read(request)
            response = await self._answer(request, body)
        except HTTPException as refusal:
            response = await run_in_threadpool(self._refuse, scope, refusal, body)
        await response(scope, receive, send)

    def _check_route(self, method: str, path: str) -> None:
        service = self._service
        if path not in service.paths or method not in service.methods:
            served = f"The printer serves only POST {' and '.join(service.paths)}."
            reason = f"{service.not_found}. {served}" if service.not_found else served
            if path in service.paths:
                raise HTTPException(405, reason, {"Allow": ", ".join(service.methods)})
            raise HTTPException(404, reason)

    async def _answer(self, request: Request, body: bytes) -> Response:
        dispatcher = Dispatcher(self._controller, "on Ethernet")
        async with self._turn:
            page = await run_in_threadpool(self._serve, request, body, dispatcher)
        if self._controller.paced and not self._service.keeps_time:
            await _wait(request, dispatcher.printing_seconds)
        return await _respond(request, page, dispatcher.fault)

    def _serve(self, request: Request, body: bytes, dispatcher: Dispatcher) -> Page:
        controller, path = self._controller, request.scope["path"]
        _check_password(controller, self._service, request.headers.get("Authorization", ""))
        controller.wire.note("in", body, f"{request.method} {path}")
        try:
            dispatcher.check_cable()
            page = self._service.serve(path, body, dispatcher)
        except BodyError as error:
            raise HTTPException(400, str(error)) from None
        except Swallowed:
            return Page(b"", "text/plain")
        spoilt = f", which the fault {dispatcher.fault.kind} spoils" if dispatcher.fault else ""
        controller.wire.note("out", page.content, f"the response{spoilt}")
        return page

    def _refuse(self, scope: Scope, refusal: HTTPException, body: bytes) -> Response:
        status, reason = refusal.status_code, refusal.detail
        message = f"An Ethernet request got {status}: {reason}"
        self._controller.wire.note(
            "out", reason.encode(), f"HTTP {status}, to {scope['method']} {scope['path'][:80]}"
        )
        # Many clients send a password only once they are asked for it.
        if status == 401 and not any(name == b"authorization" for name, _ in scope["headers"]):
            self._controller.report(message)
        else:
            self._controller.report_problem("bad_request", message, body)
        return PlainTextResponse(f"{reason}\n", status, refusal.headers)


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
