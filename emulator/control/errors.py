"""Every error is `{"detail": "a sentence"}`."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from fastapi import FastAPI, HTTPException, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse

from fiscalemu.fiscal_memory.rows import StoreError

_LONGEST_ECHO = 60


@contextmanager
def refusing(status: int = 422, kind: type[Exception] = ValueError) -> Iterator[None]:
    """Turn the core's refusal into the client's error."""
    try:
        yield
    except kind as error:
        raise HTTPException(status, str(error)) from None


def explain_errors(app: FastAPI) -> None:
    @app.exception_handler(RequestValidationError)
    async def invalid(request: Request, error: RequestValidationError) -> JSONResponse:
        return _error(422, " ".join(map(_sentence, error.errors())))

    @app.exception_handler(StoreError)
    async def unreadable(request: Request, error: StoreError) -> JSONResponse:
        return _error(500, str(error))

    @app.exception_handler(404)
    async def missing(request: Request, error: HTTPException) -> JSONResponse:
        if error.detail == "Not Found":
            return _error(404, f"There is nothing at {request.url.path}. The routes are listed at /docs.")
        return _error(404, error.detail)

    @app.exception_handler(405)
    async def wrong_method(request: Request, error: HTTPException) -> JSONResponse:
        response = _error(405, f"{request.url.path} takes no {request.method}. See the routes at /docs.")
        response.headers.update(error.headers or {})
        return response


def _error(status: int, detail: str) -> JSONResponse:
    # JSON can spell a lone surrogate, which UTF-8 cannot echo.
    return JSONResponse({"detail": detail.encode(errors="backslashreplace").decode()}, status)


def _sentence(problem: Mapping[str, Any]) -> str:
    place, *path = problem["loc"]
    name = ".".join(map(str, path))
    if problem["type"] == "json_invalid":
        return f"The body is not JSON: {problem['ctx']['error']}."
    if problem["type"] == "value_error":
        return f"{name}: {problem['ctx']['error']}".removeprefix(": ")
    if not name:
        return f"The {place} must be a JSON object."
    if problem["type"] == "missing":
        return f"{name} is missing."
    message = problem["msg"].replace("Input should", "should")
    return f"{name}: {message}, not {repr(problem['input'])[:_LONGEST_ECHO]}."
