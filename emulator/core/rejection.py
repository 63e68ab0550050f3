"""Why a command was refused."""

from enum import IntFlag


class Blame(IntFlag):
    """The bits of the fiscal status word that blame a command. The three brands agree on them."""

    NONE = 0  # the printer's condition already shows in the status words
    WORKING_MEMORY = 0x0002
    UNKNOWN_COMMAND = 0x0008
    BAD_FIELD = 0x0010
    WRONG_STATE = 0x0020
    OVERFLOW = 0x0040
    BIT_11 = 0x0800  # Hasar: bad date. Epson and SAM4S: a Z is due, or too many items


# What the brands' fiscal status words have in common.
COMMON_FISCAL_BITS = {
    0: "fiscal memory error",
    1: "working memory error",
    2: "battery low",
    3: "unknown command",
    4: "bad field",
    5: "wrong state",
    6: "overflow",
    7: "fiscal memory full",
    8: "fiscal memory almost full",
    9: "certified",
    10: "fiscalised",
    12: "fiscal document open",
    13: "document open",
    15: "error",
}


class Rejection(Exception):
    """Raise it anywhere in a handler: whatever the handler did is undone.

    `reason` is for the user, and never goes on the wire. `code` is for brands that send an error number.
    `field` is the manual's name of the field to blame, for those that tell it.
    """

    def __init__(self, blame: Blame, reason: str, code: int | None = None, field: str = "") -> None:
        super().__init__(reason)
        self.blame, self.reason, self.code, self.field = blame, reason, code, field


def bad_field(reason: str, code: int | None = None) -> Rejection:
    return Rejection(Blame.BAD_FIELD, reason, code)


def wrong_state(reason: str, code: int | None = None) -> Rejection:
    return Rejection(Blame.WRONG_STATE, reason, code)


def overflow(reason: str, code: int | None = None) -> Rejection:
    return Rejection(Blame.OVERFLOW, reason, code)


def blocked(cause: str, code: int | None = None) -> Rejection:
    return wrong_state(f"the printer is blocked ({cause}); `fiscalemu service mac` lifts a block", code)
