"""What goes into a store and comes out of it."""

import hashlib
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

from msgspec import Struct


class StoreError(Exception):
    """A state folder cannot be used, or cannot be written. The message says why."""


class RecordRow(NamedTuple):
    kind: str
    number: int
    at: str
    body: bytes

    def chained(self, previous: str) -> str:
        """This record's hash, given that of the one before."""
        return hashlib.sha256(
            f"{previous}|{self.kind}|{self.number}|{self.at}|".encode() + self.body
        ).hexdigest()


class DocumentRow(NamedTuple):
    id: int
    kind: str
    series: str
    number: int | None
    day: int
    body: bytes


class Extent(NamedTuple):
    """How far the tables go, so that rows missing at the end show."""

    documents: int = 0
    exchanges: int = 0
    last_exchange: int = 0  # its id: old ones are dropped, and one that met a full disk leaves a gap
    open_parts: int = 0
    files: int = 0

    def text(self) -> str:
        return f"{self[0]} {self[1]} {self[2]} {self[3]} {self[4]}"


def checksum(*columns: Any) -> int:
    """Of a row whose last column is its body."""
    return zlib.crc32(columns[-1], zlib.crc32(repr(columns[:-1]).encode()))


def seal(head: str, extent: str, request: bytes, reply: bytes) -> int:
    return zlib.crc32(b"%b|%b|%b|%b" % (head.encode(), extent.encode(), request, reply))


class Working(Struct, frozen=True):
    """Working memory, and the last command with its reply."""

    body: bytes
    request: bytes
    reply: bytes
    intact: bool = True
    head: str = ""  # this and the next are given only by a read
    extent: Extent | None = None


class Change(Struct):
    """What one command did. It is written whole or not at all."""

    working: Working
    exchange: tuple[int, bytes] | None = None
    records: Sequence[RecordRow] = ()
    documents: Sequence[DocumentRow] = ()
    restart_open_document: bool = False
    open_document: bytes | None = None
    files: dict[str, bytes] = {}
    model: str | None = None
