"""The arithmetic of an item (0x42, 0x62), and the limits on a sale's amounts."""

from decimal import ROUND_DOWN, Decimal

from msgspec import Struct, structs

from fiscalemu.emulator.core.rejection import Blame, Rejection, bad_field, overflow, wrong_state
from fiscalemu.emulator.firmware.epson.paper.grid import Shown
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter
from fiscalemu.emulator.fiscal.internal_tax import can_be_vat_share, rate_from_net_share
from fiscalemu.emulator.fiscal.money import ZERO, Amounts, rounded
from fiscalemu.emulator.fiscal.taxpayer import TaxStatus

_MOST_PER_LINE = Decimal("9999999.99")
_MOST_PER_SALE = Decimal("999999999.99")
_MOST_PER_DAY = Decimal("999999999999.99")


class Entry(Struct, frozen=True):
    """An item, as the host sent it."""

    description: Shown
    quantity: Decimal
    price: Decimal  # net on A; otherwise with every tax
    rate: Decimal  # per cent
    qualifier: str
    adjustment: Decimal
    fixed_tax: Decimal  # per unit
    increase: Decimal = ZERO  # per cent, for a Responsable No Inscripto
    extras: tuple[Shown, ...] = ()

    @property
    def amount(self) -> Decimal:
        return self.quantity * self.price

    @property
    def price_decimals(self) -> int:
        return 2 if self.price == rounded(self.price) else 4

    @property
    def subtracts(self) -> bool:
        return self.qualifier in "mR"

    @property
    def is_bonus(self) -> bool:
        return self.qualifier in "Rr"


def split(printer: EpsonPrinter, entry: Entry) -> Amounts:
    """The entry's parts, all positive."""
    if entry.adjustment and entry.fixed_tax:
        raise bad_field("an item takes an adjustment rate or a fixed internal tax, not both: send one as 0")
    if rounded(entry.amount) > _MOST_PER_LINE:
        raise overflow(f"{entry.quantity} x {entry.price} passes {_MOST_PER_LINE}, the most for one line")
    return (_from_net if printer.document.letter == "A" else _from_gross)(printer, entry)


def _from_net(printer: EpsonPrinter, entry: Entry) -> Amounts:
    """The adjustment rate is net / (net + internal tax)."""
    tax_rate = rate_from_net_share(entry.adjustment) if entry.adjustment else ZERO
    amounts = Amounts.from_net(
        entry.amount, entry.rate / 100, tax_rate, entry.quantity * entry.fixed_tax or ZERO
    )
    invoice = printer.draft.invoice
    if invoice and invoice.buyer.status is TaxStatus.NOT_REGISTERED:
        if entry.rate and not entry.increase:
            printer.note("field 11 (increase) is empty, so this Responsable No Inscripto pays no extra VAT")
        return structs.replace(amounts, vat_surcharge=entry.amount * entry.increase / 100)
    return amounts


def _from_gross(printer: EpsonPrinter, entry: Entry) -> Amounts:
    """The adjustment rate is VAT / price."""
    gross, rate = entry.amount, entry.rate / 100
    if entry.fixed_tax > entry.price:
        raise bad_field(
            f"the fixed internal tax, {entry.fixed_tax:f} a unit, is more than the price that includes it"
        )
    if not entry.adjustment:
        return Amounts.from_gross(gross, rate, ZERO, entry.quantity * entry.fixed_tax or ZERO)
    if not can_be_vat_share(entry.adjustment, rate):
        printer.note(
            f"the adjustment rate {entry.adjustment:f} gives more VAT than {entry.rate} % can: "
            "it is VAT / price here, and net / (net + internal tax) only on A"
        )
    vat = gross * entry.adjustment
    net = min(rounded(vat / rate, 12), gross - vat) if rate else gross - vat
    return Amounts(net, vat, gross - vat - net)


def coefficient(printer: EpsonPrinter, amounts: Amounts, adjustment: Decimal = ZERO) -> str:
    """The adjustment rate's first four digits, in brackets. Without one, what the internal tax comes to."""
    if not (adjustment or amounts.internal_tax) or printer.document.letter == "C":
        return ""
    if not adjustment:
        on_a = printer.document.letter == "A"
        part, whole = (
            (amounts.net, amounts.net + amounts.internal_tax) if on_a else (amounts.vat, amounts.total)
        )
        adjustment = part / whole if whole else ZERO
    return f"[{(adjustment * 100).quantize(Decimal('0.01'), ROUND_DOWN):05}]"


def rate_mark(printer: EpsonPrinter, rate: Decimal, *, always: bool = False) -> str:
    if printer.document.letter == "C" or (rate == printer.owner.standard_vat and not always):
        return ""
    return f"({rate:.2f})" if rate else "(0)"


def add(printer: EpsonPrinter, rate: str, amounts: Amounts) -> None:
    sale, most = printer.sale, printer.profile.max_rates
    if rate not in sale.by_rate:
        standard, day = f"{printer.owner.standard_vat:.2f}", printer.memory.day
        if len({standard, rate, *sale.by_rate, *day.sales.by_rate, *day.credits.by_rate}) > most + 1:
            raise Rejection(
                Blame.BAD_FIELD | Blame.WRONG_STATE,
                f"a day takes {most} VAT rates beside the standard one, and {rate} % is one more; "
                "a Z close (0x39) frees them",
            )
    sale.add(rate, amounts)
    held = sale.by_rate[rate]
    if amounts.total < 0 and (held.has_negative_part or rounded(held.vat_surcharge) < 0):
        raise overflow(f"it takes off more than was sold at {rate} %, and no total may be negative")
    check_growth(printer)


def check_size(total: Decimal) -> None:
    if total > _MOST_PER_SALE:
        raise overflow(f"the total would be {total:.2f}, and a document's may reach {_MOST_PER_SALE}")


def check_growth(printer: EpsonPrinter) -> None:
    total, limit = printer.sale.total, printer.memory.final_consumer_limit
    if printer.document.kind == "ticket" and 0 < limit < total:
        raise overflow(
            f"the total would be {total}, and a tique may reach {limit}; "
            "limits.final_consumer in the config, or --no-limits, lifts this"
        )
    check_size(total)
    if printer.memory.day.tally_for(printer.sale).total + total > _MOST_PER_DAY:
        raise overflow(f"the day's total would pass {_MOST_PER_DAY}; a Z close (0x39) restarts it")


def check_invoice_limit(printer: EpsonPrinter, *, may_equal: bool = False) -> None:
    """An item may take an invoice to its limit or past it, but it cannot go on or end there."""
    total, limit = printer.sale.total, printer.memory.invoice_limit
    if printer.draft.invoice and 0 < limit <= total and not (may_equal and total == limit):
        raise overflow(
            f"the total comes to {total}, and an invoice must stay under {limit}: discount it or cancel it "
            "(0x64); limits.invoice in the config, or --no-limits, lifts this"
        )


def check_not_zero(printer: EpsonPrinter) -> None:
    if printer.sale.total <= 0:
        hint = "; quantities, prices and rates have implied decimals" if printer.draft.item_count else ""
        raise wrong_state(f"the total is zero, and such a document can only be cancelled{hint}")
