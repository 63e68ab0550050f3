from decimal import Decimal


def cents(amount):
    return amount.replace(".", "")


class Till:
    """Methods give commands for `Wire`. Prices are strings with two decimals, and include VAT.

    A model without a roll sells to a final consumer on a factura B.
    """

    status = "2A|N"
    z = "39|Z"
    x = "39|X|P"

    def __init__(self, profile):
        kind = profile.invoice_types[:1] or "T"
        self._group = "4" if profile.has_roll else "6"
        self.open = "40|C" if profile.has_roll else "60|F|C|B|1|P|10|I|F|||||N||||||C"
        self.close = "45|T" if profile.has_roll else "65|F|B|"
        self.cancel = f"{self._group}4|Cancelar|0|C"
        self.subtotal = f"{self._group}3|N|"
        self.has_invoices = bool(profile.invoice_types)
        self.open_invoice_a = [f"60|{kind}|C|A|1|P|10|I|I|Comprador SA||CUIT|20111111112|N|Calle 1|||-||C"]
        self.close_invoice = f"65|{kind}|A|"

    def item(self, text, price, quantity=1, rate="21.00", back=False):
        return f"{self._group}2|{text}|{quantity}000|{cents(price)}|{cents(rate)}|{'m' if back else 'M'}|1|0"

    def invoice_item(self, text, net_price, rate="21.00"):
        return f"62|{text}|1000|{cents(net_price)}|{cents(rate)}|M|1|0"

    def pay(self, amount):
        return f"{self._group}4|Efectivo|{cents(amount)}|T"

    def non_fiscal(self, text):
        return ["48", f"49|{text}", "4A"]

    # These read a reply without its status words.

    def number(self, closed):
        return int(closed)

    def subtotal_figures(self, reply):
        """Total and VAT."""
        return tuple(Decimal(field) / 100 for field in reply.split("|")[2:4])

    def close_figures(self, reply):
        """An X's or Z's number, total and VAT."""
        fields = reply.split("|")
        return int(fields[0]), Decimal(fields[7]) / 100, Decimal(fields[8]) / 100
