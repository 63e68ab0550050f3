"""Every opcode does its job, and refuses something. The last command of a case is the one under test."""

from itertools import takewhile

import pytest

from fiscalemu.emulator.firmware.epson import FIRMWARE
from fiscalemu.models import all_profiles
from support.epson import ON_SLIP, SALE, SHEET, SLIP, TM, VOUCHER, invoice, item, line

ZEROS = "000000000000"


def replies(expected):
    return lambda wire, reply: reply == expected


def prints(expected):
    return lambda wire, reply: expected in wire.squeezed


def then(command, expected):
    return lambda wire, reply: wire.ok(command) == expected


def feeds(paper, audit):
    """Blank lines above the next document."""

    def check(wire, reply):
        wire.ok("39|Z")
        document = wire.documents[-1]
        tapes = (document.lines, document.audit_lines)
        return [len(list(takewhile("".__eq__, rows))) for rows in tapes] == [paper, audit]

    return check


def cuts(wire, reply):
    wire.ok("39|Z")
    return wire.paper[:3] == ["", " ".join("-" * 20), "COMERCIO DE PRUEBA S.A."]


def pulses(expected):
    return lambda wire, reply: (
        reply == "0080|0600" and wire.controller.journal.memory().drawer_pulses == expected
    )


EFFECTS = [
    (
        TM,
        [*SALE, "2A|A"],
        replies("0080|0600|00000|00000001|00000001|00000000|00000000|00000|00000|00000000"),
    ),
    (TM, ["36"], replies("0080|0400")),
    (TM, [*SALE, "39|Z"], prints("TOT. VENTAS DIARIO 121,00")),
    (TM, [*SALE, "39|Z", "3A|240301|240301|T"], prints("IMPORTE TOT. VENTAS 121,00")),
    (TM, [*SALE, "39|Z", "3B|1|1|D"], prints("COMP. DIARIO DE CIERRE Nro 00000001")),
    (TM, ["40"], prints("No T. 00000001")),
    (TM, ["40", "41|Oferta del dia"], prints("Oferta del dia")),
    (TM, ["40", item(6050, units=2000)], prints("Yerba 121.00")),
    (TM, ["40", item(), "43|P|Parcial"], prints("Parcial 121.00")),
    (TM, ["40", item(), "44|Efectivo|10000|T"], replies("0080|3600|000000002100")),
    (TM, [*SALE], replies("0080|0600|00000001")),
    (TM, ["48"], replies("0080|2600")),
    (TM, ["48", "49|Hola"], prints("Hola")),
    (SLIP, ["48", "4A|T"], replies("0080|0600|00000001")),
    (TM, ["52|1", "4B"], cuts),
    (TM, [VOUCHER], prints("Importe: 123,45")),
    (TM, ["50|3"], feeds(3, 0)),
    (TM, ["51|3"], feeds(0, 3)),
    (TM, ["52|3"], feeds(3, 3)),
    (SHEET, ["53|3"], feeds(3, 0)),
    (TM, ["58|240302|81500"], then("59", "240302|081500")),
    (TM, ["59"], replies("0080|0600|240301|100000")),
    (SLIP, ["5A|P|P|S|U|30|88"], then("5B|P|P|S", "U|030|088")),
    (SLIP, ["5B|P|D"], replies("0080|0600|R|O")),
    (SLIP, [*ON_SLIP], replies("0380|0600")),
    (TM, ["5D|65|Hola"], then("5E|65", "00065|Hola")),
    (TM, ["5D|1|\xf4Hola", "5E|00001"], replies("0080|0600|00001|\xf4Hola")),
    (TM, [invoice()], prints('TIQUE FACTURA "A" Nro. 0001-00000001')),
    (TM, [invoice(), line()], prints("Caja 100,00")),
    (
        TM,
        [invoice(), line(), "63|N|"],
        replies(f"0080|3600|S|00001|000000012100|000000002100|{ZEROS}|{ZEROS}|{ZEROS}|000000010000"),
    ),
    (TM, [invoice(), line(), "64|Efectivo|10000|T"], replies("0080|3600|00000002100")),
    (TM, [invoice(), line(), "65|T|A|"], replies("0080|0600|00000001")),
    (TM, [invoice(), line(), "66|IIBB|O|300"], then("64|Efectivo|10000|T", "00000002400")),
    (TM, ["6A|4F4B"], replies("0080|0600|001F|00000002")),
    (TM, ["6B|100|00000000"], replies("0080|0600|001F|00000000|")),
    (TM, ["6C|S|1200|7|E|1"], then("6C|Q", "001F|1200|7|E|1")),
    (TM, ["7B"], pulses({1: 1})),
    (TM, ["7C"], pulses({2: 1})),
]

REJECTIONS = [
    (TM, ["2A|X"], "8610", "field 1 (subject) 'X' must be one of"),
    (TM, ["40", "36"], "B620", "a tique is open"),
    (TM, ["48", "39|Z"], "A620", "a non-fiscal document is open"),
    (TM, ["3A|240230|240301|T"], "8610", "must be a date that exists"),
    (TM, ["3B|2|1|T"], "8610", "is after the last"),
    (TM, ["40", "40"], "B620", "a tique is open"),
    (TM, ["40", *["41|x"] * 5], "B620", "4 fiscal texts"),
    (TM, ["40", item("121.00")], "B610", "field 3 (price) '121.00' must be digits with 2 implied decimals"),
    (TM, [invoice(), "43|P|x"], "B620", "an invoice is open"),
    (TM, ["40", item(), "44|x|100|X"], "B610", "field 3 (qualifier)"),
    (TM, ["40", "45"], "B620", "the total is zero"),
    (TM, ["40", "48"], "B620", "a tique is open"),
    (TM, ["49|Hola"], "8620", "no document is open"),
    (TM, ["4A"], "8620", "no document is open"),
    (TM, ["48", "4B"], "A620", "a non-fiscal document is open"),
    (TM, ["4F|03"], "8610", "from 1 to 2"),
    (TM, ["40", "50|1"], "B620", "a tique is open"),
    (TM, ["51|100"], "8610", "from 0 to 99"),
    (TM, ["52"], "8610", "is missing"),
    (SLIP, ["53|1"], "8608", "other models of the brand do"),
    (TM, ["58|240301|246000"], "8610", "must be a time of day"),
    (TM, ["59|x"], "8610", "it takes 0"),
    (SLIP, ["5A|P|P|S|U|30|80"], "8610", "field 6 (columns) '80'"),
    (SLIP, ["5B|P|P"], "8610", "field 3 (setting)"),
    (SLIP, ["48", "5C|D|P|P|U|O"], "A620", "a non-fiscal document is open"),
    (TM, ["5D|1|"], "8610", "field 2 (text) is empty"),
    (TM, ["5E|66"], "8610", "from 1 to 65"),
    (TM, [invoice(id="20111111113")], "8610", "should end in 2"),
    (TM, ["40", line()], "B620", "a tique is open"),
    (TM, ["63|P|x"], "8620", "no document is open"),
    (TM, ["40", "64|x|0|C"], "B620", "a tique is open"),
    (TM, [invoice(), line(), "65|T|B|"], "B610", "opened: T and A"),
    (TM, [invoice("B", "F"), line(), "66|IIBB|O|300"], "B620", "only an A"),
    (TM, ["6A|4F4"], "8610", "pairs of hex digits"),
    (TM, ["6B|x"], "8610", "field 1 (count)"),
    (TM, ["6C|S|9601|8|N|1"], "8610", "field 2 (baud)"),
    (SHEET, ["7B"], "8608", "does not have this command"),
    (TM, ["36", "7C"], "8420", "blocked"),
]


def opcodes(cases):
    return [commands[-1][:2] for _, commands, *_ in cases]


@pytest.mark.parametrize(("model", "commands", "holds"), EFFECTS, ids=opcodes(EFFECTS))
def test_effect(connect, model, commands, holds):
    wire = connect(model)
    wire.ok(*commands)
    assert not wire.exchange.warnings
    assert holds(wire, "|".join(wire.exchange.reply).encode("cp437").decode("latin-1"))


@pytest.mark.parametrize(("model", "commands", "word", "reason"), REJECTIONS, ids=opcodes(REJECTIONS))
def test_rejection(connect, model, commands, word, reason):
    wire = connect(model, strict=commands == ["59|x"])  # nothing else can be wrong with it
    for command in commands[:-1]:
        wire.ok(command)
    assert wire.refused(commands[-1], reason) == word


def test_no_opcode_is_left_out():
    offered = {
        opcode for profile in all_profiles() if profile.brand == "epson" for opcode in profile.commands
    }
    assert offered == set(FIRMWARE.table)
    assert opcodes(EFFECTS) == opcodes(REJECTIONS) == [f"{opcode:02X}" for opcode in sorted(offered)]


@pytest.mark.parametrize("opcode", ["2C", "2D", "57", "61"])
def test_obsolete_commands_are_unknown(wire, opcode):
    assert wire.refused(opcode) == "8608"
