from decimal import Decimal as D

import pytest

from fiscalemu.emulator.core import service
from fiscalemu.emulator.core.config import Config, ConfigError, Limits
from fiscalemu.emulator.fiscal.taxpayer import Owner, TaxStatus
from fiscalemu.render.lines import Cut
from support.sam4s import MODEL, REGISTRY, SALE, download, invoice, item, numbers


def test_2A_gives_the_day_and_the_features(wire):
    assert wire.ok("2A") == f"00000000|000000|000000|00000|00000000|00000000|{REGISTRY}|1.01"
    assert wire.ok("39|Z", *SALE, "40", "2A|N").startswith("00000001|240301|100000|00001|")
    assert wire.ok("2A|P") == "0|0|0|40|0|S|S|N|2|R|SAM4S ELLIX40F V1.01"


def test_the_counters_follow_the_letters_that_the_owner_issues(wire):
    for opening in (invoice(), invoice(), invoice(buyer="F"), invoice("N"), *[invoice("N", "F")] * 3):
        wire.ok(opening, item(), "65")
    assert numbers(wire.ok("48", "4A", "39|Z", "2A|A")) == [1, 1, 1, 2, 2, 1, 0, 0, 1, 3, 0]
    wire.ok(f"69|{REGISTRY}||3", invoice(), item(), "65")
    assert numbers(wire.ok("2A|A")) == [1, 1, 1, 1, 1, 1, 0, 0, 0, 3, 0]


@pytest.mark.parametrize(
    ("opening", "reply"),
    [
        ("59", "N|N|000|00000000"),
        ("40", "K|N|083|00000001"),
        (invoice(), "T|A|081|00000001"),
        (invoice("N", "F"), "M|B|113|00000001"),
        (invoice("D"), "D|A|115|00000001"),
        ("48|||I", "O|N|950|00000001"),
        ("80|920", "H|N|920|00000001"),
    ],
)
def test_the_open_document_is_reported(wire, opening, reply):
    assert wire.ok(opening, "2A|D") == reply


def test_33_69_fiscal_data_are_changed_and_read_back(wire):
    name = "COMERCIO DE PRUEBA S.A."
    assert (
        wire.ok("33") == f"{name}|30000000007|00001|I|2100|0000000000|240301|0000000000|1|000-000000-0|000101"
    )
    assert numbers(wire.ok(f"69|{REGISTRY}|||||||")) == [0, 10, 10, 10]
    assert numbers(wire.ok(f"69|{REGISTRY}|13|2|901-5|150630|1050|1000|5000")) == [7, 9, 9, 9]
    assert wire.ok("33") == f"{name}|30000000007|00001|T|1050|0000005000|240301|0000001000|2|901-5|150630"
    assert wire.ok("2A|C") == f"30000000007|00001|T|1050|0000005000|0000001000|{name}|2|901-5|150630"
    assert [document.series for document in wire.documents] == ["952", "952", "953"]
    assert numbers(wire.ok(f"69|{REGISTRY}||| ")) == [1, 9, 9, 8]
    assert wire.ok("33").split("|")[9] == ""


def test_what_69_writes_to_fiscal_memory_outlives_a_mac(wire):
    wire.ok(f"69|{REGISTRY}||3")
    service.mac(wire.controller)
    assert wire.ok(invoice(), item(), "65") == "00000001|118"


def test_58_59_the_time_changes_and_the_date_only_after_service(wire):
    assert wire.ok("59") == "240301|100000"
    assert wire.ok("58|240301|093000", "59") == "240301|093000"
    assert {"Cód. 951 - CAMBIO DE FECHA Y HORA", "Anterior: 01/03/2024 10:00:00"} < set(wire.paper)
    service.mac(wire.controller)
    assert wire.ok("58|240305|080000", "59") == "240305|080000"
    wire.ok(*SALE, "39|Z")
    wire.refused("58|240306|080000", "only a technician")


@pytest.mark.parametrize(
    ("alias", "line"), [(6, 50), (7, 51), (8, 52), (9, 71), (10, 72), (63, 71), (65, 73)]
)
def test_5D_5E_an_old_line_number_is_an_alias(wire, alias, line):
    assert wire.ok(f"5D|{alias:02}|\xf4Texto", f"5E|{line}") == f"{line:05}|\xf4Texto"
    assert wire.ok(f"5D|{line}|\x7f", f"5E|{alias}") == f"{alias:05}|"


def test_headers_are_printed_by_zone(wire):
    wire.ok("5D|20|Cola", "5D|80|Libre", "5D|54|Domicilio", "5D|5|Fantasia", *SALE)
    order = ["Fantasia", "COMERCIO DE PRUEBA S.A.", "Domicilio", "Libre", "TOTAL 121,00", "Cola", "V: 1.01"]
    assert [line for line in wire.squeezed if line in order] == order


def test_21_22_2C_network_settings_are_stored_and_used_after_a_restart(wire):
    assert wire.ok("22") == "192.168.1.1|255.255.255.0|0.0.0.0|02:00:00:00:00:01"
    assert wire.ok("21|10.0.0.5||10.0.0.1", "22").startswith("10.0.0.5|255.255.255.0|10.0.0.1|")
    wire.ok("2C|11")
    assert "IP 192.168.1.1" in wire.squeezed
    wire.controller.power_cycle()
    wire.ok("2C|11")
    assert "IP 10.0.0.5" in wire.squeezed


def test_the_other_diagnostics(connect):
    wire = connect(MODEL, setup="training")
    wire.ok("2C|12")
    assert "D o b l e   a n c h o" in wire.paper
    wire.ok("2C|41")
    assert "PRUEBA DE UAI CORRECTA" in wire.squeezed


def test_27_28_2F_2B_options_hold_until_a_factory_reset(wire):
    wire.ok("27|261|clave", "2F|P", "21|10.0.0.5", "5D|1|Nombre", f"69|{REGISTRY}||||||500")
    assert [wire.ok(query) for query in ("28|261", "2F", "2F|")] == ["clave", "P", "P"]
    wire.ok("2B")
    assert [wire.ok(query) for query in ("28|261", "2F", "5E|1")] == ["", "S", "00001|"]
    assert wire.ok("22").startswith("192.168.1.1|")
    assert wire.ok("33").split("|")[7] == "0000000500"


def test_24_a_reprint_is_a_marked_copy_that_counts_for_nothing(wire):
    wire.ok(*SALE, "40", item(name="Pan"), "45", "24|083|1")
    original, _, copy = wire.documents
    assert (copy.kind, copy.lines[1:-1]) == ("copy", original.lines)
    assert "REIMPRESION" in copy.lines[0]
    assert numbers(wire.ok("39|Z"))[4:8] == [2, 0, 2, 24200]
    wire.ok("24|80|1")
    assert "TOTAL VENTAS 242,00" in wire.squeezed


def test_2D_the_event_log_has_starts_and_errors_and_no_owner(wire):
    wire.ok(*SALE)
    wire.refused("45")
    wire.controller.power_cycle()
    wire.controller.block(810)
    wire.ok("2D")
    log = download(wire)
    for line in ("ENCENDIDOS: 2", "COMANDO 45 ERROR 405 NO HAY", "BLOQUEO 810 UAI ERROR DE ESCRITURA"):
        assert line in log
    assert "COMERCIO" not in log and "30000000007" not in log and "121" not in log


def test_4B_50_paper_moves(wire):
    wire.ok("50|2", "4B", "48", "4A")
    assert wire.documents[-1].paper[:3] == ["", "", Cut()]


def test_7B_7C_a_drawer_counts_pulses_and_leaves_the_status_alone(wire):
    assert [wire.send(opcode) for opcode in ("7B", "7C", "7B")] == ["0000|0600"] * 3
    assert wire.controller.journal.memory().drawer_pulses == {1: 2, 2: 1}


def test_a_config_sets_limits_numbers_and_headers(connect):
    config = Config(limits=Limits(D(200), D(300)), first_numbers={"083": 41, "z": 7}, headers={7: "Local 4"})
    wire = connect(MODEL, config=config)
    assert wire.ok(*SALE) == "00000041|083"
    assert "Local 4" in wire.paper and "CALLE FICTICIA 123" not in wire.paper
    assert wire.ok("2A|C").split("|")[4:6] == ["0000000300", "0000000200"]
    assert wire.ok("39|Z").startswith("00007|")
    assert wire.ok("8A").startswith("00007|240301|100000|00007|")


@pytest.mark.parametrize(
    ("config", "message"),
    [
        (Config(headers={30: "x"}), "headers.30"),
        (Config(headers={1: "x" * 41}), "the most is 40"),
        (Config(first_numbers={"bc": 1}), "083"),
        (Config(limits=Limits(D("10.50"))), "whole pesos"),
        (Config(Owner(tax_status=TaxStatus.FINAL_CONSUMER)), "owner.tax_status"),
    ],
)
def test_a_wrong_config_is_named(connect, config, message):
    with pytest.raises(ConfigError, match=message):
        connect(MODEL, config=config)
