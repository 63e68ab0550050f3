"""Commands that many Hasar tests send."""

TICKET = "40|T|T"
BUYER_A = "62|Comprador SA|20111111112|I|C|Calle 1"
BUYER_B = "62|Juana Prueba|12345678|C|2|Calle 2"
OLD_BUYER_A = "62|Comprador SA|20111111112|I|C"
CREDIT_NOTE = (BUYER_A, "93|1|00000012", "80|R|T")
SUBTOTAL = "43|N|x|0"
CARD = "6A|Juana Prueba|Tarjeta Uno|C|1234567890123456|2610|C|03"
OPERATION = "6B|12154421|12|412|1012|*|N|126345|$124.21|00000001"


def item(price="121.00", *, text="Yerba", quantity="1.0", rate="21.00", sign="M", tax="0.0", basis="T"):
    return f"42|{text}|{quantity}|{price}|{rate}|{sign}|{tax}|0|{basis}"


def pay(amount, text="Efectivo", operation="T"):
    return f"44|{text}|{amount}|{operation}|0"


SELLING = (TICKET, item())
SALE = (*SELLING, "45")
