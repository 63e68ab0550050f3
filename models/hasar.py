"""The figures in which Hasar models differ. Section numbers are those of the later manual."""

from decimal import Decimal
from typing import Literal

from fiscalemu.models.profile import Profile


class HasarProfile(Profile, frozen=True, kw_only=True, forbid_unknown_fields=True):
    layout: Literal["2001", "later"] = "later"  # the edition of the manual that draws its paper
    keep_alive_seconds: float

    # Hardware
    slip_columns: int = 0
    separate_audit_tape: bool = False  # otherwise it is the receipt's carbon copy
    one_paper_sensor: bool = False
    has_display: bool = False
    cuts_partially: bool = False
    accepts_partial_cut: bool = True  # in 0x65 and 0x95
    escapes: bool = False
    senses_battery: bool = True
    announces_training: bool = False  # at power-on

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
    fiscal_text: int = 31
    net_by_default: bool = True  # a price includes tax only with `T`; otherwise it is net only with `B`
    any_asterisks: bool = False  # for `**.**`
    numeric_ids: bool = False  # a buyer's document, and the numbers on a voucher
    expiry_is_text: bool = False  # a voucher's
    stations: str = "T"  # second field of 0x40
    address: Literal["absent", "required", "optional"]
    voucher_seller: Literal["absent", "required", "optional"]

    # Taxpayers (3.1.6, 3.9.5)
    issuer_statuses: list[str]
    buyer_statuses: list[str]
    buyer_documents: list[str]

    # Selling (3.4)
    has_notes: bool = True  # debit and credit notes
    invoice_needs_buyer: bool = False  # even a final consumer
    return_needs_sale: bool = True
    spreads_bonus: bool = True  # `**.**` in 0x6D
    perceives_only_on_a: bool = False
    closes_on_account: bool = True  # after a partial payment
    opening_gives_number: bool = True
    has_adjusting_states: bool = True  # 0xA and 0xB of the auxiliary word
    keeps_rate_with_bracket: bool = False  # a ticket's item with internal tax shows both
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
    counts_slip_copies: bool = False
    pharmacy_slip_at_once: bool = False

    # Reports (3.3)
    start_before_gross_income: bool = False  # in the reply to 0x73
    count_decimals: int = 3  # of the items in a subtotal
    stored_decimals: int = 0  # of the amounts in fiscal memory
    reports_other_taxes: bool = True  # perceptions in a Z's reply, and all internal taxes in 0x43 and 0x70
    audits_counts: bool = False  # of fiscal documents
    counts_by_letter: bool = False
    vat_report_in_sale: bool = True
    vat_report_after_z: bool = False
    vat_report_of_day: bool = False
    opens_day_after_z: bool = False

    # Settings (3.1)
    parameters: list[str]  # of 0x64
    clears_groups: bool = False  # line 0 and barcode type 0
    invoice_limit: Decimal
    final_consumer_limit: Decimal
    retires_by_registry: bool = True  # 0xB1 takes the registry code

    @property
    def charges_vat_surcharge(self) -> bool:
        """The extra VAT of a Responsable No Inscripto."""
        return "N" in self.buyer_statuses

    @property
    def first_edition(self) -> bool:
        """Release 0.1 offered it. The firmware asks what a model can do instead."""
        return self.layout == "2001"


PROFILE = HasarProfile
