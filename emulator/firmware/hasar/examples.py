"""What leads up to a command, in its example."""

from fiscalemu.models.hasar import HasarProfile

OPEN_TICKET, ITEM = "40|T|T", "42|Yerba 1 kg|2.0|60.50|21.00|M|0.0|0|T"
SELLING = (OPEN_TICKET, ITEM)
SALE = (*SELLING, "45")
CREDIT_NOTE = ("62|Almacen Norte SRL|30712345671|I|C|Calle 1", "93|1|0001-00000001", "80|R|T")
CARD = "6A|Ana Paz|Tarjeta Sur|C|4000000000000002|2812|C|3"
OPERATION = "6B|1001|12|3|44|*|N|555|$121.00|00000001"


def buyer(profile: HasarProfile, status: str = "I") -> str:
    return f"62|Almacen Norte SRL|30712345671|{status}|C" + "|Calle 1" * (profile.address != "absent")


def operation(profile: HasarProfile) -> str:
    return OPERATION + "|Luis" * (profile.voucher_seller != "absent")
