"""The five things that 0x44 and 0x64 do: pay, undo a payment, discount, surcharge and cancel."""

from decimal import Decimal

from msgspec import structs

from fiscalemu.emulator.core.rejection import Blame, overflow, wrong_state
from fiscalemu.emulator.firmware.epson import pricing, selling
from fiscalemu.emulator.firmware.epson.memory import ADJUSTABLE, Stage
from fiscalemu.emulator.firmware.epson.paper import notices
from fiscalemu.emulator.firmware.epson.paper.grid import Shown, cut, fit, join, plain
from fiscalemu.emulator.firmware.epson.printer import EpsonPrinter
from fiscalemu.emulator.firmware.shared.sale_rules import check_payment
from fiscalemu.emulator.fiscal.money import ONE, ZERO, money, rounded
from fiscalemu.emulator.fiscal.sale import Item, Payment


def settle(printer: EpsonPrinter, description: Shown, amount: Decimal, qualifier: str) -> Decimal | None:
    """Returns what is left to pay, unless it cancels."""
    if qualifier == "C":
        notices.cancel(printer, "POR EL USUARIO")
        return None
    if qualifier == "T":
        _pay(printer, description, amount)
    elif qualifier == "t":
        _undo_payment(printer, description, amount)
    else:
        _adjust(printer, cut(description, printer.profile.adjustment_text), amount, qualifier == "D")
    return max(printer.sale.balance, ZERO)


def check_paid(printer: EpsonPrinter) -> None:
    """Before the close. A sale may go without any payment."""
    sale = printer.sale
    if sale.payments and sale.balance > 0:
        printer.warn(
            f"the payments come to {money(sale.paid)}, with their 2 implied decimals, and the manual wants "
            f"all of {sale.total} paid before the close",
            Blame.WRONG_STATE,
        )


def _pay(printer: EpsonPrinter, description: Shown, amount: Decimal) -> None:
    draft, sale = printer.draft, printer.sale
    pricing.check_not_zero(printer)
    pricing.check_invoice_limit(printer, may_equal=True)
    if draft.stage is Stage.INVOICE_PERCEIVED:
        printer.warn("the manual lets only a close or a cancellation follow a perception", Blame.WRONG_STATE)
    check_payment(sale, amount, printer.profile.max_payments)
    sale.payments.append(Payment(plain(description), rounded(amount)))
    draft.payment_texts.append(description)
    draft.stage = Stage.INVOICE_PAYING if draft.invoice else Stage.TICKET_PAYING


def _undo_payment(printer: EpsonPrinter, description: Shown, amount: Decimal) -> None:
    payments = printer.sale.payments
    found = [place for place, payment in enumerate(payments) if payment.amount == amount]
    if not found:
        made = ", ".join(money(payment.amount) for payment in payments) or "none"
        raise wrong_state(f"'t' undoes a payment of the same amount, and none is {amount} (made: {made})")
    place = max(found, key=lambda place: (payments[place].description == plain(description), place))
    del payments[place], printer.draft.payment_texts[place]


def _adjust(printer: EpsonPrinter, description: Shown, amount: Decimal, is_discount: bool) -> None:
    draft, sale, net = printer.draft, printer.sale, printer.document.letter == "A"
    if draft.stage not in ADJUSTABLE:
        raise wrong_state(f"a global discount or surcharge is not allowed while {draft.stage.meaning}")
    base = sale.adjustable(net=net)
    if not rounded(base):
        raise wrong_state("nothing has been sold that a global discount or surcharge could apply to")
    if is_discount and amount >= rounded(base):
        raise overflow(
            f"the discount, {amount}, must be less than the {money(base)}{' net' if net else ''} that it "
            "applies to: no total may be zero or negative"
        )
    signed = -amount if is_discount else amount
    # Before it is spread: on a tiny net, its taxes could pass what a Decimal holds.
    pricing.check_size(sale.adjustable(net=False) * signed / base)
    mark = pricing.coefficient(printer, structs.replace(sale.amounts, fixed_tax=ZERO))
    room = min(printer.profile.adjustment_text, printer.document.columns // 2)
    text = join(fit(description, room), f" {mark}") if mark else description
    if draft.stage is Stage.INVOICE:
        selling.print_row(printer, "", "")
    selling.print_row(printer, text, money(signed))  # with a point, even on an invoice
    spread = sale.adjust(signed, net=net)
    pricing.check_growth(printer)
    printer.log.items.append(
        Item(plain(description), ONE, amount, "", spread, "discount" if is_discount else "surcharge")
    )
    draft.stage = Stage.INVOICE_ADJUSTED if draft.invoice else Stage.TICKET_ADJUSTED
