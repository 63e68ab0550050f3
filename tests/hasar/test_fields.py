import pytest

from support.hasar import BUYER_A, TICKET, item


@pytest.mark.parametrize(
    ("model", "command", "accepted"),
    [
        ("715f", item("10.1234"), True),
        ("715f", item("10.12345"), False),
        ("715f-1.00", item("10.123"), False),
        ("715f", item("1000000.00"), False),
        ("715f", item("10,50"), False),
        ("715f", item("0.01", quantity="1000.0"), True),
        ("615f", item("0.01", quantity="1000.0"), False),
        ("441f", item(quantity=".5", text="x" * 23), True),
        ("715f", item(tax="%10.0"), False),
        ("715f", item(tax="1.5"), False),
        ("715f", item(rate="100.00"), False),
        ("715f", item(text=" "), True),
        ("715f", item(text=""), False),
        ("715f", item(text="Caf\x82"), True),
        ("715f", item(text="a\nb"), False),
        ("715f", item(sign="x"), False),
        ("715f", "42|Yerba|1.0", False),
        ("715f", item() + "|", True),
    ],
)
def test_an_item_s_fields(connect, model, command, accepted):
    wire = connect(f"hasar-{model}")
    wire.ok(TICKET)
    assert wire.send(command) == ("C080|3600" if accepted else "C080|B610")


@pytest.mark.parametrize(
    ("text", "hint"), [("Caf\xc3\xa9", "'Café' in UTF-8"), ("Caf\xe9", "'Café' in Windows-1252")]
)
def test_a_wrong_encoding_is_named(p715, text, hint):
    p715.ok(TICKET)
    p715.refused(item(text=text), hint)


@pytest.mark.parametrize(
    ("sent", "kept"),
    [("TOTAL", "T#TAL"), ("Subtotal", "Subt#tal"), ("t 0.t-a l", "t #.t-a l"), ("Totem", "Totem")],
)
def test_the_word_total_is_masked(p715, sent, kept):
    assert p715.ok(f"5D|1|{sent}", "5E|1") == kept


def test_a_buyer_may_be_called_total(p715):
    p715.ok(BUYER_A.replace("Comprador", "Total"), "40|A|T")
    assert "Total SA" in p715.paper


def test_a_number_without_a_point_is_a_warning_or_strictly_an_error(connect, p715, p441):
    for wire, warnings in ((p715, 1), (p441, 0)):
        wire.ok(TICKET, item("121"))
        assert [text[:21] for text in wire.exchange.warnings] == ["field 3 (price) '121'"] * warnings
    strict = connect("hasar-715f", strict=True)
    strict.ok(TICKET)
    assert strict.refused(item("121"), "--strict") == "B610"


@pytest.mark.parametrize(
    ("model", "fields", "accepted"),
    [
        ("715f", "Cliente|00000000000|C|C", True),
        ("715f", "Cliente|99999999995|I|C", True),
        ("715f", " | |C| ", True),
        ("715f", "Cliente|12345678|I|2", False),
        ("715f", "Cliente|20111111112|N|C", False),
        ("715f", "Cliente|20111111112|C|L", True),
        ("715f-1.00", "Cliente|20111111112|I|C", False),
        ("615f", "Cliente|20111111112|I|C|Calle 1", False),
        ("615f", "Cliente|20111111112|C|L", False),
        ("615f", "Cliente|20111111112|M|C", True),
        ("pr4f", "Cliente|20111111112|M|C", False),
        ("615f", f"{'x' * 31}|20111111112|I|C", False),
    ],
)
def test_a_buyer_s_fields(connect, model, fields, accepted):
    assert connect(f"hasar-{model}").send(f"62|{fields}") == ("C080|0600" if accepted else "C080|8610")


def test_a_bad_date_shows_until_a_good_one(p715):
    assert p715.refused("58|241301|100000") == "8E10"
    assert p715.send("59").startswith("C080|0E00")
    assert p715.send("58|960101|100000") == "C080|0600"
    assert p715.controller.now.year == 1996


def test_header_lines_are_cleared_singly_or_by_group(p715):
    p715.ok("5D|1|a", "5D|2|b", "5D|11|c", "5D|1|\x7f")
    assert [p715.ok(f"5E|{line}") for line in (1, 2, 11)] == ["", "b", "c"]
    p715.ok("5D|-1|x")
    assert [p715.ok(f"5E|{line}") for line in (2, 11)] == ["", "c"]


@pytest.mark.parametrize("tail", ["N|Saldo|P", "N|N|Saldo|P", "N|N|Saldo|P|M|M|T|M"])
def test_general_configuration_with_and_without_its_reserved_field(p715, tail):
    assert p715.ok(f"95|P|N|||||||F|{tail}", "96").startswith("1000.00|25000.00|0.00|0|N|P|F|P|N|Saldo|")


def test_general_configuration_can_restore_what_it_is_not_given(p715):
    assert p715.ok("65|1.00|2.00|0.0|1|P|N|N", "95|P|P||3.00", "96").startswith("1000.00|3.00|0.00|0|N|P|F|")


@pytest.mark.parametrize(
    ("model", "counts"),
    [
        ("615f", [3, 11, 8, 7]),
        ("715f-1.00", [6, 22, 19, 10]),
        ("pr5f-2.01", [6, 26, 23, 16]),
        ("441f-1.00", [6, 26, 23, 16]),
        ("441f-2.01", [6, 26, 23, 18]),
    ],
)
def test_reply_layouts(connect, model, counts):
    wire = connect(f"hasar-{model}")
    assert [len(wire.ok(command).split("|")) for command in ("2A", "39|X", "67", "66")] == counts


def test_the_441f_gives_the_start_of_activities_first(p441):
    assert p441.ok("73").endswith("|000101|000-000000-0|I")
