"""Status, the fiscal day, the clock, audits and the starting conditions."""

from datetime import datetime

import pytest

from fiscalemu.emulator.core import service
from fiscalemu.emulator.core.config import Config
from support.epson import FIRST, SALE, SHEET, SLIP, TM, VOUCHER, invoice, item

HOUR = 3600


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (FIRST, "000|000|000|040|000|S|N|N|02|R|TM-300AF"),
        ("epson-tm-300af+", "000|000|000|040|000|S|S|N|02|R|TM-300AF+"),
        ("epson-tm-2000af", "000|000|000|040|000|S|N|N|02|R|TM-2000AF"),
        (TM, "000|000|000|040|000|S|S|N|02|R|TM-2000AF+"),
        (SLIP, "000|000|000|040|000|S|S|N|02|R|TM-U950F"),
        ("epson-tm-t285f", "000|000|000|042|000|S|N|N|02|R|TM-T285F"),
        (SHEET, "080|096|137|000|001|N|N|S|02|S|LX-300F"),
    ],
)
def test_each_model_tells_what_it_is(connect, model, expected):
    assert connect(model).ok("2A|P") == expected


def test_the_other_status_answers(wire):
    assert wire.ok("2A|C") == "30000000007|0001|I|2100|000005000|000001000|COMERCIO DE PRUEBA S.A."
    assert wire.ok("2A").startswith("00000000|000000|000000|00000|")
    assert [wire.ok(*commands, "2A|D") for commands in ([], ["48"], ["4A", "40"])] == ["N|N", "O|N", "T|N"]
    assert (
        wire.ok(item(), "45", "40", "2A|N") == "00000001|240301|100000|00000|00000001|00000002|SIM0000001|00"
    )


def test_an_x_prints_only_on_request_and_restarts_only_the_shift(wire):
    assert wire.ok(*SALE, "39|X").startswith("00001|00000|00000|00000|00001|00000|00000001|00000000012100|")
    assert [document.kind for document in wire.documents] == ["ticket"]
    wire.ok("39|Q|P")
    assert {"NO FISCAL", "** INFORME X ** 0000002", "TOT. VENTAS DIARIO 0,00"} <= set(wire.squeezed)
    wire.ok("39|Z")
    assert {"** INFORME Z ** 0000001", "TOT. IVA 21.00% 21,00", "[ LOGO ]"} <= set(wire.squeezed)


def test_a_z_restarts_the_dnfh_count_but_not_the_reference(wire):
    assert wire.ok(VOUCHER, "48", "4A", VOUCHER, "2A|A").endswith("|00001|00002|00000003")
    assert wire.ok("39|Z").startswith("00001|00000|00002|00001|")
    assert wire.ok("2A|A").endswith("|00001|00000|00000003")


def test_the_day_locks_after_24_hours_but_the_open_ticket_ends(wire):
    wire.ok(*SALE)
    wire.controller.advance_clock(24 * HOUR - 1)
    wire.ok("40")
    wire.controller.advance_clock(1)
    assert wire.send("2A")[:9] == "0080|3600"
    wire.ok(item())
    assert wire.send("45")[:9] == "0080|0600"
    for command in ("40", invoice(), "48", VOUCHER):
        assert wire.refused(command, "Z close") == "8E00"
    assert wire.send("39|Z")[:9] == "0080|0600"
    assert wire.ok(*SALE) == "00000003"


def test_the_clock_is_set_once_between_zs_and_says_so(wire):
    wire.ok("58|240301|093000")
    assert {"NO FISCAL HOMOLOGADO", "ANTERIOR 01/03/24 10:00:00", "NUEVA 01/03/24 09:30:00"} <= set(
        wire.squeezed
    )
    assert wire.refused("58|240301|094000", "set once") == "8620"
    wire.ok("39|Z", *SALE)
    assert wire.refused("58|240301|094000", "has sales") == "8620"


def test_the_clock_stays_within_a_day_of_the_last_record(wire):
    wire.controller.advance_clock(48 * HOUR)
    wire.ok("39|Z")
    for day in ("240302", "240305"):
        assert wire.refused(f"58|{day}|120000", "240303") == "8610"
    assert wire.ok("58|240304|235959", "59") == "240304|235959"


def test_audits_select_and_sum(wire):
    for _ in range(3):
        wire.ok(*SALE, "40", "44|||C", "39|Z")
        wire.controller.advance_clock(24 * HOUR)
    wire.ok("3A|240302|240331|D")
    assert wire.squeezed.count("TOT. VENTAS 121,00") == 2
    expected = {
        "IMPORTE TOT. VENTAS 242,00",
        "IMPORTE TOT. IVA 42,00",
        "NUM. ULTIMO TIQUE/FACT. B-C 00000006",
        "CANT. D.F. EMITIDOS 00000002",
        "CANTIDAD DOC. CANCELADOS 00000002",
    }
    assert expected <= set(wire.squeezed)
    wire.ok("3B|2|9|T")
    expected = {
        "** INFORME DE AUDITORIA ** 00000002",
        "(0002 - 0009)",
        "0002 - 0003",
        "24/03/02 - 24/03/03",
        "TOT. VENTAS 242,00",
        "TOT. IVA 42,00",
        "ULTIMO TIC/FAC B-C EMITIDO 00000006",
        "DOCUMENTOS FISCALES EMITIDOS 00000002",
        "DOCUMENTOS CANCELADOS 00000002",
    }
    assert expected <= set(wire.squeezed)
    assert "TOT. VENTAS 121,00" not in wire.squeezed


def test_an_audit_shows_a_clock_that_went_back(wire):
    wire.ok("39|Z")
    wire.controller.set_clock(datetime(2024, 2, 20))
    wire.ok("39|Z", "3B|1|2|T")
    assert "***** ERROR EN SECUENCIA DE FECHA *****" in wire.paper


def test_a_software_block_lasts_until_a_mac(connect, tmp_path):
    wire = connect(TM, state=tmp_path)
    wire.ok(*SALE, "39|Z", "36")
    wire.restart()
    for command in ("40", "48", "39|Z"):
        assert wire.refused(command, "0x36") == "8420"
    wire.ok("2A", "3B|1|1|D")
    assert "BLOQUEO DE SOFTWARE 01/03/24" in wire.squeezed
    service.mac(wire.controller)
    assert wire.ok(*SALE) == "00000002"
    wire.ok("3B|1|1|T")
    assert "CANTIDAD DE BLOQUEOS 00000001" in wire.squeezed


@pytest.mark.parametrize(
    ("setup", "idle", "opening", "audit"),
    [
        ("training", "0200", "3200", "8220"),
        ("z-overdue", "8E00", "8E00", "8E00"),
        ("memory-almost-full", "8700", "B700", "8700"),
        ("memory-full", "8781", "87A1", "8781"),
        ("blocked", "8602", "8622", "8622"),
        ("retired", "0400", "8420", "0400"),
    ],
)
def test_the_fiscal_word_of_each_setup(connect, setup, idle, opening, audit):
    wire = connect(TM, setup=setup)
    assert [wire.send(command)[5:9] for command in ("2A", "3B|1|1|T", "40")] == [idle, audit, opening]


def test_training_paper_is_no_fiscal_document(connect):
    wire = connect(TM, setup="training")
    wire.ok("40", *[item()] * 4, "45")
    assert wire.paper[0] == "COMERCIO?DE?PRUEBA?S.A."
    assert wire.squeezed[6] == wire.squeezed[13] == "NO FISCAL"
    assert not any("C.U.I.T" in row or "LOGO" in row for row in wire.paper)
    service.initialise(wire.controller, Config())
    assert wire.paper[0] == "FISCALIZACION"
    assert wire.ok(*SALE) == "00000001"
