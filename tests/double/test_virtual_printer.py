import gc
import os
import threading
from datetime import datetime, timedelta
from decimal import Decimal

import httpx
import pytest

import fiscalemu.emulator
from fiscalemu.emulator import StoreError, VirtualPrinter
from support.hasar import CREDIT_NOTE
from support.program import sale
from support.served import PtyHost
from support.tills import ONE_PER_BRAND, till_for

HASAR = till_for("hasar-715f")
brands = pytest.mark.parametrize("fiscal_printer", ONE_PER_BRAND, indirect=True)


def host_on(printer):
    return PtyHost(printer.port, acknowledges=printer.model.startswith("hasar"))


@brands
def test_a_day_can_be_read_as_typed_values(fiscal_printer):
    till = till_for(fiscal_printer.model)
    with host_on(fiscal_printer) as host:
        host.send(till.open, till.item("Yerba", "121.00"))
        assert fiscal_printer.open_document.total == Decimal("121.00")
        host.send(till.pay("121.00"), till.close)
        assert fiscal_printer.open_document is None
        totals = fiscal_printer.totals
        assert (totals.sales, totals.vat, totals.credits) == (121, 21, 0)
        assert totals.vat_by_rate == {"21.00": 21}
        host.send(till.z)
    assert [each.kind for each in fiscal_printer.documents][-2:] == ["ticket", "z-report"]
    assert fiscal_printer.closed_days == {1: totals}
    assert fiscal_printer.totals.sales == 0
    assert [record.kind for record in fiscal_printer.fiscal_memory] == ["fiscalisation", "z"]
    assert [each.opcode for each in fiscal_printer.exchanges] == ["40", "42", "44", "45", "39"]
    assert any("Yerba" in line for line in fiscal_printer.audit_tape)
    assert fiscal_printer.rejections == fiscal_printer.emulator_faults == []


@brands
def test_send_stops_at_a_rejection(fiscal_printer):
    till = till_for(fiscal_printer.model)
    exchange = fiscal_printer.send(till.status, till.close, till.open)
    assert (exchange.opcode, exchange.accepted) == ("45", False)
    assert fiscal_printer.rejections == [exchange]
    assert fiscal_printer.open_document is None


def test_rejections_and_warnings_outlast_the_journal(fiscal_printer):
    fiscal_printer.send("45")
    fiscal_printer.send("40|T|T", "42|Yerba|1.0|121|21.00|M|0.0|0|T", *["2A"] * 5200)
    assert {each.opcode for each in fiscal_printer.exchanges} == {"2A"}
    assert [each.opcode for each in fiscal_printer.rejections] == ["45"]
    (warning,) = fiscal_printer.warnings
    assert warning.startswith("PrintLineItem (0x42): ")
    assert "CloseFiscalReceipt (0x45)" in fiscal_printer.report()


def test_each_document_is_waited_for_once(fiscal_printer):
    seller = threading.Timer(0.05, fiscal_printer.send, [*sale(HASAR), *sale(HASAR), HASAR.z])
    seller.start()
    assert fiscal_printer.wait_for_document(timeout=30).number == 1
    assert fiscal_printer.wait_for_document("z-report", timeout=30).kind == "z-report"
    seller.join()
    fiscal_printer.send("45")
    with pytest.raises(TimeoutError, match="Last rejection: CloseFiscalReceipt"):
        fiscal_printer.wait_for_document(timeout=0.01)
    fiscal_printer.reset()
    fiscal_printer.send(*sale(HASAR))
    assert fiscal_printer.wait_for_document("ticket").number == 1


@pytest.mark.filterwarnings("ignore:The fault nak never struck")
def test_a_with_block_undoes_only_its_own_trouble(fiscal_printer):
    with host_on(fiscal_printer) as host:
        with fiscal_printer.set_conditions(cover_open=True), fiscal_printer.fault("nak", 0x40, times=None):
            fiscal_printer.set_conditions(drawer_open=True)
            assert host.send("2A").startswith("8180|")
        assert host.send("40|T|T").startswith("0080|3600")


def test_a_command_that_would_wait_for_paper_is_not_run(fiscal_printer):
    fiscal_printer.set_conditions(paper_out=True)
    with pytest.raises(TimeoutError, match="wait for paper"):
        fiscal_printer.send("40|T|T")
    assert fiscal_printer.open_document is None


@brands
def test_a_reset_gives_a_new_printer_on_the_same_port(fiscal_printer):
    till = till_for(fiscal_printer.model)
    with host_on(fiscal_printer) as host:
        host.send(*sale(till))
        fiscal_printer.block()
        host.send(till.open)
        assert len(fiscal_printer.rejections) == 1
        fiscal_printer.fault("drop_request")
        fiscal_printer.reset()
        host.send(*sale(till, "10.00"))
    assert (fiscal_printer.documents[-1].number, fiscal_printer.totals.sales) == (1, 10)
    assert not fiscal_printer.rejections


def test_the_clock_is_held_until_it_is_moved(fiscal_printer):
    assert fiscal_printer.now == datetime(2024, 3, 1, 10)
    fiscal_printer.set_clock("2025-12-31T23:00:00-03:00")
    fiscal_printer.advance_clock(timedelta(hours=1))
    fiscal_printer.advance_clock(5)
    assert fiscal_printer.send("59").reply[2:] == ("260101", "000005")


@pytest.mark.fiscal_printer("hasar-615f")
def test_the_display_and_the_drawer(fiscal_printer):
    fiscal_printer.send("7B", "7B", "40|T|T", "42|Yerba|1.0|121.00|21.00|M|0.0|1|T")
    assert [row.strip() for row in fiscal_printer.display] == ["Yerba", "121.00"]
    assert fiscal_printer.drawer_pulses == 2


@pytest.mark.parametrize("stored", [False, True])
def test_a_closed_printer_can_be_read_and_not_driven(tmp_path, stored):
    with VirtualPrinter(state=tmp_path if stored else None) as printer:
        printer.send(*sale(HASAR))
    printer.close()
    assert printer.documents[-1].total == printer.totals.sales == 121
    with pytest.raises(RuntimeError, match="closed"):
        printer.power_cycle()


def test_a_stored_printer_keeps_its_own_settings(tmp_path):
    with VirtualPrinter(state=tmp_path) as printer:
        printer.send(*sale(HASAR))
    with pytest.warns(UserWarning, match="--setup can only shape a new one"):
        printer = VirtualPrinter(state=tmp_path, setup="retired")
    with printer:
        assert printer.send(*sale(HASAR)).reply[2] == "00000002"
        assert printer.wait_for_document().number == 2
        with pytest.raises(StoreError, match="would erase"):
            printer.reset()


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda printer: printer.set_conditions(paperout=True), "They are paper_out"),
        (lambda printer: printer.set_conditions(paper_out="no"), "True or False"),
        (lambda printer: printer.fault("lost"), "The kinds are drop_request"),
        (lambda printer: printer.fault("nak", "close"), "two hex digits"),
        (lambda printer: printer.set_clock("tomorrow"), "ISO time"),
        (lambda printer: printer.wait_for_document("tique"), "They are ticket"),
        (lambda printer: printer.send("open"), "two hex digits"),
        (lambda printer: printer.send("42|5 €"), "not in code page 437"),
        (lambda printer: VirtualPrinter(timing="slow"), "timing: expected one of instant, real"),
    ],
)
def test_a_mistake_is_named(fiscal_printer, mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake(fiscal_printer)


@pytest.mark.skipif(not os.path.isdir("/proc/self/fd"), reason="counts descriptors in /proc")
def test_no_thread_or_descriptor_is_left(tmp_path):
    def held():
        return set(threading.enumerate()), set(os.listdir("/proc/self/fd"))

    gc.collect()
    before = held()
    files = {name: tmp_path / name for name in ("state", "out", "record", "link")}
    with VirtualPrinter(tcp=0, rfc2217=0, http=0, **files) as printer:
        printer.send(*sale(HASAR))
        assert httpx.get(f"{printer.http}/api/printers/default/documents").json()[0]["total"] == "121.00"
    assert held() == before
    with pytest.raises(OSError, match="cannot be opened"):
        VirtualPrinter(tcp=0, http=0, device=str(tmp_path / "absent"), **files)
    assert held() == before
    assert not files["link"].is_symlink()


def test_every_public_name_exists():
    for name in fiscalemu.emulator.__all__:
        assert getattr(fiscalemu.emulator, name).__name__ == name


def test_an_opcode_in_decimal_is_not_left_to_miss_in_silence(fiscal_printer):
    with pytest.raises(ValueError, match="write '45' or 0x45"):
        fiscal_printer.fault("drop_reply", opcode=45)


def test_cleared_faults_do_not_strike(fiscal_printer):
    fault = fiscal_printer.fault("drop_request", times=None)
    fiscal_printer.clear_faults()
    with host_on(fiscal_printer) as host:
        assert host.send("59") == "C080|0600|240301|100000"
    assert fault.struck == 0


def test_a_credit_note_has_totals_of_its_own(fiscal_printer):
    fiscal_printer.send(*CREDIT_NOTE, HASAR.item("Yerba", "121.00"), "81")
    totals = fiscal_printer.totals
    assert (totals.credits, totals.credit_vat, totals.sales, totals.vat) == (121, 21, 0, 0)
