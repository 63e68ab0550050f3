"""A first sale for each brand, which `serve` offers as a line to paste."""

from fiscalemu.models import Profile

_OPEN_TICKET = 0x40
_TICKETS = {
    "hasar": ("40|T|T", "42|Yerba 1 kg|2.0|60.50|21.00|M|0.0|0|T", "44|Efectivo|200.00|T|0", "45"),
    "epson": ("40", "42|Yerba 1 kg|2000|6050|2100|M|1|0", "44|Efectivo|20000|T", "45"),
    "sam4s": ("40||T", "42|Yerba 1 kg|2000|6050|2100|M|0|0|0", "44|Efectivo|20000|T|08", "45"),
}
_INVOICES = {
    "epson": (
        "60|F|C|B|1|P|10|I|F|Cliente||DNI|11111111|N|Calle 1|||Remito 1||C",
        "62|Yerba 1 kg|2000|6050|2100|M|1|0",
        "64|Efectivo|20000|T",
        "65|F|B|Total",
    )
}


def sample_sale(profile: Profile) -> tuple[str, ...]:
    """Two items at 60.50, paid with 200.00. It is an invoice on a model that prints no tickets."""
    return (_TICKETS if _OPEN_TICKET in profile.commands else _INVOICES)[profile.brand]
