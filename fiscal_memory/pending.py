"""The last commands, in a file of their own until the database takes them.

One append costs a fraction of a transaction, and survives a kill as well. Each entry names the exchange
before it, so that those which the database already has, or cannot follow from, are known.
"""

import os
import struct
import zlib
from contextlib import suppress
from pathlib import Path

from msgspec import msgpack

from fiscalemu.fiscal_memory.rows import Change, StoreError, Working

FILE_NAME = "printer.pending"
_HEAD = struct.Struct("<III")  # the length, its checksum, and the checksum of what follows
_USUAL_SIZE = 65536  # emptying it costs more than many appends
_Entry = tuple[int, int, bytes, bytes | None, bytes, bytes, bytes]
_encode, _decode = msgpack.Encoder().encode, msgpack.Decoder(_Entry).decode


def can_wait(change: Change) -> bool:
    """It is a command that finishes no document, and writes no fiscal record."""
    others = (
        change.records or change.documents or change.files or change.model or change.restart_open_document
    )
    return bool(change.exchange and not others)


def read_file(folder: Path) -> bytes:
    try:
        return (folder / FILE_NAME).read_bytes()
    except FileNotFoundError:
        return b""
    except OSError as error:
        raise StoreError(f"{folder / FILE_NAME} cannot be read: {error.strerror}.") from None


def changes_in(data: bytes, last_exchange: int) -> list[Change]:
    """Those that follow that exchange. An entry that was cut short was never answered."""
    changes, start = [], 0
    while len(data) - start >= _HEAD.size and any(data[start : start + _HEAD.size]):
        length, length_checksum, checksum = _HEAD.unpack_from(data, start)
        body = data[start + _HEAD.size : start + _HEAD.size + length]
        sound = zlib.crc32(data[start : start + 4]) == length_checksum
        if sound and len(body) < length:
            break
        if not sound or zlib.crc32(body) != checksum:
            raise StoreError(f"An entry of {FILE_NAME} fails its checksum.")
        previous, number, exchange, part, memory, request, reply = _decode(body)
        if previous == last_exchange:
            changes.append(Change(Working(memory, request, reply), (number, exchange), open_document=part))
            last_exchange = number
        start += _HEAD.size + length
    return changes


class PendingFile:
    """It starts empty, so the database must have all that it held."""

    def __init__(self, folder: Path) -> None:
        self._path, self._size = folder.absolute() / FILE_NAME, 0
        self._descriptor: int | None = None
        self._path.unlink(missing_ok=True)

    def add(self, change: Change, previous: int, *, first: bool) -> bool:
        """False if it could not be written. `first`: the database has all the entries before it."""
        assert change.exchange
        working = change.working
        body = _encode(
            (previous, *change.exchange, change.open_document, working.body, working.request, working.reply)
        )
        entry = _HEAD.pack(len(body), zlib.crc32(len(body).to_bytes(4, "little")), zlib.crc32(body)) + body
        try:
            if self._descriptor is None:
                flags = os.O_WRONLY | os.O_CREAT | os.O_APPEND | getattr(os, "O_BINARY", 0)
                self._descriptor = os.open(self._path, flags, 0o644)
            if first and self._size > _USUAL_SIZE:
                os.ftruncate(self._descriptor, 0)
                self._size = 0
            written = os.write(self._descriptor, entry)
        except OSError:
            return False
        if written < len(entry):
            with suppress(OSError):
                os.ftruncate(self._descriptor, self._size)
            return False
        self._size += written
        return True

    def close(self, *, remove: bool) -> None:
        if self._descriptor is not None:
            os.close(self._descriptor)
            self._descriptor = None
            if remove:
                with suppress(OSError):
                    self._path.unlink()
