"""What leads up to a command, in its example."""

from fiscalemu.models.epson import EpsonProfile

TICKET = ("40", "42|Yerba 1 kg|2000|6050|2100|M|1|0")
INVOICE_ITEM = "62|Yerba 1 kg|2000|5000|2100|M|1|0|||||"


def opening(profile: EpsonProfile) -> str:
    buyer = "I|Almacen Norte SRL||CUIT|30712345671|N|Calle 1||"
    return f"60|{profile.invoice_types[0]}|C|A|1|P|10|I|{buyer}|Remito 1||C"


def invoice(profile: EpsonProfile) -> tuple[str, str]:
    return opening(profile), INVOICE_ITEM
