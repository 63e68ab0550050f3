import json
import threading
from contextlib import closing

import pytest

from fiscalemu.emulator import VirtualPrinter
from fiscalemu.emulator.client.host import Host
from fiscalemu.emulator.core.setups import SETUPS
from fiscalemu.emulator.firmware import firmware_of
from fiscalemu.models import load_profile
from support.program import eventually, invoke, sale
from support.tills import ONE_PER_BRAND, till_for

HASAR = till_for("hasar-715f")
brands = pytest.mark.parametrize("fiscal_printer", ONE_PER_BRAND, indirect=True)


def send(printer, *arguments):
    return invoke("send", "--port", printer.port, *arguments)


@brands
def test_the_same_command_in_two_runs_runs_twice(fiscal_printer):
    till = till_for(fiscal_printer.model)
    item = till.item("Yerba", "10.00")
    for commands in ([till.open], [item], [item], [till.pay("20.00"), till.close]):
        assert send(fiscal_printer, *commands).exit_code == 0
    assert fiscal_printer.totals.sales == 20
    assert fiscal_printer.warnings == fiscal_printer.rejections == []


@brands
def test_the_brand_is_told_by_its_status(fiscal_printer):
    fiscal_printer.set_conditions(paper_out=True, drawer_open=True)
    guessed = send(fiscal_printer).stdout
    assert guessed == send(fiscal_printer, "--model", fiscal_printer.model).stdout
    assert "paper" in guessed


def test_without_the_status_request_a_frame_can_be_repeated(fiscal_printer):
    for _ in range(2):
        assert send(fiscal_printer, "--no-status", "--sequence", "30", "40|T|T").exit_code == 0
    assert [each.opcode for each in fiscal_printer.exchanges] == ["40"]


def test_a_rejection_is_spelt_out_and_ends_the_run(fiscal_printer):
    result = send(fiscal_printer, "45", "40|T|T")
    assert result.exit_code == 1
    assert "fiscal  8620: wrong state, certified, fiscalised, error" in result.stdout
    assert fiscal_printer.open_document is None
    result = send(fiscal_printer, "--keep-going", "--json", "45", "40|T|T")
    assert result.exit_code == 1
    assert [json.loads(line)["accepted"] for line in result.stdout.splitlines()] == [False, True]


@pytest.mark.parametrize("model", ONE_PER_BRAND)
@pytest.mark.parametrize(
    ("setup", "condition"),
    [
        *((setup, "drawer_open") for setup in SETUPS),
        *(("memory-almost-full", condition) for condition in ("offline", "paper_low")),
    ],
)
def test_a_rejection_is_told_from_a_warning_bit(model, setup, condition):
    till, family = till_for(model), firmware_of(load_profile(model))
    with VirtualPrinter(model, setup=setup) as printer, printer.set_conditions(**{condition: True}):
        for command in (till.status, *sale(till), till.close, till.z):
            exchange = printer.send(command)
            assert family.is_rejection(int(exchange.opcode, 16), exchange.reply) != exchange.accepted


@brands
@pytest.mark.parametrize(
    "kind", ["drop_request", "nak", "drop_reply", "corrupt_reply", "split_reply", "delay"]
)
def test_trouble_on_the_line_is_overcome(fiscal_printer, kind):
    fault = fiscal_printer.fault(kind, "42", seconds=0.05)
    timeout = "0.3" if kind.startswith("drop") else "10"
    assert send(fiscal_printer, "--timeout", timeout, *sale(till_for(fiscal_printer.model))).exit_code == 0
    assert (fault.struck, fiscal_printer.totals.sales) == (1, 121)


def test_a_silent_printer_is_given_up(fiscal_printer):
    fault = fiscal_printer.fault("drop_request", times=None)
    result = send(fiscal_printer, "--timeout", "0.01")
    assert result.exit_code == 3
    assert "no answer in 0.01 s, after 4 tries" in result.stderr
    eventually(lambda: fault.struck == 4)


def test_paper_is_waited_for_but_not_for_ever(fiscal_printer):
    fiscal_printer.set_conditions(paper_out=True)
    result = send(fiscal_printer, "--wait", "0", "40|T|T")
    assert result.exit_code == 3
    assert "out of paper (DC4)" in result.stderr


@pytest.mark.fiscal_printer("hasar-441f")
def test_a_command_held_by_the_441f_is_followed_up(fiscal_printer, monkeypatch):
    monkeypatch.setattr("fiscalemu.emulator.link.link.STATUS_SECONDS", 0)
    fiscal_printer.set_conditions(paper_out=True)

    def load_paper():
        eventually(lambda: "waits for paper" in fiscal_printer.report())
        fiscal_printer.set_conditions(paper_out=False)

    cashier = threading.Thread(target=load_paper)
    cashier.start()
    result = send(fiscal_printer, "ESC 40|T|T")
    cashier.join()
    assert "< C080|3600|00000001" in result.stdout


def test_nothing_is_sent_if_any_command_is_malformed(fiscal_printer, tmp_path):
    result = send(fiscal_printer, "40|T|T", "42|a\\x03b")
    assert (result.exit_code, fiscal_printer.exchanges) == (2, [])
    assert "cannot be inside a frame" in result.stderr
    assert "cannot be opened: No such file" in invoke("send", "--port", tmp_path / "absent").stderr


def test_a_busy_tcp_line_is_named_as_the_likely_cause():
    with VirtualPrinter(tcp=0) as printer, closing(Host(f"socket://{printer.tcp}")) as first:
        first.open_conversation()
        result = invoke("send", "--port", f"socket://{printer.tcp}")
    assert (result.exit_code, "another client has the line" in result.output) == (3, True)
