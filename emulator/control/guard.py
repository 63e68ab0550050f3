"""Who may talk to the API, and how much they may say."""

import hmac
from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MAX_BODY = 16 * 1024
_EVERY_RESPONSE = {
    "Cache-Control": "no-cache",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def check_access(host: str, token: str | None) -> None:
    if token and not (token.isascii() and token.isprintable() and " " not in token):
        raise ValueError("The token must be printable ASCII without spaces, to fit in an HTTP header.")
    if not (token or is_loopback(host)):
        raise ValueError(
            f"Other machines can reach {host or 'every address'}, so the HTTP API needs a token there."
            " Give --token, or set FISCALEMU_TOKEN."
        )


class Guard:
    """The pages hold no data, so they need no token: that is how a browser gets to ask for it."""

    def __init__(self, app: ASGIApp, host: str, token: str | None) -> None:
        check_access(host, token)
        self._app, self._token, self._local = app, token, is_loopback(host)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_marked(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_EVERY_RESPONSE)
            await send(message)

        request = Request(scope, receive)
        try:
            self._check_sender(request.headers)
            if scope["path"].startswith("/api"):
                self._check_token(request.headers)
            unread = [await _read_body(request)]
        except ClientDisconnect:
            return
        except HTTPException as refusal:
            response = JSONResponse({"detail": refusal.detail}, refusal.status_code, refusal.headers)
            await response(scope, receive, send_marked)
            return

        async def receive_again() -> Message:
            return {"type": "http.request", "body": unread.pop()} if unread else await receive()

        # `curl -d` and `fetch` mislabel JSON. The check of Origin is what keeps other sites' forms out.
        MutableHeaders(scope=scope)["Content-Type"] = "application/json"
        await self._app(scope, receive_again, send_marked)

    def _check_sender(self, headers: Headers) -> None:
        host, origin = headers.get("Host", ""), headers.get("Origin")
        # Off loopback the server cannot know its names, and the token stops a page that rebinds one.
        if self._local and not is_loopback(_name_in(host)):
            raise HTTPException(403, f"The Host {host!r} is foreign. Use localhost or a loopback address.")
        if origin is not None and origin.lower() not in (f"http://{host}".lower(), f"https://{host}".lower()):
            raise HTTPException(403, f"The Origin {origin!r} is foreign. Other sites may not call this API.")

    def _check_token(self, headers: Headers) -> None:
        if not self._token:
            return
        scheme, _, given = headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            problem = "This server needs its token. Send the header `Authorization: Bearer TOKEN`."
        elif not hmac.compare_digest(given.strip().encode(), self._token.encode()):
            problem = "The token is wrong."
        else:
            return
        raise HTTPException(401, problem, {"WWW-Authenticate": "Bearer"})


def _name_in(host: str) -> str:
    try:
        parts = urlsplit(f"//{host}")
    except ValueError:
        return ""
    return parts.hostname or "" if parts.netloc == host and "@" not in host else ""


async def _read_body(request: Request) -> bytes:
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_BODY:
            raise HTTPException(413, f"A request's body may have {MAX_BODY} bytes at most.")
    return body
