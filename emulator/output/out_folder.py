"""Writing finished documents to a folder, on a thread of its own."""

import hashlib
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from pathlib import Path

from msgspec import DecodeError, Struct, json

from fiscalemu.emulator.core.controller import Controller, logger
from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.events import Event
from fiscalemu.emulator.core.real_time import monotonic
from fiscalemu.emulator.fiscal.precision import use_own_decimals
from fiscalemu.emulator.output.backlog import Backlog
from fiscalemu.emulator.output.out_files import OutFiles, page_path
from fiscalemu.fiscal_memory.rows import StoreError

_BOOKMARK = "out.json"
_LAST_SECONDS = 0.5
_QUIET_SECONDS = 3  # a flush that takes longer would look like a hang


class _Bookmark(Struct, frozen=True):
    """The last document up to which every file was written. It is kept in the state folder."""

    id: int
    number: int  # in the names of its files


class OutFolder:
    """Text and JSON go ahead of images, which are drawn whenever no text waits."""

    def __init__(self, controller: Controller, folder: Path) -> None:
        self._controller, self._files = controller, OutFiles(folder)
        self._last_number = self._files.highest()
        self.failure = ""
        self._give_up_at = inf
        self._texts, self._images = Backlog(Document), Backlog(tuple[int, Document])
        self._woken, self._closing = threading.Event(), False
        # A damaged store runs on a copy, whose ids will be given again.
        state = None if controller.damage else controller.store.folder
        self._bookmark_file = state / _BOOKMARK if state else None
        with controller.lock:
            self._last_earlier_id = controller.first_document_id - 1
            self._start = self._read_bookmark()
            self._keep(self._start)
            with self._logged("The documents printed before this start"):
                for document in controller.journal.each_document(after=self._start.id):
                    self._texts.put(document)
            controller.listeners.append(self._hear)
        self._begun: dict[bytes, int] | None = None
        self._thread = threading.Thread(target=self._work, name="fiscalemu-out", daemon=True)
        self._thread.start()

    def close(self) -> None:
        """Returns once every document printed so far has been written."""
        with self._controller.lock:
            if not self._closing:
                self._controller.listeners.remove(self._hear)
            self._closing = True
        self._woken.set()
        self._thread.join(_QUIET_SECONDS)
        if self._thread.is_alive():
            logger.warning(
                "Still writing images to %s; stopping when they are done, or on a second Ctrl-C.",
                self._files.folder,
            )
        # A signal that comes just before an endless wait is not handled until its end.
        while self._thread.is_alive():
            self._thread.join(0.2)
        self._texts.close()
        self._images.close()

    def hurry(self) -> None:
        """Texts are still written. With a state folder, its next start draws what is left."""
        self._give_up_at = min(self._give_up_at, monotonic() + _LAST_SECONDS)

    def _gives_up(self) -> bool:
        if late := monotonic() >= self._give_up_at:
            self.failure = f"Some images were not written to {self._files.folder}: the flush was interrupted."
        return late

    def _hear(self, event: Event) -> None:
        if isinstance(event, Document):
            with self._logged(f"Document {event.id}"):
                self._texts.put(event)
            self._woken.set()

    @contextmanager
    def _logged(self, what: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self._bookmark_file = None  # it stays before the gap, which the next start fills
            unforeseen = not isinstance(error, OSError | StoreError)
            folder = self._files.folder
            self.failure = f"Some documents were not written to {folder}."
            logger.error("%s could not be written to %s: %s", what, folder, error, exc_info=unforeseen)

    # The writing thread

    def _work(self) -> None:
        use_own_decimals()
        while True:
            self._woken.clear()
            closing = self._closing
            self._write_texts()
            if self._images and not self._gives_up():
                self._write_images(*self._images.take())
            elif closing:
                return
            else:
                self._woken.wait()

    def _write_texts(self) -> None:
        while self._texts:
            document = self._texts.take()
            with self._logged(f"Document {document.id}"):
                number = self._write_json(document)
                self._files.add(self._files.path(number, document.kind, ".txt"), document.text.encode())
                self._images.put((number, document))

    def _write_json(self, document: Document) -> int:
        """The first of a document's files, which settles their number."""
        content = json.format(json.encode(document.to_json())) + b"\n"
        if document.id <= self._last_earlier_id and (number := self._number_if_begun(content)):
            return number
        number = self._last_number = max(self._last_number + 1, document.id)
        while not self._files.add(self._files.path(number, document.kind, ".json"), content):
            number = self._last_number = max(number, self._files.highest()) + 1
        return number

    def _write_images(self, number: int, document: Document) -> None:
        with self._logged(f"The image of document {document.id}"):
            first = self._files.path(number, document.kind, ".png")
            for page, png in enumerate(document.each_png(), 1):
                self._files.add(page_path(first, page), png)
                self._write_texts()
                if self._gives_up():
                    return
            self._keep(_Bookmark(document.id, number))

    # What a killed run left undone

    def _read_bookmark(self) -> _Bookmark:
        """Without one, nothing is owed. Either folder may have been emptied since it was written."""
        latest = _Bookmark(self._last_earlier_id, self._last_number)
        if self._bookmark_file is None:
            return latest
        try:
            kept = json.decode(self._bookmark_file.read_bytes(), type=_Bookmark)
        except (OSError, DecodeError):
            return latest
        return _Bookmark(min(kept.id, latest.id), min(kept.number, latest.number))

    def _keep(self, bookmark: _Bookmark) -> None:
        if file := self._bookmark_file:
            draft = file.with_name(f"{file.name}.new")
            draft.write_bytes(json.encode(bookmark))
            draft.replace(file)

    def _number_if_begun(self, content: bytes) -> int | None:
        """Known by its JSON, because another printer may have taken the next numbers since."""
        if self._begun is None:
            self._begun = {
                hashlib.sha256((self._files.folder / name).read_bytes()).digest(): number
                for number, name in self._files.numbered()
                if number > self._start.number and name.endswith(".json")
            }
        return self._begun.get(hashlib.sha256(content).digest())
