"""The figures in which Epson models differ. Appendices are those of the manual M011R9909A."""

from decimal import Decimal
from typing import Literal

from fiscalemu.models.profile import Profile


class EpsonProfile(Profile, frozen=True, kw_only=True, forbid_unknown_fields=True):
    # Replies
    reports_taxes_apart: bool = True  # internal taxes and the net in a subtotal; perceptions in a close
    counts_open_ticket: bool = False  # as the last one, in 0x2A

    # Documents
    invoice_types: str = ""  # first field of 0x60
    credit_types: str = ""  # likewise
    debit_types: str = ""
    has_fixed_tax: bool = True
    pointed_prices: Literal["no", "tolerated", "yes"] = "no"  # with a point and four decimals
    vat_perceptions: bool = False  # `I` and `T` in 0x66
    dash_is_none: bool = False  # as a buyer's document or a delivery note
    numbers_non_fiscal: bool = False  # 0x4A replies with the number
    barcodes: bool = True

    # Hardware
    audit_tape: bool = True
    feeds_tapes_apart: bool = True
    reports_drawer: bool = False
    slip_columns: int = 0  # of a slip station beside the roll
    slip_wait_seconds: int = 0  # for its sheet; 0: for ever
    unprintable_lines: int = 0  # of a sheet
    sheet_columns: dict[str, int] = {}  # of a factura, by characters per inch
    sheet_lines: int  # until 0x5A says otherwise
    validation_lines: int = 0

    # Printed characters (appendix N). A sheet cuts further, by its characters per inch.
    fixed_text: int
    buyer_text: int
    extra_text: int
    item_text: int
    payment_text: int
    adjustment_text: int

    # Limits. An amount of zero is no limit.
    max_items: int
    max_payments: int
    max_rates: int  # beside the standard one
    final_consumer_limit: Decimal
    invoice_limit: Decimal

    @property
    def first_generation(self) -> bool:
        """Approved under RG 22."""
        return not self.has_fixed_tax

    @property
    def has_roll(self) -> bool:
        return self.mechanism != "sheet"


PROFILE = EpsonProfile
