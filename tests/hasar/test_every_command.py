"""For each opcode of both manuals: its effect, and a rejection. Finer rules are in the other files."""

from typing import NamedTuple

import pytest

from fiscalemu.emulator.firmware.hasar.firmware import table
from support.hasar import BUYER_A, CARD, CREDIT_NOTE, OPERATION, SALE, SELLING, SUBTOTAL, TICKET, item, pay


class Effect(NamedTuple):
    commands: tuple
    reply: str | None = None  # to the last command
    line: str | None = None  # on the paper, with single spaces
    model: str = "715f"


DAY = (*SALE, "39|Z")
NO_INSCRIPTO = ("62|Comprador|20111111112|N|C", "40|A|T", item())
NO_CREDITS = "0|0|0.00|0.00|0.00|0.00|0.00"
SETTINGS = "1000.00|25000.00|0.00|0|N|P|F|P|P|Cuenta Corriente|P|M|M|T|M|P"
VOUCHER = (CARD, OPERATION, "6C|1")

EFFECTS = {
    "2A": Effect((*SALE, "2A"), "00000001|0002|00000000|0000|00000000|00000000"),
    "37": Effect((*DAY, "37"), "3800|1"),
    "39": Effect(
        DAY, f"1|0|0|0|1|0|1|0|121.00|21.00|0.00|0.00|0.00|{NO_CREDITS}|0|0|1|0|0|0", "TOTAL VENTAS 121.00"
    ),
    "3A": Effect((*DAY, "3A|240101|241231|T"), line="FECHAS AUDITADAS 01-03-24 A 01-03-24"),
    "3B": Effect((*DAY, *DAY, "3B|1|3800|T"), line="TOTAL VENTAS 242"),
    "3C": Effect((*DAY, "3C|1|Z"), "240301|1|1|0|121|21|0|0|0|0|0|0|0|0|0|0"),
    "40": Effect((TICKET,), "00000001", "Nº. T. 00000001"),
    "41": Effect((TICKET, "41|Oferta|0", item()), line="Oferta"),
    "42": Effect(SELLING, "", "Yerba (21.00) 121.00"),
    "43": Effect((*SELLING, "43|P|x|0"), "1.000|121.00|21.00|0.00|0.00|0.00", "Subtot 121.00"),
    "44": Effect((*SELLING, pay("100.00")), "21.00"),
    "45": Effect(SALE, "00000001", "Cuenta Corriente 121.00"),
    "47": Effect(("47", f"49|{'x' * 80}|0"), line="x" * 80, model="pr5f"),
    "48": Effect(("48", "2A"), "00000000|0005|00000000|2000|00000000|00000000", "*** NO FISCAL ***"),
    "49": Effect(("48", f"49|{'x' * 80}|0"), line="x" * 40),
    "4A": Effect(("48", "4A", "67"), f"0|1|0|{NO_CREDITS}|{NO_CREDITS}|0|0|0|0|0|0"),
    "4B": Effect(("48", "4B", "4A"), line=" ".join("-" * 20), model="615f"),
    "54": Effect(
        (*SELLING, "54|Promo|12.10|m|0|T", SUBTOTAL), "1.000|108.90|18.90|0.00|0.00|0.00", "Promo -12.10"
    ),
    "55": Effect((*SELLING, "55|Extra|10.00|M|0|B", SUBTOTAL), "1.000|133.10|23.10|0.00|0.00|0.00"),
    "58": Effect(("58|80102|93000", "59"), "080102|093000"),
    "59": Effect(("59",), "240301|100000"),
    "5A": Effect(("5A|1|779123456789|N|x", *SALE), line="[EAN13 7791234567898]"),
    "5D": Effect(("5D|12|Gracias", *SALE), line="Gracias"),
    "5E": Effect(("5D|3|Calle 9", "5E|3"), "Calle 9"),
    "5F": Effect(("5F|1|\xf4Kiosco", "39|X", TICKET), line="K i o s c o"),
    "60": Effect((*SELLING, "60|21.00|Percep. IVA|5.00", pay("0.0")), "126.00"),
    "61": Effect((*NO_INSCRIPTO, "61|7.00", SUBTOTAL), "1.000|128.00|21.00|0.00|7.00", model="615f"),
    "62": Effect((BUYER_A, "40|A|T"), line="C.U.I.T: 20-11111111-2"),
    "63": Effect(("63|M", BUYER_A, "40|B|T"), line='TIQUE FACTURA "C" Nro. 0001-00000001'),
    "64": Effect(("64|4|P", *SALE), line="C A M B I O 0 . 0 0"),
    "65": Effect(("65|10.00|20.00|40.00|1|P|N|N", "66"), "10.00|20.00|40.00|0|P|N|N", model="615f"),
    "66": Effect(("66",), SETTINGS),
    "67": Effect((*SALE, "67"), "0|0|1|1|0|121.00|21.00|0.00", model="615f"),
    "68": Effect((*SALE, "68|1"), line="1.000 Yerba 121.00"),
    "69": Effect((*SALE, "69|1"), line="1.000 Yerba"),
    "6A": Effect(VOUCHER, line="Nro. de tarjeta: 1234567890123456"),
    "6B": Effect(VOUCHER, line="Importe: $124.21"),
    "6C": Effect((CARD, OPERATION, "6C|3"), line="TRIPLICADO"),
    "6D": Effect(
        (*SELLING, "6D|Envase|12.10|21.00|m|0.0|0|T|E", pay("0.0")), "108.90", "Devolución de envases"
    ),
    "6E": Effect(("6E|901-1", TICKET), line="Ing. Brutos: 901-1"),
    "70": Effect((*SALE, "70"), "1|21.00|21.00|0.00|0.00|100.00"),
    "71": Effect((*SALE, "70", "71"), "5|121.00"),
    "73": Effect(("73",), "30000000007|COMERCIO DE PRUEBA S.A.|SIM0000001|240301|0001|000-000000-0|000101|I"),
    "78": Effect(("78|070827", "40|B|T"), line="INICIO DE ACTIVIDADES: 27-08-07"),
    "7F": Effect(("7F",), "SMH/P-715F - Versi\xa2n 04.03"),
    "80": Effect(CREDIT_NOTE, "00000001", 'TIQUE NOTA DE CREDITO "A"'),
    "81": Effect((*CREDIT_NOTE, item(), "81"), "00000001", "NETO SIN IVA 100.00"),
    "85": Effect(("80|-|T|E1", "85|1|Bulto|0", "85|2|Debito|0"), line="A CUENTA CORRIENTE"),
    "86": Effect(("80|2|T|C1", "86|N", "86|P", "85|1|Camisa", "81"), line="Firma: " + "." * 38, model="441f"),
    "92": Effect(("5F|2|Kiosco", "92|2"), "Kiosco"),
    "93": Effect(CREDIT_NOTE, line="Comp. original: 00000012"),
    "94": Effect(("93|2|R-77", "94|2"), "R-77"),
    "95": Effect(("95|P|P|5.00|6.00|0.0|1|N|P|F|P|Cuenta Corriente|P", "96"), "5.00|6.00" + SETTINGS[16:]),
    "96": Effect(("96",), SETTINGS.replace("0.00|0|", "0.00|2|") + "|P|P|N", model="441f"),
    "97": Effect(("80|x|T|R1", item(), "97|Alquiler", "81"), "00000000", "Alquiler"),
    "98": Effect(
        (*SELLING, "98", "2A"), "00000001|0002|00000000|0001|00000000|00000000", "COMPROBANTE CANCELADO"
    ),
    "99": Effect((BUYER_A, "40|A|T", item(), "45|1", "99"), line="DUPLICADO", model="441f"),
    "B1": Effect(("B1|SIM0000001", "2A"), "00000000|0009|00000000|0000|00000000|00000000"),
}
# Their effects are not in a reply or a line, and have tests of their own in test_devices.py.
DEVICE_OPCODES = {"50", "51", "52", "7B", "A0", "A1", "B2"}

# The commands, of which the last is refused; the fiscal status word; words of the reason; the model.
REJECTIONS = {
    "2A": (("2A|N",), "8610", "it takes 0"),
    "37": (("37|1",), "8610", "it takes 0"),
    "39": ((TICKET, "39|Z"), "B620", "while a sale is open"),
    "3A": (("3A|240230|240301|T",), "8610", "a date that exists"),
    "3B": (("3B|1|5|T",), "8610", "no Z record"),
    "3C": ((*DAY, TICKET, "3C|1|Z"), "B620", "while a sale is open"),
    "40": (("40|A|T",), "8620", "SetCustomerData"),
    "41": (("41|Oferta|0",), "8620", "no document is open"),
    "42": ((TICKET, item(text="x" * 21)), "B610", "21 characters, and the most is 20"),
    "43": (("48", SUBTOTAL), "A620", "non-fiscal"),
    "44": ((TICKET, pay("1.00")), "B620", "total is zero"),
    "45": ((*CREDIT_NOTE, item(), "45"), "A620", "CloseDNFH"),
    "47": (("47",), "8608", "other models"),
    "48": ((TICKET, "48"), "B620", "while a sale is open"),
    "49": (("48", f"49|{'x' * 81}|0"), "A610", "the most is 80"),
    "4A": (("4A",), "8620", "no document is open"),
    "4B": (("4B",), "8620", "no document is open", "615f"),
    "50": (("50|100",), "8610", "from 0 to 99"),
    "51": (("51|x",), "8610", "from 0 to 99"),
    "52": (("52",), "8610", "is missing"),
    "54": ((TICKET, "54|Promo|1.00|m|0|T"), "B620", "nothing is sold"),
    "55": ((TICKET, "55|Promo|1.00|m|0|T"), "B620", "must follow the sale"),
    "58": ((*SALE, "58|240302|100000"), "8620", "must follow a Z"),
    "59": (("59|x",), "8610", "it takes 0"),
    "5A": ((*SELLING, "5A|1|779123456789|N|P"), "B620", "while a sale is open"),
    "5D": (("5D|21|x",), "8610", "from -2 to 20"),
    "5E": (("5E|0",), "8610", "from 1 to 20"),
    "5F": (("5F|0|x",), "8610", "from 1 to 2", "715f-2.01"),
    "60": ((*SELLING, "60|10.50|Percep.|1.00"), "B620", "nothing is sold at 10.50"),
    "61": ((*SELLING, "61|1.00"), "B620", "No Inscripto", "615f"),
    "62": (("62|Comprador|20111111113|I|C|Calle",), "8610", "should end in 2"),
    "63": (("63|N",), "8610", "must be one of"),
    "64": (("64|6|P",), "8610", "'F', 'N'"),
    "65": (("65|1.00|1.00|0.0|1|N|P|P",), "8610", "field 7 (cut)", "pr5f"),
    "66": (("66|x",), "8610", "it takes 0"),
    "67": (("67|x",), "8610", "it takes 0"),
    "68": ((*SALE, "68|3"), "8610", "from 1 to 2"),
    "69": ((BUYER_A, "40|A|T", item(), "45", "69|1"), "8620", "invoice B or C"),
    "6A": ((CARD.replace("2610", "2613"),), "8610", "YYMM"),
    "6B": ((OPERATION,), "8610", "seller", "715f-1.00"),
    "6C": ((CARD, "6C|1"), "8620", "0x6B"),
    "6D": ((*SELLING, "6D|Envase|122.00|21.00|m|0.0|0|T|B"), "B620", "more than was sold"),
    "6E": ((*["6E|1"] * 6,), "8620", "5 such changes"),
    "70": (("70",), "8620", "no document has been issued", "715f-1.00"),
    "71": ((*SALE, "70", "59", "71"), "8620", "right after"),
    "73": (("73|x",), "8610", "it takes 0"),
    "78": ((*SALE, "78|070827"), "8620", "must follow a Z"),
    "7B": (("7B|1",), "8610", "it takes 0"),
    "7F": (("7F",), "8608", "does not have", "615f"),
    "80": ((BUYER_A, "80|R|T"), "8620", "0x93"),
    "81": ((*SELLING, "81"), "B620", "CloseFiscalReceipt"),
    "85": ((*CREDIT_NOTE, "85|1|x"), "A620", "while a sale is open"),
    "86": (("80|<|T|P1", "86|N"), "A620", "no signature", "441f"),
    "92": (("92|3",), "8610", "from 1 to 2"),
    "93": (("93|1|",), "8610", "is empty"),
    "94": (("94|1",), "8608", "does not have", "951f"),
    "95": (("95|P|P" + "|" * 16 + "x",), "8610", "up to 17"),
    "96": (("96|x",), "8610", "it takes 0"),
    "97": ((*SELLING, "97|Alquiler"), "B620", "recibo X"),
    "98": (("98",), "8620", "no document is open"),
    "99": (("48", "4A", "59", "99"), "8620", "right after", "441f"),
    "A0": (("A0|1200",), "8610", "'2400'", "441f"),
    "A1": (("A1",), "8608", "does not have"),
    "B1": (("B1|HHP0000000",), "8610", "SIM0000001"),
    "B2": (("B2|gLHola",), "8610", "fK, fL or fN", "615f"),
}


def test_no_opcode_is_left_out():
    opcodes = {f"{opcode:02X}" for opcode in table}
    assert set(EFFECTS) | DEVICE_OPCODES == set(REJECTIONS) == opcodes


@pytest.mark.parametrize("opcode", EFFECTS)
def test_effect(connect, opcode):
    commands, reply, line, model = EFFECTS[opcode]
    wire = connect(f"hasar-{model}")
    answer = wire.ok(*commands)
    assert opcode in [command[:2] for command in commands]
    assert reply is None or answer == reply
    assert line is None or line in wire.squeezed


@pytest.mark.parametrize("opcode", REJECTIONS)
def test_rejection(connect, opcode):
    (*before, command), status, reason, *model = REJECTIONS[opcode]
    wire = connect(f"hasar-{model[0] if model else '715f'}")
    wire.ok("2A", *before)
    assert command[:2] == opcode
    assert wire.refused(command, reason) == status
