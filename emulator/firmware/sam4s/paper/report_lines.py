"""The figures of X, Z and audit reports. The manual shows no layout."""

from collections.abc import Mapping
from decimal import Decimal

from fiscalemu.emulator.firmware.sam4s.paper.outline import row, write
from fiscalemu.emulator.firmware.sam4s.paper.sale_lines import RATE_NAMES, rate_name
from fiscalemu.emulator.firmware.sam4s.printer import Sam4sPrinter
from fiscalemu.emulator.firmware.sam4s.series import DNFH_SERIES, FISCAL, FISCAL_SERIES, GENERIC, SERIES
from fiscalemu.emulator.firmware.sam4s.tables import ITEM_TAX, OTHER_TAXES
from fiscalemu.emulator.fiscal.money import rounded
from fiscalemu.emulator.fiscal.period import Period, Tally


def other_taxes(tally: Tally) -> Decimal:
    """The internal taxes of items count among them, as type 10 of 0x66."""
    return tally.perceived + tally.amounts.internal_tax


def _print_tally(printer: Sam4sPrinter, label: str, tally: Tally, detailed: bool) -> None:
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
        if internal := rounded(tally.amounts.internal_tax):
            row(printer, f"  {OTHER_TAXES[ITEM_TAX]}", internal)
        for tax in tally.perceptions:
            row(printer, f"  {tax.description}", tax.amount)


def print_period(
    printer: Sam4sPrinter, period: Period, numbers: Mapping[str, int], *, detailed: bool
) -> None:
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
