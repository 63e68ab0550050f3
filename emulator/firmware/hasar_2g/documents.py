"""The documents that it prints, by AFIP's codes."""

from fiscalemu.emulator.core.memory import Kind
from fiscalemu.emulator.firmware.hasar_2g.values import DOCUMENTS
from fiscalemu.emulator.firmware.shared.rg3561 import series

X_REPORT, AUDIT, TEST = 940, 904, 954
REMITOS, RECEIPT_X, DONATION = (91, 901), 902, 907
PRICED_DNFH = (RECEIPT_X, series.QUOTE, DONATION)
TITLES = series.TITLES | {
    X_REPORT: "DETALLE DE VENTAS",
    AUDIT: "INFORME DE AUDITORIA",
    TEST: "PRUEBA DE PERIFERICOS",
}
# What AbrirDocumento opens, with its kind and letter. The other facturas and notes need a sheet.
OPENABLE: dict[int, tuple[Kind, str | None]] = {
    series.TICKET: ("ticket", None),
    series.TICKET_CREDIT: ("credit-note", None),
    **{code: (kind, letter) for kind, codes in series.LETTERED.items() for letter, code in codes.items()},
    **dict.fromkeys((*REMITOS, *PRICED_DNFH), ("dnfh", None)),
    **dict.fromkeys((series.GENERIC, TEST), ("non-fiscal", None)),
}
_REPORT_SERIES = {series.Z_REPORT: "z", X_REPORT: "x"}


def series_of(code: int) -> str:
    return _REPORT_SERIES.get(code) or f"{code:03}"


def series_named(name: str) -> str:
    return series_of(DOCUMENTS.numbers[name])


def name_of(code: int | str) -> str:
    """From a code, or from a series that is no report's."""
    return DOCUMENTS.names[str(int(code))]
