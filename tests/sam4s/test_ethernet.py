"""The XML service, on a loopback port of the test's own."""

import httpx
import pytest

from fiscalemu.emulator import VirtualPrinter
from support.sam4s import MODEL, SALE, as_xml, from_xml, invoice, item, opened
from support.served import PtyHost
from support.wire import START

DAY = [
    "5D|1|⌠Almacén Ñandú",  # ⌠ is 0xF4, double width
    *("40||T", "41|Caña & <azúcar>", item(), item("50.00", "E"), "43|P", "44||20000|T|08", "45"),
    "45",
    *(invoice(), "62|Caja|2000|10000|2100|M|0|0|Roble|\x7f|\x7f", "66||07|600", "64||1000|T|20|3", "65"),
    *("48", "49|Θ7790396006252α", "4A"),
    "39|Z",
]
LIMIT = 256 * 1024


@pytest.fixture
def printer():
    with VirtualPrinter(MODEL, clock=START, ethernet=0) as printer:
        yield printer


@pytest.fixture
def client(printer):
    with httpx.Client(base_url=printer.ethernet, trust_env=False, verify=False, timeout=30) as client:
        yield client


def post(client, *commands, encoding="UTF-8", **options):
    return client.post("/ifcmd.xml", content=as_xml(*commands, encoding=encoding), **options)


def replies(client, *commands, **options):
    response = post(client, *commands, **options)
    assert (response.status_code, response.headers["Content-Type"]) == (200, "text/xml; charset=utf-8")
    return from_xml(response.content)


@pytest.mark.parametrize(("encoding", "batch"), [("UTF-8", 1), ("ISO-8859-1", len(DAY))])
def test_a_day_over_http_leaves_the_same_journal_as_over_the_pty(printer, client, encoding, batch):
    heard = []
    for start in range(0, len(DAY), batch):
        heard += replies(client, *DAY[start : start + batch], encoding=encoding)
    with VirtualPrinter(MODEL, clock=START) as other, PtyHost(other.port, acknowledges=False) as host:
        assert heard == [f"{each[:2]}|{host.send(each.encode('cp437').decode('latin-1'))}" for each in DAY]
        assert len(printer.documents) == 4
        assert list(printer.documents) == list(other.documents)
        assert list(printer.exchanges) == list(other.exchanges)
    assert heard[8] == "45|0000|8620|405 NO HAY UN DOCUMENTO ABIERTO"
    assert "Caña & <azúcar>" in printer.documents[0].lines


def test_the_line_and_ethernet_reach_the_same_printer(printer, client):
    with PtyHost(printer.port, acknowledges=False) as host:
        host.send("40")
        assert replies(client, item()) == ["42|0000|3600"]
        assert host.send("45") == "0000|0600|00000001|083"


def test_a_frame_sent_again_is_not_run_twice_for_a_packet_between(printer, client):
    with PtyHost(printer.port, acknowledges=False) as host:
        host.send("40")
        before = host.sequence
        host.send(item())
        replies(client, "2A")
        host.sequence = before
        host.send(item(), "45")
    assert printer.documents[-1].total == 121


def test_a_report_downloads_over_http(client):
    replies(client, *SALE, "39|Z", "8C|1|1", "8D|1")
    pem, more = "", "S"
    while more == "S":
        *_, block, more = replies(client, "2E")[0].split("|")
        pem += block
    assert opened(pem).findtext(".//importeTotalComprobantesFiscales") == "121.00"


def test_the_password_of_option_261(printer, client):
    replies(client, "27|261|cla:veñ")
    for options in ({}, {"auth": ("caja", "otra")}, {"headers": {"Authorization": "Basic !a"}}):
        response = post(client, "40", **options)
        assert response.status_code == 401
        assert response.headers["WWW-Authenticate"].startswith("Basic")
    assert len(printer.exchanges) == 1
    assert replies(client, "28|261", auth=("", "cla:veñ".encode("latin-1"))) == ["28|0000|0600|cla:veñ"]
    replies(client, "27|261|", auth=("caja", "cla:veñ"))
    assert replies(client, "40") == ["40|0000|3600"]


def test_a_bad_request_runs_none_of_its_packets(printer, client, tmp_path):
    (tmp_path / "note").write_text("CONTENIDO")
    entity = f'<!DOCTYPE ifprote [<!ENTITY e SYSTEM "{(tmp_path / "note").as_uri()}">]>'
    good = as_xml("40")
    for body, status, reason in [
        (good[:-3], 400, "not well-formed"),
        (as_xml("40", "0x45"), 400, "Packet 2 needs one <cmd>"),
        (as_xml("5D|1|E").replace(b">E<", b">&e;<").replace(b"\n", entity.encode(), 1), 400, "DOCTYPE"),
        (good.ljust(LIMIT + 1), 413, "262144 bytes"),
        (iter([good, b" " * LIMIT]), 413, "262144 bytes"),
    ]:
        response = client.post("/ifcmd.xml", content=body)
        assert (response.status_code, reason in response.text) == (status, True), response.text
    assert not printer.exchanges
    assert client.post("/ifcmd.xml", content=good.ljust(LIMIT)).status_code == 200


@pytest.mark.parametrize("header", [{"Origin": "null"}, {"Sec-Fetch-Site": "cross-site"}])
def test_a_web_page_cannot_send_commands(printer, client, header):
    assert post(client, "39|Z", headers=header).status_code == 403
    assert not printer.exchanges


def test_there_is_no_other_page(client):
    for path, status in (("/docs", 404), ("/ifcmd.xml", 405)):
        response = client.get(path)
        assert (response.status_code, response.text[:24]) == (status, "380 PAGINA NO ENCONTRADA")


@pytest.mark.parametrize(
    ("kind", "when", "status", "ran", "whole"),
    [
        ("drop_request", "after", 504, ["40"], False),
        ("nak", "after", 400, ["40"], False),
        ("drop_reply", "after", 504, ["40", "42", "45"], False),
        ("corrupt_reply", "after", 200, ["40", "42", "45"], False),
        ("split_reply", "after", 200, ["40", "42", "45"], True),
        ("delay", "after", 200, ["40", "42", "45"], True),
        ("power_cut", "before", 504, ["40"], False),
        ("power_cut", "after", 504, ["40", "42"], False),
        ("paper_out_after", "after", 200, ["40", "42"], True),
    ],
)
def test_faults_strike_packets_too(printer, client, kind, when, status, ran, whole):
    printer.fault(kind, "42", seconds=0.01, when=when)
    response = post(client, *SALE)
    assert (response.status_code, response.text.endswith("</ifprote>\n")) == (status, whole)
    assert [exchange.opcode for exchange in printer.exchanges if exchange.accepted] == ran
    assert (kind == "power_cut") == any(document.status == "cancelled" for document in printer.documents)
    assert replies(client, "59")[0].endswith("240301|100000")


def test_a_dropped_reply_is_silence(printer, client):
    printer.fault("drop_reply", seconds=600)
    with pytest.raises(httpx.ReadTimeout):
        post(client, "40", timeout=httpx.Timeout(30, read=0.2))


def test_another_brand_has_no_ethernet():
    with pytest.raises(ValueError, match="has no Ethernet port"):
        VirtualPrinter("hasar-715f", ethernet=0)
