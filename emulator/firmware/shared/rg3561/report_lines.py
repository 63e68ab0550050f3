"""The figures of X, Z and audit reports. No source shows a layout."""

from collections.abc import Mapping

from fiscalemu.emulator.firmware.shared.rg3561.money import other_taxes, taxes_by_code
from fiscalemu.emulator.firmware.shared.rg3561.printer import Regulated
from fiscalemu.emulator.firmware.shared.rg3561.sale_lines import RATE_NAMES, rate_name
from fiscalemu.emulator.firmware.shared.rg3561.series import (
    DNFH_SERIES,
    FISCAL,
    FISCAL_SERIES,
    GENERIC,
    SERIES,
)
from fiscalemu.emulator.firmware.shared.rg3561.tables import OTHER_TAXES
from fiscalemu.emulator.firmware.shared.rg3561.writing import row, write
from fiscalemu.emulator.fiscal.period import Period, Tally


def _print_tally(printer: Regulated, label: str, tally: Tally, detailed: bool) -> None:
    row(printer, label, tally.total)
    if detailed:
        for rate, held in tally.by_rate.items():
            row(printer, f"  {'' if rate in RATE_NAMES else 'NETO '}{rate_name(rate)}", held.net)
    row(printer, "IVA", tally.amounts.vat)
    if detailed:
        for rate, held in tally.by_rate.items():
            if rate not in RATE_NAMES:
                row(printer, f"  IVA {rate_name(rate)}", held.vat)
    row(printer, "OTROS TRIBUTOS", other_taxes(tally))
    if detailed:
        for code, amount in taxes_by_code(tally).items():
            row(printer, f"  {OTHER_TAXES[code]}", amount)


def print_period(printer: Regulated, period: Period, numbers: Mapping[str, int], *, detailed: bool) -> None:
    _print_tally(printer, "TOTAL VENTAS", period.sales, detailed)
    _print_tally(printer, "TOTAL NOTAS DE CREDITO", period.credits, detailed)
    row(printer, "DOC. FISCALES EMITIDOS", period.count_issued(*FISCAL_SERIES))
    row(printer, "DOC. FISCALES CANCELADOS", period.count_cancelled(*FISCAL_SERIES))
    row(printer, "DNFH EMITIDOS", period.count_issued(*DNFH_SERIES))
    row(printer, "DOC. GENERICOS EMITIDOS", period.count_issued(SERIES[GENERIC]))
    for code, title in FISCAL.items() if detailed else ():
        if (series := SERIES[code]) in numbers:
            write(printer, f"Cód. {series} - {title}")
            row(printer, f"  Emitidos {period.count_issued(series)}", f"Ultimo {numbers[series]:08}")
