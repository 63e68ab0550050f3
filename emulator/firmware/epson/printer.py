"""An Epson's mechanism and life: what its paper, sheets and memories allow just now."""

from datetime import datetime, timedelta

from fiscalemu.emulator.core.clock import Clock
from fiscalemu.emulator.core.conditions import Conditions
from fiscalemu.emulator.core.journal import Journal
from fiscalemu.emulator.core.printer import Printer
from fiscalemu.emulator.core.rejection import Blame, Rejection, wrong_state
from fiscalemu.emulator.firmware.epson.memory import SOFTWARE_BLOCK, Draft, EpsonMemory
from fiscalemu.models.epson import EpsonProfile


class NoSheet(Rejection):
    """It has its own bit in the printer's status word."""

    def __init__(self) -> None:
        super().__init__(Blame.NONE, "no sheet is inserted; set the condition slip_inserted")


class EpsonPrinter(Printer[EpsonProfile, EpsonMemory]):
    def __init__(self, profile: EpsonProfile, journal: Journal, clock: Clock, strict: bool) -> None:
        self._conditions = Conditions()
        self._came_on: dict[str, datetime] = {}
        self.slip_left_in = False
        super().__init__(profile, journal, clock, strict)

    @property
    def conditions(self) -> Conditions:
        return self._conditions

    @conditions.setter
    def conditions(self, new: Conditions) -> None:
        """Some conditions tell by how long they have lasted."""
        for name in new.__struct_fields__:
            if not getattr(new, name):
                self._came_on.pop(name, None)
            elif not getattr(self._conditions, name):
                self._came_on[name] = self.read_clock()
        self.slip_left_in &= new.slip_inserted
        self._conditions = new

    def has_lasted(self, condition: str, time: timedelta) -> bool:
        return condition in self._came_on and self.now - self._came_on[condition] > time

    @property
    def draft(self) -> Draft:
        assert self.memory.draft is not None, "no document is open"
        return self.memory.draft

    # Life

    @property
    def software_blocked(self) -> bool:
        return self.lifecycle.retired or self.memory.blocked == SOFTWARE_BLOCK

    def require_day_in_time(self) -> None:
        self.check_day_in_time(Blame.BIT_11)
        self.memory.z_due = False

    # Paper

    @property
    def audit_tape_low(self) -> bool:
        return self.conditions.journal_out and self.profile.audit_tape

    def require_paper(self) -> None:
        super().require_paper()
        if self.memory.draft and self.memory.draft.loose_sheet:
            self.require_sheet()

    def require_paper_for_document(self) -> None:
        self.require_paper()
        if self.conditions.paper_low or self.audit_tape_low:
            what, condition = (
                ("paper", "paper_low") if self.conditions.paper_low else ("audit tape", "journal_out")
            )
            raise Rejection(
                Blame.NONE, f"no document starts while the {what} is low; clear the condition {condition}"
            )

    # Loose sheets

    def require_sheet(self) -> None:
        if not self.conditions.slip_inserted:
            raise NoSheet

    @property
    def slip_prepared(self) -> bool:
        """Since 0x5C, unless the sheet did not come in time."""
        prepared_at, wait = self.memory.slip_prepared_at, self.profile.slip_wait_seconds
        if prepared_at is None:
            return False
        came = self._came_on.get("slip_inserted", prepared_at) if self.conditions.slip_inserted else self.now
        return not wait or (came - prepared_at).total_seconds() <= wait

    def require_empty_slip_station(self) -> None:
        if self.profile.slip_columns and self.slip_prepared and self.conditions.slip_inserted:
            raise wrong_state(
                "the slip station holds a sheet (0x5C); print on it (0x48), "
                "or clear the condition slip_inserted"
            )

    def release_slip(self) -> None:
        """A sheet that an operator put in stays until it is taken out. With no operator, it falls out."""
        self.slip_left_in = "slip_inserted" in self._came_on
