"""The XML parser alone, and any packet against the printer."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fiscalemu.emulator.core.frame_codec import frame_for
from fiscalemu.emulator.core.web_service import BodyError
from fiscalemu.emulator.firmware.sam4s import FIRMWARE
from fiscalemu.emulator.firmware.sam4s.packets import parse_packets
from support.sam4s import MODEL, RECEIVER, REGISTRY, as_xml, invoice, item
from support.wire import Wire

EXAMPLE = as_xml("42|Item de venta|1234|999.9999|2100|M|0|0|0")


def test_fields_keep_their_spaces_and_may_be_empty():
    body = b"\xef\xbb\xbf<ifprote><packet><cmd> 5d </cmd><field/><field> a </field></packet></ifprote>"
    ((frame, warnings),) = parse_packets(body)
    assert (frame.opcode, frame.fields, warnings) == (0x5D, ("", " a "), ())


def test_what_code_page_437_lacks_is_replaced_with_a_warning():
    ((frame, warnings),) = parse_packets(as_xml("49|ÁRBOL n\u0303 €"))
    assert frame.fields == ("ARBOL ñ ?",)
    assert "code page 437" in warnings[0]


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (b"", "not well-formed"),
        (b"<a/>", "root must be <ifprote>"),
        (b"<ifprote/>", "no <packet>"),
        (b"<ifprote><cmd>40</cmd></ifprote>", "takes <packet>"),
        (b"<ifprote><packet/></ifprote>", "one <cmd>"),
        (b"<ifprote><packet><cmd>40</cmd><cmd>45</cmd></packet></ifprote>", "one <cmd>"),
        (b"<ifprote><packet><cmd>40</cmd>T</packet></ifprote>", "text outside"),
        (b"<ifprote><packet><cmd>49</cmd><field><b/></field></packet></ifprote>", "takes text"),
        (b"<ifprote><packet><cmd>49</cmd><field>&nbsp;</field></packet></ifprote>", "undefined entity"),
        (b'<!DOCTYPE a [<!ENTITY e "x">]><ifprote/>', "DOCTYPE"),
        (as_xml("49|é", encoding="ISO-8859-1").replace(b"ISO-8859-1", b"UTF-8"), "in UTF-8"),
        (as_xml("40", encoding="windows-1252"), "not 'WINDOWS-1252'"),
        (as_xml("40", encoding="UTF-16"), "NUL"),
        (as_xml("49|" + "x" * 2040), "2048 bytes"),
        (b"<a>" * 30_000 + b"</a>" * 30_000, "root must be"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_body_is_refused_with_a_reason(body, reason):
    with pytest.raises(BodyError, match=reason):
        parse_packets(body)


@given(st.integers(0, len(EXAMPLE)), st.integers(0, 12), st.binary(max_size=12))
@settings(deadline=None)
def test_a_damaged_body_gives_packets_or_a_packet_error(place, cut, noise):
    try:
        packets = parse_packets(EXAMPLE[:place] + noise + EXAMPLE[place + cut :])
    except BodyError as error:
        assert str(error).endswith(".")
    else:
        assert packets and all(0 <= packet.request.opcode <= 0xFF for packet in packets)


_FIELDS = [
    "",
    " ",
    "0",
    "1",
    "2",
    "99",
    "903",
    "2100",
    "0.001",
    "999999.999",
    "9" * 30,
    "0." + "3" * 40,
    "-1",
    *"MmRrSsTtDCEZPB",
    "240301",
    "\x7f",
    "\xe1\xe0",
    "\xf4x",
    "x" * 90,
    REGISTRY,
]
_SOUND = [
    "40",
    invoice(),
    item(more="|0|0|0|||7|1|D"),
    "44|x|100|T|8",
    "44|x|100|D",
    "66|x|7|100|1",
    "45",
    "39|Z",
    RECEIVER,
    "80|902",
    "80|903",
    "49|x",
    "4A",
    f"69|{REGISTRY}|I|1|x|240301|2100|0|0",
]


@st.composite
def commands(draw):
    fields = draw(st.sampled_from(_SOUND + [f"{opcode:02X}|1|1|T" for opcode in FIRMWARE.table])).split("|")
    for _ in range(draw(st.integers(0, 2)) if len(fields) > 1 else 0):
        fields[draw(st.integers(1, len(fields) - 1))] = draw(st.sampled_from(_FIELDS))
    return "|".join(fields)


@given(st.sampled_from(["40", invoice(), "80|903", "59"]), st.lists(commands(), max_size=25))
@settings(deadline=None, max_examples=40)
def test_no_conversation_is_an_emulator_fault(opening, conversation):
    wire = Wire(MODEL)
    try:
        for command in (opening, item(), *conversation):
            fiscal, *data = wire.send(command).split("|")[1:]
            assert bool(int(fiscal, 16) & 0x8000) == (not wire.exchange.accepted)
            assert wire.exchange.accepted or len(data) == 1
        assert all(len(line) <= 40 for document in wire.documents for line in document.lines)
    finally:
        wire.close()


@pytest.mark.parametrize("encoding", ["UTF-8", "ISO-8859-1"])
def test_a_barcode_may_have_the_manuals_bytes_as_they_stand(encoding):
    barcode, word = parse_packets(as_xml("49|\xe97790396006252\xe0", "49|\xe9l est\xe0", encoding=encoding))
    assert b"\x1c\xe97790396006252\xe0\x03" in frame_for(barcode.request).encode()
    assert (barcode.warnings, word.request.fields) == ((), ("él està",))
