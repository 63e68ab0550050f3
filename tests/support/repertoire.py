"""Well-formed commands of every kind, as raw material for the property tests and the fuzzer."""

from fiscalemu.models import load_profile
from support.hasar import CARD, OPERATION
from support.tills import till_for

_EPSON_LIKE = [
    "41|Oferta",
    "42|Vino|1500|14600|2100|M|1|80000000",
    "62|Vino|1500|10000|1050|M|1|25000000",
    "62|Bono|1000|100|2100|R|1|0",
    "44|Promo|123|D",
    "64|Promo|123|D",
    "64|Flete|77|R",
    "64|Efectivo|100|t",
    "64|Cancelar|0|C",
    "63|P|Subtotal",
    "5D|1|\xf4Kiosco",
    "5D|11|\xe7779123456789\xe0",
    "58|240301|110000",
    "3B|1|9|D",
    "3A|240101|241231|T",
    "50|2",
    "4B",
]
_MORE = {
    "hasar": [
        "41|Oferta|1",
        "42|Vino|1.5|146.00|21.00|M|0.8|1|T",
        "42|Nafta|0.333|9.99|10.50|M|+0.6|2|B",
        "55|Promo|1.23|m|0|T",
        "54|Promo|1.23|m|0|B",
        "6D|Flete|0.77|21.00|M|0.0|0|T|B",
        "60|21.00|Percep.|1.11",
        "61|1.00",
        "62|Comprador|20111111112|N|C",
        "44|Efectivo|50.00|R|0",
        "40|B|T",
        "93|1|12",
        "80|R|T",
        "80|x|T|1",
        "80|,|T|1",
        "85|1|Texto",
        "97|Texto",
        "81",
        "98",
        "99",
        "5A|1|779123456789|N|P",
        "5D|1|\xf4Kiosco",
        "63|M",
        "64|8|N",
        "70",
        "71",
        "69|2",
        CARD,
        OPERATION,
        "6C|2",
        "3B|1|9|D",
        "3C|1|Z",
        "95|P|N",
        "47",
        "50|2",
    ],
    "hasar_2g": [
        "41|0A|Oferta|0",
        "42|Vino|1.5|146.00|7|21.00|M|0|0.8|0|T",
        "42|Nafta|0.333|9.99|7|10.50|M|$|0.6|0|B",
        "42|Libro|1|9.99|2||M|0|0|0|T",
        "55|Promo|1.23|0|T",
        "54|Promo|1.23|0|B||B",
        "6D|Flete|0.77|7|21.00|0|0|0|T||R",
        "6D|Envase|0.77|7|21.00|0|0|0|T||E",
        "61|7|Percep.|10|1.11",
        "44|Efectivo|50.00|R",
        "40|82",
        "40|110",
        "40|903",
        "93|1|81|1|12",
        "99",
        "AF|83|1",
        "8C|83|1",
        "9E|1|0E|Kiosco|D|F",
        "AD|B|500",
        "76|240101|241231|N",
        "77",
    ],
    "epson": [*_EPSON_LIKE, "66|Percep.|O|111", "60|T|C|A|1|P|10|I|R|Otro||CUIT|20111111112|N|Calle|||-||C"],
    "sam4s": [*_EPSON_LIKE, "66|Percep.|07|111", "40||N", "42|Libro|1.0|9.99|E|M|0|0|0", "80|903", "24|83|1"],
}


def repertoire(model):
    """The commands that move a sale along, and the rest."""
    till = till_for(model)
    usual = [till.open, till.close, till.close_invoice, till.pay("50.00"), till.pay("900.00"), till.subtotal]
    usual += [
        till.item("Yerba", "0.83"),
        till.item("Pan", "33.33", 3, "10.50"),
        till.invoice_item("Caja", "7.77"),
    ]
    rest = [till.z, till.x, till.cancel, till.status, till.item("Yerba", "0.83", back=True)]
    return usual + till.open_invoice_a, rest + till.non_fiscal("Texto") + _MORE[load_profile(model).family]
