"""The HTTP control API, with the inspector at its root."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from fastapi import APIRouter, Depends, FastAPI, Request, Response
from fastapi.responses import FileResponse
from fastapi.security import HTTPBearer
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Receive, Scope, Send

from fiscalemu.emulator.control import (
    conversation,
    documents,
    line,
    paper,
    printers,
    responses,
    switches,
    totals,
)
from fiscalemu.emulator.control.errors import explain_errors
from fiscalemu.emulator.control.guard import Guard, check_access
from fiscalemu.emulator.control.watch import WATCHES, Watch
from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.transports.web import NO_TELEMETRY

_STATIC = Path(__file__).with_name("static")
# Named here, because Windows' registry may call a module text/plain, and a browser then refuses it.
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_POLICY = "default-src 'self'; img-src 'self' blob:; base-uri 'none'; form-action 'none'"
_ERRORS: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": responses.Error, "description": "What is wrong with the request."}
}
_DESCRIPTION = """Read what an emulated fiscal printer printed, and make it fail on demand.

A single printer is named `default`. Lists are arrays, oldest first. Amounts are decimal strings.
The [inspector](/) shows the same, live."""


def control_app(
    printers: Mapping[str, Controller],
    addresses: Mapping[str, Mapping[str, str]],
    *,
    host: str,
    token: str | None,
) -> ASGIApp:
    """`addresses[name]` is a printer's ready line, and may be filled in later. `host` is the bound address.

    Raises ValueError for a host other than loopback without a token.
    """
    check_access(host, token)
    app = _app(bool(token))
    watches = {name: Watch(name, controller, addresses) for name, controller in printers.items()}

    async def with_printers(scope: Scope, receive: Receive, send: Send) -> None:
        await app({**scope, WATCHES: watches}, receive, send)

    return Guard(with_printers, host, token)


@cache
def _app(has_token: bool) -> FastAPI:
    """It holds no printer, since FastAPI's caches keep an app's routes for good."""
    app = FastAPIOffline(
        title="fiscalemu",
        description=_DESCRIPTION,
        version="1",
        redoc_url=None,
        favicon_url="/static/icon.svg",
        swagger_ui_parameters={"tryItOutEnabled": True, "validatorUrl": None},
        generate_unique_id_function=lambda route: route.name,
        separate_input_output_schemas=False,
        **NO_TELEMETRY,
    )
    explain_errors(app)
    # The guard checks the token; this only puts it in the OpenAPI page.
    bearer = [Depends(HTTPBearer(auto_error=False))] if has_token else []
    app.include_router(_api(), prefix="/api/printers", dependencies=bearer, responses=_ERRORS)
    app.include_router(_pages(), include_in_schema=False)
    return app


def _api() -> APIRouter:
    api = APIRouter()

    @api.get("", tags=["State"])
    def list_printers(request: Request) -> list[responses.Printer]:
        """Every printer of this server, with its addresses."""
        return [printers.describe(watch) for watch in request.scope[WATCHES].values()]

    for part in (printers, documents, paper, conversation, line, totals, switches):
        api.include_router(part.router, prefix="/{name}")
    return api


def _pages() -> APIRouter:
    pages = APIRouter()
    files = {file.name: file for file in _STATIC.iterdir() if file.suffix in _MEDIA_TYPES}

    @pages.get("/static/{name}")
    async def static(name: str) -> Response:
        if name not in files:
            raise HTTPException(404)
        headers = {"Content-Security-Policy": _POLICY}
        return FileResponse(files[name], media_type=_MEDIA_TYPES[files[name].suffix], headers=headers)

    @pages.api_route("/", methods=["GET", "HEAD"])
    async def inspector() -> Response:
        return await static("index.html")

    return pages
