"""What follows from a second-generation Hasar's memories."""

from datetime import date

from fiscalemu.emulator.firmware.hasar_2g.memory import Draft, Hasar2gMemory
from fiscalemu.emulator.firmware.hasar_2g.settings import ADDRESS, TRADE_NAME, VARIABLES
from fiscalemu.emulator.firmware.shared.rg3561.printer import RegulatedPrinter
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus
from fiscalemu.models.hasar_2g import Hasar2gProfile

_LAST_DOWNLOAD = "last-download"  # a file, so that it outlives a reset of working memory


class Hasar2gPrinter(RegulatedPrinter[Hasar2gProfile, Hasar2gMemory]):
    code_digits, sorts_by_code = 1, False

    @property
    def draft(self) -> Draft:
        assert self.memory.draft is not None, "no document is open"
        return self.memory.draft

    @property
    def has_vat(self) -> bool:
        return self.owner.tax_status is TaxStatus.REGISTERED

    @property
    def activity_start(self) -> date:
        return self.memory.activity_start or self.owner.activity_start

    @property
    def trade_name(self) -> str:
        return self.zone_text(TRADE_NAME)

    @property
    def business_address(self) -> str:
        return self.zone_text(ADDRESS)

    def zone_text(self, *zones: str) -> str:
        lines = (line for zone in zones for _, line in sorted(self.memory.zones.get(zone, {}).items()))
        return " ".join(line.text.strip() for line in lines)

    def variable(self, name: str) -> str:
        return self.memory.variables.get(name, VARIABLES[name].factory)

    def is_on(self, name: str) -> bool:
        return self.variable(name) == "P"

    @property
    def day_overdue(self) -> bool:
        """A fiscal day ends at midnight."""
        opened_at = self.memory.day.opened_at
        return opened_at is not None and self.now.date() > opened_at.date()

    @property
    def last_download(self) -> tuple[int, date | None]:
        """The last Z whose tax reports were fetched, and when."""
        if stored := self.read_file(_LAST_DOWNLOAD):
            z, day = stored.decode().split()
            return int(z), date.fromisoformat(day)
        return self.lifecycle.last_z - self.lifecycle.closes, None

    def mark_downloaded(self, z: int) -> None:
        self.save_file(_LAST_DOWNLOAD, f"{max(z, self.last_download[0])} {self.now:%Y-%m-%d}".encode())
