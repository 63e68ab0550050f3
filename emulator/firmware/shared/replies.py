"""Replies that several families give alike."""

from datetime import date, datetime, time
from typing import Annotated

from fiscalemu.emulator.core.fields import Es
from fiscalemu.emulator.core.formats import HHMMSS, YYMMDD, Stamp
from fiscalemu.emulator.core.replies import Reply


class DateAndTime(Reply):
    date: Annotated[date, YYMMDD, Es("Fecha")]
    time: Annotated[time, HHMMSS, Es("Hora")]

    @staticmethod
    def of(moment: datetime | None) -> "DateAndTime":
        """Zeros for a moment that has not come."""
        return DateAndTime(moment.date(), moment.time()) if moment else DateAndTime(Stamp.NEVER, Stamp.NEVER)
