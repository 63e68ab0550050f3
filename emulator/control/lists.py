"""Long lists, read a few rows at a time: the printer answers in between, and memory stays bounded."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from tempfile import SpooledTemporaryFile
from typing import Generic, Protocol, TypeVar

from fastapi import Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse
from starlette.types import Receive, Scope, Send

from fiscalemu.emulator.control.requests import Page
from fiscalemu.emulator.control.watch import Watch
from fiscalemu.emulator.core import stored
from fiscalemu.emulator.core.real_time import sleep

BATCH = 25
_IN_MEMORY = 1 << 20  # bytes


class Numbered(Protocol):
    @property
    def id(self) -> int: ...


T = TypeVar("T", bound=Numbered, covariant=True)


class Walk(Protocol[T]):
    def __call__(self, *, after: int, before: int | None, newest: bool) -> Iterator[T]:
        """The rows between two ids; backwards with `newest`."""


class Listing(Generic[T]):
    def __init__(self, walk: Walk[T], keep: Callable[[T], bool] = bool) -> None:
        self._walk, self._keep = walk, keep

    def page(self, page: Page) -> Iterator[T]:
        after, before = page.after, page.before
        if page.newest and page.limit:
            ids = [row.id for row in islice(self._scan(after, before, True), page.limit)]
            if not ids:
                return
            after, before = ids[-1] - 1, ids[0] + 1
        yield from islice(self._scan(after, before, False), page.limit)

    def _scan(self, after: int, before: int | None, newest: bool) -> Iterator[T]:
        return filter(self._keep, giving_way(self._walk(after=after, before=before, newest=newest)))

    async def waited_page(self, page: Page, seconds: float, watch: Watch, request: Request) -> Iterator[T]:
        """Like `page`, once it has a row or the time is up."""

        def look() -> Iterator[T] | None:
            rows = self.page(page)
            first = next(rows, None)
            return None if first is None else chain([first], rows)

        return await watch.until(lambda: run_in_threadpool(look), seconds, request) or iter(())


def giving_way(rows: Iterable[T]) -> Iterator[T]:
    """Offers the GIL after each row. Otherwise the line's thread waits 5 ms for it at every system call."""
    for row in rows:
        sleep(0)
        yield row


def page_of(rows: Iterable[T], page: Page) -> list[T]:
    """For a list that is in memory."""
    found = [row for row in rows if page.after < row.id and (page.before is None or row.id < page.before)]
    return found[-page.limit :] if page.newest and page.limit else found[: page.limit]


def json_array(rows: Iterable[object]) -> StreamingResponse:
    def chunks(left: Iterator[object]) -> Iterator[bytes]:
        opening = b"["
        while batch := list(islice(left, BATCH)):
            yield opening + stored.encode(batch)[1:-1]
            opening = b","
        yield b"]" if opening == b"," else b"[]"

    return WholeResponse(chunks(iter(rows)), "application/json")


class WholeResponse(StreamingResponse):
    """All of it is read before a byte is sent, so that damage in the store is an error, not half a list."""

    def __init__(self, chunks: Iterable[bytes], media_type: str) -> None:
        self._chunks, self._file = chunks, SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        super().__init__(iter(lambda: self._file.read(_IN_MEMORY), b""), media_type=media_type)

    def _gather(self, left: Iterator[bytes]) -> bool:
        """A part at a time, so that a server that stops need not wait for all."""
        return bool(sum(map(self._file.write, islice(left, BATCH))))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        with self._file:
            left = filter(None, self._chunks)
            while await run_in_threadpool(self._gather, left):
                pass
            self._file.seek(0)
            await super().__call__(scope, receive, send)
