"""Moving a printer's state to and from its store: load, commit and roll back."""

from typing import Any

from msgspec import DecodeError

from fiscalemu.emulator.core import stored
from fiscalemu.emulator.core.config import Config
from fiscalemu.emulator.core.document import Document
from fiscalemu.emulator.core.document_log import DocumentLog
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.firmware import Firmware
from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.memory import BAD_FISCAL_MEMORY, BAD_WORKING_MEMORY
from fiscalemu.emulator.core.printer import Effects
from fiscalemu.emulator.core.recount import recount
from fiscalemu.fiscal_memory.checks import chain_damage
from fiscalemu.fiscal_memory.database import damaged
from fiscalemu.fiscal_memory.rows import Change, DocumentRow, RecordRow, StoreError, Working
from fiscalemu.fiscal_memory.schema import FILE_NAME
from fiscalemu.fiscal_memory.store import Store


class Persistence:
    """The caller holds the store's lock."""

    def __init__(self, printer: Firmware[Any, Any], store: Store) -> None:
        self._printer, self._store = printer, store
        self._body = b""  # working memory, as last committed
        self.last = b"", b""  # the line's last frame, and its reply
        self._owed: tuple[Exchange | None, str | None] | None = None
        self._is_ahead = False  # of a store in memory, which needs the present state only when it is read
        store.before_reading = self._catch_up
        self.last_exchange_id = 0
        self._log = printer.log

    def load(self) -> str | None:
        """Power-on's checks. Returns what is damaged, if anything, and leaves the printer blocked for it."""
        printer, store = self._printer, self._store
        working = store.working()
        self._body, self.last = working.body, (working.request, working.reply)
        self.last_exchange_id = store.last_exchange_id()
        printer.last_document_id = store.last_id("documents")
        if (
            store.folder
            and store.format == 1
            and store.read_whole
            and (problem := printer.journal.unreadable())
        ):
            raise damaged(store.folder / FILE_NAME, problem)  # it has no checksums to tell by
        damage = None
        try:
            if not working.intact:
                raise DecodeError("its checksum is wrong")
            printer.memory = stored.decode(working.body, printer.memory_type)
            printer.log = DocumentLog(store.open_document())
        except (DecodeError, TypeError, UnicodeError, StoreError) as error:
            printer.memory, printer.log = printer.new_memory(Config()), DocumentLog()
            printer.memory.blocked = BAD_WORKING_MEMORY
            damage = f"{BAD_WORKING_MEMORY}: {error}"
        # With another log than the printer's, the next commit drops what is stored of the open document.
        self._log = DocumentLog() if damage else printer.log
        if broken := chain_damage(store):
            printer.memory.blocked = BAD_FISCAL_MEMORY
            damage = f"{BAD_FISCAL_MEMORY}: {broken}"
        if damage:
            self._body, self.last = stored.encode(printer.memory), (b"", b"")
        else:
            for period in (printer.memory.day, printer.memory.shift):
                recount(period, printer.journal)
        self._load_lifecycle(tolerant=bool(broken))
        return damage

    def _load_lifecycle(self, *, tolerant: bool) -> None:
        try:
            self._printer.lifecycle = self._printer.journal.lifecycle()
        except StoreError:
            if not tolerant:
                raise

    def begin(self) -> None:
        self.pay()
        self._printer.effects = Effects()
        self._printer.now = self._printer.read_clock()

    def roll_back(self) -> None:
        self.pay()
        printer = self._printer
        printer.memory = stored.decode(self._body, printer.memory_type)
        printer.log = self._log
        printer.log.undo()
        printer.last_document_id -= len(printer.effects.documents)
        if printer.effects.records:
            self._load_lifecycle(tolerant=False)
        self.begin()

    def commit(
        self,
        exchange: Exchange | None = None,
        *,
        last: tuple[bytes, bytes] | None = None,
        model: str | None = None,
    ) -> None:
        """`last` is the frame and reply by which a retransmission is known. None keeps the stored ones.

        Without a folder nothing can fail or outlive us, so the work waits until the reply has left.
        """
        if self._store.folder is None:
            self._owed = exchange, model
            self.last = last or self.last
        else:
            self._write(exchange, model, last or self.last)

    def pay(self) -> None:
        """Do what a commit left for later. Nothing may change the printer before it."""
        if self._owed is None:
            return
        (exchange, model), self._owed = self._owed, None
        printer, effects = self._printer, self._printer.effects
        if exchange:
            self._store.add_exchange(exchange.id, stored.encode(exchange))
        if model or effects.records or effects.documents or effects.files or printer.log is not self._log:
            self._write(None, model, self.last)
        else:
            self._body, self._is_ahead = stored.encode(printer.memory), True
            self._log.keep()

    def _catch_up(self) -> None:
        """Before the store is read, which a running command may do."""
        self.pay()
        if self._is_ahead:
            self._is_ahead = False
            part = self._log.unstored(only_kept=True)
            self._store.commit(Change(Working(self._body, *self.last), open_document=part))
            self._log.mark_stored()

    def _write(self, exchange: Exchange | None, model: str | None, last: tuple[bytes, bytes]) -> None:
        printer, effects, log = self._printer, self._printer.effects, self._printer.log
        body = stored.encode(printer.memory)
        self._store.commit(
            Change(
                Working(body, *last),
                (exchange.id, stored.encode(exchange)) if exchange else None,
                list(map(_record_row, effects.records)) if effects.records else (),
                list(map(_document_row, effects.documents)) if effects.documents else (),
                log is not self._log,
                log.unstored(),
                effects.files,
                model,
            )
        )
        self._body, self.last, self._log, self._is_ahead = body, last, log, False
        log.keep()
        log.mark_stored()


def _record_row(record: Record) -> RecordRow:
    return RecordRow(record.kind, record.number, record.at.isoformat(), stored.encode(record))


def _document_row(document: Document) -> DocumentRow:
    return DocumentRow(
        document.id, document.kind, document.series, document.number, document.day, stored.encode(document)
    )
