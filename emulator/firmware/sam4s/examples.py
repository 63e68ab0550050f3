"""What leads up to a command, in its example."""

SELLING = ("40||T", "42|Yerba 1 kg|2000|6050|2100|M|0|0|0")
INVOICE = (
    "60|T|C|A|1|P|10|I|I|Almacen Norte SRL||CUIT|30712345671|N|Calle 1",
    "62|Yerba 1 kg|2000|5000|2100|M",
)
GENERATED = (*SELLING, "45", "39|Z", "8C|1|1")
