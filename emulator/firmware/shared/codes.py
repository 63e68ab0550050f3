"""Codes that Epson and SAM4S have in common."""

QUALIFIERS = {"M": "sale", "m": "return", "R": "bonus", "r": "undo a bonus"}
PAYMENT_QUALIFIERS = {"T": "payment", "t": "undo a payment", "D": "discount", "R": "surcharge", "C": "cancel"}
YES_OR_NO = {"S": "yes", "N": "no"}
