"""What goes into a store and comes out of it."""

import hashlib
from typing import NamedTuple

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


class Working(NamedTuple):
    """Working memory, and the last command with its reply."""

    body: bytes
    request: bytes
    reply: bytes
    intact: bool = True


class Change(Struct):
    """What one command did. It is written whole or not at all."""

    working: Working
    exchange: tuple[int, bytes] | None = None
    records: list[RecordRow] = []
    documents: list[DocumentRow] = []
    restart_open_document: bool = False
    open_document: bytes | None = None
    files: dict[str, bytes] = {}
    model: str | None = None
