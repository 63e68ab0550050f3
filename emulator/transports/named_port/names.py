"""Which of the paths that a command uses mean one of the ports."""

import os

from .seccomp import Call
from .terminal import Terminal

_AT_FDCWD = -100 & 0xFFFFFFFF
_MOST_LINKS = 8


class Names:
    """An absolute name is that file. A bare one, such as `COM1`, is itself anywhere, and is also in /dev."""

    def __init__(self, ports: dict[bytes, Terminal]) -> None:
        self._bare = {name: terminal for name, terminal in ports.items() if b"/" not in name}
        self._in_wine = {
            name.lower(): terminal for name, terminal in self._bare.items() if name[:3].lower() == b"com"
        }
        self.folders: dict[bytes, dict[bytes, Terminal]] = {}
        for name, terminal in ports.items():
            folder, last = os.path.split(os.path.join(b"/dev", name))
            self.folders.setdefault(os.path.realpath(folder), {})[last] = terminal
        self._last_parts = {last for listed in self.folders.values() for last in listed}

    def find(self, call: Call, folder: int, path: bytes, follow: bool) -> Terminal | None:
        if not path.startswith(b"/"):
            if terminal := self._bare.get(path.removeprefix(b"./")):
                return terminal
            here = folder & 0xFFFFFFFF == _AT_FDCWD
            path = b"%b/%b" % (b"/proc/%d/cwd" % call.thread if here else call.opened(folder), path)
        for _ in range(_MOST_LINKS):
            parent, _slash, last = path.rpartition(b"/")
            if last in self._last_parts and (
                terminal := self.folders.get(os.path.realpath(parent or b"/"), {}).get(last)
            ):
                return terminal
            if not follow:
                break
            try:
                path = os.path.join(parent or b"/", os.readlink(path))
            except OSError:
                break
        return None

    def find_for_wine(self, call: Call, path: bytes) -> Terminal | None:
        """Wine looks for COM1 at `dosdevices/com1` in its prefix."""
        terminal = self._in_wine.get(path.rpartition(b"/dosdevices/")[2]) if self._in_wine else None
        if terminal and path.startswith(b"/"):
            program = os.path.basename(os.readlink(b"/proc/%d/exe" % call.thread))
            return terminal if program.startswith(b"wine") else None
        return None
