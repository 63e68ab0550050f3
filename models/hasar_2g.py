"""The figures of a second-generation Hasar."""

from fiscalemu.models.profile import Profile


class Hasar2gProfile(Profile, frozen=True, kw_only=True, forbid_unknown_fields=True):
    logo_width: int  # pixels
    logo_height: int
    # In one document
    max_items: int
    max_payments: int
    max_other_taxes: int
    item_texts: int
    # In one fiscal day
    max_rates: int
    max_changes: int  # of each datum in fiscal memory
    block_size: int  # characters in a block of a download


PROFILE = Hasar2gProfile
