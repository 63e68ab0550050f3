"""Conditions, setups and blocks."""

import pytest

from fiscalemu.emulator.core import service
from support.sam4s import MODEL, SALE, download_set, item

BLOCKING = [
    101,
    102,
    103,
    104,
    105,
    106,
    107,
    131,
    *range(180, 188),
    201,
    202,
    203,
    801,
    802,
    803,
    804,
    805,
    807,
    808,
    810,
    811,
    813,
    817,
    818,
    819,
    831,
]


def test_the_manuals_example_frame_with_its_true_checksum(wire):
    body = b"\x02\x24\x5d\x1c1\x1cDATO DE EJEMPLO\x03"
    assert wire.write(body + b"04F0") == b"\x15"
    assert wire.write(body + b"04EC") == b"\x02\x24\x5d\x1c0000\x1c0600\x030244"


@pytest.mark.parametrize(
    ("condition", "words", "prints"),
    [
        ({"paper_out": True}, "C000|0600", False),
        ({"offline": True}, "8008|0600", False),
        ({"cover_open": True}, "800C|0600", False),
        ({"paper_low": True}, "0020|0600", True),
        ({"drawer_open": True}, "1000|0600", True),
        ({"battery_low": True}, "0000|0604", True),
        ({"journal_out": True}, "0000|0600", True),
        ({"slip_inserted": False}, "0000|0600", True),
    ],
)
def test_conditions(wire, condition, words, prints):
    wire.controller.set_conditions(**condition)
    assert wire.send("2A")[:9] == wire.send("39|X")[:9] == wire.send("7B") == words
    if prints:
        wire.ok(*SALE)
        return
    for command in ("40", "39|Z", "39|X|P"):
        assert wire.refused(command, *condition) == "8600|502 OPERACION FUERA DEL ESTADO ADECUADO"


def test_a_sale_goes_on_when_paper_is_back(wire):
    wire.ok("40", item())
    wire.controller.set_conditions(paper_out=True)
    wire.ok("43|N")
    for command in ("43|P", item(), "45"):
        wire.refused(command, "no paper")
    wire.controller.set_conditions(paper_out=False)
    wire.ok("45")
    assert wire.documents[-1].total == 121


@pytest.mark.parametrize(
    ("setup", "idle", "opening"),
    [
        ("training", "0200", "3200"),
        ("z-overdue", "0600", "8620|503 NECESITA REALIZAR UN CIERRE Z"),
        ("memory-almost-full", "0700", "3700"),
        ("memory-full", "0780", "87A0|102 MEMORIA FISCAL LLENA"),
        ("blocked", "0602", "8622|201 ERROR DE DATOS EN RAM"),
        ("retired", "0680", "86A0|107 MEMORIA FISCAL DADA DE BAJA"),
    ],
)
def test_setups(connect, setup, idle, opening):
    wire = connect(MODEL, setup=setup)
    assert wire.send("2A")[:9] == f"0000|{idle}"
    assert wire.send("40") == f"0000|{opening}"


def test_a_z_ends_an_overdue_day(wire):
    wire.ok(*SALE)
    wire.controller.advance_clock(24 * 3600 - 1)
    wire.ok(*SALE)
    wire.controller.advance_clock(1)
    wire.refused("40", "send a Z")
    wire.ok("39|Z", *SALE)


def test_a_full_memory_can_still_be_read_out(connect):
    wire = connect(MODEL, setup="memory-full")
    wire.refused("39|Z", "full")
    wire.ok("3B|3649|3650|D", "8C|3650|3650")
    download_set(wire)
    assert wire.ok("8A").split("|")[0:4:3] == ["00001", "03649"]


def test_every_blocking_code_can_be_brought_about_and_a_mac_lifts_it(wire):
    for code in BLOCKING:
        wire.controller.block(code)
        word, error = wire.refused("40", "service mac").split("|")
        assert error.startswith(f"{code} ")
        assert word == ("86A0" if code in (102, 107) else "8622" if 200 < code < 300 else "8621")
        wire.ok("2A")
        service.mac(wire.controller)
    wire.ok(*SALE)


def test_a_block_outlives_a_restart(connect, tmp_path):
    wire = connect(MODEL, state=tmp_path)
    wire.ok("40", item())
    wire.controller.block(801)
    wire.restart()
    assert [document.status for document in wire.documents] == ["cancelled", "closed"]
    assert "801 UAI NO PRESENTE" in wire.paper
    assert wire.refused("40") == "8621|801 UAI NO PRESENTE"


def test_a_code_that_does_not_block_is_refused(wire):
    with pytest.raises(ValueError, match="322 is no blocking code"):
        wire.controller.block(322)
    wire.ok(*SALE)


def test_a_power_cut_cancels_any_document_for_good(wire):
    wire.ok("80|920", "49|Texto")
    wire.controller.power_cycle()
    assert wire.documents[-1].status == "cancelled"
    assert wire.send("2A|D") == "0000|0600|N|N|000|00000000"
