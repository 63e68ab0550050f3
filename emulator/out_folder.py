"""Writing finished documents to a folder."""

import json
from pathlib import Path

from fiscalemu.emulator.core.controller import Controller, Event
from fiscalemu.emulator.core.document import Document


class OutFolder:
    def __init__(self, controller: Controller, folder: Path) -> None:
        self._controller, self._folder = controller, folder
        folder.mkdir(parents=True, exist_ok=True)
        for document in controller.journal.each_document(after=controller.first_document_id - 1):
            self._write(document)
        controller.listeners.append(self._write)

    def _write(self, event: Event) -> None:
        if isinstance(event, Document):
            stem = self._folder / f"{event.id:06}-{event.kind}"
            stem.with_suffix(".txt").write_text(event.text, "utf-8")
            stem.with_suffix(".json").write_text(json.dumps(event.to_json()), "utf-8")

    def close(self) -> None:
        self._controller.listeners.remove(self._write)
