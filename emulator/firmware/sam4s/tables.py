"""The numbered lists of chapter II, with the names that are printed for them."""

from fiscalemu.emulator.fiscal.taxpayer import TaxStatus

# 0x60, fields 7 and 8
ISSUERS = {
    "I": TaxStatus.REGISTERED,
    "N": TaxStatus.NOT_LIABLE,
    "E": TaxStatus.EXEMPT,
    "M": TaxStatus.MONOTRIBUTO,
    "T": TaxStatus.SOCIAL_MONOTRIBUTO,
}
ISSUER_LETTERS = {status: letter for letter, status in ISSUERS.items()}
ISSUER_CODES = ISSUERS | {
    code: ISSUERS[letter] for code, letter in zip(("1", "3", "4", "6", "13", "m"), "INEMTT", strict=True)
}
BUYER_CODES = {
    **ISSUER_CODES,
    **dict.fromkeys(("5", "F"), TaxStatus.FINAL_CONSUMER),
    **dict.fromkeys(("7", "S", "X"), TaxStatus.UNCATEGORISED),
    "11": TaxStatus.REGISTERED,
    **dict.fromkeys(("12", "C", "P"), TaxStatus.OCCASIONAL),
    **dict.fromkeys(("14", "V", "p"), TaxStatus.SOCIAL_OCCASIONAL),
}

# What pyfiscalprinter sends for some of them. An Epson takes any text there.
EPSON_ID_TYPES = {"L.E.": "LE", "L.C.": "LC", "PASAP": "PASS", "CED": "CI", "S/C": "99", "-": "99"}

# 0x5D: each line's number, or the one that it is an older name for
TRADE_NAME, ADDRESS, FREE, BUYER_DATA, TRAILER = (
    range(1, 6),
    range(50, 55),
    range(71, 81),
    range(81, 91),
    range(11, 21),
)
HEADER_LINES = {
    **{line: line for zone in (TRADE_NAME, ADDRESS, FREE, BUYER_DATA, TRAILER) for line in zone},
    **{6: 50, 7: 51, 8: 52, 9: 71, 10: 72, 63: 71, 64: 72, 65: 73},
}
HEADER_MEANINGS = {
    line: meaning
    for zone, meaning in (
        (TRADE_NAME, "trade name"),
        (ADDRESS, "address"),
        (FREE, "free heading"),
        (BUYER_DATA, "buyer's data"),
        (TRAILER, "trailer"),
    )
    for line, meant in HEADER_LINES.items()
    if meant in zone
}

USB_MODES = {"S": "serial port", "P": "storage"}
