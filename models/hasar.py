"""The figures in which Hasar models differ. Section numbers are those of the later manual."""

from decimal import Decimal
from typing import Literal

from fiscalemu.models.profile import Profile


class HasarProfile(Profile, frozen=True, kw_only=True, forbid_unknown_fields=True):
    # Replies and paper follow the 2001 edition, and there are no debit or credit notes.
    first_edition: bool
    keep_alive_seconds: float

    # Hardware
    slip_columns: int = 0
    separate_audit_tape: bool = False  # otherwise it is the receipt's carbon copy
    one_paper_sensor: bool = False
    has_display: bool = False
    cuts_partially: bool = False
    accepts_partial_cut: bool = True  # in 0x65 and 0x95
    escapes: bool = False

    # Fields (2.2)
    point_optional: bool = False
    quantity_digits: int
    quantity_width: int = 0  # printed characters; 0: always three decimals
    price_decimals: int
    adjustment_digits: int = 6
    direct_internal_tax: bool = False  # `$` and `%`
    item_text: int = 20
    last_discount_text: int
    general_discount_text: int
    buyer_name: int
    gross_income_text: int = 20
    balance_text: int = 24
    voucher_name: int = 30
    stations: str = "T"  # second field of 0x40
    address: Literal["absent", "required", "optional"]
    voucher_seller: Literal["absent", "required", "optional"]

    # Taxpayers (3.1.6, 3.9.5)
    issuer_statuses: list[str]
    buyer_statuses: list[str]
    buyer_documents: list[str]

    # Selling (3.4)
    ticket_texts: int
    invoice_texts: int
    defers_text: bool = False
    ticket_payments: int
    invoice_payments: int
    defers_payments: bool = False  # printed on closing, so they can be refunded or cancelled
    has_copies: bool = False
    prints_version: bool = False

    # Other documents (3.6)
    dnfh_types: list[str] = []
    dnfh_identifier: bool = False
    dnfh_optional_parts: bool = False
    slip_headers: bool = False
    card_imprint: bool = False

    # Reports (3.3)
    start_before_gross_income: bool = False  # in the reply to 0x73
    count_decimals: int = 3  # of the items in a subtotal
    counts_by_letter: bool = False
    vat_report_after_z: bool = False
    vat_report_of_day: bool = False
    opens_day_after_z: bool = False

    # Settings (3.1)
    parameters: list[str]  # of 0x64
    clears_groups: bool = False  # line 0 and barcode type 0
    invoice_limit: Decimal
    final_consumer_limit: Decimal


PROFILE = HasarProfile
