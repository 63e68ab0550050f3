from datetime import date
from decimal import Decimal

import pytest

from fiscalemu.emulator import Config, ConfigError, Limits, Owner, TaxStatus, VirtualPrinter
from fiscalemu.emulator.config.address import Address
from fiscalemu.emulator.config.files import read_config, read_plans
from support.program import sale
from support.tills import ONE_PER_BRAND, till_for

CLEAN = """[owner]
name = "PEÑA Y CíA"
cuit = "20111111112"
tax_status = "responsable-inscripto"
activity_start = 2024-03-21
[limits]
final_consumer = 1500.50
"""
MEANT = Config(
    Owner("PEÑA Y CíA", "20111111112", activity_start=date(2024, 3, 21)), Limits(Decimal("1500.50"))
)


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "shop.toml").write_bytes(text.encode(encoding))
        return tmp_path / "shop.toml"

    return save


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_however_it_was_saved(saved, encoding, ending):
    assert read_config(saved(CLEAN.replace("\n", ending), encoding)) == MEANT


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("[owner]\nname", "[Owner]\nNAME"),
        ("tax_status", "tax-status"),
        ("responsable-inscripto", "Responsable Inscripto"),
        ('"20111111112"', '"20-11111111-2"'),
        ('"20111111112"', "20111111112"),
        ("2024-03-21", '"21/03/2024"'),
        ("1500.50", '"1500,5"'),
        ("1500.50", '"1.500,50"'),
        (" ", "\xa0"),
        ("Ñ", "N\u0303"),
    ],
)
def test_however_it_was_typed(saved, clean, typed):
    assert read_config(saved(CLEAN.replace(clean, typed))) == MEANT


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[ownr]", "ownr: there is no such key. Did you mean owner?"),
        ("owner.cuil = 1", "owner.cuil: there is no such key. Did you mean cuit?"),
        ("owner = 1", "owner: expected a table"),
        ('owner.cuit = "20111111113"', "owner.cuit: 20111111113 has a wrong check digit: it should end in 2"),
        ("owner.cuit = 20-11111111-2", "Put a text, a CUIT or a number with leading zeros in quotes"),
        ('owner.name = "€"', "owner.name: expected text in code page 437, which cannot print '€'"),
        ('owner.name = "a"\nOWNER.name = "b"', "OWNER: this key is given twice"),
        ("owner.point_of_sale = 0", "expected a whole number from 1 to 9998, not 0"),
        ('owner.activity_start = "01/03/2024"', "Write 2024-01-03 or 2024-03-01"),
        ("owner.activity_start = 01/03/2024", "Write a date as 2024-03-01"),
        ("limits.invoice = -1", "limits.invoice: expected a number from 0 to"),
        ("limits.invoice = 1.000", "at most 2 decimals and no thousands mark"),
        ("limits.invoice = nan", "expected a number"),
        ("limits.invoice = 1000,50", "with a decimal point"),
        ('headers.top = "a"', "headers.top: expected a whole number"),
        ("[printer]", "with double brackets"),
        ("[[printer]]\n[[printer]]\ntcp = true", "[[printer]] 2: tcp: expected [HOST:]PORT"),
        ('[[printer]]\nname = "../a"', "name: expected up to 40 letters"),
        ('[[printer]]\nname = "a"\n[[printer]]\nname = "A"', "two printers have the name A"),
        ("[[printer]]\n[[printer]]", "expected one printer here"),
        pytest.param("#" * (1024 * 1024 + 1), "larger than the limit of 1 MB", id="large"),
    ],
)
def test_a_mistake_is_named_with_what_was_expected(saved, text, message):
    with pytest.raises(ConfigError, match=r"shop\.toml") as raised:
        read_config(saved(text))
    assert message in str(raised.value)


@pytest.mark.parametrize("encoding", ["cp437", "cp850", "mac-roman"])
def test_a_dos_code_page_is_not_taken_for_windows(saved, encoding):
    with pytest.raises(ConfigError, match="line 2 does not read as Windows-1252"):
        read_config(saved(CLEAN, encoding))


def test_lanes_share_the_top_of_the_file_and_the_command_line(saved, tmp_path):
    file = saved(
        'model = "hasar-615f"\nout = "paper"\n[owner]\nname = "TIENDA"\n'
        '[[printer]]\nname = "a"\n[[printer]]\nmodel = "hasar-pr4f"\nowner.point_of_sale = 2\n'
    )
    first, second = read_plans(file, {"model": "hasar-930f", "tcp": Address("127.0.0.1", 9100)})
    assert (first.model, first.out, first.tcp.port) == ("hasar-930f", tmp_path / "paper/a", 9100)
    assert (second.model, second.out, second.tcp.port) == ("hasar-pr4f", tmp_path / "paper/printer-2", 9101)
    assert second.config.owner == Owner("TIENDA", point_of_sale=2)


@pytest.mark.parametrize("model", ONE_PER_BRAND)
def test_the_config_reaches_the_paper(saved, model):
    till = till_for(model)
    with VirtualPrinter(
        model, config=saved(CLEAN.replace(".50", "") + '[first_numbers]\nz = 7\n[headers]\n3 = "Calle 1"')
    ) as printer:
        assert printer.send(*sale(till), till.z).accepted
    ticket, z = printer.documents[-2:]
    assert "PEÑA Y CíA" in ticket.text and "Calle 1" in ticket.text
    assert "20111111112" in ticket.text.replace("-", "")
    assert z.number == 7


@pytest.mark.parametrize(
    ("config", "message"),
    [
        (Config(Owner(cuit="20111111113")), "owner.cuit"),
        (Config(Owner(name="A" * 41)), "owner.name: expected at most 40 characters"),
        (Config(Owner(gross_income="1" * 21)), "owner.gross_income: expected at most 20 characters"),
        (Config(Owner(tax_status=TaxStatus.FINAL_CONSUMER)), "owner.tax_status"),
        (Config(limits=Limits(Decimal(-5))), "limits.final_consumer"),
        ({"first_numbers": {"c": 1}}, "only these series"),
    ],
)
def test_a_config_made_in_python_is_checked_too(config, message):
    with pytest.raises(ConfigError, match=message):
        VirtualPrinter("hasar-715f", config=config)


@pytest.mark.parametrize(
    "name", ["Caffè de Prueba", "Crêperie Müller", "Niccolò y Göran", "Todo x ½ kilo", "SEÑOR ÉXITO"]
)
def test_windows_text_may_have_any_letter_that_prints(saved, name):
    assert read_config(saved(f'# São Paulo ©\n[owner]\nname = "{name}"\n', "cp1252")).owner.name == name


@pytest.mark.parametrize("encoding", ["cp850", "mac-roman"])
@pytest.mark.parametrize("name", ["PERÚ S.A.", "UNIÓN", "GARCÍA", "Almacén", "Muñoz", "Ramón", "Nº 5"])
def test_no_other_code_page_is_misread(saved, name, encoding):
    with pytest.raises(ConfigError, match="does not read as Windows-1252"):
        read_config(saved(f'[owner]\nname = "{name}"\n', encoding))
