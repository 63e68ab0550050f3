"""The calls of Linux that Python's library lacks."""

import ctypes
import os
import signal
import struct

_libc = ctypes.CDLL(None, use_errno=True)
_libc.syscall.restype = ctypes.c_long
_prctl = _libc.prctl  # looked up now: that takes a lock, which a forked child may find taken
_PAGE = 4096
_PATH_MAX = 4096

PR_SET_PDEATHSIG, PR_SET_DUMPABLE, PR_SET_CHILD_SUBREAPER, PR_SET_NO_NEW_PRIVS = 1, 4, 36, 38


def _checked(result: int) -> int:
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return result


def syscall(number: int, *arguments: object) -> int:
    wide = (ctypes.c_long(each) if isinstance(each, int) else each for each in (number, *arguments))
    return _checked(_libc.syscall(*wide))


def prctl(option: int, value: int) -> None:
    _checked(_prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0))))


class Signals:
    """Every signal, read from a descriptor. They must be blocked."""

    def __init__(self) -> None:
        self.descriptor = _checked(_libc.signalfd(-1, b"\xff" * 128, os.O_CLOEXEC))

    def take(self) -> tuple[int, int]:
        """Its number, and the process that sent it."""
        number, sender = struct.unpack_from("I8xI", os.read(self.descriptor, 128))
        return number, sender


def die_with_parent(by: int = signal.SIGKILL) -> None:
    prctl(PR_SET_PDEATHSIG, by)


_Span = ctypes.c_size_t * 2  # struct iovec
_buffer = ctypes.create_string_buffer(_PAGE)
_ONE, _NO_FLAGS = ctypes.c_ulong(1), ctypes.c_ulong(0)
_here, _there = _Span(ctypes.addressof(_buffer), _PAGE), _Span()


def _fetch(process: int, address: int, size: int) -> None:
    _there[0], _there[1] = address, size
    if _checked(_libc.process_vm_readv(process, _here, _ONE, _there, _ONE, _NO_FLAGS)) != size:
        raise OSError("its memory ends there")


def read_memory(process: int, address: int, size: int) -> bytes:
    _fetch(process, address, size)
    return _buffer.raw[:size]


def read_path(process: int, address: int) -> bytes:
    """In pieces that cross no page, since the next may not exist."""
    path = b""
    while len(path) < _PATH_MAX:
        size = min(256, _PAGE - (address + len(path)) % _PAGE)
        _fetch(process, address + len(path), size)
        path += (piece := _buffer.value[:size])
        if len(piece) < size:
            break
    return path


def write_memory(process: int, address: int, data: bytes) -> None:
    source = ctypes.create_string_buffer(data)
    here, there = _Span(ctypes.addressof(source), len(data)), _Span(address, len(data))
    if _checked(_libc.process_vm_writev(process, here, _ONE, there, _ONE, _NO_FLAGS)) != len(data):
        raise OSError("its memory ends there")
