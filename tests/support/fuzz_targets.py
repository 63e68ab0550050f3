"""What the fuzzer feeds: each target takes any bytes, and raises only for a fault of ours."""

from contextlib import suppress
from functools import cache
from pathlib import Path

from fiscalemu.emulator.config.text_file import decode
from fiscalemu.emulator.core.exchange import Exchange
from fiscalemu.emulator.core.web_service import BodyError
from fiscalemu.emulator.firmware.hasar_2g.bodies import parse_json, parse_xml
from fiscalemu.emulator.firmware.sam4s.packets import parse_packets
from fiscalemu.emulator.firmware.shared.bodies import MalformedBody
from fiscalemu.emulator.transcripts.cases import parse_transcript
from support.repertoire import repertoire
from support.tills import till_for
from support.wire import ACK, Wire, frame, reply_in

MODELS = (
    "hasar-441f-2.01",
    "hasar-615f",
    "epson-tm-2000af+",
    "epson-lx-300f",
    "sam4s-ellix40f",
    "hasar-pt-250f",
)
XON = b"\x11"
_INPUTS_A_PRINTER = 200


class _Bench:
    """A printer that is made anew now and then, so that no input leaves it stuck for the rest."""

    def __init__(self, model):
        self.wire, self.status, self.inputs, self.faults = Wire(model), till_for(model).status, 0, []
        self.wire.controller.listeners.append(self._note)

    def _note(self, event):
        if isinstance(event, Exchange) and event.emulator_fault:
            self.faults.append(event)

    def feed(self, *chunks):
        self.inputs += 1
        if self.inputs % _INPUTS_A_PRINTER == 0:
            self.wire.controller.reset()
        for chunk in chunks:
            self.wire.write(chunk)
        self.wire.write(XON + ACK)
        assert reply_in(self.wire.write(self.wire.frame(self.status) + ACK)), (
            "the next good frame was not answered"
        )
        assert not self.faults, self.faults.pop()


@cache
def _bench(number):
    return _Bench(MODELS[number])


def frames(data):
    """The first byte picks a model; the rest goes on the line as it is."""
    _bench(data[0] % len(MODELS) if data else 0).feed(data[1:])


def fields(data):
    """Each further line becomes a sound frame, so that the fuzzer gets past the checksum."""
    bench = _bench(data[0] % len(MODELS) if data else 0)
    lines = [line for line in data[1:].split(b"\n")[:6] if line]
    bench.feed(
        *(
            bench.wire.frame(f"{line[0]:02X}{'|' * (len(line) > 1)}{line[1:].decode('latin-1')}") + ACK
            for line in lines
        )
    )


def transcripts(data):
    with suppress(ValueError):
        parse_transcript(decode(data), Path(__file__).parent / "no-such-folder")


def packets(data):
    with suppress(BodyError):
        parse_packets(data)


def bodies(data):
    for parse in (parse_json, parse_xml):
        with suppress(BodyError, MalformedBody):
            parse(data)


def _command_seeds(encode):
    for number, model in enumerate(MODELS):
        till, (usual, rest) = till_for(model), repertoire(model)
        for command in usual + rest:
            for before in ([], [till.open, till.item("Yerba", "1.21")], till.open_invoice_a):
                yield bytes([number]) + b"".join(map(encode, [*before, command, till.cancel]))


def seeds(target):
    if target is frames:
        return list(_command_seeds(frame))
    if target is fields:
        return list(_command_seeds(lambda text: bytes.fromhex(text[:2]) + text[3:].encode("latin-1") + b"\n"))
    if target is bodies:
        return [
            b'{"ImprimirTextoFiscal": {"Atributos": ["Negrita"], "Texto": "Caf\\u00e9", "Secuencia": 12}}',
            b'<?xml version="1.0" encoding="UTF-8"?><a><b type="list"><b>Centrado</b></b><c>1.5</c></a>',
        ]
    if target is packets:
        packet = "<packet><cmd>42</cmd><field>Café</field><field>1000</field></packet>"
        document = '<?xml version="1.0" encoding="{}"?><ifprote>' + packet + "</ifprote>"
        return [document.format(name).encode(name) for name in ("UTF-8", "ISO-8859-1")]
    text = (
        "# A day\n@ model hasar-441f --setup ready --clock 2024-03-01T10:00\n"
        "> ESC 42|a\\x82|1.0\n< C080|=1|*|...\n"
        "@ resend\n@ corrupt 2A\n@ restart 2024-03-02T10:00\n~ ^TOTAL\n!~ x+\n@ width 45\n"
    )
    return [text.encode(name) for name in ("utf-8", "utf-16")]


TARGETS = {target.__name__: target for target in (frames, fields, transcripts, packets, bodies)}
