"""Commands and readers that the SAM4S tests share."""

import subprocess
from xml.etree import ElementTree
from xml.sax.saxutils import escape

MODEL = "sam4s-ellix40f"
REGISTRY = "SESHIA0000000001"
CUIT = "20111111112"
RECEIVER = "81|0|Cliente Uno||F|DNI|11111111|Calle 1"
BENEFICIARY = f"81|1|Fundacion|||CUIT|{CUIT}|Calle 2"
CARRIER = f"81|2|Fletes SA||||{CUIT}|Ruta 3"
DRIVER = "81|3|Chofer Uno|||DNI|22222222|AB123CD|AC456EF"


def item(price="121.00", rate="2100", operation="M", quantity="1000", name="Yerba", more=""):
    return f"42|{name}|{quantity}|{price}|{rate}|{operation}{more}"


def invoice(kind="T", buyer="I", issuer="I", name="Comprador SA", id=f"CUIT|{CUIT}", address="Calle 1"):
    return f"60|{kind}|C|A|1|P|10|{issuer}|{buyer}|{name}||{id}|N|{address}"


SALE = ("40", item(), "45")


def numbers(reply):
    return [int(field) for field in reply.split("|")]


def subtotal(wire):
    """In cents: total, VAT, paid, percent tax, fixed tax and net."""
    return numbers(wire.ok("43|N")[2:])[1:]


def download(wire):
    text, more = "", "S"
    while more == "S":
        block, more = wire.ok("2E").rsplit("|", 1)
        text += block
    assert more == "N"
    return text


def download_set(wire, generation=""):
    for report in "123":
        wire.ok(f"8D|{report}|{generation}")
        download(wire)


def opened(pem):
    """The XML inside a signed report, as openssl gives it."""
    command = ["openssl", "cms", "-verify", "-noverify", "-inform", "PEM"]
    return ElementTree.fromstring(
        subprocess.run(command, input=pem.encode(), capture_output=True, check=True).stdout
    )


def as_xml(*commands, encoding="UTF-8"):
    packets = ""
    for command in commands:
        opcode, *fields = command.split("|")
        inside = "".join(f"<field>{escape(field)}</field>" for field in fields)
        packets += f"<packet><cmd>{opcode}</cmd>{inside}</packet>\n"
    text = f'<?xml version="1.0" encoding="{encoding}"?>\n<ifprote>\n{packets}</ifprote>'
    return text.encode(encoding, "xmlcharrefreplace")


def from_xml(body):
    """Each packet as `2A|0000|0600|...`."""
    root = ElementTree.fromstring(body)
    assert root.tag == "ifprote"
    return ["|".join(part.text or "" for part in packet) for packet in root.findall("packet")]
