from decimal import Decimal


class Till:
    """Methods give commands for `Wire`. Prices are strings with two decimals, and include VAT."""

    status = "2A|N"
    z = "39|Z"
    x = "39|X|P"
    close = "45"
    cancel = "44|||C"
    subtotal = "43|N"
    open = "40||T"  # a sale to a final consumer
    has_invoices = True
    open_invoice_a = ["60|T|C|A|1|P|10|I|I|Comprador SA||CUIT|20111111112|N|Calle 1"]
    close_invoice = "65"

    def __init__(self, profile):
        self.profile = profile

    def item(self, text, price, quantity=1, rate="21.00", back=False):
        return f"42|{text}|{quantity}.0|{price}|{rate}|{'m' if back else 'M'}|0|0|0"

    def invoice_item(self, text, net_price, rate="21.00"):
        return f"62|{text}|1.0|{net_price}|{rate}|M|0|0"

    def pay(self, amount):
        return f"44|Efectivo|{amount}|T|08"

    def non_fiscal(self, text):
        return ["48", f"49|{text}", "4A"]

    # These read a reply without its status words.

    def number(self, closed):
        return int(closed.split("|")[0])

    def subtotal_figures(self, reply):
        """Total and VAT."""
        return tuple(Decimal(field) / 100 for field in reply.split("|")[2:4])

    def close_figures(self, reply):
        """An X's or Z's number, total and VAT."""
        fields = reply.split("|")
        return int(fields[0]), Decimal(fields[7]) / 100, Decimal(fields[8]) / 100
