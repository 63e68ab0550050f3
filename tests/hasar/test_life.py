"""Power cuts, the end of fiscal memory, and a technician's work."""

import pytest
from typer.testing import CliRunner

from fiscalemu.emulator import Config
from fiscalemu.emulator.cli import app
from support.hasar import BUYER_A, SALE, SELLING, SUBTOTAL, TICKET, item, pay


def service(*arguments):
    return CliRunner().invoke(app, ["service", *map(str, arguments)])


def test_a_power_cut_rebuilds_the_document_under_the_next_number(connect, tmp_path):
    wire = connect("hasar-715f", state=tmp_path)
    wire.ok(BUYER_A, "40|A|T", item(), item())
    wire.restart()
    assert wire.resend() == "C080|3600"
    assert [line.strip() for line in wire.documents[0].lines[-3:]] == [
        "/" * 40,
        "CORTE DE CORRIENTE",
        "COMPROBANTE CANCELADO",
    ]
    assert wire.ok(item(sign="m"), pay("121.00"), "45") == "00000002"
    assert wire.squeezed.count("Yerba 100.00") == 2
    assert "Comprador SA" in wire.paper
    assert wire.ok("67").startswith("1|0|1|0|2|121.00|")


def test_without_reprinting_the_document_and_its_last_reply_are_gone(p715):
    p715.ok("64|8|N", *SELLING)
    p715.controller.power_cycle()
    assert p715.resend() == "C080|8620"
    assert p715.ok(TICKET, SUBTOTAL).startswith("0.000|0.00")


@pytest.mark.parametrize(
    ("setup", "word", "used"),
    [
        ("memory-almost-full", "8700", 3770),
        ("memory-full", "8780", 3800),
        ("blocked", "8682", 0),
        ("retired", "8680", 0),
    ],
)
def test_setups_show_in_the_status(connect, setup, word, used):
    assert connect("hasar-715f", setup=setup).send("37") == f"C080|{word}|3800|{used}"


def test_the_last_z_fills_the_memory(connect):
    wire = connect("hasar-615f", setup="memory-almost-full")
    wire.ok(*["39|Z"] * 30)
    assert wire.refused("39|Z", "full") == wire.refused(TICKET, "full") == "87A0"
    wire.ok("3B|1849|1850|D")
    assert "Z Nro. 1850 01-03-24" in wire.squeezed


def test_a_retired_printer_still_gives_audits(p615):
    p615.ok(*SALE)
    p615.refused("B1", "must follow a Z")
    p615.ok("39|Z", "B1", "3B|1|1|T")
    assert p615.ok("3C|240301|T") == "240301|1|1|0|121.00|21.00|0.00"
    p615.refused("48", "retired")


def test_from_format_to_fiscal_mode(connect, tmp_path):
    assert "Eprom sin inicializar" in service("format", "--state", tmp_path).output
    assert "never be erased" in service("format", "--state", tmp_path).output
    wire = connect("hasar-715f", state=tmp_path)
    wire.ok(*SALE)
    assert "in use" in service("initialise", "--state", tmp_path).output
    wire.close()
    assert "INICIO DE JORNADA FISCAL" in service("initialise", "--state", tmp_path).output
    assert "fiscalised already" in service("initialise", "--state", tmp_path).output
    wire.restart()
    assert wire.send(TICKET) == "C080|3600|00000001"


def test_a_firmware_change_blocks_until_a_mac(connect, tmp_path):
    wire = connect("hasar-715f-2.01", state=tmp_path)
    wire.ok("5D|1|Calle 1", *SALE, "39|Z")
    wire.close()
    assert service("firmware", "--state", tmp_path, "--to", "hasar-441f").exit_code == 2
    assert service("firmware", "--state", tmp_path, "--to", "hasar-715f-4.03").exit_code == 0
    wire = connect("hasar-715f-4.03", state=tmp_path)
    wire.refused(TICKET, "firmware was changed")
    wire.close()
    assert "MAC EN PROCESO" in service("mac", "--state", tmp_path).output
    wire.restart()
    assert (wire.ok("5E|1"), wire.ok(*SALE)) == ("", "00000002")
    wire.ok("39|Z", "3B|1|2|T")
    assert "BLOQUEOS 1" in wire.squeezed
    assert any(line.startswith("VERSION 04.03") for line in wire.paper)


def test_service_needs_a_printer(tmp_path):
    result = service("mac", "--state", tmp_path / "none")
    assert (result.exit_code, "holds no printer" in result.output) == (2, True)
    assert not (tmp_path / "none").exists()


def test_numbers_never_outgrow_their_eight_digits(connect):
    wire = connect("hasar-715f", config=Config(first_numbers={"bc": 99_999_999}))
    assert wire.ok(*SALE) == "99999999"
    assert wire.refused(TICKET, "last number") == "8640"
