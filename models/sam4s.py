"""The figures of a SAM4S model."""

from fiscalemu.models.profile import Profile


class Sam4sProfile(Profile, frozen=True, kw_only=True, forbid_unknown_fields=True):
    # In one document
    max_items: int
    max_payments: int
    max_other_taxes: int
    item_texts: int  # lines of 0x41 before an item

    # In one fiscal day
    max_rates: int  # beside exempt, untaxed and 0 %
    max_documents: int

    max_changes: int  # of each fiscal datum that 0x69 writes to fiscal memory
    gross_income_text: int
    block_size: int  # characters in a reply to 0x2E


PROFILE = Sam4sProfile
