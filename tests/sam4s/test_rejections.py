"""Every opcode is refused somehow, and every error code comes about. Texts are appendix I's."""

import re
from pathlib import Path

import pytest
from msgspec import structs

from fiscalemu.emulator.firmware.sam4s import FIRMWARE
from fiscalemu.emulator.firmware.sam4s.errors import Error
from support.sam4s import CARRIER, DRIVER, MODEL, RECEIVER, REGISTRY, SALE, invoice, item

HERE = Path(__file__).parent
SOLD = ("40", item())
CHANGE = f"69|{REGISTRY}"
LARGEST = item("999999999.99")
PARAMETER, STATE = "322 PARAMETRO INVALIDO", "502 OPERACION FUERA DEL ESTADO ADECUADO"
NO_DOCUMENT, DAY_OPEN = "405 NO HAY UN DOCUMENTO ABIERTO", "501 OPERACION REALIZABLE SOLO FUERA DE JORNADA"
NOT_SOLD, LIMIT = "407 NO SE PUEDE DEVOLVER UN ITEM NO VENDIDO", "410 SE SOBREPASA EL LIMITE DE DOCUMENTO"
MISSING, BARCODE = "326 PARAMETRO NO OPCIONAL", "328 CODIGO DE BARRAS INVALIDO"
STRICT, TRAINING = {"strict": True}, {"setup": "training"}

# The commands, of which the last is refused; its reply; a part of its reason; the printer's options.
CASES = [
    (["EE"], "8608|316 DATO DESCONOCIDO", "does not have"),
    (["40||X"], f"8610|{PARAMETER}", "field 2 (document type) 'X'"),
    (["48", "40"], f"A620|{STATE}", "non-fiscal document"),
    (["40"], "8620|503 NECESITA REALIZAR UN CIERRE Z", "24 hours", {"setup": "z-overdue"}),
    (["40", *["41|x"] * 5], "B620|418 MAXIMO DE LINEAS DE TEXTO ALCANZADO", "4 fiscal texts"),
    ([item()], f"8620|{NO_DOCUMENT}", "no document is open"),
    (["40", "42|Yerba|1000"], f"B610|{MISSING}", "field 3 (unit price) is missing"),
    (["40", item(name="")], f"B610|{MISSING}", "field 1 (name)"),
    (["40", item(name="a\x07")], "B610|308 TEXTO NO VALIDO", "0x07"),
    (["40", item(name="\xe97790396006252\xe0")], "B610|323 CODIGO DE BARRAS NO PERMITIDO", "only 0x49"),
    (["40", item("1,50")], "B610|310 MONTO INVALIDO", "'1,50'"),
    (["40", item(rate="X")], "B610|311 TASA DE IVA INVALIDA", "field 4"),
    (["40", item(rate="21.005")], "B610|311 TASA DE IVA INVALIDA", "2 decimals"),
    (["40", item(more="|0|1.5")], "B610|312 TASA DE IMPUESTO INTERNO INVALIDA", "field 7"),
    (["40", item(quantity="0")], "B610|313 CANTIDAD INVALIDA", "is zero"),
    (
        ["40", "42|Vino|1000|15100|2100|M||10000000|1000000000"],
        "B610|429 INFORMACION DE IMPUESTOS EN ITEM",
        "not both",
        STRICT,
    ),
    (["40", item(quantity="1000000.0")], "B610|428 CANTIDAD MUY GRANDE", "under 1000000"),
    (["40", item(more="|0|0|122.0")], "B610|314 IMPUESTO INTERNO INVALIDO", "122.00"),
    (["40", item(more="|0|0|0|" + "x" * 21)], "B610|327 CAMPO MUY GRANDE", "the most is 20"),
    (["40", item(more="|0|0|0||12345")], f"B610|{BARCODE}", "GTIN"),
    (["40", item(more="|0|0|0|||6")], f"B610|{PARAMETER}", "field 11 (unit)"),
    ([*SOLD, item(name="Pan", operation="m")], f"B620|{NOT_SOLD}", "'Pan'"),
    ([*SOLD, item("1.00", operation="m", quantity="2000")], f"B620|{NOT_SOLD}", "only 1.000"),
    ([*SOLD, item(operation="s")], f"B620|{NOT_SOLD}", "no deposit"),
    ([*SOLD, item(operation="r")], f"B620|{NOT_SOLD}", "no bonus"),
    ([*SOLD, item("122.00", operation="m")], "B620|430 EL TOTAL DEL ITEM SE HACE NEGATIVO", "121.00"),
    ([*SOLD, item("122.00", operation="R")], "B620|403 EL TOTAL DE LA OPERACION ES NEGATIVO", "-1.00"),
    ([*SOLD, item("5.00", "1050", "R")], "B620|404 MONTO NEGATIVO DE IMPUESTOS", "10.50"),
    (
        ["40", *(item(rate=f"{rate}.0") for rate in range(1, 8))],
        "B620|409 LIMITE DE TASAS DE IVA POR JORNADA ALCANZADO",
        "7.00 %",
    ),
    ([f"{CHANGE}||||||121", *SOLD, item("1")], f"B640|{LIMIT}", "field 7 of 0x69"),
    ([f"{CHANGE}|||||||120", "40||N", item()], f"B640|{LIMIT}", "field 8 of 0x69"),
    (["40", item("500000000.00", quantity="2.0")], "B640|411 SE SOBREPASA EL LIMITE POR ITEM", "item"),
    (["40", *[LARGEST] * 11], "B640|406 DESBORDE DE TOTALES", "9999999999.99"),
    (
        [*["40", *[LARGEST] * 10, "45"] * 100, "40", LARGEST],
        "B640|412 SE SOBREPASA EL LIMITE POR JORNADA",
        "send a Z",
    ),
    ([*SOLD, "44||100|T|8", item()], f"B620|{STATE}", "being paid"),
    ([RECEIVER, "80|902", item(), item()], "AE00|401 EXCESO DE ITEMS EN DOCUMENTO", "one item"),
    ([RECEIVER, "80|902", item(operation="m")], f"A610|{PARAMETER}", "must be 'M'"),
    (["43"], f"8620|{NO_DOCUMENT}", ""),
    (["44|||C"], f"8620|{NO_DOCUMENT}", ""),
    (["40", "44||100|T|8"], "B620|414 NO HAY ITEMS", "no item"),
    ([*SOLD, "44||100|T|25"], f"B610|{PARAMETER}", "field 4 (means) '25'"),
    ([*SOLD, "44||100|T|99"], f"B610|{MISSING}", "field 1 (description)"),
    ([*SOLD, "44||100|T|8", "44||100|t|20"], "B610|310 MONTO INVALIDO", "by the means 20"),
    ([*SOLD, "44||12100|T|8", "44||1|T|8"], "B620|413 EXCESO DE PAGOS REALIZADOS", "paid already"),
    ([*SOLD, *["44||1|T|8"] * 31], "B620|413 EXCESO DE PAGOS REALIZADOS", "30 payments"),
    ([*SOLD, "44||1|T|8", "44||999999999999|T|8"], "B640|406 DESBORDE DE TOTALES", "payments"),
    ([*SOLD, "44|x|12101|D"], "B620|408 TOTAL MENOR A CERO", "121.01"),
    ([*SOLD, "44|x|1|D", "44|x|1|D"], "B620|421 YA SE HIZO UN DESCUENTO GLOBAL", "one general discount"),
    ([*SOLD, "44||100|T|8", "44|x|1|D"], f"B620|{STATE}", "before the payments"),
    ([RECEIVER, CARRIER, DRIVER, "80|91", item(), "44||1|T|8"], f"A620|{STATE}", "only C"),
    (["40", "45"], "B620|414 NO HAY ITEMS", "cancel"),
    (["80|903", item(), "45"], f"A620|{STATE}", "0x4A"),
    ([invoice(buyer="Z")], "8610|302 RESPONSABILIDAD INVALIDA", "field 8"),
    ([invoice(issuer="F")], "8210|302 RESPONSABILIDAD INVALIDA", "field 7", TRAINING),
    ([invoice(id="DNI|11111111")], "8610|874 TIPO DE DOCUMENTO INVALIDO", "must be CUIT"),
    ([invoice(buyer="M", id="|")], "8610|874 TIPO DE DOCUMENTO INVALIDO", "no identity"),
    ([invoice(id="80|20111111113")], "8610|875 CUIT INVALIDO DEL CLIENTE", "should end in 2"),
    ([invoice(buyer="F", id="CUIL|20111111113")], "8610|875 CUIT INVALIDO DEL CLIENTE", "field 12"),
    ([invoice(name="")], "8610|876 NOMBRE INVALIDO DEL CLIENTE", "field 9"),
    ([invoice(address="")], "8610|877 DIRECCION INVALIDA DEL CLIENTE", "field 14"),
    ([f"{CHANGE}|||||||120", invoice(), "62|x|1000|10000|2100|M"], f"B640|{LIMIT}", "limits.invoice"),
    (["48", "63"], f"A620|{STATE}", ""),
    ([*SOLD, "64|x|1|R", "64|x|1|R"], "B620|422 YA SE HIZO UN RECARGO GLOBAL", "one general surcharge"),
    (["65"], f"8620|{NO_DOCUMENT}", ""),
    ([*SOLD, "66||06|100"], "B610|331 PERCEPCION INVALIDA PARA ESTE DOCUMENTO", "tique"),
    ([*SOLD, "66||99|100"], f"B610|{MISSING}", "field 1"),
    ([*SOLD, *["66||07|100"] * 21], "B620|871 TABLA DE PERCEPCION LLENA", "20 other taxes"),
    (["93|4|81|1|1"], f"8610|{PARAMETER}", "1 to 3"),
    (["93|1|81|100000|1"], "8610|305 NUMERO DE PV INVALIDO", "field 3"),
    (["48|||X"], f"8610|{PARAMETER}", "'G', 'I'"),
    (["40", "49|x"], f"B620|{STATE}", "TIQUE"),
    (["48", "49|" + "x" * 41], "A610|327 CAMPO MUY GRANDE", "41 characters"),
    (["48", "49|\xe97790396006251\xe0"], f"A610|{BARCODE}", "should end in 2"),
    (["48", "49|x\xe97790396006252\xe0"], f"A610|{BARCODE}", "alone"),
    (["80|903", "49|x"], "A620|329 TEXTO DE DNFH FUERA DE LUGAR", "0x41"),
    ([*SOLD, "4A"], f"B620|{STATE}", "0x45"),
    (["4F|03"], f"8610|{PARAMETER}", "one of 1, 2"),
    (["4F|01|Visa|1|x|261331"], "8610|303 FECHA INVALIDA", "field 5 (expiry)"),
    (["4F|01|Visa|1|x"], f"8610|{MISSING}", "field 11"),
    (["80|910"], f"8610|{PARAMETER}", "field 1"),
    (["80|917|z"], f"8610|{PARAMETER}", "'z'"),
    (["80|911"], f"8620|{STATE}", "none was closed"),
    ([RECEIVER, CARRIER, "80|91"], "8620|872 SE QUIERE ABRIR UN DOCUMENTO PERO SIN EL CLIENTE", "driver"),
    (["81|2|Fletes||||20111111113|x"], "8610|301 CUIT INVALIDO", "field 6"),
    (["81|0|||F"], "8610|318 RAZON SOCIAL INVALIDA", "field 2"),
    (["2A|X"], f"8610|{PARAMETER}", "field 1"),
    (["58|240302|100000"], "8610|303 FECHA INVALIDA", "only a technician"),
    (["58|240301|1100"], "8610|304 HORA INVALIDA", "six digits"),
    (["39|Z", "3A|10101|240301|T"], "8610|303 FECHA INVALIDA", "six digits"),
    (["4F|02|Mutual||||||000000"], "8610|303 FECHA INVALIDA", "Epson's way", STRICT),
    ([invoice(buyer="F", id="L.E.|123")], "8610|874 TIPO DE DOCUMENTO INVALIDO", "read as LE", STRICT),
    ([invoice(buyer="F", id="15|123")], "8610|874 TIPO DE DOCUMENTO INVALIDO", "field 11"),
    (
        [*SALE, RECEIVER, "4F|02|Mutual", "80|902"],
        "8620|872 SE QUIERE ABRIR UN DOCUMENTO PERO SIN EL CLIENTE",
        "0x81",
    ),
    (["58|240301|250000"], "8610|304 HORA INVALIDA", "HHMMSS"),
    ([*SALE, "58|240301|110000"], f"8620|{DAY_OPEN}", "0x39"),
    (["39|Z", "58|240301|095959"], "8610|506 NO SE PUEDE RETROCEDER EL RELOJ", "last document"),
    (["5D|21|x"], "8610|307 ENCABEZADO INVALIDO", "'21'"),
    (["5E|0"], "8610|307 ENCABEZADO INVALIDO", "'0'"),
    (["69|OTRO|M"], "8610|325 LA IDENTIFICACION NO CORRESPONDE", REGISTRY),
    ([*SALE, f"{CHANGE}|M"], f"8620|{DAY_OPEN}", "0x39"),
    ([f"{CHANGE}|M"], "8220|112 MEMORIA FISCAL NO FISCALIZADA", "training", TRAINING),
    (
        [*[f"{CHANGE}|M", f"{CHANGE}|I"] * 5, f"{CHANGE}|M|||||500"],
        "8620|110 LIMITE DE CAMBIOS DE RESPONSABILIDAD ALCANZADO",
        "10 changes",
    ),
    (["21|10.0.0.256"], "8610|320 DIRECCION INVALIDA", "IPv4"),
    (["21|10.0.0.5|255.0.255.0"], "8610|320 DIRECCION INVALIDA", "mask"),
    ([*SALE, "24|83|2"], "8610|511 NO HAY UN TIQUE GUARDADO PARA REIMPRIMIR", "TIQUE number 2"),
    (["27|261|" + "x" * 21], "8610|327 CAMPO MUY GRANDE", "the most is 20"),
    (["28|262"], f"8610|{PARAMETER}", "must be 261"),
    (["40", "2B"], f"B620|{STATE}", ""),
    (["2C|41"], "8620|108 MEMORIA FISCAL YA FISCALIZADA", "training"),
    (["2F|X"], f"8610|{PARAMETER}", "'S', 'P'"),
    (["39|z"], f"8610|{PARAMETER}", "'Z', 'X', 'x'"),
    (["39|Z", "3A|240302|240301|T"], "8610|306 RANGO INVALIDO", "ends before"),
    (["39|Z", "3B|2|3|T"], "8610|340 RANGO SIN DATOS", "2 to 3"),
    (["39|Z", "3C|2"], "8610|309 NUMERO DE Z INVALIDO", "the last is 1"),
    (["39|Z", "8B|240302|240303"], "8610|340 RANGO SIN DATOS", "2024-03-02"),
    (["8C|1|1"], "8220|112 MEMORIA FISCAL NO FISCALIZADA", "training", TRAINING),
    (["8D|1"], "8620|340 RANGO SIN DATOS", "0x8B"),
    (["39|Z", "8C|1|1", "8D|1|2"], "8610|321 NUMERO INVALIDO", "the last one is 1"),
    (["2D", "2E", "2E"], f"8620|{STATE}", "0x8D"),
    (["40", "4B"], f"B620|{STATE}", ""),
    (["50|1000"], "8610|321 NUMERO INVALIDO", "0 to 999"),
    *(
        ([f"{opcode}|1"], f"8610|{PARAMETER}", "it takes 0", STRICT)
        for opcode in ("22", "2D", "33", "59", "8A")
    ),
    *(([opcode], "8622|201 ERROR DE DATOS EN RAM", "mac", {"setup": "blocked"}) for opcode in ("7B", "7C")),
]


def everything(wire):
    journal = wire.controller.journal
    return journal.reader.working().body, journal.open_document(), wire.documents, journal.records()


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case[0][-1][:2]}-{case[1][5:8]}")
def test_a_rejection_has_its_code_and_reason_and_changes_nothing(connect, case):
    (*before, command), reply, reason, *options = case
    wire = connect(MODEL, **dict(*options))
    wire.ok("59", *before)
    kept = everything(wire)
    assert wire.refused(command, reason) == reply
    assert everything(wire) == kept


def test_a_day_holds_only_so_many_documents(wire):
    wire.controller.printer.profile = structs.replace(wire.controller.profile, max_documents=1)
    wire.ok(*SALE)
    assert wire.refused("40") == "8620|450 EXCESO DE DOCUMENTOS EN JORNADA. REALICE UN CIERRE Z"


def test_a_block_without_a_code_of_its_own(wire):
    with wire.controller.transaction("The firmware was changed.") as printer:
        printer.memory.blocked = "the firmware was changed"
    assert wire.refused("40") == "8621|504 LA MEMORIA FISCAL ESTA BLOQUEADA"


def test_no_opcode_is_left_out(wire):
    opcodes = {f"{opcode:02X}" for opcode in wire.controller.profile.commands}
    assert opcodes == {f"{opcode:02X}" for opcode in FIRMWARE.table}
    assert {case[0][-1][:2] for case in CASES} == opcodes | {"EE"}
    source = "".join(file.read_text("utf-8") for file in HERE.glob("test_*.py"))
    named = "".join(re.findall(r"def test((?:_[0-9][0-9A-F])+)_", source))
    assert set(named.split("_")[1:]) == opcodes


def test_every_code_that_does_not_block_comes_about():
    tested_apart = {380, 450, 504}  # 380 with Ethernet
    seen = {int(case[1][5:8]) for case in CASES} | tested_apart
    assert {error.value for error in Error if not error.blocks} == seen - {201}


def test_the_docs_list_the_codes_that_the_emulator_gives():
    page = (HERE.parents[1] / "docs" / "sam4s.md").read_text("utf-8")
    blocking, others = page.split("### Blocking codes")[1].split("### Other codes")
    for section, blocks in ((blocking, True), (others, False)):
        listed = re.findall(r"^\| `(\d{3} [^`]+)`", section, re.MULTILINE)
        assert listed == [error.message for error in Error if error.blocks == blocks]
