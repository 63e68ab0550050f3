"""Epson commands that the tests send often. Amounts are in cents, as on the wire."""

TM, FIRST, SLIP, SHEET = "epson-tm-2000af+", "epson-tm-300af", "epson-tm-u950f", "epson-lx-300f"
DEL = "\x7f"


def item(price=12100, text="Yerba", *, rate=2100, units=1000, sign="M", adjust=0, more="", opcode=42):
    return f"{opcode}|{text}|{units}|{price}|{rate}|{sign}|1|{adjust}{more}"


def line(price=10000, text="Caja", **options):
    """An item of an invoice."""
    return item(price, text, opcode=62, **options)


def invoice(letter="A", buyer="I", kind="T", **changes):
    fields = {
        "kind": kind,
        "output": "C",
        "letter": letter,
        "copies": 1,
        "form": "P",
        "pitch": 10,
        "issuer": "I",
        "buyer": buyer,
        "name": "Comprador SA",
        "name_2": "",
        "id_type": "CUIT",
        "id": "20111111112",
        "capital_goods": "N",
        "address": "Calle 1",
        "address_2": "",
        "address_3": "",
        "note": "Remito 1",
        "note_2": "",
        "storage": "C",
    }
    assert changes.keys() <= fields.keys()
    return "|".join(map(str, ["60", *(fields | changes).values()]))


def factura(letter="A", buyer="I", **changes):
    return invoice(letter, buyer, **{"kind": "F", **changes})


def figures(reply):
    """A subtotal's count, total, VAT, paid, percent tax, fixed tax and net."""
    return [int(field) for field in reply.split("|")[1:]]


SALE = ("40", item(), "45")
ON_SLIP = ("5A|P|D|S|O", "5C|D|P|P|U|O")
VOUCHER = "|".join(
    [
        "4F",
        "01",
        "VISO",
        "4500123412341234",
        "Juan Perez",
        "270501",
        "77",
        "1234",
        DEL,
        "998877",
        "Compra",
        "12345",
        "3",
        "Pesos",
        *[DEL] * 5,
        "00000031",
        "P",
        DEL,
        "P",
    ]
)
PHARMACY = "|".join(
    [
        "4F",
        "02",
        "Premiter",
        *[DEL] * 3,
        "555",
        "Juan Perez",
        "000000",
        *[DEL] * 4,
        "A cargo O.S. 60%",
        DEL,
        DEL,
        "P",
        "P",
        DEL,
        DEL,
    ]
)
