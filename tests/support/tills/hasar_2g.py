from decimal import Decimal


class Till:
    """Methods give commands for `Wire`. Prices are strings with two decimals, and include VAT."""

    status = "2A"
    z = "39|Z"
    x = "39|X"
    close = "45"
    cancel = "98"
    subtotal = "43|N|0"
    open = "40|83"  # a sale to a final consumer
    has_invoices = True
    open_invoice_a = ["62|Comprador SA|20111111112|I|C|Calle 1", "40|81"]
    close_invoice = "45"

    def __init__(self, profile):
        self.profile = profile

    def item(self, text, price, quantity=1, rate="21.00", back=False):
        return f"42|{text}|{quantity}|{price}|7|{rate}|{'m' if back else 'M'}|0|0|0|T"

    def invoice_item(self, text, net_price, rate="21.00"):
        return f"42|{text}|1|{net_price}|7|{rate}|M|0|0|0|B"

    def pay(self, amount):
        return f"44|Efectivo|{amount}|T|0||8"

    def non_fiscal(self, text):
        return ["40|910", f"49|00|{text}|0", "45"]

    # These read a reply without its status words.

    def number(self, closed):
        return int(closed.split("|")[0])

    def subtotal_figures(self, reply):
        """Total and VAT."""
        return tuple(map(Decimal, reply.split("|")[1:3]))

    def close_figures(self, reply):
        """An X's or Z's number, total and VAT."""
        fields = reply.split("|")
        return int(fields[1]), Decimal(fields[3 if fields[0] == "Z" else 6]), Decimal(fields[7])
