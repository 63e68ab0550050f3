"""Rules of a sale on which Hasar and Epson agree. A SAM4S has stricter ones of its own."""

from decimal import Decimal

from fiscalemu.emulator.core.document_log import DocumentLog
from fiscalemu.emulator.core.fields import Context
from fiscalemu.emulator.core.rejection import wrong_state
from fiscalemu.emulator.fiscal.money import money, rounded
from fiscalemu.emulator.fiscal.sale import Item, Sale


def check_return(log: DocumentLog, item: Item, advice: str) -> None:
    """It must fit what was sold, in quantity or in amount. `advice` ends the reason if none was."""
    quantity, total = log.sold(item.key)
    if quantity <= 0 and total <= 0:
        raise wrong_state(f"{item.description!r} was not sold in this document{advice}")
    if -item.quantity > quantity and -item.total > rounded(total):
        raise wrong_state(f"only {quantity} of {item.description!r}, for {money(total)}, are left to return")


def check_payment(sale: Sale, amount: Decimal, most: int) -> None:
    """A document takes the `most` payments, and the last of them must settle it."""
    if len(sale.payments) >= most:
        raise wrong_state(f"this document takes {most} payments, and has them all")
    if len(sale.payments) == most - 1 and amount < sale.balance:
        raise wrong_state(
            f"this document takes {most} payments, so this one must cover the {money(sale.balance)} "
            f"still owed, and it is {amount}"
        )


def note_fractional_rate(printer: Context, percent: Decimal, written: str) -> None:
    """No VAT rate is under 1 %. `written` is how the family writes 21 %."""
    if 0 < percent < 1:
        printer.note(f"is a VAT rate of {money(percent)} %: a rate is a percentage, and 21 % is {written}")
