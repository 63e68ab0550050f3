"""The system calls that are answered, by processor."""

import os
import struct


class Abi:
    def __init__(self, arch: int, stat_format: str, calls: dict[str, int]) -> None:
        self.arch = arch  # AUDIT_ARCH_*
        self.calls = calls
        self._stat_format = stat_format

    def pack_stat(self, found: os.stat_result) -> bytes:
        """As `struct stat`, or a 32-bit program's `struct stat64`."""
        codes, names = zip(*(field.split(":") for field in self._stat_format.split()), strict=True)
        values = {name: getattr(found, f"st_{name}") for name in _STAT_FIELDS}
        for time in ("atime", "mtime", "ctime"):
            values[time], values[f"{time}_ns"] = divmod(getattr(found, f"st_{time}_ns"), 10**9)
        return struct.pack("<" + "".join(codes), *(values[name] for name in names if name))


_STAT_FIELDS = ("dev", "ino", "mode", "nlink", "uid", "gid", "rdev", "size", "blksize", "blocks")
_TIMES = "{0}:atime {0}:atime_ns {0}:mtime {0}:mtime_ns {0}:ctime {0}:ctime_ns"
_EVERYWHERE = {"openat2": 437, "faccessat2": 439, "fchmodat2": 452}

X86_64 = Abi(
    0xC000003E,
    f"Q:dev Q:ino Q:nlink I:mode I:uid I:gid 4x: Q:rdev q:size q:blksize q:blocks {_TIMES.format('q')} 24x:",
    {
        "open": 2,
        "stat": 4,
        "lstat": 6,
        "ioctl": 16,
        "access": 21,
        "creat": 85,
        "readlink": 89,
        "chmod": 90,
        "chown": 92,
        "getxattr": 191,
        "lgetxattr": 192,
        "listxattr": 194,
        "llistxattr": 195,
        "getdents64": 217,
        "openat": 257,
        "fchownat": 260,
        "fstatat": 262,
        "readlinkat": 267,
        "fchmodat": 268,
        "faccessat": 269,
        "statx": 332,
        **_EVERYWHERE,
    },
)
I386 = Abi(
    0x40000003,
    "Q:dev 4x: I:ino I:mode I:nlink I:uid I:gid Q:rdev 4x: q:size I:blksize Q:blocks "
    f"{_TIMES.format('I')} Q:ino",
    {
        "open": 5,
        "creat": 8,
        "chmod": 15,
        "access": 33,
        "ioctl": 54,
        "readlink": 85,
        "stat": 195,
        "lstat": 196,
        "chown": 212,
        "getdents64": 220,
        "getxattr": 229,
        "lgetxattr": 230,
        "listxattr": 232,
        "llistxattr": 233,
        "openat": 295,
        "fchownat": 298,
        "fstatat": 300,
        "readlinkat": 305,
        "fchmodat": 306,
        "faccessat": 307,
        "statx": 383,
        **_EVERYWHERE,
    },
)
AARCH64 = Abi(
    0xC00000B7,
    "Q:dev Q:ino I:mode I:nlink I:uid I:gid Q:rdev 8x: q:size i:blksize 4x: q:blocks "
    f"{_TIMES.format('q')} 8x:",
    {
        "getxattr": 8,
        "lgetxattr": 9,
        "listxattr": 11,
        "llistxattr": 12,
        "ioctl": 29,
        "faccessat": 48,
        "fchmodat": 53,
        "fchownat": 54,
        "openat": 56,
        "getdents64": 61,
        "readlinkat": 78,
        "fstatat": 79,
        "statx": 291,
        **_EVERYWHERE,
    },
)

# By `uname -m`: the number of `seccomp`, and the kinds of program that run there, its own first.
MACHINES = {"x86_64": (317, (X86_64, I386)), "aarch64": (277, (AARCH64,))}
