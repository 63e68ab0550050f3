"""The lines of X, Z and audit reports. The manuals list their figures, and show no layout."""

from collections.abc import Mapping

from msgspec import structs

from fiscalemu.emulator.core.lifecycle import Record
from fiscalemu.emulator.firmware.hasar.memory import (
    BC,
    CREDIT_A,
    CREDIT_BC,
    DNFH,
    NON_FISCAL,
    A,
    HasarPrinter,
)
from fiscalemu.emulator.fiscal.money import Amounts, money, rounded
from fiscalemu.emulator.fiscal.period import Period, Tally
from fiscalemu.emulator.fiscal.sale import Perception
from fiscalemu.render.layout import centre, spread


def row(printer: HasarPrinter, label: str, value: object) -> None:
    printer.print(spread(label, str(value), printer.profile.columns))


def print_title(printer: HasarPrinter, title: str) -> None:
    printer.print("", centre(title, printer.profile.columns), "")


def as_stored(printer: HasarPrinter, record: Record) -> Period:
    """A Z's day with each sum rounded as fiscal memory holds it, so that an audit's lines add up."""
    places, period = printer.profile.stored_decimals, record.day

    def kept(tally: Tally) -> Tally:
        whole = tally.amounts
        vat, tax, surcharge = (
            rounded(part, places) for part in (whole.vat, whole.internal_tax, whole.vat_surcharge)
        )
        perceptions = [Perception("", rounded(tally.perceived, places))]
        return Tally(
            rounded(tally.total, places),
            {"": Amounts(vat=vat, fixed_tax=tax, vat_surcharge=surcharge)},
            perceptions,
        )

    return structs.replace(period, sales=kept(period.sales), credits=kept(period.credits))


def _print_tally(printer: HasarPrinter, label: str, tally: Tally, decimals: int, by_rate: bool) -> None:
    amounts = tally.amounts
    row(printer, label, money(tally.total, decimals))
    row(printer, "IVA", money(amounts.vat, decimals))
    if by_rate:
        for rate, held in tally.by_rate.items():
            row(printer, f"  IVA {rate}%", money(held.vat, decimals))
    row(printer, "IMPUESTOS INTERNOS", money(amounts.internal_tax, decimals))
    row(printer, "PERCEPCIONES", money(tally.perceived, decimals))
    if by_rate:
        for perception in tally.perceptions:
            row(printer, f"  {perception.description}", money(perception.amount, decimals))
    if printer.profile.charges_vat_surcharge:
        row(printer, "IVA NO INSCRIPTOS", money(amounts.vat_surcharge, decimals))


def print_period(
    printer: HasarPrinter, period: Period, numbers: Mapping[str, int], *, audited: bool = False
) -> None:
    decimals = printer.profile.stored_decimals if audited else 2
    _print_tally(printer, "TOTAL VENTAS", period.sales, decimals, not audited)
    if not audited or printer.profile.audits_counts:
        row(printer, "DOC. FISCALES EMITIDOS", period.count_issued(BC, A))
        row(printer, "DOC. FISCALES CANCELADOS", period.count_cancelled(BC, A))
    if printer.profile.has_notes:
        _print_tally(printer, "TOTAL NOTAS DE CREDITO", period.credits, decimals, not audited)
        row(printer, "NOTAS DE CREDITO EMITIDAS", period.count_issued(CREDIT_BC, CREDIT_A))
        row(printer, "NOTAS DE CREDITO CANCELADAS", period.count_cancelled(CREDIT_BC, CREDIT_A))
    row(printer, "D.N.F.H. EMITIDOS", period.count_issued(DNFH, CREDIT_BC, CREDIT_A))
    if not audited:
        row(printer, "DOC. NO FISCALES EMITIDOS", period.count_issued(NON_FISCAL))
    _print_last_numbers(printer, numbers)


def _print_last_numbers(printer: HasarPrinter, numbers: Mapping[str, int]) -> None:
    labels = {BC: "ULTIMO TIQUE / FACTURA B-C", A: "ULTIMA FACTURA A"}
    if printer.profile.has_notes:
        labels |= {CREDIT_BC: "ULTIMA NOTA DE CREDITO B-C", CREDIT_A: "ULTIMA NOTA DE CREDITO A"}
    for series, label in labels.items():
        row(printer, label, f"{numbers.get(series, 0):08}")


def print_day_opening(printer: HasarPrinter) -> None:
    if printer.profile.opens_day_after_z:
        print_title(printer, "INICIO DE JORNADA FISCAL")
        row(printer, "REGISTROS LIBRES", printer.profile.capacity - printer.lifecycle.closes)
        _print_last_numbers(printer, printer.memory.numbers)
