"""Fiscal records and totals as plain JSON. Amounts are decimal strings, rounded as on paper."""

from typing import Any

from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.core.stored import to_plain
from fiscalemu.emulator.fiscal.money import Amounts, money
from fiscalemu.emulator.fiscal.period import Period, Tally


def record_json(record: Record) -> dict[str, Any]:
    """`owner` is null unless the record sets it, and `period` unless it is a Z."""
    return {
        "kind": record.kind,
        "number": record.number,
        "at": record.at.isoformat(),
        "detail": record.detail,
        "owner": to_plain(record.owner),
        "period": period_json(record.period) if record.period else None,
        "numbers": dict(record.numbers),
    }


def period_json(period: Period) -> dict[str, Any]:
    return {
        "opened_at": period.opened_at.isoformat() if period.opened_at else None,
        "sales": _tally_json(period.sales),
        "credits": _tally_json(period.credits),
        "issued": dict(period.issued),
        "cancelled": dict(period.cancelled),
    }


def _tally_json(tally: Tally) -> dict[str, Any]:
    return {
        "total": money(tally.total),
        **_amounts_json(tally.amounts),
        "perceived": money(tally.perceived),
        "by_rate": {rate: _amounts_json(amounts) for rate, amounts in tally.by_rate.items()},
        "perceptions": [
            {"description": each.description, "rate": each.rate, "amount": money(each.amount)}
            for each in tally.perceptions
        ],
    }


def _amounts_json(amounts: Amounts) -> dict[str, str]:
    return {
        "net": money(amounts.net),
        "vat": money(amounts.vat),
        "internal_tax": money(amounts.internal_tax),
        "vat_surcharge": money(amounts.vat_surcharge),
    }
