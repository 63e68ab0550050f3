"""What applies to a sale as a whole: its subtotal, general discount and surcharge, and other taxes."""

from typing import Annotated

from fiscalemu.emulator.core.fields import Es, Yes
from fiscalemu.emulator.core.rejection import bad_field, wrong_state
from fiscalemu.emulator.firmware.sam4s import pricing
from fiscalemu.emulator.firmware.sam4s.errors import Error
from fiscalemu.emulator.firmware.sam4s.examples import INVOICE, SELLING
from fiscalemu.emulator.firmware.sam4s.fields import Amount, Matrix, Numbered, OptionalAmount, Plain, Reserved
from fiscalemu.emulator.firmware.sam4s.firmware import Sam4s, command, variant
from fiscalemu.emulator.firmware.sam4s.memory import IN_SALE, UNPAID, Stage
from fiscalemu.emulator.firmware.sam4s.replies import Subtotal
from fiscalemu.emulator.firmware.shared.rg3561 import sale_lines, writing
from fiscalemu.emulator.firmware.shared.rg3561.money import shares_as_details, spread
from fiscalemu.emulator.firmware.shared.rg3561.series import TICKET, TICKET_CREDIT
from fiscalemu.emulator.firmware.shared.rg3561.tables import OTHER, OTHER_TAXES, VAT_PERCEPTION
from fiscalemu.emulator.fiscal.money import ONE, Amounts, money, rounded
from fiscalemu.emulator.fiscal.sale import Item, ItemKind, Perception, details_of

_ADJUSTMENTS: dict[str, tuple[ItemKind, str, Error]] = {
    "D": ("discount", "DESCUENTO GENERAL", Error.DISCOUNTED),
    "R": ("surcharge", "RECARGO GENERAL", Error.SURCHARGED),
}


@command(0x43, "TicketSubtotal", states=IN_SALE, manual="2.02", example=(*SELLING, "43|P"))
@command(0x63, "InvoiceSubtotal", states=IN_SALE, manual="2.03", example=(*INVOICE, "63|P"))
def subtotal(printer: Sam4s, print_it: Annotated[Yes, Es("Imprimir el subtotal")] = False) -> Subtotal:
    """Gives the count of items, and the total, VAT, amount paid, internal taxes and net so far."""
    sale, amounts = printer.sale, printer.sale.amounts
    if print_it:
        printer.require_paper()
        writing.row(printer, "SUBTOTAL", sale_lines.shown(printer, amounts))
    sums = (sale.total, amounts.vat, sale.paid, amounts.percent_tax, amounts.fixed_tax, amounts.net)
    return Subtotal("S", printer.item_count, *sums)


@variant
def adjust(
    printer: Sam4s,
    description: Plain,
    amount: Amount,
    operation: Reserved,
    _unused: Reserved = "",
    gtin: Matrix = "",
) -> None:
    """The amount is as printed, and is spread over the VAT rates."""
    sale, draft, net = printer.sale, printer.draft, printer.prints_net
    kind, legend, repeated = _ADJUSTMENTS[operation]
    if not amount:
        raise bad_field("field 2 (amount) is zero", Error.AMOUNT)
    if printer.state not in UNPAID:
        raise wrong_state(f"a general {kind} must come before the payments")
    pricing.require_items(printer)
    if operation in draft.adjustments:
        raise wrong_state(f"a document takes one general {kind}", repeated)
    base = sale.adjustable(net=net)
    if operation == "D" and amount > rounded(base):
        reason = f"the discount of {amount} is more than the {money(base)} that it applies to"
        raise wrong_state(reason, Error.NEGATIVE_TOTAL)
    if not rounded(base):
        raise wrong_state("the items come to zero, so there is nothing to surcharge", Error.NO_ITEMS)
    shares = spread(sale, -amount if operation == "D" else amount, net=net)
    for rate, share in shares.items():
        sale.add(rate, share)
    amounts = sum(shares.values(), Amounts())
    pricing.check_limits(printer)
    draft.stage, draft.adjustments = Stage.ADJUSTED, draft.adjustments + operation
    item = Item(
        description.strip() or legend,
        ONE,
        amount,
        "",
        amounts,
        kind,
        "",
        details_of({"gtin": gtin}) | shares_as_details(shares),
    )
    printer.log.items.append(item)
    writing.row(printer, item.description, sale_lines.shown(printer, amounts))


@command(
    0x66,
    "OtherTax",
    states=UNPAID,
    manual="2.03",
    prints=True,
    example=(*INVOICE, "66|Ingresos Brutos|07|300"),
)
def other_tax(
    printer: Sam4s,
    description: Annotated[Plain, Es("Descripción del usuario")],
    tax_type: Annotated[int, Numbered(OTHER_TAXES), Es("Tipo de otro tributo")],
    amount: Annotated[Amount, Es("Monto de otro tributo")],
    base: Annotated[OptionalAmount, Es("Monto de base imponible")] = None,
) -> None:
    """Adds a perception or another tax on top of the items."""
    taxes, draft, most = printer.sale.perceptions, printer.draft, printer.profile.max_other_taxes
    if tax_type == OTHER and not description.strip():
        raise bad_field(f"field 1 (description) is empty, and the type {OTHER} needs one", Error.MISSING)
    if not amount:
        raise bad_field("field 3 (amount) is zero", Error.AMOUNT)
    if tax_type == VAT_PERCEPTION and (draft.code in (TICKET, TICKET_CREDIT) or not draft.has_vat):
        raise bad_field("a VAT perception (06) cannot go on a tique or a class C document", Error.PERCEPTION)
    pricing.require_items(printer)
    if len(taxes) >= most:
        raise wrong_state(f"a document takes {most} other taxes", Error.TOO_MANY_TAXES)
    # The day adds them up by description, so the user's own text stays out of it.
    given = {"code": f"{tax_type:02}", "text": description.strip(), "base": str(base or "")}
    details = details_of(given)
    taxes.append(Perception(OTHER_TAXES[tax_type], amount, details=details))
    pricing.check_limits(printer)
