import os
import socket
import subprocess
import sys
import termios
import tty
from contextlib import closing

import httpx
import pytest
import serial

from fiscalemu.emulator import VirtualPrinter
from fiscalemu.emulator.client.host import Host
from fiscalemu.emulator.transcripts.notation import parse_command
from fiscalemu.models import load_profile
from support.program import eventually, sale
from support.served import PATIENCE, PtyHost
from support.tills import MODELS, ONE_PER_BRAND, till_for
from support.wire import ACK, DC2, frame, reply_in

WITH_AUXILIARY_PORT = [model for model in MODELS if load_profile(model).auxiliary_port]


def connect(address):
    host, port = address.split(":")
    return socket.create_connection((host, int(port)), PATIENCE)


def hear(read):
    heard = b""
    while heard[-5:-4] != b"\x03":
        data = read(4096)
        assert data, "the line closed"
        heard += data
    return heard


def ask(client, command, sequence=0x20):
    client.sendall(frame(command, sequence))
    reply = reply_in(hear(client.recv))
    client.sendall(ACK)
    return reply


@pytest.mark.parametrize("model", ONE_PER_BRAND)
def test_a_sale_over_tcp(model):
    with VirtualPrinter(model, tcp=0) as printer, connect(printer.tcp) as client:
        for step, command in enumerate(sale(till_for(model))):
            ask(client, command, 0x20 + 2 * step)
    assert printer.totals.sales == 121


@pytest.mark.fiscal_printer(tcp=0)
def test_a_second_client_is_turned_away_and_the_first_goes_on(fiscal_printer):
    with connect(fiscal_printer.tcp) as first:
        ask(first, "40|T|T")
        cancel = frame("98", 0x22)
        first.sendall(cancel[:3])
        with connect(fiscal_printer.tcp) as second:
            assert second.recv(1) == b""
        first.sendall(cancel[3:])
        assert reply_in(hear(first.recv)) == "C080|0600"
    assert "turned away" in fiscal_printer.report()


@pytest.mark.fiscal_printer(tcp=0)
def test_a_client_may_reconnect_at_once(fiscal_printer):
    for step in range(40):
        connect(fiscal_printer.tcp).close()
        with connect(fiscal_printer.tcp) as client:
            assert ask(client, "2A", 0x20 + step).startswith("C080|0600")


@pytest.mark.fiscal_printer(tcp=0, timing="real")
def test_real_timing_sends_dc2_even_to_a_client_that_has_finished_writing(fiscal_printer):
    with connect(fiscal_printer.tcp) as client:
        client.sendall(frame("48"))
        client.shutdown(socket.SHUT_WR)
        heard = hear(client.recv)
    assert heard.startswith(ACK + DC2)
    assert reply_in(heard).startswith("C080|2600")


@pytest.mark.fiscal_printer(rfc2217=0)
@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # pyserial's client
def test_a_driver_that_sets_dtr_works_over_rfc_2217(fiscal_printer):
    with serial.serial_for_url(f"rfc2217://{fiscal_printer.rfc2217}", 19200, timeout=PATIENCE) as port:
        port.dtr = port.rts = True
        assert port.dsr and port.cts
        port.write(frame("FF"))  # Telnet's own escape, both ways
        heard = hear(lambda _: port.read(1))
    assert heard[:4] == b"\x06\x02\x20\xff"
    assert reply_in(heard) == "C080|8608"


@pytest.mark.fiscal_printer(rfc2217=0)
def test_a_malformed_telnet_option_costs_only_that_connection(fiscal_printer):
    with connect(fiscal_printer.rfc2217) as client:
        client.sendall(b"\xff\xf0")
        while client.recv(4096):
            pass
    with connect(fiscal_printer.rfc2217) as client:
        client.sendall(frame("2A"))
        assert b"C080\x1c0600" in hear(client.recv)


def test_a_serial_device_is_served_and_follows_a_change_of_speed():
    ours, device = os.openpty()
    tty.setraw(device)
    with open(ours, "r+b", 0) as line, open(device), VirtualPrinter(device=os.ttyname(device)):
        line.write(frame("A0|19200"))
        assert reply_in(hear(line.read)) == "C080|0600"
        eventually(lambda: termios.tcgetattr(device)[5] == termios.B19200)


@pytest.mark.parametrize("fiscal_printer", WITH_AUXILIARY_PORT[:1], indirect=True)
def test_the_auxiliary_port_carries_bytes_both_ways(fiscal_printer):
    with serial.Serial(fiscal_printer.aux_port, timeout=PATIENCE) as display:
        assert fiscal_printer.send("6A|486F6C61|1000").accepted
        assert display.read(4) == b"Hola"
        display.write(b"7")
        eventually(lambda: "came in by the auxiliary port" in fiscal_printer.report())
        assert fiscal_printer.send("6B|1|1000").reply[-1] == "37"


@pytest.mark.parametrize("model", [model for model in ONE_PER_BRAND if model.startswith("sam4s")])
def test_the_xml_service_and_the_control_api_reach_one_printer(model):
    packet = "<ifprote><packet><cmd>2A</cmd><field>N</field></packet></ifprote>"
    with VirtualPrinter(model, ethernet=0, http=0) as printer:
        assert "<field>0600</field>" in httpx.post(f"{printer.ethernet}/ifcmd.xml", content=packet).text
        exchanges = httpx.get(f"{printer.http}/api/printers/default/exchanges").json()
    assert [each["opcode"] for each in exchanges] == ["2A"]


def test_a_port_in_use_is_named_before_any_store_is_made(tmp_path):
    with VirtualPrinter(tcp=0) as first, pytest.raises(OSError, match=f"Cannot listen on {first.tcp}"):
        VirtualPrinter(tcp=first.tcp, state=tmp_path / "state")
    assert not (tmp_path / "state").exists()


def test_without_ptys_the_port_is_a_socket():
    script = (
        "import sys; sys.modules.update(termios=None, tty=None, pty=None)\n"
        "from fiscalemu.emulator import VirtualPrinter\n"
        "with VirtualPrinter() as printer: print(printer.port, flush=True); sys.stdin.read()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], text=True, **pipes) as process:
        url = process.stdout.readline().strip()
        assert url.startswith("socket://127.0.0.1:")
        with closing(Host(url)) as host:
            assert host.send(parse_command("40|T|T")) == ("C080", "3600", "00000001")


@pytest.mark.fiscal_printer(tcp=0)
def test_the_pty_and_tcp_reach_the_same_printer(fiscal_printer):
    with PtyHost(fiscal_printer.port) as host, connect(fiscal_printer.tcp) as client:
        host.send("40|T|T")
        assert ask(client, "2A", 0x40).startswith("C080|3600")


@pytest.mark.parametrize(
    ("query", "answer"),
    [(b"\x00", b"\x64"), (b"\x05\x00", b"\x69"), (b"\x05\x04", b"\x69"), (b"\x05\x07", b"\x69")],
)
def test_rfc2217_answers_queries_of_its_signature_flow_control_break_and_dtr(query, answer):
    with (
        VirtualPrinter(rfc2217=0) as printer,
        socket.create_connection(printer.rfc2217.split(":"), 30) as host,
    ):
        host.sendall(b"\xff\xfb\x2c\xff\xfa\x2c" + query + b"\xff\xf0")
        heard = b""
        while b"\xff\xfa\x2c" + answer not in heard:
            more = host.recv(256)
            assert more
            heard += more
