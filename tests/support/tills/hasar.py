from decimal import Decimal


class Till:
    """Methods give commands for `Wire`. Prices are strings with two decimals, and include VAT."""

    status = "2A"
    z = "39|Z"
    x = "39|X"
    close = "45"
    cancel = "44|Cancelar|0.0|C|0"
    subtotal = "43|N|x|0"
    open = "40|T|T"  # a sale to a final consumer
    has_invoices = True
    close_invoice = "45"

    def __init__(self, profile):
        address = "" if profile.address == "absent" else "|Calle 1"
        self.open_invoice_a = [f"62|Comprador SA|20111111112|I|C{address}", "40|A|T"]

    def item(self, text, price, quantity=1, rate="21.00", back=False):
        return f"42|{text}|{quantity}.0|{price}|{rate}|{'m' if back else 'M'}|0.0|0|T"

    def invoice_item(self, text, net_price, rate="21.00"):
        return f"42|{text}|1.0|{net_price}|{rate}|M|0.0|0|B"

    def pay(self, amount):
        return f"44|Efectivo|{amount}|T|0"

    def non_fiscal(self, text):
        return ["48", f"49|{text}|0", "4A"]

    # These read a reply without its status words.

    def number(self, closed):
        return int(closed)

    def subtotal_figures(self, reply):
        """Total and VAT."""
        return tuple(map(Decimal, reply.split("|")[1:3]))

    def close_figures(self, reply):
        """An X's or Z's number, total and VAT."""
        fields = reply.split("|")
        return int(fields[0]), Decimal(fields[8]), Decimal(fields[9])
