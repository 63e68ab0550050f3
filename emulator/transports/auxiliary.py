"""The auxiliary serial port, on a pty of its own: the end for a display or a scanner."""

import logging

from fiscalemu.emulator.core.controller import Controller
from fiscalemu.emulator.core.events import AuxiliaryOutput, Event
from fiscalemu.emulator.transports.pty import Pty
from fiscalemu.fiscal_memory.rows import StoreError

logger = logging.getLogger("fiscalemu")


class AuxiliaryPort:
    """Make it and close it on the loop's thread."""

    def __init__(self, controller: Controller) -> None:
        self._controller = controller
        self._pty = Pty(self._receive)
        self.path = self._pty.path
        controller.listeners.append(self._on_event)

    def _receive(self, data: bytes) -> None:
        try:
            self._controller.receive_auxiliary(data)
        except StoreError as error:
            logger.error("Bytes from the auxiliary port were lost: %s", error)

    def _on_event(self, event: Event) -> None:
        if isinstance(event, AuxiliaryOutput):
            self._pty.write(event.data)

    def close(self) -> None:
        with self._controller.lock:
            self._controller.listeners.remove(self._on_event)
        self._pty.close()
