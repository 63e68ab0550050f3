"""Hasar's spooler, over TCP and by files."""

import socket

import pytest

from fiscalemu.emulator import VirtualPrinter
from support.program import eventually, invoke
from support.served import PATIENCE

ITEM = b"B\x1cYerba\x1c1.0\x1c10.00\x1c21.00\x1cM\x1c0.0\x1c0\x1cT"
OPEN = b"@\x1cT\x1cT"
IDLE = b"1100000010000000"


@pytest.fixture
def printer(tmp_path):
    with VirtualPrinter(spooler=0, spool_dir=tmp_path) as printer:
        yield printer


def connected(printer):
    return socket.create_connection(printer.spooler.split(":"), PATIENCE)


def ask(client, command):
    client.sendall(command)
    return client.recv(4096).replace(b"\x1c", b"|").decode()


def test_a_sale_goes_on_over_another_connection(printer):
    with connected(printer) as client:
        assert ask(client, b"\xfe") == "C080|8608"
        assert ask(client, OPEN + b"\r\n") == "C080|3600|00000001"
    with connected(printer) as client:
        assert [ask(client, each) for each in (ITEM + b"\0", b"E\nE\n")] == [
            "C080|3600",
            "C080|0600|00000001",
        ]
    assert [each.kind for each in printer.problems] == ["rejection", "stray_bytes"]


def test_a_second_client_waits_for_the_first(printer):
    with connected(printer) as first, connected(printer) as second:
        ask(first, b"*")
        second.sendall(b"E")
        ask(first, OPEN), ask(first, ITEM)
        first.close()
        assert second.recv(4096).endswith(b"00000001")


def test_it_sends_the_letters_dc4_while_paper_is_out(printer):
    with connected(printer) as client:
        with printer.set_conditions(paper_out=True):
            assert ask(client, OPEN) == "DC4"
        assert eventually(lambda: client.recv(4096).replace(b"DC4", b"")) == b"C080\x1c3600\x1c00000001"


@pytest.mark.parametrize("kind", ["nak", "drop_request", "corrupt_reply"])
def test_it_mends_a_line_fault(printer, kind):
    with connected(printer) as client, printer.fault(kind, 0x42):
        assert [ask(client, each) for each in (OPEN, ITEM)][1] == "C080|3600"
    assert (printer.open_document.total, printer.problems) == (10, [])


def answer(job):
    eventually(job.with_suffix(".ans").exists)
    assert not job.exists()
    return job.with_suffix(".ans").read_bytes().split(b"\n")


def test_a_job_and_a_job_with_a_rejected_line(printer, tmp_path):
    (tmp_path / "ok.txt").write_bytes(b"\r\n".join([OPEN, ITEM, b"E", b""]))
    assert answer(tmp_path / "ok.txt") == [
        IDLE + b"|0011011000000000|00000001",
        IDLE + b"|0011011000000000",
        IDLE + b"|0000011000000000|00000001",
        b"",
    ]
    assert not printer.problems
    (tmp_path / "bad.715").write_bytes(b"\n".join([OPEN, b"B\x1cYerba\x1cxx", b"E", b""]))
    assert answer(tmp_path / "bad.715")[1:] == [IDLE + b"|1011011000010000", IDLE + b"|1000011000100000", b""]
    assert [each.status for each in printer.documents] == ["closed", "cancelled"]


def test_a_job_that_is_being_written_waits(printer, tmp_path):
    with (tmp_path / "slow.txt").open("wb", buffering=0) as job:
        job.write(b"*\n")
        (tmp_path / "quick.txt").write_bytes(b"Y\n")
        answer(tmp_path / "quick.txt")
        assert not (tmp_path / "slow.ans").exists()
        job.write(b"Y\n")
    assert len(answer(tmp_path / "slow.txt")) == 3


def test_only_a_hasar_has_one():
    result = invoke("serve", "--model", "epson-tm-u220af", "--spooler", 0)
    assert (result.exit_code, "for hasar models" in result.stderr) == (2, True)
