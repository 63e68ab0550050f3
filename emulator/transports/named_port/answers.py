"""The answer to each stopped call: a port's, or None for the kernel's own."""

import ctypes
import errno
import os
import struct

from . import kernel
from .names import Names
from .seccomp import ABIS, Call
from .terminal import Terminal

_AT_FDCWD, _AT_SYMLINK_NOFOLLOW = -100, 0x100
_DT_CHR, _STATX_SIZE = 2, 256
_FROM_A_FOLDER = {
    "openat": "open",
    "openat2": "openat2",
    "fstatat": "fstatat",
    "statx": "statx",
    "faccessat": "access",
    "faccessat2": "access",
    "readlinkat": "readlink",
    "fchmodat": "chmod",
    "fchmodat2": "chmod",
    "fchownat": "chown",
}
_OF_THE_LINK_ITSELF = ("lstat", "readlink", "lgetxattr", "llistxattr")
_FIXED = {
    "readlink": -errno.EINVAL,
    "getxattr": -errno.ENODATA,
    "lgetxattr": -errno.ENODATA,
    "listxattr": 0,
    "llistxattr": 0,
    # A start-up script's `chmod 666 /dev/ttyS0` must neither fail nor reach a real port of that name.
    "chmod": 0,
    "chown": 0,
}


class Answers:
    def __init__(self, terminals: list[Terminal], ports: dict[bytes, Terminal]) -> None:
        self._terminals, self._names = terminals, Names(ports)
        self._listing: set[tuple[bytes, int]] = set()  # who has been given the ports, and not yet the rest

    def to(self, call: Call) -> int | None:
        try:
            if call.name == "ioctl":
                return self._control(call)
            if call.name == "getdents64":
                return self._list(call)
            return self._by_path(call)
        except OSError:  # a bad address or descriptor, or a process that may not be looked into
            return None

    def _control(self, call: Call) -> int | None:
        found = os.stat(call.opened(call.arguments[0]))
        for terminal in self._terminals:
            if os.path.samestat(found, terminal.status):
                return terminal.control(call)
        return None

    def _by_path(self, call: Call) -> int | None:
        if job := _FROM_A_FOLDER.get(call.name):
            folder, address, *rest = call.arguments
        else:
            job, folder, (address, *rest) = call.name, _AT_FDCWD, call.arguments
        if job == "creat":
            job, rest = "open", [os.O_WRONLY]
        elif job == "openat2":
            job, rest = "open", [int.from_bytes(call.read(rest[0], 4), "little")]
        path, follow = kernel.read_path(call.thread, address), _follows(job, rest)
        if follow and (terminal := self._names.find_for_wine(call, path)):
            if job != "open" and len(terminal.path) <= len(path):
                # Wine goes on to send this very string to its server, which may be older than the command
                # or shared with another. With the pty's own path in it, any server opens the right port.
                call.write(address, terminal.path + b"\0")
        elif not (terminal := self._names.find(call, folder, path, follow)):
            return None
        try:
            return _on_port(call, terminal, job, rest)
        except OSError as error:
            return -(error.errno or errno.EFAULT)

    def _list(self, call: Call) -> int | None:
        """A folder's first read gives its ports alone, and leaves its place as it was for the next."""
        descriptor, address, room = call.arguments[:3]
        folder = os.readlink(call.opened(descriptor))
        if folder not in self._names.folders:
            return None
        reader = _proc_field(call, b"status", b"Tgid:"), descriptor
        if reader in self._listing:
            self._listing.remove(reader)
            return None
        if int(_proc_field(call, b"fdinfo/%d" % (descriptor & 0xFFFFFFFF), b"pos:")):
            return None
        entries = b"".join(
            _entry(name, terminal)
            for name, terminal in self._names.folders[folder].items()
            if os.path.exists(terminal.path) and not os.path.lexists(os.path.join(folder, name))
        )
        if not 0 < len(entries) <= room:
            return None
        call.write(address, entries)
        self._listing.add(reader)
        return len(entries)


def _follows(job: str, rest: list[int]) -> bool:
    if job == "open":
        return not rest[0] & os.O_NOFOLLOW
    if job in ("fstatat", "statx"):
        return not rest[job == "fstatat"] & _AT_SYMLINK_NOFOLLOW
    return job not in _OF_THE_LINK_ITSELF


def _on_port(call: Call, terminal: Terminal, job: str, rest: list[int]) -> int:
    found = os.stat(terminal.path)  # it is gone with its printer, as an unplugged adapter is
    if job == "open":
        descriptor = terminal.open(rest[0] & 0x7FFFFFFF)
        try:
            return call.give(descriptor, bool(rest[0] & os.O_CLOEXEC))
        finally:
            os.close(descriptor)
    if job == "access":
        return -errno.EACCES if rest[0] & os.X_OK else 0
    if job == "statx":
        buffer = ctypes.create_string_buffer(_STATX_SIZE)
        kernel.syscall(ABIS[0].calls["statx"], _AT_FDCWD, terminal.path, 0, rest[1], buffer)
        call.write(rest[2], buffer.raw)
    elif job in ("stat", "lstat", "fstatat"):
        call.write(rest[0], call.abi.pack_stat(found))
    return _FIXED.get(job, 0)


def _entry(name: bytes, terminal: Terminal) -> bytes:
    """A `struct linux_dirent64`."""
    size = (19 + len(name) + 8) & ~7
    return (struct.pack("<QqHB", terminal.status.st_ino, 0, size, _DT_CHR) + name).ljust(size, b"\0")


def _proc_field(call: Call, file: bytes, label: bytes) -> bytes:
    with open(b"/proc/%d/%b" % (call.thread, file), "rb") as lines:
        return next((line.split()[1] for line in lines if line.startswith(label)), b"0")
