"""The files in an output folder: their names and numbers. Each appears whole, and none is replaced."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import get_args

from fiscalemu.emulator.core.memory import Kind

_NAME = re.compile(rf"([0-9]{{6,}})-({'|'.join(get_args(Kind))})(-page[0-9]+)?\.(txt|png|json)")
_DRAFT = ".fiscalemu-{}.part"


def page_path(first: Path, page: int) -> Path:
    """`ticket.png`, then `ticket-page002.png`, and so on."""
    return first if page == 1 else first.with_name(f"{first.stem}-page{page:03}{first.suffix}")


class OutFiles:
    def __init__(self, folder: Path) -> None:
        """Raises `OSError` if the folder cannot be written."""
        self.folder = folder.absolute()
        self._draft = self.folder / _DRAFT.format(os.urandom(6).hex())
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            self._draft.touch()
            # Ours, and those that a kill left. A printer that shares the folder writes its own again.
            for draft in self.folder.glob(_DRAFT.format("*")):
                draft.unlink(missing_ok=True)
        except OSError as error:
            cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
            raise OSError(error.errno, f"The output folder {folder} cannot be written: {cause}.") from error

    def path(self, number: int, kind: Kind, suffix: str) -> Path:
        return self.folder / f"{number:06}-{kind}{suffix}"

    def numbered(self) -> Iterator[tuple[int, str]]:
        """The number and name of each document's file, in no order."""
        with os.scandir(self.folder) as entries:
            for entry in entries:
                if match := _NAME.fullmatch(entry.name):
                    yield int(match[1]), entry.name

    def highest(self) -> int:
        return max((number for number, _ in self.numbered()), default=0)

    def add(self, path: Path, content: bytes) -> bool:
        """False, with nothing written, if the file is there already."""
        try:
            return self._add(path, content)
        except FileNotFoundError:
            # Someone emptied the folder by removing it.
            self.folder.mkdir(parents=True, exist_ok=True)
            return self._add(path, content)

    def _add(self, path: Path, content: bytes) -> bool:
        try:
            with self._draft.open("xb") as draft:
                draft.write(content)
            return _publish(self._draft, path)
        finally:
            with suppress(OSError):
                self._draft.unlink()


def _publish(draft: Path, path: Path) -> bool:
    try:
        os.link(draft, path)  # unlike a rename, it never replaces a file
    except OSError:
        if os.path.lexists(path):
            return False
        draft.rename(path)  # FAT and some shared folders have no links
    return True
