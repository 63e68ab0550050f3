"""A seccomp filter that stops some system calls, and the listener that answers them.

It is a convenience and no sandbox: whatever cannot be understood goes on to the kernel.
"""

import ctypes
import errno
import fcntl
import mmap
import os
import struct
from collections.abc import Collection

from . import kernel
from .abi import MACHINES, Abi

_LOAD, _IF_EQUAL, _IF_ANY_BIT, _RETURN = 0x20, 0x15, 0x45, 0x06
_ALLOW, _NOTIFY = (_RETURN, 0, 0, 0x7FFF0000), (_RETURN, 0, 0, 0x7FC00000)
_NUMBER, _ARCH, _ARGUMENTS = 0, 4, 16  # in struct seccomp_data
_SET_MODE_FILTER, _NEW_LISTENER, _WAIT_KILLABLE_RECV = 1, 8, 32
_RECEIVE, _SEND, _ADD_DESCRIPTOR, _SET_FLAGS = 0xC0502100, 0xC0182101, 0x40182103, 0x40082104
_CONTINUE = _SYNC_WAKE_UP = 1
_AT_EMPTY_PATH = 0x1000
_FLAGS_ARGUMENT = {"fstatat": 3, "statx": 2}
_NOTIFICATION, _RESPONSE = struct.Struct("QI4xiI8x6Q"), struct.Struct("QqiI")
_BLANK = bytes(_NOTIFICATION.size)

Instruction = tuple[int, int, int, int]
SECCOMP, ABIS = MACHINES[os.uname().machine]
_CALLS = {(abi.arch, number): (abi, name) for abi in ABIS for name, number in abi.calls.items()}


def _when(value: int, then: list[Instruction]) -> list[Instruction]:
    return [(_IF_EQUAL, 0, len(then), value), *then]


def _rule(name: str, requests: Collection[int]) -> list[Instruction]:
    if name == "ioctl":
        stops = [step for request in requests for step in _when(request, [_NOTIFY])]
        return [(_LOAD, 0, 0, _ARGUMENTS + 8), *stops, _ALLOW]
    if name in _FLAGS_ARGUMENT:  # libc's fstat comes this way, and names no path
        flags = _ARGUMENTS + 8 * _FLAGS_ARGUMENT[name]
        return [(_LOAD, 0, 0, flags), (_IF_ANY_BIT, 0, 1, _AT_EMPTY_PATH), _ALLOW, _NOTIFY]
    return [_NOTIFY]


def install(requests: Collection[int], paths: bool) -> int:
    """Stops those ioctl requests and, with `paths`, the calls that take one. Returns the listener."""
    steps = [(_LOAD, 0, 0, _ARCH)]
    for abi in ABIS:
        calls = [(name, number) for name, number in abi.calls.items() if paths or name == "ioctl"]
        rules = [step for name, number in calls for step in _when(number, _rule(name, requests))]
        steps += _when(abi.arch, [(_LOAD, 0, 0, _NUMBER), *rules, _ALLOW])
    steps.append(_ALLOW)
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = struct.pack("HP", len(steps), ctypes.addressof(code))
    try:
        return _load(program)
    except PermissionError:  # only root may keep its right to run setuid programs
        kernel.prctl(kernel.PR_SET_NO_NEW_PRIVS, 1)
        return _load(program)


def _load(program: bytes) -> int:
    try:
        return kernel.syscall(SECCOMP, _SET_MODE_FILTER, _NEW_LISTENER | _WAIT_KILLABLE_RECV, program)
    except OSError as error:
        if error.errno != errno.EINVAL:
            raise
        return kernel.syscall(SECCOMP, _SET_MODE_FILTER, _NEW_LISTENER, program)  # before Linux 5.19


class Call:
    """A system call that waits for its answer."""

    def __init__(self, listener: int, ticket: int, thread: int, abi: Abi, name: str, arguments: list[int]):
        self._listener, self._ticket = listener, ticket
        self.thread, self.abi, self.name, self.arguments = thread, abi, name, arguments

    def read(self, address: int, size: int) -> bytes:
        return kernel.read_memory(self.thread, address, size)

    def write(self, address: int, data: bytes) -> None:
        kernel.write_memory(self.thread, address, data)

    def opened(self, descriptor: int) -> bytes:
        """A path to what the caller has open under that number."""
        return b"/proc/%d/fd/%d" % (self.thread, descriptor & 0xFFFFFFFF)

    def give(self, descriptor: int, close_on_exec: bool) -> int:
        """Returns its number in the caller."""
        order = struct.pack("QIIII", self._ticket, 0, descriptor, 0, os.O_CLOEXEC * close_on_exec)
        return int(fcntl.ioctl(self._listener, _ADD_DESCRIPTOR, bytearray(order)))

    def answer(self, result: int | None) -> None:
        _answer(self._listener, self._ticket, result)


def _answer(listener: int, ticket: int, result: int | None) -> None:
    """`result` is the call's value, or minus an error's number. With None, the kernel does the call."""
    response = (0, 0, _CONTINUE) if result is None else (max(result, 0), min(result, 0), 0)
    try:
        fcntl.ioctl(listener, _SEND, _RESPONSE.pack(ticket, *response))
    except OSError:  # the caller is gone
        return


class Listener:
    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self._last = mmap.mmap(-1, _NOTIFICATION.size)  # shared with a forked heir
        try:
            fcntl.ioctl(descriptor, _SET_FLAGS, _SYNC_WAKE_UP)
        except OSError:  # before Linux 6.6, where each call costs more
            return

    def receive(self) -> Call | None:
        """None if the caller has given up."""
        self._last[:] = _BLANK
        try:
            fcntl.ioctl(self.descriptor, _RECEIVE, self._last)
        except OSError:
            return None
        ticket, thread, number, arch, *arguments = _NOTIFICATION.unpack(self._last)
        return Call(self.descriptor, ticket, thread, *_CALLS[arch, number], arguments)

    def release_last(self) -> None:
        """For the heir: the supervisor may have been killed between a call and its answer."""
        _answer(self.descriptor, _NOTIFICATION.unpack(self._last)[0], None)
