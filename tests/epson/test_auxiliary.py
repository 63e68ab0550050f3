from fiscalemu.emulator.core.events import AuxiliaryOutput
from support.wire import reply_in


def test_bytes_leave_as_in_appendix_s(wire):
    events = []
    wire.controller.listeners.append(events.append)
    assert wire.ok("6A|546578746F20646520507275656261|00001000") == "001F|00000015"
    wire.refused("6A|" + "00" * 129)
    assert [event.data for event in events if isinstance(event, AuxiliaryOutput)] == [b"Texto de Prueba"]


def test_bytes_are_read_in_order_and_128_at_most(wire):
    wire.controller.receive_auxiliary(b"\x00\xef" + b"A" * 130)
    assert wire.ok("6B|2") == "001D|00000002|00EF"
    assert wire.ok("6B|999") == "001D|00000128|" + "41" * 128
    assert wire.ok("6B|999|0") == "001F|00000002|4141"


def test_only_r_empties_what_came_in(wire):
    wire.controller.receive_auxiliary(b"779")
    assert [wire.ok("6C|T"), wire.ok("6C|R")] == ["001D", "001F"]


def test_dtr_and_rts_are_set_apart(wire):
    assert [wire.ok(f"6C|M|{fields}") for fields in ("S|N|N|N", "N||S|N", "S|S|N|x")] == [
        "001B",
        "0013",
        "0017",
    ]
    assert wire.refused("6C|M|S|x|N|N", "field 3 (dtr)") == "8610"


def test_power_on_restores_the_port(wire):
    assert wire.ok("6C|S|300|7|O|1") == "001F|300|7|O|1"
    wire.controller.receive_auxiliary(b"779")
    wire.controller.power_cycle()
    assert wire.ok("6C|Q") == "001F|9600|8|N|1"


def test_a_read_waits_out_its_timeout_unless_the_bytes_come(wire):
    assert b"\x02" not in wire.write(wire.frame("6B|2|1000")) + wire.wait(0.9)
    assert reply_in(wire.wait(60)).endswith("|00000000|")
    wire.write(wire.frame("6B|2|1000"))
    wire.controller.receive_auxiliary(b"AB")
    assert reply_in(wire.wait(0.5)).endswith("|00000002|4142")
