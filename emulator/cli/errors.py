"""A user's mistake ends a command with one line, not with a traceback."""

from collections.abc import Iterator
from contextlib import contextmanager

import typer

from fiscalemu.fiscal_memory.rows import StoreError


@contextmanager
def clear_errors(*more: type[Exception]) -> Iterator[None]:
    expected: tuple[type[Exception], ...] = (StoreError, ValueError, OSError, *more)
    try:
        yield
    except expected as error:
        plain = isinstance(error, OSError) and error.strerror and not error.filename
        typer.echo(f"fiscalemu: {error.strerror if plain else error}", err=True)  # type: ignore[attr-defined]
        raise typer.Exit(2) from None
