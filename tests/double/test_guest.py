"""The user's process and the printer leave each other alone. Each suite runs in a pytest of its own."""

import asyncio
import decimal
import gc
import logging
import os
import subprocess
import sys
import threading
import unittest
import weakref
from pathlib import Path

import httpx
import pytest

from fiscalemu.emulator import PrinterTestCase, VirtualPrinter
from support.hasar import SALE, TICKET, item
from support.served import PtyHost


@pytest.fixture
def run_suite(tmp_path):
    def run(source, *options):
        (tmp_path / "test_shop.py").write_text(source)
        command = [sys.executable, "-m", "pytest", "-q", *options]
        environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[1])}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=120
        ).stdout

    return run


FROZEN = """
from freezegun import freeze_time
from support.hasar import SALE
from support.served import PtyHost

def sell(printer):
    with printer.fault("delay", seconds=0.05), PtyHost(printer.port) as host:
        host.send(*SALE)
    assert printer.wait_for_document().issued_at.year == 2024

@freeze_time("2001-01-01")
def test_first_imported_while_frozen(request):
    sell(request.getfixturevalue("fiscal_printer"))

def test_later(fiscal_printer):
    sell(fiscal_printer)
"""


def test_freezegun_stops_no_timer_and_breaks_no_later_test(run_suite):
    assert "2 passed" in run_suite(FROZEN)


INTERRUPTED = """
import pytest

@pytest.mark.timeout(0.05, func_only=True)
@pytest.mark.parametrize("turn", range(15))
def test_reads_for_ever(fiscal_printer, turn):
    for _ in range(20_000):
        fiscal_printer.documents, fiscal_printer.exchanges

def test_later(fiscal_printer):
    assert fiscal_printer.send("2A").accepted
"""


def test_a_timeout_in_a_read_fails_only_its_test(run_suite):
    assert "15 failed, 1 passed" in run_suite(INTERRUPTED, "--tb=no")


SCOPES = """
import pytest

@pytest.fixture(scope="module")
def lanes(fiscal_printers):
    return fiscal_printers(), fiscal_printers("sam4s-ellix40f")

def test_each_model(fiscal_printer):
    assert fiscal_printer.model.startswith(("hasar-pt", "epson-tm-u220af"))

def test_one_lane_closes(lanes):
    lanes[1].send("39|Z")

def test_it_is_still_there(lanes):
    assert [len(lane.documents) for lane in lanes] == [0, 1]
"""


def test_several_models_and_wider_scopes(run_suite):
    assert "5 passed" in run_suite(SCOPES, "--fiscal-model", "hasar-2g,epson-tm-u220af")


def test_the_decimal_context_is_neither_used_nor_changed():
    with decimal.localcontext(prec=3, rounding=decimal.ROUND_DOWN, traps=[decimal.Inexact]) as context:
        context.clear_flags()
        with VirtualPrinter() as printer:
            printer.send(TICKET, item("999.99"), "45")
        figures = printer.totals.vat, printer.documents[0].vat, printer.documents[0].items[0].total
        assert list(map(str, figures)) == ["173.55", "173.55", "999.99"]
        assert not any(context.flags.values())


def test_the_web_stack_s_variables_and_loggers(monkeypatch, caplog):
    def loggers():
        each = map(logging.getLogger, ("", "uvicorn", "uvicorn.error", "uvicorn.access"))
        return [(logger.level, logger.handlers[:], logger.propagate) for logger in each]

    monkeypatch.setenv("WEB_CONCURRENCY", "auto")
    caplog.set_level(logging.INFO)
    before = loggers()
    with VirtualPrinter(http=0) as printer, httpx.Client(trust_env=False, verify=False) as client:
        assert client.get(f"{printer.http}/api/printers").is_success
    assert loggers() == before
    assert not [record for record in caplog.records if record.name.startswith("uvicorn")]


@pytest.mark.parametrize("options", [{}, {"http": 0}, {"ethernet": 0}, {"spooler": 0}])
def test_a_closed_printer_is_freed(options):
    with VirtualPrinter("hasar-pt-250f", **options) as printer:
        controller = weakref.ref(printer._controller)
    del printer
    gc.collect(), gc.collect()
    assert controller() is None


def test_a_report_is_bounded(fiscal_printer):
    fiscal_printer.send(TICKET, *[item("0.10")] * 1000)
    for _ in range(1000):
        fiscal_printer.send("42|" + "x" * 1500)
    assert len(fiscal_printer.report()) < 60_000


def test_a_unittest_failure_has_the_report():
    class Shop(PrinterTestCase):
        def runTest(self):
            self.assertTrue(self.printer.send("45").accepted)

    ((_, text),) = Shop().run(unittest.TestResult()).failures
    assert "not allowed while no document is open" in text


def test_an_awaited_document_and_what_it_says(fiscal_printer):
    async def wait():
        threading.Timer(0.01, fiscal_printer.send, SALE).start()
        return await fiscal_printer.wait_for_document_async("ticket")

    ticket = asyncio.run(wait())
    assert "T O T A L" in ticket.text and ticket.says("total") and not fiscal_printer.says("CANCELADO")
    with pytest.raises(TimeoutError):
        asyncio.run(fiscal_printer.wait_for_document_async(timeout=0.01))


def test_a_fault_at_the_nth_command_of_a_name_and_one_that_never_strikes(fiscal_printer):
    with PtyHost(fiscal_printer.port) as host:
        fault = fiscal_printer.fault("delay", "PrintLineItem", at=2, seconds=0)
        assert [host.send(each) and fault.struck for each in (TICKET, item(), item())] == [0, 0, 1]
        with pytest.warns(UserWarning, match="never struck"), fiscal_printer.fault("nak", 0x39):
            host.send("45")
